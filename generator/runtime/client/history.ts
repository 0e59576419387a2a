// Transactions, with their events typed.
import type { ContractType } from "../core/events.js";
import type { InterfaceChoice } from "../core/stubs.js";
import { eventFormatFor, type Types, withExercises } from "./formats.js";
import type { LedgerEvent, LedgerExercisedEvent } from "./messages.js";
import type { LedgerOptions, RangeOptions } from "./options.js";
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
  readonly synchronizerId: string;
  /** It is empty for all but the submitting parties. */
  readonly commandId?: string;
  readonly workflowId?: string;
  readonly events: HistoryEvent<Type>[];
}

export async function* transactions(
  ledger: LedgerOptions,
  types: Types,
  options: RangeOptions,
): AsyncGenerator<HistoryTransaction<never>, void> {
  const list = [types].flat();
  const exercised = (event: LedgerExercisedEvent): object[] => {
    const { choice, actingParties } = event;
    try {
      for (const type of list) {
        const stub = type[choice as never] as Partial<InterfaceChoice<unknown, unknown, unknown>> | undefined;
        const exercise = stub?.fromEvent?.(event, ledger);
        if (exercise) return [{ kind: "exercised", type: type.templateId, choice, ...exercise, actingParties }];
      }
    } catch (thrown) {
      reportUnreadable(ledger, options, event, thrown as Error);
    }
    return [{ kind: "other-choice", event }];
  };
  const typed = ({ CreatedEvent, ExercisedEvent }: LedgerEvent, synchronizerId: string): object[] => {
    if (CreatedEvent)
      return readContracts(ledger, list, options, CreatedEvent, synchronizerId).map((contract) => ({
        kind: "created",
        contract,
      }));
    if (!ExercisedEvent) return [];
    const { consuming, contractId } = ExercisedEvent;
    return exercised(ExercisedEvent).concat(consuming ? { kind: "archived", contractId } : []);
  };

  const format = { includeTransactions: withExercises(eventFormatFor(ledger, list, options)) };
  for await (const { Transaction } of updates(ledger, format, options)) {
    const transaction = Transaction?.value;
    if (transaction)
      yield {
        ...transaction,
        events: transaction.events.flatMap((event) => typed(event, transaction.synchronizerId)) as never[],
      };
  }
}
