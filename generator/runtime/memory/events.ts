// What a reader sees of the stored contracts and updates, as the JSON Ledger API writes it.
import type { CreatedEvent } from "../core/events.js";
import {
  hexOf,
  stakeholdersOf,
  type Step,
  type StoredContract,
  type StoredReassignment,
  type StoredTransaction,
  type StoredUpdate,
  type TransactionNode,
  type TypeRules,
  updateIdAt,
} from "./records.js";

export interface Filter {
  readonly templateId?: string;
  readonly interfaceId?: string;
  readonly includeCreatedEventBlob?: boolean;
}

interface Filters {
  readonly cumulative?: readonly { readonly identifierFilter: Record<string, { readonly value: Filter }> }[];
}

export interface EventFormat {
  readonly filtersByParty?: Readonly<Record<string, Filters>>;
  readonly filtersForAnyParty?: Filters;
}

export interface TransactionFormat {
  readonly eventFormat: EventFormat;
  readonly transactionShape: string;
}

export interface UpdateFormat {
  readonly includeTransactions?: TransactionFormat;
  readonly includeReassignments?: EventFormat;
}

/** Events name a package by its id, and commands by its name. */
function withPackageId(id: string, rules: TypeRules): string {
  if (rules.idWithPackageId || id[0] !== "#") return rules.idWithPackageId ?? id;
  const end = id.indexOf(":");
  const checksum = [...id.slice(0, end)].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 2 ** 45, 0);
  return hexOf(checksum) + id.slice(end);
}

/** An empty list of filters lets everything through. */
export const filtersIn = ({ cumulative = [] }: Filters): Filter[] =>
  cumulative.length > 0 ? cumulative.map(({ identifierFilter }) => Object.values(identifierFilter)[0].value) : [{}];

/** The filters of a format that let a contract through. */
export function filtersFor(
  { filtersByParty = {}, filtersForAnyParty }: EventFormat,
  contract: StoredContract,
  witnesses: readonly string[] = stakeholdersOf(contract),
): Filter[] {
  return [
    filtersForAnyParty,
    ...witnesses.map((party) => Object.hasOwn(filtersByParty, party) && filtersByParty[party]),
  ]
    .flatMap((filters) => (filters ? filtersIn(filters) : []))
    .filter(({ interfaceId, templateId = contract.templateId }) =>
      interfaceId ? contract.rules.interfaces?.[interfaceId] : templateId === contract.templateId,
    );
}

type Place = Pick<Step, "offset" | "nodeId">;

function eventBase(contract: StoredContract, { offset, nodeId }: Place): CreatedEvent & Record<string, unknown> {
  const { contractId, templateId, rules } = contract;
  const packageName = templateId.slice(0, templateId.indexOf(":")).replace("#", "");
  const witnessParties = stakeholdersOf(contract);
  return { offset, nodeId, contractId, templateId: withPackageId(templateId, rules), packageName, witnessParties };
}

function viewOf({ rules, payload }: StoredContract, id: string): NonNullable<CreatedEvent["interfaceViews"]>[number] {
  const instance = rules.interfaces![id];
  const interfaceId = withPackageId(id, instance);
  try {
    return { interfaceId, viewValue: instance.view(payload), viewStatus: { code: 0, message: "" } };
  } catch (thrown) {
    return { interfaceId, viewStatus: { code: 9, message: String(thrown) } };
  }
}

export function createdEvent(contract: StoredContract, filters: readonly Filter[], step?: Step): CreatedEvent {
  const { contractId, payload, key, signatories, observers, createdAt } = contract;
  const base = eventBase(contract, step ?? contract.steps[0] ?? { offset: 0, nodeId: 0 });
  const interfaceIds = new Set(filters.flatMap(({ interfaceId }) => interfaceId ?? []));
  const more = { representativePackageId: base.templateId.split(":")[0], acsDelta: true };
  return {
    ...base,
    ...more,
    contractKey: key,
    createArgument: payload,
    createdEventBlob: filters.some((filter) => filter.includeCreatedEventBlob) ? btoa(contractId) : "",
    interfaceViews: [...interfaceIds].map((id) => viewOf(contract, id)),
    signatories,
    observers,
    createdAt,
  };
}

