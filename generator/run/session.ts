import type { Memory } from "../load/context.js";
import { emptyOutputCache } from "../output/plan.js";
import type { FileCache } from "../project/workspace.js";
import type { ResultStore } from "./result-store.js";

interface Remembered {
  readonly inputs: readonly unknown[];
  readonly value: unknown;
}

/** What one run keeps for the next, so that a watch does again only what a change touches. */
export class Session implements Memory {
  readonly files: FileCache = new Map();
  output = emptyOutputCache();
  private store?: ResultStore;
  private current = new Map<string, Remembered>();
  private previous = new Map<string, Remembered>();

  /** Lets a store stand in for the memory of a process that runs only once. */
  resumeFrom(store: ResultStore): void {
    this.store = store;
    this.output = { ...this.output, found: store.carry("output", this.output.found) };
  }

  remember<T>(key: string, inputs: readonly unknown[], compute: () => T): T {
    const earlier = this.current.get(key) ?? this.previous.get(key);
    const holds =
      earlier?.inputs.length === inputs.length && inputs.every((input, index) => input === earlier.inputs[index]);
    const entry = holds ? earlier : { inputs, value: compute() };
    this.current.set(key, entry);
    return entry.value as T;
  }

  keep<T>(key: string, inputs: readonly string[], compute: () => T): T {
    return this.remember(key, inputs, () => (this.store ? this.store.keep(key, inputs, compute) : compute()));
  }

  /** Forgets what the run that just succeeded had no use for. */
  sweep(): void {
    this.previous = this.current;
    this.current = new Map();
  }
}
