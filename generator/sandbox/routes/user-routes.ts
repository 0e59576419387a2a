// The routes for users and their rights.
import { messageOf } from "../../diagnostics/diagnostics.js";
import { checkParty, checkUserId } from "../../runtime/memory/identifiers.js";
import type { Accounts, Right, User } from "../accounts/accounts.js";
import { checkMask, firstMetadata, metadata, type Updatable, updatedMetadata, updateMask } from "./metadata.js";
import { pageOf, pageRequestIn } from "./paging.js";
import { invalidArgument, missingField } from "../refusals.js";
import { type Call, forAdmin, type Routes, withBody } from "./route.js";
import { empty, oneOf, optional, record, refused, type Shape, some, someFlag, someText, wrapped } from "./shapes.js";

const overParty = wrapped(record({ party: someText }));
const overAll = wrapped(empty);

const kind = oneOf({
  CanActAs: overParty,
  CanReadAs: overParty,
  CanExecuteAs: overParty,
  CanReadAsAnyParty: overAll,
  CanExecuteAsAnyParty: overAll,
  ParticipantAdmin: overAll,
  IdentityProviderAdmin: refused,
  CanActAsAnyParty: overAll,
  Empty: empty,
});

const right: Shape<Right> = (json, path) => {
  const [[name, given] = []] = Object.entries(record({ kind: optional(kind) })(json, path).kind ?? {});
  if (!name || name === "Empty" || !given) throw invalidArgument("unknown kind of right");
  return { kind: name, party: (given as { value: { party?: string } }).value.party };
};

const user = optional(
  record({
    id: someText,
    primaryParty: someText,
    isDeactivated: someFlag,
    metadata,
    identityProviderId: refused,
    primaryPartyAuthentication: refused,
  }),
);

const changeOfRights = record({ userId: someText, rights: some(right), identityProviderId: refused });

const users: Updatable = {
  metadataField: "metadata",
  otherFields: ["id", "primary_party", "is_deactivated", "identity_provider_id", "primary_party_authentication"],
  invalidCode: "INVALID_USER_UPDATE_REQUEST",
  concurrentCode: "CONCURRENT_USER_UPDATE_DETECTED",
};

const rightsJson = (rights: readonly Right[]): object[] =>
  rights.map(({ kind, party }) => ({ kind: { [kind]: { value: party === undefined ? {} : { party } } } }));

const userJson = ({ rights: _rights, ...rest }: User): object => ({
  ...rest,
  identityProviderId: "",
  primaryPartyAuthentication: false,
});

/** The user in the path, whom the body must name too if it names one. */
function idIn({ steps: [id] }: Call<unknown>, inBody = id): string {
  if (inBody !== id) throw invalidArgument(`${id} does not match user in body: ${inBody}`);
  try {
    checkUserId(id);
  } catch (thrown) {
    throw invalidArgument(`Malformed user-id: ${messageOf(thrown)}`);
  }
  return id;
}

export function userRoutes(accounts: Accounts, pageSize: number): Routes {
  const visibleUser = (call: Call<unknown>, operation?: string): User => {
    call.caller.requireAdminOrSelf(idIn(call));
    return accounts.user(idIn(call), operation);
  };
  const update = withBody(record({ user, updateMask: optional(updateMask) }), (call) => {
    const { user: given, updateMask: mask } = call.body;
    const id = idIn(call, given?.id ?? "");
    if (!given || !mask) throw missingField("update_mask");
    checkMask(mask.paths, users);
    const old = accounts.user(id, "updating user");
    const { primaryParty } = mask.paths.includes("primary_party") ? given : old;
    const { isDeactivated } = mask.paths.includes("is_deactivated") ? given : old;
    if (primaryParty) checkParty(primaryParty);
    if (isDeactivated && id === call.caller.user?.id) throw invalidArgument("Requesting user cannot self-deactivate");
    const changed = updatedMetadata(old.metadata, given.metadata, mask.paths, users);
    return { user: userJson(accounts.saveUser({ ...old, primaryParty, isDeactivated, metadata: changed })) };
  });
  return {
    "GET authenticated-user": ({ caller }) => ({ user: userJson(accounts.user(caller.userFor())) }),
    "GET users": forAdmin((call) => {
      const [ids, nextPageToken] = pageOf(accounts.users.keys(), pageRequestIn(call), pageSize);
      return { users: ids.map((id) => userJson(accounts.user(id))), nextPageToken };
    }),
    "POST users": forAdmin(
      withBody(record({ user, rights: some(right) }), ({ body: { user: given, rights } }) => {
        if (!given) throw missingField("user");
        const first = firstMetadata(given.metadata, "user.metadata");
        return { user: userJson(accounts.createUser({ ...given, metadata: first, rights })) };
      }),
    ),
    "GET users/*": (call) => ({ user: userJson(visibleUser(call)) }),
    "PATCH users/*": forAdmin(update),
    "DELETE users/*": forAdmin((call) => {
      if (idIn(call) === call.caller.user?.id) throw invalidArgument("Requesting user cannot delete itself");
      accounts.deleteUser(idIn(call));
      return {};
    }),
    "GET users/*/rights": (call) => ({ rights: rightsJson(visibleUser(call, "list user rights").rights) }),
    "POST users/*/rights": forAdmin(
      withBody(changeOfRights, (call) => ({
        newlyGrantedRights: rightsJson(accounts.grant(idIn(call, call.body.userId), call.body.rights)),
      })),
    ),
    "PATCH users/*/rights": forAdmin(
      withBody(changeOfRights, (call) => ({
        newlyRevokedRights: rightsJson(accounts.revoke(idIn(call, call.body.userId), call.body.rights)),
      })),
    ),
  };
}
