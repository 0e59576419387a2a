// The routes for users and parties. A key may start with a method, and `*` in it stands for one step of the path.
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { type Accounts, actingAs, missingUser, participantId, type Right, type User } from "./accounts.js";

export interface Caller {
  readonly query: URLSearchParams;
  /** What each `*` of the route stood for. */
  readonly steps: readonly string[];
  /** Absent where the server has no authentication. */
  readonly userId?: string;
  /** The body as it came. */
  readonly bytes: Buffer;
}

export type ServerRoute = (body: never, caller: Caller) => unknown;

export const asAdmin =
  (accounts: Accounts, route: ServerRoute): ServerRoute =>
  (body, caller) => {
    if (caller.userId) accounts.require(caller.userId, ["ParticipantAdmin"]);
    return route(body, caller);
  };

/** Far shorter than Canton's pages, so that a client that reads only the first is soon found out. */
export function pageOf<T>(items: readonly T[], token?: string | null, size = 3): [T[], nextPageToken: string] {
  const start = Number(atob(token ?? ""));
  return [items.slice(start, start + size), start + size < items.length ? btoa(String(start + size)) : ""];
}

/** The one that was named, or else the only one. `code` is that of the refusal where there are several. */
export function chosenSynchronizer(all: readonly string[], named: string | null | undefined, code: string): string {
  if (!named && all.length > 1) throw new Rejection(code, 9, "The participant is connected to multiple synchronizers.");
  if (named && !named.includes("::")) throw new Rejection("INVALID_FIELD", 8, "Invalid field synchronizer_id");
  if (named && !all.includes(named))
    throw new Rejection("NOT_CONNECTED_TO_SYNCHRONIZER", 9, `This participant is not connected to ${named}`);
  return named || all[0];
}

const features = {
  experimental: {},
  userManagement: { supported: true, maxRightsPerUser: 1000, maxUsersPageSize: 3 },
  partyManagement: { maxPartiesPageSize: 3 },
  offsetCheckpoint: { maxOffsetCheckpointEmissionDelay: { seconds: 75, nanos: 0 } },
  packageFeature: { maxVettedPackagesPageSize: 1 },
};

function userRoutes(accounts: Accounts): Record<string, ServerRoute> {
  const asAdminOrSelf =
    (route: ServerRoute): ServerRoute =>
    (body, caller) =>
      (caller.userId === caller.steps[0] ? route : asAdmin(accounts, route))(body, caller);
  return {
    "GET authenticated-user": (_body, { userId }) => {
      if (!userId) throw missingUser();
      return { user: accounts.account(userId).user };
    },
    "GET users": asAdmin(accounts, (_body, { query }) => {
      const [page, nextPageToken] = pageOf([...accounts.users.values()], query.get("pageToken"));
      return { users: page.map(({ user }) => user), nextPageToken };
    }),
    "POST users": asAdmin(accounts, ({ user, rights = [] }: { user: User; rights?: Right[] }) => {
      if (!/^[\w@^$.!`#+'~|:()-]{1,128}$/.test(user.id))
        throw new Rejection("INVALID_FIELD", 8, `Invalid field id: User ID "${user.id}" does not match regex`);
      if (accounts.users.has(user.id))
        throw new Rejection("USER_ALREADY_EXISTS", 10, `user "${user.id}" already exists`);
      accounts.users.set(user.id, { user, rights });
      return { user };
    }),
    "GET users/*": asAdminOrSelf((_body, { steps: [id] }) => ({ user: accounts.account(id).user })),
    "PATCH users/*": asAdmin(accounts, (body: { user: User; updateMask: { paths: string[] } }, { steps: [id] }) => {
      const account = accounts.account(id);
      const { paths } = body.updateMask;
      if (paths.includes("primary_party")) account.user = { ...account.user, primaryParty: body.user.primaryParty };
      if (paths.includes("is_deactivated")) account.user = { ...account.user, isDeactivated: body.user.isDeactivated };
      return { user: account.user };
    }),
    "DELETE users/*": asAdmin(
      accounts,
      (_body, { steps: [id] }) => (accounts.account(id), accounts.users.delete(id), {}),
    ),
    "GET users/*/rights": asAdminOrSelf((_body, { steps: [id] }) => ({ rights: accounts.account(id).rights })),
    "POST users/*/rights": asAdmin(accounts, ({ rights }: { rights: Right[] }, { steps: [id] }) => ({
      newlyGrantedRights: accounts.grant(id, rights),
    })),
    "PATCH users/*/rights": asAdmin(accounts, ({ rights }: { rights: Right[] }, { steps: [id] }) => ({
      newlyRevokedRights: accounts.revoke(id, rights),
    })),
  };
}

export function setUpRoutes(accounts: Accounts, synchronizers: readonly string[]): Record<string, ServerRoute> {
  const detailsOf = (party: string): object => ({ party, isLocal: true });
  return {
    ...userRoutes(accounts),
    "GET version": () => ({ version: "3.5.0", features }),
    "GET state/connected-synchronizers": (_body, { query }) => ({
      connectedSynchronizers: synchronizers
        .filter((id) => !query.has("party") || accounts.parties.get(query.get("party")!)?.has(id))
        .map((synchronizerId) => ({ synchronizerAlias: synchronizerId.split("::")[0], synchronizerId })),
    }),
    "GET parties/participant-id": () => ({ participantId }),
    "GET parties": asAdmin(accounts, (_body, { query }) => {
      const all = [...accounts.parties.keys()].filter((party) => party.startsWith(query.get("filter-party") ?? ""));
      const [page, nextPageToken] = pageOf(all.sort(), query.get("pageToken"));
      return { partyDetails: page.map(detailsOf), nextPageToken };
    }),
    "GET parties/*": (_body, { steps: [party], userId }) => {
      if (userId) accounts.require(userId, ["ParticipantAdmin", "CanActAs", "CanReadAs"], party);
      return { partyDetails: accounts.parties.has(party) ? [detailsOf(party)] : [] };
    },
    "POST parties": asAdmin(accounts, (body: { partyIdHint: string; synchronizerId?: string; userId?: string }) => {
      const code = "PARTY_ALLOCATION_CANNOT_DETERMINE_SYNCHRONIZER";
      if (body.userId) accounts.account(body.userId);
      const party = accounts.allocate(body.partyIdHint, chosenSynchronizer(synchronizers, body.synchronizerId, code));
      if (body.userId) accounts.grant(body.userId, [actingAs(party)]);
      return { partyDetails: detailsOf(party) };
    }),
  };
}
