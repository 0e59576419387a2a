// Building, comparing and inferring types.
import { partsOf, type Hole, type Reference, type Type } from "./syntax.js";

export const applied = (head: Type, ...args: readonly Type[]): Type =>
  args.reduce((result, argument) => ({ form: "applied", head: result, argument }), head);

export const builtin = (name: string, ...args: Type[]): Type => applied({ form: "builtin", name }, ...args);
export const named = (reference: Reference, ...args: Type[]): Type => applied({ form: "named", reference }, ...args);
export const arrow = (from: Type, to: Type): Type => builtin("Arrow", from, to);
export const hole = (fallback: Type = builtin("Unit")): Hole => ({ form: "hole", fallback });
export const decimalScale: Type = { form: "scale", value: 10 };

export const solved = (type: Type): Type => (type.form === "hole" && type.solution ? solved(type.solution) : type);

/** `Map k v` as `Map` and `[k, v]`. */
export function spineOf(type: Type): { readonly head: Type; readonly args: readonly Type[] } {
  const args: Type[] = [];
  let head = solved(type);
  for (; head.form === "applied"; head = solved(head.head)) args.unshift(head.argument);
  return { head, args };
}

export function isBuiltin(type: Type, name: string): boolean {
  const { head } = spineOf(type);
  return head.form === "builtin" && head.name === name;
}

/** A type and all the types inside it. */
export function within(type: Type): Type[] {
  const known = solved(type);
  if (known.form === "applied") return [known, ...within(known.head), ...within(known.argument)];
  return [known, ...(known.form === "struct" ? known.fields.flatMap(([, field]) => within(field)) : [])];
}

/** In the order in which they first appear, which is the order of explicit type arguments. */
export const variablesOf = (type: Type): string[] => [
  ...new Set(within(type).flatMap((part) => (part.form === "variable" ? [part.name] : []))),
];

export const isScaleIn = (type: Type, name: string): boolean =>
  within(type).some(
    (part) => part.form === "applied" && isBuiltin(part.head, "Numeric") && variablesOf(part).includes(name),
  );

export function substitute(type: Type, names: readonly string[], values: readonly Type[]): Type {
  const inner = (part: Type): Type => substitute(part, names, values);
  if (type.form === "variable") return values[names.indexOf(type.name)] ?? type;
  if (type.form === "applied") return applied(inner(type.head), inner(type.argument));
  if (type.form === "struct") return { ...type, fields: type.fields.map(([name, field]) => [name, inner(field)]) };
  return type;
}

export function show(type: Type): string {
  const { head, args } = spineOf(type);
  if (args.length > 0) return `(${[head, ...args].map(show).join(" ")})`;
  if (head.form === "struct") return `struct { ${head.fields.map(([name, field]) => `${name}: ${show(field)}`)} }`;
  if (head.form === "named") return partsOf(head.reference).name;
  return "name" in head ? head.name : "value" in head ? String(head.value) : "_";
}

/** Fills holes so that the two types are equal, and says whether that is possible. */
export function unify(first: Type, second: Type): boolean {
  const [left, right] = [solved(first), solved(second)];
  if (left === right) return true;
  if (left.form === "hole") {
    if (within(right).includes(left)) return false;
    left.solution = right;
    return true;
  }
  if (right.form === "hole") return unify(right, left);
  if (left.form === "applied")
    return right.form === "applied" && unify(left.head, right.head) && unify(left.argument, right.argument);
  if (left.form === "named") return right.form === "named" && left.reference === right.reference;
  if (left.form !== "struct") return left.form === right.form && show(left) === show(right);
  if (right.form !== "struct" || left.fields.length !== right.fields.length) return false;
  const others = new Map(right.fields);
  return left.fields.every(([name, field]) => others.has(name) && unify(field, others.get(name)!));
}
