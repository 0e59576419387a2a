// The parts of requests that several calls share.
import type { ContractType } from "../core/events.js";
import type { LedgerOptions, Parties, ReadOptions } from "./options.js";

/** One template or interface, or a list of them. */
export type Types = ContractType<unknown> | readonly ContractType<unknown>[];

export const namesParties = ({ actAs, readAs }: Parties): boolean => (actAs ?? readAs ?? undefined) !== undefined;

/** Those of the call if it has `actAs` or `readAs`, and else those of the client. */
export function readersOf(ledger: Parties, call: Parties): string[] {
  const { actAs, readAs } = namesParties(call) ? call : ledger;
  if (typeof actAs === "string" || typeof readAs === "string")
    throw new TypeError("`actAs` and `readAs` are lists of parties, as in `readAs: [party]`.");
  return [...new Set([...(actAs ?? []), ...(readAs ?? [])])].sort();
}

/** It gives none, which reads as every party, only if no list is given at all. An empty list must not come to mean that. */
export function checkedReadersOf(ledger: Parties, call: Parties): string[] {
  const named = [call, ledger].find(namesParties);
  if (!named) return [];
  const readers = readersOf(named, {});
  if (readers.length > 0) return readers;
  throw new TypeError(
    "The list of parties is empty, so there is nothing to read. Name a party in `actAs` or `readAs`.",
  );
}

/** With no parties, it asks for what any party on the node sees. */
function eventFormat(parties: readonly string[], identifierFilters: readonly object[]): object {
  const filters = { cumulative: identifierFilters.map((identifierFilter) => ({ identifierFilter })) };
  const filtersByParty = Object.fromEntries(parties.map((party) => [party, filters]));
  return { filtersByParty, filtersForAnyParty: parties.length > 0 ? undefined : filters, verbose: false };
}

export function eventFormatFor(ledger: LedgerOptions, types: Types, options: ReadOptions): object {
  const { includeCreatedEventBlob = false } = options;
  const list = [types].flat();
  // The ledger takes no filter to mean every contract, and cannot tell two versions of a template apart.
  if (list.length === 0 || new Set(list.map(({ templateId }) => templateId)).size < list.length)
    throw new TypeError("Pass at least one type, and each once");
  const filters = list.map((type) =>
    "view" in type
      ? {
          InterfaceFilter: {
            value: { interfaceId: type.templateId, includeInterfaceView: true, includeCreatedEventBlob },
          },
        }
      : { TemplateFilter: { value: { templateId: type.templateId, includeCreatedEventBlob } } },
  );
  return eventFormat(checkedReadersOf(ledger, options), filters);
}

/** Transactions with their exercises, not only what they created and archived. */
export const withExercises = (format: object): object => ({
  eventFormat: format,
  transactionShape: "TRANSACTION_SHAPE_LEDGER_EFFECTS",
});

export const everythingOf = (parties: readonly string[], includeCreatedEventBlob = false): object =>
  eventFormat(parties, [{ WildcardFilter: { value: { includeCreatedEventBlob } } }]);

interface Formatted {
  readonly eventFormat?: { readonly filtersByParty?: object };
}

interface Naming extends Formatted, Parties {
  readonly parties?: readonly string[];
  readonly commands?: Parties;
  readonly transactionFormat?: Formatted;
  readonly updateFormat?: { readonly includeTransactions?: Formatted };
}

/** The parties that a request needs rights for. It gives none for a read as every party, and else `undefined`. */
export function partiesIn(body: Naming = {}): readonly string[] | undefined {
  if (body.commands) return readersOf(body.commands.actAs ? body.commands : body, {});
  const format = (body.transactionFormat ?? body.updateFormat?.includeTransactions ?? body).eventFormat;
  return format ? Object.keys(format.filtersByParty ?? {}) : body.parties;
}
