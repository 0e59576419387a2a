// What a reader sees of a transaction or a reassignment.
import { isWrite } from "./draft.js";
import { archivedEvent, createdEvent, exercisedEvent, isTransient, moveOf, unassignedEvent } from "./events.js";
import type { Participant } from "./participant.js";
import { type EventFormat, Reader } from "./reader.js";
import type { StoredReassignment, StoredTransaction, StoredUpdate, TransactionNode } from "./records.js";
import { missingField, Rejection } from "./rejection.js";

export interface TransactionFormat {
  readonly eventFormat: EventFormat;
  readonly transactionShape: string;
}

export interface UpdateFormat {
  readonly includeTransactions?: TransactionFormat;
  readonly includeReassignments?: EventFormat;
  readonly includeTopologyEvents?: object;
}

export interface WithEvents {
  readonly events: readonly object[];
}

function effectOf(reader: Reader, update: StoredTransaction, node: TransactionNode): object | undefined {
  if (node.isRolledBack || (node.kind !== "create" && node.kind !== "exercise")) return undefined;
  const sight = reader.sightOf(node.contract, node.witnesses);
  if (!sight) return undefined;
  return node.kind === "create"
    ? { CreatedEvent: createdEvent(reader, node.contract, sight) }
    : { ExercisedEvent: exercisedEvent(reader, update, node, sight) };
}

function deltaOf(reader: Reader, _update: StoredTransaction, node: TransactionNode): object | undefined {
  const sight = isWrite(node) && !isTransient(node.contract) && reader.sightOf(node.contract);
  if (!sight) return undefined;
  return node.kind === "create"
    ? { CreatedEvent: createdEvent(reader, node.contract, sight) }
    : { ArchivedEvent: archivedEvent(reader, node.contract, sight) };
}

function updateBase(
  reader: Reader,
  { updateId, offset, time, synchronizerId, commandId, actAs }: StoredUpdate,
): object {
  const isSubmitter = actAs.some((party) => reader.readsAs(party));
  const recordTime = reader.participant.timeText(time);
  return { updateId, commandId: isSubmitter ? commandId : "", offset, recordTime, synchronizerId };
}

/** It checks the format at once, so that a bad one is refused before anything commits. */
export function transactionWriter(
  participant: Participant,
  format: TransactionFormat,
): (transaction: StoredTransaction) => WithEvents {
  const showsEffects = format.transactionShape === "TRANSACTION_SHAPE_LEDGER_EFFECTS";
  if (participant.isStrict && !showsEffects && format.transactionShape !== "TRANSACTION_SHAPE_ACS_DELTA")
    throw missingField("transaction_shape");
  const reader = new Reader(participant, format.eventFormat);
  const eventOf = showsEffects ? effectOf : deltaOf;
  return (transaction) =>
    Object.assign(updateBase(reader, transaction), {
      workflowId: transaction.workflowId ?? "",
      effectiveAt: participant.timeText(transaction.effectiveAt),
      externalTransactionHash: transaction.externalTransactionHash ?? (participant.isStrict ? null : undefined),
      events: transaction.nodes.flatMap((node) => eventOf(reader, transaction, node) ?? []),
    });
}

export function reassignmentWriter(
  participant: Participant,
  format: EventFormat,
): (reassignment: StoredReassignment) => WithEvents {
  const reader = new Reader(participant, format);
  return (reassignment) => {
    const { contract, step, actAs } = reassignment;
    const base = updateBase(reader, reassignment);
    const sight = reader.sightOf(contract);
    if (!sight) return { ...base, events: [] };
    const assigned = { ...moveOf(contract, step), submitter: actAs[0] };
    const event = step.isUnassignment
      ? { JsUnassignedEvent: { value: unassignedEvent(contract, sight, step) } }
      : { JsAssignmentEvent: { ...assigned, createdEvent: createdEvent(reader, contract, sight, step) } };
    return { ...base, events: [event] };
  };
}

/** The writer gives nothing for an update of which the reader sees no event. */
export function updateWriter(
  participant: Participant,
  format: UpdateFormat | undefined,
): (update: StoredUpdate) => object | undefined {
  if (!format) throw missingField("update_format");
  const { includeTransactions, includeReassignments, includeTopologyEvents } = format;
  if (Object.values(includeTopologyEvents ?? {}).some(Boolean))
    throw new Rejection("INVALID_ARGUMENT", 8, "The ledger in memory does not honour includeTopologyEvents.");
  const writeTransaction = includeTransactions && transactionWriter(participant, includeTransactions);
  const writeReassignment = includeReassignments && reassignmentWriter(participant, includeReassignments);
  return (update) => {
    const [kind, value] =
      "nodes" in update ? ["Transaction", writeTransaction?.(update)] : ["Reassignment", writeReassignment?.(update)];
    return value?.events.length ? { update: { [kind]: { value } } } : undefined;
  };
}
