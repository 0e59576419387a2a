// A query gives the active contracts of which one of its parties is a stakeholder.
import { DamlError, illTyped } from "../../engine/errors.js";
import { payloadAt, templateOf } from "../../engine/ledger/contracts.js";
import { viewOf } from "../../engine/ledger/implementers.js";
import { keyOf } from "../../engine/ledger/keys.js";
import type { Template } from "../../engine/packages/definitions.js";
import type { Type } from "../../engine/packages/types.js";
import { listOf, optionalOf } from "../../engine/values/build.js";
import { asContractId, asInt64, asRecord, fieldOf, findField } from "../../engine/values/expect.js";
import { ContractId, none, type Value } from "../../engine/values/values.js";
import { includesAny } from "../../runtime/memory/parties.js";
import type { StoredContract } from "../../runtime/memory/records.js";
import { RequestRefused } from "../errors.js";
import type { Session } from "../session.js";
import { asTemplate, type Handler, keyIn, partiesIn, typeNamedBy } from "./request.js";
import { preferenceOf } from "./vetting.js";

/** A script cannot look inside a disclosure, so the contract's id serves as its content. */
export const blobOf = (contractId: string): string => contractId;

function visibleTo(payload: Value, { state }: Session): (contract: StoredContract) => boolean {
  const [parties, now] = [partiesIn(fieldOf(payload, "parties")), state.clock.now()];
  if (parties.length === 0) throw new RequestRefused("A query needs at least one party.");
  return ({ archived, createdAt, stakeholders }) =>
    !archived && (createdAt <= now || !state.policy.refusesFutureContracts) && includesAny(stakeholders, parties);
}

const askedFor = (payload: Value, { store }: Session): Template =>
  asTemplate(typeNamedBy(store, fieldOf(payload, "tplId")));

/** The version in which to answer. For a contract of another template, the library raises the error. */
function versionFor(payload: Value, contract: StoredContract, { store }: Session): Template {
  const wanted = typeNamedBy(store, fieldOf(payload, "tplId"));
  return wanted.kind === "template" && wanted.id === contract.template.id ? wanted : templateOf(contract);
}

const anyTemplate = (contract: StoredContract, template: Template, { library }: Session): Value =>
  library.anyTemplate(template, payloadAt(contract, template));

const withIds = (contracts: readonly StoredContract[], template: Template, session: Session): Value[] =>
  contracts.map((one) => session.library.tuple(new ContractId(one.contractId), anyTemplate(one, template, session)));

const byId =
  (answer: (contract: StoredContract, payload: Value, session: Session) => Value | undefined): Handler =>
  ({ payload }, session) => {
    const isVisible = visibleTo(payload, session);
    const contract = session.state.contracts.get(asContractId(fieldOf(payload, "cid")).id);
    return contract && isVisible(contract) ? optionalOf(answer(contract, payload, session)) : none;
  };

/** It gives nothing where the contract has no such instance, and no `view` where working that out fails. */
function instanceOf(contract: StoredContract, payload: Value, session: Session): { view?: Value } | undefined {
  const iface = typeNamedBy(session.store, fieldOf(payload, "interfaceId"));
  if (iface.kind !== "interface") throw illTyped(`the template ${iface.name} is used as an interface`);
  try {
    const view = viewOf(session.machine, contract, iface, preferenceOf([], session));
    return view && { view: view.value };
  } catch (thrown) {
    if (thrown instanceof DamlError) return {};
    throw thrown;
  }
}

/** The newest comes first. */
function withKey(payload: Value, limit: number, session: Session): Value[] {
  const template = askedFor(payload, session);
  const key = keyIn(findField(payload, "contractKey") ?? fieldOf(payload, "key"));
  const holders = [...session.state.active.withKey(template, keyOf(session.machine, template, key))];
  return withIds(holders.filter(visibleTo(payload, session)).slice(0, limit), template, session);
}

/** SDK 2.8 wants a disclosure's blob alone. Only the type of the continuation tells. */
function takesOptionalText(payload: Value): boolean {
  const { names, types } = asRecord(payload).type;
  const firstArgument = (type: Type | undefined): Type | undefined =>
    type?.kind === "builtin" ? type.args[0] : undefined;
  const content = firstArgument(firstArgument(types[names.indexOf("continue")]));
  return content?.kind === "builtin" && content.name === "Text";
}

export const queries = {
  byTemplate({ payload }, session) {
    const template = askedFor(payload, session);
    // The ledger of `daml test` gives only the contracts that this very version created.
    const contracts = session.state.active
      .list([template.id])
      .filter(visibleTo(payload, session))
      .filter((contract) => session.host.isParticipant || contract.template === template);
    return listOf(withIds(contracts, template, session));
  },

  payloadById: byId((contract, payload, session) =>
    anyTemplate(contract, versionFor(payload, contract, session), session),
  ),

  disclosureById: byId((contract, payload, { library }) => {
    const blob = blobOf(contract.contractId);
    return takesOptionalText(payload) ? blob : library.tuple(library.typeRep(templateOf(contract)), blob);
  }),

  contractById: byId((contract, payload, session) => {
    const [{ library }, template] = [session, versionFor(payload, contract, session)];
    return library.tuple(
      anyTemplate(contract, template, session),
      library.typeRep(template),
      blobOf(contract.contractId),
    );
  }),

  byInterface({ payload }, session) {
    const contracts = session.state.active.list().filter(visibleTo(payload, session));
    return listOf(
      contracts.flatMap((contract) => {
        const instance = instanceOf(contract, payload, session);
        return instance ? [session.library.tuple(new ContractId(contract.contractId), optionalOf(instance.view))] : [];
      }),
    );
  },

  viewById: byId((contract, payload, session) => instanceOf(contract, payload, session)?.view),

  byKey: ({ payload }, session) => optionalOf(withKey(payload, 1, session)[0]),

  severalByKey({ payload }, session) {
    const limit = Number(asInt64(fieldOf(payload, "limit")));
    return listOf(withKey(payload, limit < 0 ? Infinity : limit, session));
  },
} satisfies Record<string, Handler>;
