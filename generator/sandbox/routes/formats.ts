// The formats in which a reader asks for events: the rights that they take, and the older ways to state them.
import { everythingOf } from "../../runtime/memory/reader.js";
import type { Caller } from "../accounts/caller.js";
import { invalidArgument } from "../refusals.js";

interface EventFormat {
  readonly filtersByParty?: object;
  readonly filtersForAnyParty?: object | undefined;
}

interface TransactionFormat {
  readonly eventFormat: EventFormat | undefined;
  readonly transactionShape: string;
}

export interface UpdateFormat {
  readonly includeTransactions?: TransactionFormat | undefined;
  readonly includeReassignments?: EventFormat | undefined;
}

export function requireReading(caller: Caller, ...formats: (EventFormat | undefined)[]): void {
  if (!caller.user) return;
  for (const { filtersByParty = {}, filtersForAnyParty } of formats.filter((format) => format !== undefined)) {
    caller.require("read", Object.keys(filtersByParty));
    if (filtersForAnyParty) caller.require("read as any party");
  }
}

export const requireUpdates = (caller: Caller, format: UpdateFormat | undefined): void =>
  requireReading(caller, format?.includeTransactions?.eventFormat, format?.includeReassignments);

export const changesIn = (eventFormat: EventFormat): TransactionFormat => ({
  eventFormat,
  transactionShape: "TRANSACTION_SHAPE_ACS_DELTA",
});

export const effectsSeenBy = (parties: readonly string[]): TransactionFormat => ({
  eventFormat: everythingOf(parties),
  transactionShape: "TRANSACTION_SHAPE_LEDGER_EFFECTS",
});

/** A request gives either the format, or the older fields that stand for one. */
export function oneFormat<Format>(names: string, format: Format | undefined, older: Format | undefined): Format {
  if (format && older) throw invalidArgument(`Both ${names.replace(" or ", " and ")} are set. Use only one of them.`);
  if (!format && !older) throw invalidArgument(`Either ${names} is required.`);
  return (format ?? older)!;
}

/** `verbose` belongs to the older `filter`. */
export function checkVerbose({ verbose, filter }: { verbose: boolean; filter: object | undefined }): void {
  if (verbose && !filter) throw invalidArgument("verbose is set without filter. Set it inside the format.");
}

interface WithEvents {
  readonly externalTransactionHash?: unknown;
  readonly events: readonly Readonly<Record<string, { readonly nodeId: number }>>[];
}

/** The effects of a transaction, in the older form of a tree. */
export function treeOf({ events, externalTransactionHash: _hash, ...transaction }: WithEvents): object {
  const entries = events
    .flatMap((event) => Object.entries(event))
    .map(([kind, value]) => [value.nodeId, { [kind.replace("Event", "TreeEvent")]: { value } }]);
  return { ...transaction, eventsById: Object.fromEntries(entries) };
}
