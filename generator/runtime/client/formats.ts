// The parts of requests that several calls share.
import type { ContractType } from "../core/events.js";
import type { LedgerOptions, Parties, ReadOptions } from "./options.js";

/** One template or interface, or a list of them. */
export type Types = ContractType<unknown> | readonly ContractType<unknown>[];

/** Those of the call if it names any, and else those of the client. */
export function readersOf(ledger: Parties, call: Parties): string[] {
  const { actAs = [], readAs = [] } = call.actAs || call.readAs ? call : ledger;
  return [...new Set([...actAs, ...readAs])].sort();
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
  return eventFormat(readersOf(ledger, options), filters);
}

/** Transactions with their exercises, not only what they created and archived. */
export const withExercises = (format: object): object => ({
  eventFormat: format,
  transactionShape: "TRANSACTION_SHAPE_LEDGER_EFFECTS",
});

export const everythingOf = (parties: readonly string[]): object =>
  eventFormat(parties, [{ WildcardFilter: { value: { includeCreatedEventBlob: false } } }]);
