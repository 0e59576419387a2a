import type { Issue, PathSegment } from "./errors.js";

/**
 * `v2` is the JSON Ledger API of Canton 3.5 and later, and `v1` is the JSON API of Daml 1 and 2.
 * `v2-3.4` is Canton 3.3 and 3.4, which differ from `v2` only where a type parameter makes an Optional nested.
 */
export type Dialect = "v2" | "v2-3.4" | "v1";

export interface CodecOptions {
  readonly dialect?: Dialect | undefined;
}

/** The state of one walk over a value. Problems are collected, not thrown, so that one walk finds them all. */
export interface Pass {
  readonly encoding: boolean;
  readonly dialect: Dialect;
  readonly issues: (Issue & { path: PathSegment[] })[];
  /** The issues are for whoever filled in a form, and not for a developer. */
  isForm?: boolean;
  depth: number;
}

/** Where a value sits in its parent. The outermost value has no key. */
export type Key = PathSegment | undefined;

/** The ledger's own limit. Only records and variants count here, so no value that it accepts is refused. */
export const maxValueDepth = 100;

export function startPass(encoding: boolean, options?: CodecOptions): Pass {
  const dialect = options?.dialect ?? "v2";
  if (dialect !== "v2" && dialect !== "v1" && dialect !== "v2-3.4") {
    throw new TypeError(`Unknown dialect ${preview(dialect)}`);
  }
  return { encoding, dialect, issues: [], depth: 0 };
}

export function preview(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (value === undefined) return "nothing";
  if (Array.isArray(value)) return "an array";
  if (typeof value === "number" || typeof value === "bigint") return `the ${typeof value} ${value}`;
  return Object(value) === value ? "an object" : String(value);
}

export function report(pass: Pass, key: Key, message: Issue["message"]): undefined {
  pass.issues.push({ message, path: key === undefined ? [] : [key], ...(pass.isForm && { code: "invalid" }) });
  return undefined;
}

/** What a form tells a person whose text does not fit. */
export type Advice = Omit<Issue, "path">;

export function refuse(pass: Pass, key: Key, expected: string, found: unknown, advice?: Advice): undefined {
  report(pass, key, `expected ${expected}, got ${preview(found)}`);
  if (!pass.isForm) return;
  const issue = pass.issues[pass.issues.length - 1];
  if ((found ?? "") === "") Object.assign(issue, advice, { code: "missing", message: "This field is required." });
  // Any other value is the program's mistake, which a person cannot correct.
  else if (typeof found === "string") Object.assign(issue, advice);
}

/** Puts `key` before the paths of the issues found since `mark`. Paths are built only when something is wrong. */
export function nestIssues(pass: Pass, mark: number, key: Key): void {
  if (key === undefined) return;
  for (let index = mark; index < pass.issues.length; index++) pass.issues[index].path.unshift(key);
}

/** Steps one level in. Past the limit the walk stops everywhere, which also ends it on a cyclic value. */
export function descend(pass: Pass, key: Key): boolean {
  if (++pass.depth <= maxValueDepth) return true;
  if (pass.depth !== Infinity) report(pass, key, `nested deeper than ${maxValueDepth} levels`);
  pass.depth = Infinity;
  return false;
}

/** A Date, a Map or a Promise is an object too, but reading its fields would silently give nothing. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return (value as object | undefined)?.constructor === Object || {}.toString.call(value) === "[object Object]";
}
