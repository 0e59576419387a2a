import type { Diagnostic } from "./diagnostics.js";

/** Ends the work on one declaration, file or package. Whoever catches it records the diagnostics and goes on. */
export class Failure extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics[0].message);
    this.diagnostics = diagnostics;
  }
}

/** Records a caught `Failure`. Anything else is a fault of ours, and goes on up. */
export function recordFailure(thrown: unknown, diagnostics: Diagnostic[]): undefined {
  if (!(thrown instanceof Failure)) throw thrown;
  diagnostics.push(...thrown.diagnostics);
  return undefined;
}

export function attempt<T>(diagnostics: Diagnostic[], work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    return recordFailure(thrown, diagnostics);
  }
}

/** Works out each member, and fails with the problems of all of them. */
export function gather<T extends object>(members: { readonly [Key in keyof T]: () => T[Key] }): T {
  const diagnostics: Diagnostic[] = [];
  const entries = Object.entries<() => unknown>(members).map(([key, work]) => [key, attempt(diagnostics, work)]);
  if (diagnostics.length > 0) throw new Failure(...diagnostics);
  return Object.fromEntries(entries) as T;
}

/** Like `map`, but fails with the problems of all the items. */
export function gatherEach<Item, T>(items: readonly Item[], work: (item: Item) => T): T[] {
  return Object.values(gather<Record<number, T>>({ ...items.map((item) => () => work(item)) }));
}
