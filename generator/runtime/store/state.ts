// What a store shows, and when its subscribers hear of it.
import { isLedgerError } from "../client/errors.js";
import type { Identified } from "../client/reading.js";
import type { StreamEvent } from "../client/stream.js";
import { ContractTable } from "./table.js";

/**
 * - `loading`: there is no list yet.
 * - `live`: the list follows the ledger.
 * - `reconnecting`: the list may be behind, and will catch up by itself.
 * - `failed`: the list may be behind, and stays so until `retry` is called.
 */
export type StoreStatus = "loading" | "live" | "reconnecting" | "failed";

/** A store at one moment. It never changes. */
export interface StoreSnapshot<C> {
  readonly status: StoreStatus;
  /** Empty while loading, and the last known ones while reconnecting or failed. New ones come last. */
  readonly contracts: readonly C[];
  /** Why the store has failed, or why its connection was lost. */
  readonly error: Error | undefined;
}

export const loading: StoreSnapshot<never> = { status: "loading", contracts: [], error: undefined };

/** From this length on, to copy and draw a list for each update of a burst costs more than the updates do. */
const longList = 250;

/** The wait grows with the list as the cost of a copy does, so that copies take a small share of the time at any length. */
const contractsPerMillisecond = 5000;

export class StoreState {
  readonly listeners = new Set<() => void>();
  status: StoreStatus = "loading";
  /** How far the contracts are current. Undefined until they have been listed. */
  offset: number | undefined;
  private error: Error | undefined;
  private table = new ContractTable();
  private list: (() => readonly Identified[]) | undefined;
  private current: StoreSnapshot<Identified> | undefined;
  /** The length of the list that was read since the subscribers were last told. */
  private lengthRead = 0;
  private delayed: ReturnType<typeof setTimeout> | undefined;

  /** The connection was lost or refused, and is not back. */
  get isCutOff(): boolean {
    return isLedgerError(this.error);
  }

  snapshot(): StoreSnapshot<Identified> {
    if (this.status === "loading") return loading;
    if (this.current) return this.current;
    const list = (this.list ??= this.lazyList());
    return (this.current = {
      status: this.status,
      get contracts() {
        return list();
      },
      error: this.error,
    });
  }

  get(contractId: string): Identified | undefined {
    return this.status === "loading" ? undefined : this.table.get(contractId);
  }

  setStatus(status: StoreStatus, error?: Error): void {
    if (status === this.status && error === this.error) return;
    this.status = status;
    this.error = error;
    this.current = undefined;
    this.notify();
  }

  apply(event: StreamEvent<Identified>): void {
    if (event.kind === "snapshot") {
      this.table = new ContractTable();
      this.table.change(event.contracts, []);
    } else {
      // The socket and a catch-up may both bring an update.
      if (event.offset <= this.offset!) return;
      this.table.change(event.created, event.archived);
    }
    this.offset = event.offset;
    this.list = this.current = undefined;
    if (this.status === "loading") return;
    // A timer runs after the messages that are already waiting, so a burst is told as one change.
    if (this.lengthRead < longList) this.notify();
    else this.delayed ??= setTimeout(() => this.notify(), this.lengthRead / contractsPerMillisecond);
  }

  /** Tells the subscribers now of a change that was held back. */
  flush(): void {
    if (this.delayed !== undefined) this.notify();
  }

  private notify(): void {
    clearTimeout(this.delayed);
    this.delayed = undefined;
    this.lengthRead = 0;
    for (const listener of [...this.listeners]) {
      try {
        if (this.listeners.has(listener)) listener();
      } catch (thrown) {
        // One subscriber's fault must not stop the list for the others.
        console.error(thrown);
      }
    }
  }

  private lazyList(): () => readonly Identified[] {
    const list = this.table.lister();
    let contracts: readonly Identified[] | undefined;
    return () => {
      contracts ??= list();
      this.lengthRead = contracts.length;
      return contracts;
    };
  }
}
