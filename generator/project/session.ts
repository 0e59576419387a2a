// What one run keeps for the next, so that only what a change touches is done again.

export interface CachedFile {
  /** Changes whenever the content may have. */
  readonly signature: string | undefined;
  readonly bytes: Buffer;
  readonly digest: string;
  text?: string;
}

/** Keeps a session's plain data on disk, for the next process. */
export interface SessionStore {
  keep<T>(key: string, inputs: readonly string[], compute: () => T): T;
  carry<T>(key: string, initial: T): T;
}

interface Remembered {
  readonly inputs: readonly unknown[];
  readonly value: unknown;
}

/** A watch uses one session for all its runs. A single run gives its session a store instead. */
export class Session {
  /** The input files by path, so that a file is read again only when it has changed. */
  readonly files = new Map<string, CachedFile>();
  private store?: SessionStore;
  private current = new Map<string, Remembered>();
  private previous = new Map<string, Remembered>();

  resumeFrom(store: SessionStore): void {
    this.store = store;
  }

  /** Returns the earlier value under `key` if all its inputs are the same objects as before, or else computes it. */
  remember<T>(key: string, inputs: readonly unknown[], compute: () => T): T {
    const earlier = this.current.get(key) ?? this.previous.get(key);
    const isCurrent =
      earlier?.inputs.length === inputs.length && inputs.every((input, index) => input === earlier.inputs[index]);
    const entry = isCurrent ? earlier : { inputs, value: compute() };
    this.current.set(key, entry);
    return entry.value as T;
  }

  /**
   * Like `remember`, but the value may come from an earlier process.
   * `compute` must return plain data that depends only on `key` and `inputs`.
   */
  keep<T>(key: string, inputs: readonly string[], compute: () => T): T {
    return this.remember(key, inputs, () => (this.store ? this.store.keep(key, inputs, compute) : compute()));
  }

  /** Returns plain data that runs change in place, as the last run left it. The first run gets `initial`. */
  carry<T>(key: string, initial: T): T {
    return this.remember(key, [], () => (this.store ? this.store.carry(key, initial) : initial));
  }

  /** Forgets what the run that just succeeded did not use. */
  sweep(): void {
    this.previous = this.current;
    this.current = new Map();
  }
}
