// Keeps a store's state current, from its first subscriber to its last.
import type { Identified } from "../client/reading.js";
import type { StreamEvent, StreamOptions } from "../client/stream.js";
import { StoreState } from "./state.js";

export type OpenStream = (options: StreamOptions) => AsyncIterable<StreamEvent<Identified>>;

/** A proxy that ignores WebSockets leaves the handshake open for minutes, and the list is worth showing before that. */
const handshakeMilliseconds = 2000;

/** How long a list that is broken may hold up a command that has committed. */
const catchUpMilliseconds = 5000;

export class Feed {
  readonly state = new StoreState();
  private readonly life = new AbortController();
  /** Each is called when the offset or the status may have changed. */
  private readonly waiters = new Set<() => void>();
  /** How many whole lists have arrived. Each retry brings one. */
  private listings = 0;

  constructor(private readonly open: OpenStream) {}

  async follow(): Promise<void> {
    const { state } = this;
    const { signal } = this.life;
    let handshake: ReturnType<typeof setTimeout> | undefined;
    const setStatus: StoreState["setStatus"] = (status, error) => {
      clearTimeout(handshake);
      state.setStatus(status, error);
      this.wake();
    };
    try {
      for await (const event of this.open({ signal, onConnection: setStatus })) {
        if (signal.aborted) break;
        if (event.kind === "snapshot") {
          this.listings++;
          handshake = setTimeout(setStatus, handshakeMilliseconds, "reconnecting");
        }
        state.apply(event);
        if (event.kind === "update" && state.status !== "live") setStatus("live");
        this.wake();
      }
      throw new Error("The ledger's stream has ended");
    } catch (thrown) {
      setStatus("failed", thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown }));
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

  private async fetchUpTo(until: number, signal: AbortSignal): Promise<void> {
    const { state } = this;
    while (state.offset! < until) {
      signal.throwIfAborted();
      // A retry may meanwhile bring a list from an earlier offset, and to go on from here would then leave a gap.
      const { listings } = this;
      for await (const event of this.open({ after: state.offset, until, signal }))
        if (listings === this.listings) state.apply(event);
      if (listings === this.listings && !signal.aborted) state.offset = Math.max(state.offset!, until);
    }
  }

  private wake(): void {
    if (this.waiters.size === 0) return;
    for (const resolve of this.waiters) resolve();
    this.waiters.clear();
  }
}
