import type { Diagnostic } from "../../diagnostics/diagnostics.js";
import type { DataType, Position, Synonym } from "../../ir/model.js";
import { printType } from "../../ir/print.js";
import { partsOf, type Type } from "../../ir/types.js";
import { problemOf } from "../exports.js";
import type { Inference } from "./inference.js";
import type { TypeResolver } from "./resolve-types.js";

/** A type that the ledger must be able to hold, because a template or an interface uses it. */
export interface Need {
  readonly type: Type;
  readonly position: Position;
  readonly user: string;
}

interface Lowered {
  readonly types: readonly DataType[];
  readonly synonyms: readonly Synonym[];
  readonly needs: readonly Need[];
}

/** Reports what keeps a needed type off the ledger, and what is plainly wrong in any other. */
export function reportFaults(
  lowering: Lowered,
  inference: Inference,
  resolver: TypeResolver,
  diagnostics: Diagnostic[],
): void {
  const isMisapplied = (part: Type): boolean => {
    if (part.kind === "builtin") return part.name !== "Numeric" || part.args[0]?.kind !== "variable";
    return part.kind === "reference" && inference.arityOf(part) !== undefined;
  };
  // One missing module would otherwise be reported at each use of each of its types.
  const reported = new Set<string>();
  const reportOnce = (diagnostic: Diagnostic): void => {
    const isRepeat = reported.has(diagnostic.message) && diagnostic.code === "UNKNOWN_MODULE";
    if (!isRepeat) diagnostics.push(diagnostic);
    reported.add(diagnostic.message);
  };
  const check = (type: Type, position: Position, user?: string): void => {
    const { obstacles, problems } = inference.judge(type);
    // What needs an absent module becomes an omission, and those are reported once for the whole package.
    for (const { diagnostic, tolerable, absence } of problems)
      if (!tolerable || (user && !absence)) reportOnce(diagnostic);
    for (const part of obstacles) {
      if (isMisapplied(part)) {
        resolver.report(
          "BAD_DECLARATION",
          `\`${printType(part)}\` has the wrong type arguments`,
          position,
          "Check their number. A Numeric's scale is 0 to 37.",
        );
      } else if (user) {
        const what = part.kind === "reference" ? printType(part) : "this type";
        resolver.report(
          "NOT_SERIALIZABLE",
          `${user} needs ${what}, which is not serializable`,
          position,
          "The ledger holds data only: no functions, actions or interface values.",
        );
      }
    }
  };

  const needed = new Set(lowering.needs.map(({ position }) => position));
  for (const { type, position, user } of lowering.needs) check(type, position, user);
  for (const { type, position } of lowering.types.flatMap(({ members }) => members)) {
    if (!needed.has(position!)) check(type, position!);
  }
  for (const part of lowering.synonyms.flatMap(({ type }) => partsOf(type))) {
    const problem = problemOf(part);
    if (problem && !problem.tolerable) diagnostics.push({ ...problem.diagnostic, severity: "warning" });
  }
}
