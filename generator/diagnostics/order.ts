import { compareText } from "../ir/names.js";
import type { Diagnostic } from "./diagnostics.js";

/** In a model, a place and a code tell one fault from another. A YAML file may have several faults at one place. */
function faultOf({ file, line, column, code, message }: Diagnostic): string {
  const isInYaml = ["BAD_PROJECT", "BAD_CONFIG", "MISSING_DEPENDENCY"].includes(code);
  return JSON.stringify([file, line, column, code, line === undefined || isInYaml ? message : ""]);
}

/** Drops repeats, and a warning of what is also an error. Then sorts by place, with the errors last, where a reader ends. */
export function tidyDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const errors = new Set(diagnostics.filter(({ severity }) => severity === "error").map(faultOf));
  const distinct = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    // Warnings of one fault differ in what each package leaves out for it.
    const key = faultOf(diagnostic) + (diagnostic.severity === "warning" ? diagnostic.message : "");
    const isShadowed = diagnostic.severity === "warning" && errors.has(faultOf(diagnostic));
    if (!isShadowed && !distinct.has(key)) distinct.set(key, diagnostic);
  }
  return [...distinct.values()].sort(
    (left, right) =>
      compareText(right.severity, left.severity) ||
      compareText(left.file ?? "", right.file ?? "") ||
      (left.line ?? 0) - (right.line ?? 0) ||
      (left.column ?? 0) - (right.column ?? 0),
  );
}
