/** One step into a value: a field name, a TextMap key or an array index. */
export type PathSegment = string | number;

export interface Issue {
  readonly message: string;
  readonly path: readonly PathSegment[];
  /**
   * This and the members below come only from a Standard Schema's `validate`, for a form that has words of its own.
   * A `missing` value is absent, `null` or empty. One that is `too-precise` has more decimals than its scale.
   */
  readonly code?: "missing" | "invalid" | "out-of-range" | "too-precise";
  /** The Daml type, for those that a person types in. */
  readonly expected?: "Int" | "Numeric" | "Party" | "Date" | "Time";
  /** The scale of a Numeric. */
  readonly scale?: number;
}

/**
 * Writes a path as JavaScript would reach it.
 * @example formatPath(["legs", 2, "amount"]) // "legs[2].amount"
 */
export function formatPath(path: readonly PathSegment[]): string {
  return path
    .map((step) =>
      typeof step === "string" && /^[a-z_$][\w$]*$/i.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`,
    )
    .join("")
    .replace(/^\./, "");
}

/** A value that does not fit its Daml type. */
export class ValueError extends Error {
  /** The path to the first bad field. */
  declare readonly path: readonly PathSegment[];
  /** Every problem in the value. */
  declare readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    const [{ path, message }] = issues;
    const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : "";
    super(`${formatPath(path) || "value"}: ${message}${more}`);
    this.path = path;
    this.issues = issues;
  }
}

export class DecodeError extends ValueError {
  override readonly name: string = "DecodeError";
}

export class EncodeError extends ValueError {
  override readonly name: string = "EncodeError";
}
