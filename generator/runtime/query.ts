// Keys and options for TanStack Query. They are plain objects, so nothing of it is imported.
import { namesParties, readersOf } from "./client/formats.js";
import type { Parties } from "./client/options.js";
import type { Codec } from "./core/codec.js";
import type { ContractType } from "./core/events.js";
import type { Given } from "./core/given.js";
import { mapKeeping, restore, share } from "./core/copies.js";
import type { Ledger, ReadOptions } from "./ledger.js";

export interface QueryOptions<Data> {
  readonly queryKey: readonly unknown[];
  readonly queryFn: (context: { readonly signal?: AbortSignal | undefined }) => Promise<Data>;
}

/** Query options that also look after the Maps in the data. */
export interface ContractQueryOptions<Data> extends QueryOptions<Data> {
  /** Rebuilds the Maps that a persisted or hydrated cache holds as arrays. Call it first in a `select` of your own. */
  readonly select: (data: Data) => Data;
  /** Keeps the identity of whatever a refetch leaves unchanged, Maps included. */
  readonly structuralSharing: (previous: unknown, next: unknown) => unknown;
}

type Select = (data: unknown) => unknown;

/** TanStack runs a `select` again whenever it is a new function. */
const selects = /* @__PURE__ */ new WeakMap<object, Select>();

function sharingOptions<Data>(type: object): Omit<ContractQueryOptions<Data>, keyof QueryOptions<Data>> {
  const { view, key } = type as { view?: Codec<unknown>; key?: Codec<unknown> };
  const payload = "shape" in type ? (type as Codec<unknown>) : view;
  const restoreContract = (contract: { payload: unknown; key?: unknown }): unknown => {
    const restored = { ...contract, payload: payload ? restore(payload, contract.payload) : contract.payload };
    if (key && contract.key !== undefined) restored.key = restore(key, contract.key);
    return restored.payload === contract.payload && restored.key === contract.key ? contract : restored;
  };
  if (!selects.has(type)) {
    selects.set(type, (data) =>
      Array.isArray(data) ? mapKeeping(data, restoreContract) : data && restoreContract(data as never),
    );
  }
  return { select: selects.get(type) as (data: Data) => Data, structuralSharing: share };
}

/**
 * The start of every key of a ledger, or of one template or interface on it.
 * @example queryClient.invalidateQueries({ queryKey: queryKey(ledger, Iou) })
 */
export function queryKey(ledger: Ledger, type?: { readonly templateId: string }): readonly unknown[] {
  return ["daml", ledger.options.url, ...(type ? [type.templateId] : [])];
}

/** A wallet's ledger learns its account at its first call, which must not change a key. Its `url` is its alone. */
const firstParties = /* @__PURE__ */ new WeakMap<Ledger, Parties>();

function partiesOf(ledger: Ledger): Parties {
  if (!ledger.options.actAs && !firstParties.has(ledger)) firstParties.set(ledger, { readAs: ledger.options.readAs });
  return firstParties.get(ledger) ?? ledger.options;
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
  const own = partiesOf(ledger);
  const readers = readersOf(own, options);
  // A query whose list is empty must not be given the cached data of one that read as every party.
  const parties = readers.length === 0 && [options, own].some(namesParties) ? "none" : readers;
  return [...queryKey(ledger, type), { contractId, parties, includeCreatedEventBlob, version }];
}

/**
 * The options of a query for all active contracts of a template or an interface.
 * @example useQuery(activeContractsQuery(ledger, Iou))
 */
export function activeContractsQuery<C>(
  ledger: Ledger,
  type: ContractType<C>,
  options: ReadOptions = {},
): ContractQueryOptions<C[]> {
  return {
    ...sharingOptions<C[]>(type),
    queryKey: fullKey(ledger, type, options),
    queryFn: ({ signal }) => ledger.activeContracts(type, { ...options, signal }),
  };
}

/**
 * The options of a query for one contract. Its data is `null` where there is none, as a query may not give `undefined`.
 * @example useQuery(contractQuery(ledger, Iou, contractId))
 */
export function contractQuery<C extends { readonly contractId: string }>(
  ledger: Ledger,
  type: ContractType<C>,
  contractId: Given<C>["contractId"],
  options: ReadOptions = {},
): ContractQueryOptions<C | null> {
  return {
    ...sharingOptions<C | null>(type),
    queryKey: fullKey(ledger, type, options, contractId),
    queryFn: async ({ signal }) => (await ledger.contractById(type, contractId, { ...options, signal })) ?? null,
  };
}
