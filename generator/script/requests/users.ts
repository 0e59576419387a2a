import { unsupported } from "../../engine/errors.js";
import { listOf, optionalOf } from "../../engine/values/build.js";
import { asOptional, asParty, asText, asVariant, fieldOf, itemsOf } from "../../engine/values/expect.js";
import { none, Party, Some, unit, type Value } from "../../engine/values/values.js";
import type { ScriptRight, ScriptUser } from "../host.js";
import type { Library } from "../library.js";
import { type Handler, unwrapped } from "./request.js";

const userIdPattern = /^[a-zA-Z0-9@^$.!`\-#+'~_|:()]{1,128}$/;

const userIdIn = (record: Value): string => asText(unwrapped(fieldOf(record, "userId")));

function rightsIn(payload: Value): ScriptRight[] {
  const rights = itemsOf(fieldOf(payload, "rights"))
    .map(asVariant)
    .map(({ name, value }) => (value === unit ? { kind: name } : { kind: name, party: asParty(value).id }));
  return rights.filter((right, index) => !holds(rights.slice(0, index), right));
}

const holds = (rights: readonly ScriptRight[], { kind, party }: ScriptRight): boolean =>
  rights.some((right) => right.kind === kind && right.party === party);

function rightsValue(library: Library, rights: readonly ScriptRight[]): Value {
  const rightValue = ({ kind, party }: ScriptRight): Value => {
    if (!library.hasConstructor("UserRight", kind))
      throw unsupported(`listing the right ${kind} with a version of daml-script that lacks it`);
    return library.variant("UserRight", kind, party === undefined ? unit : new Party(party));
  };
  return listOf(rights.map(rightValue));
}

function userValue(library: Library, id: string, { primaryParty }: ScriptUser): Value {
  return library.record("User", {
    userId: library.record("UserId", { unpack: id }),
    primaryParty: optionalOf(primaryParty === undefined ? undefined : new Party(primaryParty)),
  });
}

/** The answer is `None` where there is no such user, and the library turns that into its exception. */
const onUser =
  (answer: (id: string, user: ScriptUser, ...request: Parameters<Handler>) => Value): Handler =>
  (request, run) => {
    const id = userIdIn(request.payload);
    const user = run.host.users.get(id);
    return user ? new Some(answer(id, user, request, run)) : none;
  };

export const userRequests: Readonly<Record<string, Handler>> = {
  ValidateUserId({ payload }) {
    const id = asText(fieldOf(payload, "name"));
    if (userIdPattern.test(id)) return none;
    return new Some(`User ID "${id}" does not match regex "${userIdPattern.source.slice(1, -1)}"`);
  },

  CreateUser({ payload }, { host: { users } }) {
    const user = fieldOf(payload, "user");
    const [id, party] = [userIdIn(user), asOptional(fieldOf(user, "primaryParty"))];
    if (users.get(id)) return none;
    users.set(id, { primaryParty: party === undefined ? undefined : asParty(party).id, rights: rightsIn(payload) });
    return new Some(unit);
  },

  ListAllUsers: (_, { library, host: { users } }) =>
    listOf([...users.keys()].sort().map((id) => userValue(library, id, users.get(id)!))),

  GetUser: onUser((id, user, _, { library }) => userValue(library, id, user)),

  DeleteUser: onUser((id, _user, _request, { host }) => {
    host.users.delete(id);
    return unit;
  }),

  ListUserRights: onUser((_id, { rights }, _request, { library }) => rightsValue(library, rights)),

  GrantUserRights: onUser((id, user, { payload }, { library, host }) => {
    const granted = rightsIn(payload).filter((right) => !holds(user.rights, right));
    host.users.set(id, { ...user, rights: [...user.rights, ...granted] });
    return rightsValue(library, granted);
  }),

  RevokeUserRights: onUser((id, user, { payload }, { library, host }) => {
    const revoked = rightsIn(payload).filter((right) => holds(user.rights, right));
    host.users.set(id, { ...user, rights: user.rights.filter((right) => !holds(revoked, right)) });
    return rightsValue(library, revoked);
  }),
};
