// The active contracts, kept current, for any framework.
import { ledgerIdOf } from "./client/connection.js";
import { namesParties, readersOf } from "./client/formats.js";
import type { Ledger, WithBlob } from "./client/ledger.js";
import type { ReadOptions } from "./client/options.js";
import type { ContractOf, Identified } from "./client/reading.js";
import type { ContractType } from "./core/events.js";
import { Feed, type OpenStream } from "./store/feed.js";
import { openFeeds } from "./store/open-feeds.js";
import { loading, type StoreSnapshot } from "./store/state.js";

export { catchUpStores } from "./store/open-feeds.js";
export type { StoreSnapshot, StoreStatus } from "./store/state.js";

/** Without `actAs` and `readAs`, a store reads as the ledger's own parties. */
export type StoreOptions = Pick<ReadOptions, "actAs" | "readAs" | "includeCreatedEventBlob">;

/** A template or an interface, or a list of them. */
export type StoreTypes = ContractType<Identified> | readonly ContractType<Identified>[];

type ContractsOf<Types> = Types extends readonly (infer Type)[]
  ? ContractOf<Type>
  : Types extends ContractType<infer C>
    ? C
    : never;

/** What a store of these types holds. With a list of types, a contract's `type` tells them apart. */
export type StoredContract<Types, Options = StoreOptions> = Options extends { readonly includeCreatedEventBlob: true }
  ? WithBlob<ContractsOf<Types>>
  : ContractsOf<Types>;

/** Its functions need no `this`, so they can be passed on as they are. */
export interface ContractStore<C> {
  /**
   * Calls the listener after changes, and returns the function that stops that.
   * The first subscriber opens the connection. The last one closes it, and the store forgets its contracts.
   * @example const unsubscribe = store.subscribe(() => draw(store.getSnapshot()));
   */
  readonly subscribe: (listener: () => void) => () => void;
  /**
   * The store as it is now. It gives the same object until something changes.
   * @example const { status, contracts, error } = store.getSnapshot();
   */
  readonly getSnapshot: () => StoreSnapshot<C>;
  /**
   * What a page that is rendered on a server shows: always `loading`.
   * @example useSyncExternalStore(store.subscribe, store.getSnapshot, store.getServerSnapshot);
   */
  readonly getServerSnapshot: () => StoreSnapshot<C>;
  /**
   * One active contract, without making the list. Of a contract that has several of the store's types, it gives one.
   * @example const amount = store.get(contractId)?.payload.amount;
   */
  readonly get: (contractId: string) => C | undefined;
  /**
   * Starts a store again that has failed. In any other state it does nothing.
   * @example addEventListener("online", store.retry);
   */
  readonly retry: () => void;
}

function storeOf(ledgerId: string, open: OpenStream): ContractStore<Identified> {
  let feed: Feed | undefined;
  return {
    subscribe(listener) {
      const isFirst = !feed;
      const own = (feed ??= new Feed(open));
      const { listeners } = own.state;
      // A function that subscribes twice must also unsubscribe twice.
      const subscription = (): void => listener();
      listeners.add(subscription);
      if (isFirst) {
        openFeeds.set(own, ledgerId);
        void own.follow();
      }
      return () => {
        if (!listeners.delete(subscription) || listeners.size > 0) return;
        feed = undefined;
        openFeeds.delete(own);
        own.close();
      };
    },
    getSnapshot: () => feed?.state.snapshot() ?? loading,
    getServerSnapshot: () => loading,
    get: (contractId) => feed?.state.get(contractId),
    retry: () => feed?.retry(),
  };
}

interface Shared {
  /** The ledger's own parties. A wallet's ledger learns them at its first call, which must not change a store's key. */
  readonly readers: string[] | "unknown";
  readonly stores: Map<string, ContractStore<Identified>>;
}

const sharedByLedger = /* @__PURE__ */ new WeakMap<Ledger, Shared>();

function sharedOf(ledger: Ledger): Shared {
  if (!sharedByLedger.has(ledger)) {
    const readers = ledger.options.actAs ? readersOf(ledger.options, {}) : "unknown";
    sharedByLedger.set(ledger, { readers, stores: new Map() });
  }
  return sharedByLedger.get(ledger)!;
}

const typeNumbers = /* @__PURE__ */ new WeakMap<object, number>();
let typesSeen = 0;

/** Two versions of a template share an id but decode differently, so a type is known by its identity. */
function numberOf(type: ContractType<unknown>): number {
  if (typeof type?.fromEvent !== "function")
    throw new TypeError("Expected a generated template or interface, or a list of them");
  if (!typeNumbers.has(type)) typeNumbers.set(type, ++typesSeen);
  return typeNumbers.get(type)!;
}

/**
 * The active contracts of a template or an interface, or of a list of them, kept current while it has subscribers.
 * The same ledger, types and options give the same store, so that all its subscribers share one socket.
 * @example
 * const ious = createContractStore(ledger, Iou);
 * const unsubscribe = ious.subscribe(() => console.log(ious.getSnapshot().contracts));
 */
export function createContractStore<Types extends StoreTypes, const Options extends StoreOptions = StoreOptions>(
  ledger: Ledger,
  types: Types,
  options?: Options,
): ContractStore<StoredContract<Types, Options>> {
  // Copies, as the store outlives this call and may serve other callers.
  const own = Array.isArray(types) ? [...types] : (types as ContractType<Identified>);
  const { actAs, readAs, includeCreatedEventBlob = false } = options ?? {};
  const named = namesParties({ actAs, readAs }) ? readersOf({}, { actAs, readAs }) : undefined;
  const query = { readAs: named, includeCreatedEventBlob };
  const numbers = Array.isArray(own) ? own.map(numberOf).sort() : numberOf(own);
  const { readers, stores } = sharedOf(ledger);
  const key = JSON.stringify([numbers, query.readAs ?? readers, includeCreatedEventBlob]);
  if (!stores.has(key)) {
    const open: OpenStream = (range) => ledger.stream(own as ContractType<Identified>, { ...query, ...range });
    stores.set(key, storeOf(ledgerIdOf(ledger.options), open));
  }
  return stores.get(key) as ContractStore<never>;
}
