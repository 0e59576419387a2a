import type { Annotated, Module, Package } from "../ir/model.js";
import { unmangle } from "../ir/names.js";
import { type RuleId, rules } from "./rules.js";

export interface Change {
  readonly rule: RuleId;
  readonly ruleText: string;
  /** `name-version` of the new version of the package that changed, which may be a dependency. */
  readonly package: string;
  /** Such as `Main:Iou.amount`. It is the package's name for a change to the whole package. */
  readonly subject: string;
  readonly message: string;
  readonly ledger: "accepted" | "rejected";
  readonly callers: "compatible" | "breaking";
  readonly callersEffect: string;
  /** In the new source, or in the old for what was removed. A DAR's own source is given as a path inside it. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** What a change is about, and where that is declared. */
export interface Subject {
  readonly module?: Module;
  readonly path?: string;
  readonly declaration?: Annotated;
}

/** Takes the place of what a rule says, where the verdict depends on more than the change. */
export type Verdicts = Partial<Pick<Change, "ruleText" | "ledger" | "callers" | "callersEffect">>;

export type Report = (rule: RuleId, subject: Subject, message: string, verdicts?: Verdicts) => void;

export function placeOf(
  pkg: Package,
  { module, path, declaration }: Subject,
): Pick<Change, "package" | "subject" | "file" | "line" | "column"> {
  const subject = module ? unmangle([module.name, path].filter(Boolean).join(":")) : (pkg.name ?? pkg.key);
  const place = module?.source && { file: module.source.path, ...(declaration?.position ?? { line: 1, column: 1 }) };
  return { package: pkg.key, subject, ...place };
}

export function changeOf(pkg: Package, rule: RuleId, subject: Subject, message: string): Change {
  const { text, ledger, callers, effect } = rules[rule];
  return { rule, ruleText: text, ...placeOf(pkg, subject), message, ledger, callers, callersEffect: effect };
}

/** Splits two lists into what only the old has, what both have, and what only the new has. */
export function pairByName<T extends { readonly name: string }>(
  older: readonly T[],
  newer: readonly T[],
): { removed: T[]; kept: [T, T][]; added: T[] } {
  const [oldByName, newByName] = [older, newer].map((items) => new Map(items.map((item) => [item.name, item])));
  return {
    removed: older.filter(({ name }) => !newByName.has(name)),
    kept: older.flatMap((item) => (newByName.has(item.name) ? [[item, newByName.get(item.name)!]] : [])),
    added: newer.filter(({ name }) => !oldByName.has(name)),
  };
}
