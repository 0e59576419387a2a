import { compareText } from "../ir/names.js";
import type { Diagnostic } from "./diagnostic.js";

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
