// One transaction, by the id that a receipt or another node gave.
import { type Contract, contractOf, type ContractType, type CreatedEvent, type Exercise } from "../core/events.js";
import { codeOf } from "./errors.js";
import { checkedReadersOf, eventFormatFor, everythingOf, type Types, withExercises } from "./formats.js";
import { eventsIn, type HistoryTransaction, typedTransaction } from "./history.js";
import type { Ledger } from "./ledger.js";
import type { LedgerExercisedEvent, Transaction, Update } from "./messages.js";
import type { LedgerOptions, ReadOptions } from "./options.js";
import { read } from "./requests.js";

/** An event of any template. Its values are the ledger's JSON, and a generated `fromEvent` decodes its `event`. */
type AnyEvent =
  | { readonly kind: "created"; readonly contract: Contract<unknown>; readonly event: CreatedEvent }
  | (Exercise<unknown, unknown, unknown> & {
      readonly kind: "exercised";
      readonly choice: string;
      readonly actingParties: readonly string[];
      readonly event: LedgerExercisedEvent;
    })
  | { readonly kind: "archived"; readonly contractId: string };

export interface WholeTransaction extends Omit<HistoryTransaction<never>, "events"> {
  readonly events: AnyEvent[];
}

function wholeTransaction(transaction: Transaction): WholeTransaction {
  const { synchronizerId } = transaction;
  const created = (event: CreatedEvent): AnyEvent[] => [
    { kind: "created", contract: { ...contractOf(event, event.createArgument), synchronizerId }, event },
  ];
  const exercised = (event: LedgerExercisedEvent): object => {
    const { choice, contractId, choiceArgument: argument, exerciseResult: result, actingParties } = event;
    return { kind: "exercised", choice, contractId, argument, result, actingParties, event };
  };
  return { ...transaction, events: eventsIn(transaction, created, exercised) as AnyEvent[] };
}

async function find(
  ledger: LedgerOptions,
  updateId: string,
  eventFormat: object,
  signal?: AbortSignal,
): Promise<Transaction | undefined> {
  const body = { updateId, updateFormat: { includeTransactions: withExercises(eventFormat) } };
  try {
    const { update } = await read<{ update?: Update }>(ledger, { route: "updates/update-by-id", body, signal });
    return update?.Transaction?.value;
  } catch (thrown) {
    if (codeOf(thrown) === "UPDATE_NOT_FOUND") return undefined;
    throw thrown;
  }
}

const isTypes = (given: unknown): given is Types => Array.isArray(given) || "fromEvent" in Object(given);

/**
 * What one transaction did to the contracts of these types, with the events that `ledger.transactions` gives.
 * It is `undefined` if the transaction is unknown or pruned, or shows the parties none of them.
 * @example const { events } = (await transactionById(ledger, updateId, [Iou, Offer]))!;
 */
export function transactionById<Type extends ContractType<unknown>>(
  ledger: Ledger,
  updateId: string,
  types: Type | readonly Type[],
  options?: ReadOptions,
): Promise<HistoryTransaction<Type> | undefined>;
/**
 * All that the parties see of one transaction, or `undefined` if it is unknown, pruned or not visible.
 * @example for (const event of (await transactionById(ledger, updateId))?.events ?? []) console.log(event.kind);
 */
export function transactionById(
  ledger: Ledger,
  updateId: string,
  options?: ReadOptions,
): Promise<WholeTransaction | undefined>;
export async function transactionById(
  ledger: Ledger,
  updateId: string,
  typesOrOptions?: Types | ReadOptions,
  more?: ReadOptions,
): Promise<object | undefined> {
  if (typeof updateId !== "string" || !updateId)
    throw new TypeError("transactionById needs an update id, such as the `updateId` that `transact` gives.");
  const [types, options = {}] = isTypes(typesOrOptions) ? [typesOrOptions, more] : [undefined, typesOrOptions];
  // A wallet's ledger learns its account at its first call, and until then its options would read as every party.
  if (!ledger.options.actAs) await ledger.ledgerEnd(options);
  const client = ledger.options;
  const eventFormat = types
    ? eventFormatFor(client, types, options)
    : everythingOf(checkedReadersOf(client, options), options.includeCreatedEventBlob);
  const transaction = await find(client, updateId, eventFormat, options.signal);
  return transaction && (types ? typedTransaction(client, types, options, transaction) : wholeTransaction(transaction));
}
