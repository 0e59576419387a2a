// Every request of the two script libraries.
import { unsupported } from "../../engine/errors.js";
import { asInt64, asTimestamp, fieldOf } from "../../engine/values/expect.js";
import { Timestamp, unit } from "../../engine/values/values.js";
import { cryptoRequests } from "./crypto.js";
import { catchInDaml2, exceptionRequests } from "./exceptions.js";
import { allocateParty, listKnownParties } from "./parties.js";
import { queries } from "./queries.js";
import { type Handler, placesOf, type Request, unwrapped } from "./request.js";
import { daml2Submissions, submitInDaml3 } from "./submit.js";
import { userRequests } from "./users.js";
import { vettingRequests } from "./vetting.js";

const shared: Readonly<Record<string, Handler>> = {
  ...userRequests,
  ListKnownParties: listKnownParties,
  QueryInterface: queries.byInterface,
  QueryInterfaceContractId: queries.viewById,
  QueryContractKey: queries.byKey,
  Throw: exceptionRequests.Throw,

  GetTime: (_, { state }) => new Timestamp(state.clock.now()),

  SetTime(request, session) {
    const time = asTimestamp(fieldOf(request.payload, "time")).micros;
    session.state.clock.set(time);
    session.steps.push({ kind: "setTime", time, place: placesOf(request, session)[0] });
    return unit;
  },

  Sleep({ payload }, { host }) {
    host.sleep?.(asInt64(unwrapped(fieldOf(payload, "duration"))));
    return unit;
  },
};

const daml2 = new Map<string, Handler>(
  Object.entries({
    ...shared,
    ...daml2Submissions,
    AllocParty: allocateParty,
    Catch: catchInDaml2,
    Query: queries.byTemplate,
    QueryContractId: queries.payloadById,
    QueryDisclosure: queries.disclosureById,
  }),
);

const daml3 = new Map<string, Handler>(
  Object.entries({
    ...shared,
    ...cryptoRequests,
    ...exceptionRequests,
    ...vettingRequests,
    AllocateParty: allocateParty,
    QueryACS: queries.byTemplate,
    QueryByKey: queries.byKey,
    QueryContractId: queries.contractById,
    QueryNByKey: queries.severalByKey,
    Submit: submitInDaml3,
  }),
);

/** The other requests have only a first version. */
const haveSecondVersion = ["AllocateParty", "QueryByKey", "Submit"];

export function handlerOf({ name, version }: Request): Handler {
  const handler = (version === undefined ? daml2 : daml3).get(name);
  if (!handler) throw unsupported(`the Daml Script request ${name}`);
  if (version !== undefined && version !== 1 && !(version === 2 && haveSecondVersion.includes(name)))
    throw unsupported(`version ${version} of the Daml Script request ${name}`);
  return handler;
}
