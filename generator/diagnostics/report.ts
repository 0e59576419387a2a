import { CodegenError } from "./codegen-error.js";
import { type Diagnostic, hasErrors } from "./diagnostics.js";
import { Failure } from "./failure.js";
import { tidyDiagnostics } from "./order.js";
import type { Outcome } from "./outcome.js";

/** What the stages of one operation have found so far. */
export class Report {
  private found: readonly Diagnostic[] = [];

  get diagnostics(): Diagnostic[] {
    return tidyDiagnostics(this.found);
  }

  /** An error among them ends the operation. */
  add(diagnostics: readonly Diagnostic[]): void {
    this.found = [...this.found, ...diagnostics];
    if (hasErrors(diagnostics)) throw new CodegenError(this.diagnostics);
  }

  take<T>({ value, diagnostics }: Outcome<T>): T {
    this.add(diagnostics);
    return value as T;
  }
}

/** Runs one public operation. Bad input ends it with a `CodegenError` that holds all that was found. */
export async function reporting<T>(work: (report: Report) => Promise<T>): Promise<T> {
  const report = new Report();
  try {
    return await work(report);
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    throw new CodegenError(tidyDiagnostics([...report.diagnostics, ...thrown.diagnostics]));
  }
}
