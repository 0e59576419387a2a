// What a transaction says of the commands that made it.
import { resultReaderOf } from "../core/commands.js";
import type { ContractType, CreatedEvent } from "../core/events.js";
import type { CodecOptions } from "../core/pass.js";
import type { LedgerEvent, Transaction } from "./messages.js";
import type { LedgerOptions } from "./options.js";

interface Create {
  readonly templateId: string;
  readonly createArguments: unknown;
}

interface Exercise {
  readonly templateId: string;
  readonly choice: string;
  readonly choiceArgument: unknown;
}

/** A command from a generated stub, or one that other code made, such as the official wallet SDK. */
export type AnyCommand =
  | { readonly CreateCommand: Create }
  | { readonly ExerciseCommand: Exercise & { readonly contractId: string } }
  | { readonly ExerciseByKeyCommand: Exercise & { readonly contractKey: unknown } }
  | { readonly CreateAndExerciseCommand: Create & Exercise };

/** A contract as the ledger announced it. A template's `fromEvent` reads it, and with its blob it can be disclosed. */
export interface CreatedContract extends CreatedEvent {
  readonly synchronizerId: string;
  readonly createdEventBlob?: string;
}

/** The receipt of a transaction. This client always fills in the members that are optional. */
export interface Committed<Results> {
  /** One for each command. */
  readonly results: Results;
  readonly commandId: string;
  readonly updateId: string;
  readonly offset: number;
  /** Every event that the submitting parties see, for `fromEvent`. */
  readonly events: readonly LedgerEvent[];
  /** When the synchronizer recorded the transaction. */
  readonly recordTime?: string;
  /** The time that the model saw with `getTime`. */
  readonly effectiveAt?: string;
  readonly synchronizerId?: string;
  /** The contracts that the transaction created and did not archive again, in order. */
  readonly created?: readonly CreatedContract[];
}

export type CommandBody = Partial<Create & Exercise & { readonly contractId: string; readonly contractKey: unknown }>;

export const bodyOf = (command: AnyCommand): CommandBody => Object.values(command)[0] as CommandBody;

/** The events that are no consequence of another. Each command leaves one, in order, and a create-and-exercise two. */
export function rootsOf({ events }: Transaction): LedgerEvent[] {
  let lastDescendant = -1;
  return events.filter(({ CreatedEvent, ExercisedEvent }) => {
    const nodeId = (CreatedEvent ?? ExercisedEvent)?.nodeId ?? 0;
    if (nodeId <= lastDescendant) return false;
    lastDescendant = ExercisedEvent?.lastDescendantNodeId ?? nodeId;
    return true;
  });
}

function resultsOf(ledger: LedgerOptions, commands: readonly AnyCommand[], transaction: Transaction): unknown[] {
  const roots = rootsOf(transaction);
  return commands.map((command) => {
    if ("CreateAndExerciseCommand" in command) roots.shift();
    const { CreatedEvent, ExercisedEvent } = roots.shift() ?? {};
    const body = bodyOf(command);
    if (ExercisedEvent?.choice !== body.choice)
      throw new TypeError(`Expected ${body.choice}, got ${ExercisedEvent?.choice}`);
    if (!ExercisedEvent) return CreatedEvent!.contractId;
    const reader = resultReaderOf(body);
    return reader ? reader.decode(ExercisedEvent.exerciseResult, ledger) : ExercisedEvent.exerciseResult;
  });
}

function createdIn({ events, synchronizerId }: Transaction): CreatedContract[] {
  const archived = new Set(events.map(({ ExercisedEvent }) => ExercisedEvent?.consuming && ExercisedEvent.contractId));
  return events.flatMap(({ CreatedEvent }) =>
    CreatedEvent && !archived.has(CreatedEvent.contractId)
      ? ({ ...CreatedEvent, synchronizerId } as CreatedContract)
      : [],
  );
}

export function receiptOf(
  ledger: LedgerOptions,
  { commands, commandId }: { readonly commands: readonly AnyCommand[]; readonly commandId: string },
  transaction: Transaction,
): Committed<unknown[]> {
  const { updateId, offset, events, recordTime, effectiveAt, synchronizerId } = transaction;
  const results = resultsOf(ledger, commands, transaction);
  const created = createdIn(transaction);
  return { results, commandId, updateId, offset, events, recordTime, effectiveAt, synchronizerId, created };
}

/**
 * The contracts of one template that a transaction created and left active, typed. They have blobs if `transact` asked.
 * @example const [change] = createdContracts(await ledger.transact([Iou.Split.exercise(id, { part })]), Iou);
 */
export function createdContracts<C>(
  receipt: Committed<unknown>,
  template: ContractType<C>,
  options?: CodecOptions,
): C[] {
  if ("view" in template) throw new TypeError("A receipt has no views, so pass a template and not an interface.");
  return (receipt.created ?? []).flatMap((event) => {
    const contract = template.fromEvent(event, options);
    return contract ? [{ ...contract, synchronizerId: event.synchronizerId }] : [];
  });
}
