import { unmangle } from "./names.js";
import type { Reference, Type } from "./types.js";

const plainName = (target: Reference): string => unmangle(target.name);

/** Writes a type as Daml source would. */
export function printType(type: Type, nameOf: (target: Reference) => string = plainName, nested = false): string {
  const print = (part: Type): string => printType(part, nameOf);
  if (type.kind === "opaque") return "_";
  if (type.kind === "scale") return String(type.value);
  if (type.kind === "builtin") {
    const [first] = type.args;
    if (type.name === "Unit") return "()";
    if (type.name === "List" && first) return `[${print(first)}]`;
    if (type.name === "Numeric" && first?.kind === "scale" && first.value === 10) return "Decimal";
  }
  if (type.kind === "reference" && type.module === "DA.Types" && type.name === `Tuple${type.args.length}`) {
    return `(${type.args.map(print).join(", ")})`;
  }
  const head = type.kind === "reference" ? nameOf(type) : unmangle(type.name);
  if (type.args.length === 0) return head;
  const text = [head, ...type.args.map((arg) => printType(arg, nameOf, true))].join(" ");
  return nested ? `(${text})` : text;
}
