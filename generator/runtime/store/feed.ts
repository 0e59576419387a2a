// Keeps a store's state current, from its first subscriber to its last.
import { isRewound } from "../client/continuity.js";
import { codeOf } from "../client/errors.js";
import type { Identified } from "../client/reading.js";
import type { StreamEvent, StreamOptions } from "../client/stream.js";
import { sleep } from "../client/waiting.js";
import { StoreState, type StoreStatus } from "./state.js";

export type OpenStream = (options: StreamOptions) => AsyncIterable<StreamEvent<Identified>>;

/** A proxy that ignores WebSockets leaves the handshake open for minutes, and the list is worth showing before that. */
const handshakeMilliseconds = 2000;

/** How long a list that is broken may hold up a command that has committed. */
const catchUpMilliseconds = 5000;

/** The longest wait before a new list. Only a ledger that goes back again and again gets there. */
const relistMilliseconds = 1000;

/** The updates after the store's offset are gone or belong to another history, but a new list mends that. */
const needsNewList = (thrown: unknown): boolean =>
  isRewound(thrown) || codeOf(thrown) === "PARTICIPANT_PRUNED_DATA_ACCESSED";

export class Feed {
  readonly state = new StoreState();
  private readonly life = new AbortController();
  /** Each is called when the offset or the status may have changed. */
  private readonly waiters = new Set<() => void>();
  /** How many whole lists have arrived. Each retry brings one. */
  private listings = 0;

  private handshake: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly open: OpenStream) {}

  async follow(): Promise<void> {
    try {
      for (let relistings = 0; ; relistings++) {
        await this.followOneHistory();
        // The first time needs no timer, which a test may have stopped.
        if (relistings > 0) await sleep(Math.min(2 ** relistings, relistMilliseconds), this.life.signal);
      }
    } catch (thrown) {
      this.setStatus("failed", thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown }));
    }
  }

  retry(): void {
    const { state } = this;
    if (state.status !== "failed") return;
    // It starts from a new list, as the ledger may have been pruned or reset meanwhile.
    state.setStatus(state.offset === undefined ? "loading" : "reconnecting");
    void this.follow();
  }

  /** Resolves when the subscribers have heard of every change up to an offset, or when that cannot be had soon. */
  async catchUp(offset: number): Promise<void> {
    const { state } = this;
    const asking = new AbortController();
    const isBehind = (): boolean => (state.offset ?? -1) < offset;
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      this.wake();
    }, catchUpMilliseconds);
    const until = async (isDone: () => boolean): Promise<void> => {
      while (!isLate && !this.life.signal.aborted && !isDone())
        await new Promise<void>((resolve) => this.waiters.add(resolve));
    };

    await until(() => state.status !== "loading");
    if (state.offset !== undefined && isBehind() && !this.life.signal.aborted) {
      let hasFailed = false;
      // The socket says nothing of a transaction that leaves this list as it is, so the ledger is asked too.
      this.fetchUpTo(offset, asking.signal)
        .catch(() => (hasFailed = true))
        .finally(() => this.wake());
      await until(() => !isBehind() || (hasFailed && state.status !== "live"));
    }
    clearTimeout(timer);
    asking.abort();
    state.flush();
  }

  close(): void {
    this.life.abort();
    this.state.flush();
    this.wake();
  }

  /** Resolves when the store must start from a new list, and throws when it has failed. */
  private async followOneHistory(): Promise<void> {
    const { state } = this;
    const { signal } = this.life;
    try {
      for await (const event of this.open({ signal, onConnection: (...change) => this.setStatus(...change) })) {
        if (signal.aborted) break;
        if (event.kind === "snapshot") {
          this.listings++;
          this.handshake = setTimeout(() => this.setStatus("reconnecting"), handshakeMilliseconds);
        }
        state.apply(event);
        if (event.kind === "update" && state.status !== "live") this.setStatus("live");
        this.wake();
      }
    } catch (thrown) {
      if (!needsNewList(thrown) || state.offset === undefined) throw thrown;
      return this.setStatus("reconnecting", thrown as Error);
    }
    throw new Error("The ledger's stream has ended");
  }

  private setStatus(status: StoreStatus, error?: Error): void {
    clearTimeout(this.handshake);
    this.state.setStatus(status, error);
    this.wake();
  }

  private async fetchUpTo(until: number, signal: AbortSignal): Promise<void> {
    const { state } = this;
    while (state.offset! < until) {
      signal.throwIfAborted();
      // A retry may meanwhile bring a list from an earlier offset, and to go on from here would then leave a gap.
      const { listings } = this;
      // While the connection is lost the ledger may have been reset, and its updates would not fit the old list.
      const after = state.isCutOff ? undefined : state.offset;
      for await (const event of this.open({ after, until, signal }))
        if (listings === this.listings && event.offset > state.offset!) state.apply(event);
      if (listings === this.listings && !signal.aborted) state.offset = Math.max(state.offset!, until);
    }
  }

  private wake(): void {
    if (this.waiters.size === 0) return;
    for (const resolve of this.waiters) resolve();
    this.waiters.clear();
  }
}
