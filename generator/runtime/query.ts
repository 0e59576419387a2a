// Keys and options for TanStack Query. They are plain objects, so nothing of it is imported.
import { readersOf } from "./client/formats.js";
import type { ContractType } from "./core/events.js";
import type { Given } from "./core/given.js";
import type { Ledger, ReadOptions } from "./ledger.js";

export interface QueryOptions<Data> {
  readonly queryKey: readonly unknown[];
  readonly queryFn: (context: { readonly signal?: AbortSignal }) => Promise<Data>;
}

/** The start of every key of a ledger, or of one template or interface on it, for `invalidateQueries`. */
export function queryKey(ledger: Ledger, type?: { readonly templateId: string }): readonly unknown[] {
  return ["daml", ledger.options.url, ...(type ? [type.templateId] : [])];
}

function fullKey(
  ledger: Ledger,
  type: ContractType<unknown>,
  options: ReadOptions,
  contractId?: string,
): readonly unknown[] {
  const { includeCreatedEventBlob = false } = options;
  // Two versions of a template share an id, but decode differently.
  const { version } = type as { version?: string };
  return [
    ...queryKey(ledger, type),
    { contractId, parties: readersOf(ledger.options, options), includeCreatedEventBlob, version },
  ];
}

/** @example useQuery(activeContractsQuery(ledger, Iou)) */
export function activeContractsQuery<C>(
  ledger: Ledger,
  type: ContractType<C>,
  options: ReadOptions = {},
): QueryOptions<C[]> {
  return {
    queryKey: fullKey(ledger, type, options),
    queryFn: ({ signal }) => ledger.activeContracts(type, { ...options, signal }),
  };
}

/** Its data is `null` where there is no such contract, as a query may not give `undefined`. */
export function contractQuery<C extends { readonly contractId: string }>(
  ledger: Ledger,
  type: ContractType<C>,
  contractId: Given<C>["contractId"],
  options: ReadOptions = {},
): QueryOptions<C | null> {
  return {
    queryKey: fullKey(ledger, type, options, contractId),
    queryFn: async ({ signal }) => (await ledger.contractById(type, contractId, { ...options, signal })) ?? null,
  };
}
