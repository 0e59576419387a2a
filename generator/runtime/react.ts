// React hooks over the store. The declarations name no type of React's, so they hold wherever the output lies.
"use client";
import { createContext, createElement, useCallback, useContext, useMemo, useSyncExternalStore } from "react";
import type { Ledger } from "./client/ledger.js";
import type { Identified } from "./client/reading.js";
import type { ContractType } from "./core/events.js";
import type { Given } from "./core/given.js";
import { submissionsTo, type Submitter, type SubmitterWithReceipts } from "./react/submissions.js";
import {
  type ContractStore,
  createContractStore,
  type StoredContract,
  type StoreOptions,
  type StoreSnapshot,
  type StoreTypes,
} from "./store.js";

export type { Submitter };

const LedgerContext = /* @__PURE__ */ createContext<Ledger | undefined>(undefined);

export interface LedgerProviderProps {
  /** Keep it the same object between renders. Another object is another login, and every list starts anew. */
  readonly ledger: Ledger;
  readonly children?: unknown;
}

/** As much of an element as React 18 and 19 ask of a component's result. */
interface Rendered {
  readonly type: never;
  readonly props: unknown;
  readonly key: string | null;
}

/**
 * Gives a ledger to the hooks below it.
 * @example
 * const ledger = useMemo(() => createLedger({ url, token, actAs: [party] }), [token, party]);
 * return <LedgerProvider ledger={ledger}><App /></LedgerProvider>;
 */
export function LedgerProvider({ ledger, children }: LedgerProviderProps): Rendered {
  return createElement(LedgerContext.Provider, { value: ledger }, children as never) as unknown as Rendered;
}

/**
 * The ledger of the nearest `LedgerProvider`.
 * @example const party = useLedger().options.actAs?.[0];
 */
export function useLedger(): Ledger {
  const ledger = useContext(LedgerContext);
  if (!ledger) throw new Error("This hook needs a <LedgerProvider ledger={…}> above its component");
  return ledger;
}

type Subscribe = ContractStore<unknown>["subscribe"];

/** React unsubscribes before it subscribes anew, in StrictMode and between two pages. The socket must outlast that. */
function useLingering(subscribe: Subscribe): Subscribe {
  return useCallback(
    (listener) => {
      const unsubscribe = subscribe(listener);
      return () => void Promise.resolve().then(unsubscribe);
    },
    [subscribe],
  );
}

export interface LiveContracts<C> extends StoreSnapshot<C> {
  /**
   * Starts again after a failure.
   * @example status === "failed" && <button onClick={retry}>Try again</button>
   */
  readonly retry: () => void;
}

/**
 * The active contracts of a template or an interface, or of a list of them, kept current.
 * The types and the options may be written in place.
 * @example const { status, contracts, error } = useContracts(Iou);
 */
export function useContracts<Types extends StoreTypes, const Options extends StoreOptions = StoreOptions>(
  types: Types,
  options?: Options,
): LiveContracts<StoredContract<Types, Options>> {
  const { subscribe, getSnapshot, getServerSnapshot, retry } = createContractStore(useLedger(), types, options);
  const snapshot = useSyncExternalStore(useLingering(subscribe), getSnapshot, getServerSnapshot);
  return useMemo(() => ({ ...snapshot, retry }), [snapshot, retry]);
}

export interface LiveContract<C> extends Omit<LiveContracts<C>, "contracts"> {
  /** Undefined while loading, and for a contract that is archived, unknown or not visible. */
  readonly contract: C | undefined;
}

/**
 * One contract, until it is archived. It shares the socket of its type's list, and renders for no other contract.
 * @example const { status, contract } = useContract(Iou, contractId);
 */
export function useContract<C extends Identified, const Options extends StoreOptions = StoreOptions>(
  type: ContractType<C>,
  contractId: Given<C>["contractId"] | null | undefined,
  options?: Options,
): LiveContract<StoredContract<ContractType<C>, Options>> {
  const { subscribe, getSnapshot, getServerSnapshot, get, retry } = createContractStore(useLedger(), type, options);
  const lingering = useLingering(subscribe);
  // Each part is read by itself, so that a change to another contract changes none of them.
  const status = useSyncExternalStore(
    lingering,
    () => getSnapshot().status,
    () => getServerSnapshot().status,
  );
  const error = useSyncExternalStore(
    lingering,
    () => getSnapshot().error,
    () => undefined,
  );
  const contract = useSyncExternalStore(
    lingering,
    () => (contractId ? get(contractId) : undefined),
    () => undefined,
  );
  return useMemo(() => ({ status, contract, error, retry }), [status, contract, error, retry]);
}

/**
 * Submits commands, and says whether one is under way, why one failed, and what the last one did.
 * @example
 * const { submit, isPending, error } = useSubmit();
 * const contractId = await submit(Iou.create(iou));
 */
export function useSubmit(): SubmitterWithReceipts {
  const ledger = useLedger();
  const { subscribe, getSnapshot } = useMemo(() => submissionsTo(ledger), [ledger]);
  return useSyncExternalStore(subscribe, getSnapshot, getSnapshot);
}
