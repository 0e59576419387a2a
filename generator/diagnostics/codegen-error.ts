import { type Diagnostic, Failure } from "./diagnostics.js";
import { compareText } from "../ir/names.js";

/** Drops repeats, and a warning of what is also an error. Then sorts by place, with the errors last, where a reader ends. */
export function tidyDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const { file, line, column, code, message } = diagnostic;
    const key = JSON.stringify([file, line, column, code, line === undefined || code === "BAD_PROJECT" ? message : ""]);
    if (distinct.get(key)?.severity !== "error") distinct.set(key, diagnostic);
  }
  return [...distinct.values()].sort(
    (left, right) =>
      compareText(right.severity, left.severity) ||
      compareText(left.file ?? "", right.file ?? "") ||
      (left.line ?? 0) - (right.line ?? 0) ||
      (left.column ?? 0) - (right.column ?? 0),
  );
}

/** Bad input. Nothing was written. */
export class CodegenError extends Error {
  override readonly name: string = "CodegenError";
  /** Every error and warning that the run found. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const lines = errors.map(({ file, line, column, message }) =>
      [[file, line, column].filter(Boolean).join(":"), message].filter(Boolean).join(": "),
    );
    super(lines.join("\n"));
    this.diagnostics = diagnostics;
  }
}

/** Runs one public operation, and turns a failure into a `CodegenError` with all that was found before it. */
export async function reporting<T>(work: (diagnostics: Diagnostic[]) => Promise<T>): Promise<T> {
  const diagnostics: Diagnostic[] = [];
  try {
    return await work(diagnostics);
  } catch (thrown) {
    throw thrown instanceof Failure
      ? new CodegenError(tidyDiagnostics([...diagnostics, ...thrown.diagnostics]))
      : thrown;
  }
}
