// Transactions, with their events typed.
import type { ContractType, CreatedEvent } from "../core/events.js";
import type { InterfaceChoice } from "../core/stubs.js";
import { eventFormatFor, type Types, withExercises } from "./formats.js";
import type { LedgerExercisedEvent, Transaction } from "./messages.js";
import type { LedgerOptions, Listening, RangeOptions } from "./options.js";
import { type ContractOf, readContracts, reportUnreadable } from "./reading.js";
import { updates } from "./updates.js";

type ExerciseOf<Type> =
  Type extends ContractType<unknown>
    ? {
        [Name in keyof Type]: Type[Name] extends { choiceName: string; fromEvent(event: never): infer Exercise }
          ? NonNullable<Exercise> & {
              readonly kind: "exercised";
              readonly type: Type["templateId"];
              readonly choice: Name;
              readonly actingParties: readonly string[];
            }
          : never;
      }[keyof Type] & {}
    : never;

/** What happened to a contract of one of these types. A choice that consumes is followed by `archived`. */
export type HistoryEvent<Type> =
  | { readonly kind: "created"; readonly contract: ContractOf<Type> }
  | ExerciseOf<Type>
  /** A choice that none of the types has: that of another interface, or of a newer version. */
  | { readonly kind: "other-choice"; readonly event: LedgerExercisedEvent }
  | { readonly kind: "archived"; readonly contractId: ContractOf<Type>["contractId"] };

export interface HistoryTransaction<Type> {
  readonly updateId: string;
  readonly offset: number;
  readonly effectiveAt: string;
  /** When the synchronizer recorded the transaction. */
  readonly recordTime?: string;
  readonly synchronizerId: string;
  /** It is empty for all but the submitting parties. */
  readonly commandId?: string;
  readonly workflowId?: string;
  readonly events: HistoryEvent<Type>[];
}

type Typed = HistoryTransaction<never>;

/** What a transaction did to the contracts of these types, which are all that the ledger was asked for. */
export function typedTransaction(
  ledger: LedgerOptions,
  types: Types,
  options: Listening,
  transaction: Transaction,
): Typed {
  const list = [types].flat();
  const created = (event: CreatedEvent): object[] =>
    readContracts(ledger, list, options, event, transaction.synchronizerId).map((contract) => ({
      kind: "created",
      contract,
    }));
  const exercised = (event: LedgerExercisedEvent): object => {
    const { choice, actingParties } = event;
    try {
      for (const type of list) {
        const stub = type[choice as never] as Partial<InterfaceChoice<unknown, unknown, unknown>> | undefined;
        const exercise = stub?.fromEvent?.(event, ledger);
        if (exercise) return { kind: "exercised", type: type.templateId, choice, ...exercise, actingParties };
      }
    } catch (thrown) {
      reportUnreadable(ledger, options, event, thrown as Error);
    }
    return { kind: "other-choice", event };
  };
  return { ...transaction, events: eventsIn(transaction, created, exercised) as never[] };
}

/** The events in order, with an `archived` after each choice that consumes. */
export function eventsIn(
  { events }: Transaction,
  created: (event: CreatedEvent) => object[],
  exercised: (event: LedgerExercisedEvent) => object,
): object[] {
  return events.flatMap(({ CreatedEvent, ExercisedEvent }) => {
    if (CreatedEvent) return created(CreatedEvent);
    if (!ExercisedEvent) return [];
    const { consuming, contractId } = ExercisedEvent;
    return [exercised(ExercisedEvent), ...(consuming ? [{ kind: "archived", contractId }] : [])];
  });
}

export async function* transactions(
  ledger: LedgerOptions,
  types: Types,
  options: RangeOptions,
): AsyncGenerator<Typed, void> {
  const format = { includeTransactions: withExercises(eventFormatFor(ledger, types, options)) };
  for await (const { Transaction } of updates(ledger, format, options))
    if (Transaction) yield typedTransaction(ledger, types, options, Transaction.value);
}
