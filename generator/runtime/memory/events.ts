// The events of one contract, as the JSON Ledger API writes them.
import type { Instance } from "./behaviour.js";
import type { Participant } from "./participant.js";
import type { PartySet } from "./parties.js";
import type { Reader, Sight } from "./reader.js";
import type { ExerciseNode, Place, Step, StoredContract, StoredTransaction, TypeName } from "./records.js";
import { Rejection } from "./rejection.js";
import { blobOf } from "./submission-checks.js";

const packageIdOf = ({ idWithPackageId }: TypeName): string => idWithPackageId.slice(0, idWithPackageId.indexOf(":"));

const listed = ({ isStrict }: Participant, parties: PartySet): PartySet => (isStrict ? [...parties].sort() : parties);

/** No list of active contracts ever held it, as one transaction created and archived it. */
export const isTransient = ({ archived, steps }: StoredContract): boolean => archived?.offset === steps[0].offset;

/** Whether the reader's own list of active contracts changes with this contract. */
const isListedFor = (reader: Reader, contract: StoredContract): boolean =>
  !reader.participant.isStrict ||
  (!isTransient(contract) && contract.stakeholders.some((party) => reader.readsAs(party)));

function eventBase(
  { contractId }: StoredContract,
  template: TypeName,
  sight: Sight,
  { offset, nodeId }: Place,
): object {
  const { idWithPackageId: templateId, packageName } = template;
  return { offset, nodeId, contractId, templateId, packageName, witnessParties: sight.witnessParties };
}

/** The status of a gRPC call, as completions and views carry it. */
export function statusOf(rejection?: Rejection): object {
  if (!rejection) return { code: 0, message: "", details: [] };
  const { code, errorCategory, cause, grpcCodeValue, context } = rejection.body;
  const valueDecoded = { reason: code, domain: "", metadata: { ...context, category: `${errorCategory}` } };
  const info = { typeUrl: "type.googleapis.com/google.rpc.ErrorInfo", value: "", unknownFields: { fields: {} } };
  return {
    code: grpcCodeValue,
    message: `${code}(${errorCategory},0): ${cause}`,
    details: [{ ...info, valueDecoded }],
  };
}

function viewOf({ isStrict }: Participant, instance: Instance): object {
  const interfaceId = instance.name.idWithPackageId;
  const implementationPackageId = packageIdOf(instance.template);
  try {
    const viewValue = instance.view();
    if (!isStrict) return { interfaceId, viewValue, viewStatus: { code: 0, message: "" } };
    return { interfaceId, viewValue, viewStatus: statusOf(), implementationPackageId };
  } catch (thrown) {
    if (!isStrict) return { interfaceId, viewStatus: { code: 9, message: String(thrown) } };
    const rejection = thrown instanceof Rejection ? thrown : new Rejection("DAML_FAILURE", 9, String(thrown));
    return { interfaceId, viewValue: null, viewStatus: statusOf(rejection), implementationPackageId };
  }
}

export function createdEvent(reader: Reader, contract: StoredContract, sight: Sight, place?: Place): object {
  const { participant } = reader;
  const { template, key } = contract;
  return Object.assign(eventBase(contract, template, sight, place ?? contract.steps[0]), {
    representativePackageId: packageIdOf(template),
    acsDelta: isListedFor(reader, contract),
    contractKey: key ? key.value.json : participant.isStrict ? null : undefined,
    contractKeyHash: participant.isStrict ? "" : undefined,
    createArgument: contract.value.json,
    createdEventBlob: sight.hasBlob ? blobOf(contract) : "",
    interfaceViews: sight.instances.map((instance) => viewOf(participant, instance)),
    signatories: listed(participant, contract.signatories),
    observers: listed(participant, contract.observers),
    createdAt: participant.timeText(contract.createdAt),
  });
}

const interfacesIn = ({ participant }: Reader, instances: readonly Instance[]): string[] | undefined =>
  participant.isStrict ? instances.map(({ name }) => name.idWithPackageId) : undefined;

/** It names the version of the template whose choice consumed the contract. */
export function archivedEvent(reader: Reader, contract: StoredContract, sight: Sight): object {
  const base = eventBase(contract, contract.archived!.template, sight, contract.archived!);
  return Object.assign(base, { implementedInterfaces: interfacesIn(reader, sight.instances) });
}

export function exercisedEvent(reader: Reader, update: StoredTransaction, node: ExerciseNode, sight: Sight): object {
  const { participant } = reader;
  const { contract, call, nodeId } = node;
  let last = node.lastDescendantNodeId;
  while (update.nodes[last].isRolledBack || update.nodes[last].kind === "rollback") last--;
  const base = eventBase(contract, call.template ?? contract.template, sight, { offset: update.offset, nodeId });
  return Object.assign(base, {
    interfaceId: call.viaInterface?.idWithPackageId ?? (participant.isStrict ? null : undefined),
    choice: call.choice,
    choiceArgument: call.argument.json,
    consuming: call.consuming,
    actingParties: listed(participant, node.actingParties),
    exerciseResult: node.result?.json,
    lastDescendantNodeId: last,
    implementedInterfaces: interfacesIn(reader, call.consuming ? sight.instances : []),
    acsDelta: call.consuming && isListedFor(reader, contract),
  });
}

export function moveOf({ contractId }: StoredContract, { source, target, reassignmentCounter }: Step): object {
  return { source, target, reassignmentCounter, reassignmentId: `${contractId}${reassignmentCounter}` };
}

export const unassignedEvent = (contract: StoredContract, sight: Sight, step: Step): object => ({
  ...eventBase(contract, contract.template, sight, step),
  ...moveOf(contract, step),
});

/** An entry of the list of contracts that were active at an offset. */
export function contractEntry(reader: Reader, contract: StoredContract, sight: Sight, activeAtOffset: number): object {
  const [step, before] = contract.steps.filter(({ offset }) => offset <= activeAtOffset).reverse();
  const { synchronizerId, reassignmentCounter, isUnassignment } = step;
  const created = createdEvent(reader, contract, sight, isUnassignment ? before : step);
  return isUnassignment
    ? { JsIncompleteUnassigned: { createdEvent: created, unassignedEvent: unassignedEvent(contract, sight, step) } }
    : { JsActiveContract: { createdEvent: created, synchronizerId, reassignmentCounter } };
}
