import type { Position } from "../ir/model.js";

/** Each code is described in docs/errors.md. */
export type DiagnosticCode =
  | "AMBIGUOUS_NAME"
  | "BAD_ARCHIVE"
  | "BAD_CONFIG"
  | "BAD_DECLARATION"
  | "BAD_PROJECT"
  | "BAD_TEMPLATE"
  | "BAD_YAML"
  | "CANNOT_READ"
  | "CANNOT_WRITE"
  | "CYCLE"
  | "DUPLICATE_NAME"
  | "EDITED_OUTPUT"
  | "INTERNAL"
  | "LEDGER"
  | "LF_VERSION"
  | "LIMIT"
  | "LOOSE_FILES"
  | "MISSING_DEPENDENCY"
  | "NAME_CLASH"
  | "NO_INPUT"
  | "NO_PACKAGE_ID"
  | "NOT_SERIALIZABLE"
  | "OUTPUT_CONFLICT"
  | "PACKAGE_CONFLICT"
  | "SYNTAX"
  | "UNKNOWN_MODULE"
  | "UNKNOWN_TYPE"
  | "UNUSED_OPTION"
  | "VERSION_MISMATCH";

export interface Location extends Partial<Position> {
  readonly file: string;
  /** The text of the line, to show under the message. */
  readonly excerpt?: string;
}

export interface Diagnostic extends Partial<Location> {
  readonly severity: "error" | "warning";
  readonly code: DiagnosticCode;
  readonly message: string;
  /** The way out. */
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

/** Ends the work on one declaration, file or package. Whoever catches it records the diagnostics and goes on. */
export class Failure extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics[0]?.message);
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

export const messageOf = (thrown: unknown): string => (thrown as Partial<Error> | null)?.message ?? String(thrown);

/** Lists a few names for a message, and counts the rest. */
export function listSome(names: readonly string[], most = 8): string {
  const rest = names.length - most;
  return names.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

function editDistance(left: string, right: string): number {
  let [beforeLast, last] = [[] as number[], Array.from({ length: right.length + 1 }, (_, index) => index)];
  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    for (let column = 1; column <= right.length; column++) {
      const replace = last[column - 1] + (left[row - 1] === right[column - 1] ? 0 : 1);
      const swapped =
        row > 1 && column > 1 && left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1];
      current.push(
        Math.min(replace, last[column] + 1, current[column - 1] + 1, swapped ? beforeLast[column - 2] + 1 : Infinity),
      );
    }
    [beforeLast, last] = [last, current];
  }
  return last[right.length];
}

/** The candidate that `name` is most likely a typo of. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let bound = Math.min(3, Math.max(1, Math.floor(name.length / 3))) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bound || name.length > 200) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bound) [nearest, bound] = [candidate, distance];
  }
  return nearest;
}