export const archivedEvent = (contract: StoredContract): object => eventBase(contract, contract.archived!);

function moveOf({ contractId }: StoredContract, { source, target, reassignmentCounter }: Step): object {
  return { source, target, reassignmentCounter, reassignmentId: `${contractId}${reassignmentCounter}` };
}

const unassignedEvent = (contract: StoredContract, step: Step): object => ({
  ...eventBase(contract, step),
  ...moveOf(contract, step),
});

function nodeEvents(node: TransactionNode, offset: number, format: TransactionFormat): object[] {
  const { contract, nodeId, witnesses, exercise } = node;
  const showsEffects = format.transactionShape === "TRANSACTION_SHAPE_LEDGER_EFFECTS";
  const filters = filtersFor(format.eventFormat, contract, showsEffects ? witnesses : undefined);
  const isTransient = contract.archived?.offset === contract.steps[0].offset;
  if (filters.length === 0 || (isTransient && !showsEffects)) return [];
  if (!exercise) return [{ CreatedEvent: createdEvent(contract, filters) }];
  if (!showsEffects) return exercise.consuming ? [{ ArchivedEvent: archivedEvent(contract) }] : [];
  const id = exercise.interfaceId;
  const interfaceId = id && withPackageId(id, contract.rules.interfaces![id]);
  const base = eventBase(contract, { offset, nodeId });
  return [{ ExercisedEvent: { ...base, ...exercise, interfaceId, acsDelta: exercise.consuming } }];
}

function updateBase({ offset, time, synchronizerId, commandId, actAs }: StoredUpdate, format: EventFormat): object {
  const isSubmitter = format.filtersForAnyParty || actAs.some((party) => format.filtersByParty?.[party]);
  const updateId = updateIdAt(offset);
  return { updateId, commandId: isSubmitter ? commandId : "", offset, recordTime: time, synchronizerId };
}

export function transactionOf(transaction: StoredTransaction, format: TransactionFormat): { events: object[] } {
  const { offset, time, workflowId = "", nodes } = transaction;
  const more = { ...updateBase(transaction, format.eventFormat), workflowId, effectiveAt: time };
  return { ...more, events: nodes.flatMap((node) => nodeEvents(node, offset, format)) };
}

export function reassignmentOf(reassignment: StoredReassignment, format: EventFormat): { events: object[] } {
  const { contract, step, actAs } = reassignment;
  const filters = filtersFor(format, contract);
  const assigned = {
    ...moveOf(contract, step),
    submitter: actAs[0],
    createdEvent: createdEvent(contract, filters, step),
  };
  const event = step.isUnassignment
    ? { JsUnassignedEvent: { value: unassignedEvent(contract, step) } }
    : { JsAssignmentEvent: assigned };
  return { ...updateBase(reassignment, format), events: filters.length > 0 ? [event] : [] };
}

/** Gives nothing for an update of which the reader sees no event. */
export function updateOf(update: StoredUpdate, format: UpdateFormat): object[] {
  const { includeTransactions, includeReassignments } = format;
  const [kind, value] =
    "nodes" in update
      ? (["Transaction", includeTransactions && transactionOf(update, includeTransactions)] as const)
      : (["Reassignment", includeReassignments && reassignmentOf(update, includeReassignments)] as const);
  return value?.events.length ? [{ update: { [kind]: { value } } }] : [];
}

export function listEntryOf(contract: StoredContract, format: EventFormat, activeAtOffset: number): object[] {
  const filters = filtersFor(format, contract);
  const [step, before] = contract.steps.filter(({ offset }) => offset <= activeAtOffset).reverse();
  if (filters.length === 0 || !step || (contract.archived && contract.archived.offset <= activeAtOffset)) return [];
  const { synchronizerId, reassignmentCounter, isUnassignment } = step;
  const created = { createdEvent: createdEvent(contract, filters, isUnassignment ? before : step) };
  const contractEntry = isUnassignment
    ? { JsIncompleteUnassigned: { ...created, unassignedEvent: unassignedEvent(contract, step) } }
    : { JsActiveContract: { ...created, synchronizerId, reassignmentCounter } };
  return [{ contractEntry }];
}
