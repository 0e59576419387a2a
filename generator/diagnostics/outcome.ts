import { type Diagnostic, hasErrors } from "./diagnostics.js";
import { attempt } from "./failure.js";

/** What a stage returns. It has a value unless one of its diagnostics is an error. */
export interface Outcome<T> {
  readonly value: T | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export function outcome<T>(value: T | undefined, diagnostics: readonly Diagnostic[]): Outcome<T> {
  return { value: hasErrors(diagnostics) ? undefined : value, diagnostics };
}

/** Runs a stage with a list of its own for what it finds. */
export function collect<T>(stage: (diagnostics: Diagnostic[]) => T): Outcome<T> {
  const diagnostics: Diagnostic[] = [];
  return outcome(
    attempt(diagnostics, () => stage(diagnostics)),
    diagnostics,
  );
}
