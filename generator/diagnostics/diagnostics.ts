// Errors and warnings, and all that a stage needs to report one.
import type { Position } from "../ir/model.js";
import type { DiagnosticCode } from "./codes.js";

export type { DiagnosticCode };
export { attempt, Failure, gather, gatherEach, recordFailure } from "./failure.js";
export { nearestName } from "./nearest-name.js";
export { listSome, messageOf } from "./wording.js";

export interface Location extends Partial<Position> {
  readonly file: string;
  /** The text of the line, to show under the message. */
  readonly excerpt?: string;
}

export interface Diagnostic extends Partial<Location> {
  readonly severity: "error" | "warning";
  readonly code: DiagnosticCode;
  readonly message: string;
  /** What the user can do about it. */
  readonly hint?: string;
}

export function error(code: DiagnosticCode, message: string, at?: Location, hint?: string): Diagnostic {
  return { severity: "error", code, message, ...at, hint };
}

export function warning(code: DiagnosticCode, message: string, at?: Location, hint?: string): Diagnostic {
  return { severity: "warning", code, message, ...at, hint };
}

export const hasErrors = (diagnostics: readonly Diagnostic[]): boolean =>
  diagnostics.some(({ severity }) => severity === "error");

export function locate(file: string, text: string, { line, column }: Position): Location {
  return { file, line, column, excerpt: text.split("\n", line)[line - 1] };
}
