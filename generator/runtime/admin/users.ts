// Users and their rights.
import { isLedgerError } from "../client/errors.js";
import { allPages } from "../client/paging.js";
import { type Abortable, type AdminOptions, ask, change, step } from "./calls.js";

export interface User {
  readonly id: string;
  readonly primaryParty: string | undefined;
  readonly isDeactivated: boolean;
}

export interface Rights {
  /** The parties that the user may act as, and so also read as. */
  readonly actAs: string[];
  readonly readAs: string[];
  /** The external parties whose signed transactions the user may send. To prepare one takes `readAs` too. */
  readonly executeAs: string[];
  readonly readAsAnyParty: boolean;
  readonly executeAsAnyParty: boolean;
  readonly participantAdmin: boolean;
  readonly identityProviderAdmin: boolean;
  /** Canton has it from 3.6 on. It is there only for a user who has it. */
  readonly actAsAnyParty?: boolean;
  /** The rights of kinds that this client does not know, as the node wrote them. It is there only if there are any. */
  readonly other?: Right[];
}

export type SomeRights = { readonly [Name in keyof Rights]?: Readonly<Rights[Name]> | undefined };

export interface UserChanges {
  /** `null` takes it away. */
  readonly primaryParty?: string | null | undefined;
  readonly isDeactivated?: boolean | undefined;
}

export interface NewUser extends UserChanges, SomeRights {
  readonly id: string;
}

interface Right {
  readonly kind?: Readonly<Record<string, { readonly value: { readonly party?: string } } | undefined>>;
}

const partyRights = { actAs: "CanActAs", readAs: "CanReadAs", executeAs: "CanExecuteAs" } as const;

const generalRights = {
  readAsAnyParty: "CanReadAsAnyParty",
  executeAsAnyParty: "CanExecuteAsAnyParty",
  participantAdmin: "ParticipantAdmin",
  identityProviderAdmin: "IdentityProviderAdmin",
  actAsAnyParty: "CanActAsAnyParty",
} as const;

const isKnown = (kind: string): boolean => Object.values<string>({ ...partyRights, ...generalRights }).includes(kind);

/** The ledger takes any text for a party here, and a name alone would give a right over nothing. */
function wholeId(party: string): string {
  if (party.includes("::")) return party;
  throw new TypeError(`"${party}" is no party id. Pass the whole id, as allocateParty and getParty give it.`);
}

function encodeRight(name: string, given: unknown): Right[] {
  const ofParty: string | undefined = partyRights[name as keyof typeof partyRights];
  const general: string | undefined = generalRights[name as keyof typeof generalRights];
  if (given === undefined) return [];
  if (name === "other" && Array.isArray(given) && given.every((right) => right?.kind)) return given;
  if (ofParty && Array.isArray(given))
    return given.map((party) => ({ kind: { [ofParty]: { value: { party: wholeId(party) } } } }));
  if (general && typeof given === "boolean") return given ? [{ kind: { [general]: { value: {} } } }] : [];
  // To skip it would leave a user with a right that was meant to be revoked.
  throw new TypeError(`\`${name}: ${JSON.stringify(given)}\` is no right`);
}

const encodeRights = (rights: SomeRights): Right[] =>
  Object.entries(rights).flatMap(([name, given]) => encodeRight(name, given));

function decodeRights(rights: readonly Right[] = []): Rights {
  const partiesWith = (name: string): string[] => rights.flatMap(({ kind }) => kind?.[name]?.value.party ?? []).sort();
  const has = (name: string): boolean => rights.some(({ kind }) => kind?.[name]);
  const { actAsAnyParty, ...usual } = Object.fromEntries([
    ...Object.entries(partyRights).map(([name, kind]) => [name, partiesWith(kind)]),
    ...Object.entries(generalRights).map(([name, kind]) => [name, has(kind)]),
  ]);
  const other = rights.filter(({ kind }) => Object.keys(kind ?? {}).some((name) => !isKnown(name)));
  return { ...usual, ...(actAsAnyParty && { actAsAnyParty }), ...(other.length > 0 && { other }) };
}

const decodeUser = ({ id, primaryParty, isDeactivated = false }: User): User => ({
  id,
  primaryParty: primaryParty || undefined,
  isDeactivated,
});

/** Canton 3.3 requires every member. */
const encodeUser = (id: string, { primaryParty, isDeactivated = false }: UserChanges): object => ({
  id,
  primaryParty: primaryParty ? wholeId(primaryParty) : "",
  isDeactivated,
  identityProviderId: "",
});

const userRoute = (id: string): string => `users/${step(id)}`;

export async function getRights(node: AdminOptions, id: string, call: Abortable = {}): Promise<Rights> {
  return decodeRights((await ask<{ rights?: Right[] }>(node, `${userRoute(id)}/rights`, call)).rights);
}

export async function currentUser(node: AdminOptions, call: Abortable = {}): Promise<User & Rights> {
  const { user } = await ask<{ user: User }>(node, node.userId ? userRoute(node.userId) : "authenticated-user", call);
  return { ...decodeUser(user), ...(await getRights(node, user.id, call)) };
}

export async function getUser(node: AdminOptions, id: string, call: Abortable = {}): Promise<User | undefined> {
  try {
    return decodeUser((await ask<{ user: User }>(node, userRoute(id), call)).user);
  } catch (thrown) {
    if (isLedgerError(thrown) && thrown.detail?.code === "USER_NOT_FOUND") return undefined;
    throw thrown;
  }
}

export async function listUsers(node: AdminOptions, call: Abortable = {}): Promise<User[]> {
  const pages = await allPages((pageToken) => ask<{ users?: User[] }>(node, "users", call, { query: { pageToken } }));
  return pages.flatMap(({ users = [] }) => users.map(decodeUser));
}

export async function createUser(node: AdminOptions, user: NewUser, call: Abortable = {}): Promise<User> {
  const { id, primaryParty, isDeactivated, ...rights } = user;
  const body = { user: encodeUser(id, { primaryParty, isDeactivated }), rights: encodeRights(rights) };
  return decodeUser((await change<{ user: User }>(node, "users", call, { body, shownBy: "getUser" })).user);
}

export async function updateUser(
  node: AdminOptions,
  id: string,
  changes: UserChanges,
  call: Abortable = {},
): Promise<User> {
  const fields = { primary_party: changes.primaryParty, is_deactivated: changes.isDeactivated };
  const paths = Object.entries(fields).flatMap(([path, value]) => (value === undefined ? [] : path));
  if (paths.length === 0) throw new TypeError("Pass primaryParty or isDeactivated");
  const body = { user: encodeUser(id, changes), updateMask: { paths, unknownFields: { fields: {} } } };
  const answer = await change<{ user: User }>(node, userRoute(id), call, { method: "PATCH", body, shownBy: "getUser" });
  return decodeUser(answer.user);
}

export async function deleteUser(node: AdminOptions, id: string, call: Abortable = {}): Promise<void> {
  await change(node, userRoute(id), call, { method: "DELETE", shownBy: "getUser" });
}

/** To grant and to revoke differ only in the method of the request. */
const changingRights =
  (method: "POST" | "PATCH") =>
  async (node: AdminOptions, userId: string, rights: SomeRights, call: Abortable = {}): Promise<void> => {
    const body = { userId, rights: encodeRights(rights), identityProviderId: "" };
    await change(node, `${userRoute(userId)}/rights`, call, { method, body, shownBy: "getRights" });
  };

export const grantRights = /* @__PURE__ */ changingRights("POST");
export const revokeRights = /* @__PURE__ */ changingRights("PATCH");
