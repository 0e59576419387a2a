// Types, and the names of definitions.

export interface Reference {
  readonly packageId: string;
  readonly module: string;
  readonly name: string;
}

export const qualifiedName = ({ module, name }: Reference): string => `${module}:${name}`;

export const idOf = (ref: Reference): string => `${ref.packageId}:${qualifiedName(ref)}`;

/** As Canton's messages name a type. */
export const shortId = (ref: Reference): string => `${qualifiedName(ref)}@${ref.packageId.slice(0, 8)}`;

/** In Daml-LF's order. */
// prettier-ignore
export const builtinTypeNames = [
  "Unit", "Bool", "Int64", "Date", "Timestamp", "Numeric", "Party", "Text", "ContractId", "Optional", "List", "GenMap",
  "Any", "AnyException", "TypeRep", "Arrow", "Update", "FailureCategory", "TextMap", "BigNumeric", "RoundingMode",
  "Scenario",
] as const;

export type BuiltinTypeName = (typeof builtinTypeNames)[number];

export type Type =
  | { readonly kind: "builtin"; readonly name: BuiltinTypeName; readonly args: readonly Type[] }
  | { readonly kind: "con"; readonly ref: Reference; readonly args: readonly Type[] }
  | { readonly kind: "synonym"; readonly ref: Reference; readonly args: readonly Type[] }
  | { readonly kind: "var"; readonly name: string; readonly args: readonly Type[] }
  | { readonly kind: "nat"; readonly value: number }
  | { readonly kind: "struct"; readonly names: readonly string[]; readonly types: readonly Type[] }
  | { readonly kind: "forall"; readonly body: Type };

export const typeOf = (ref: Reference): Type => ({ kind: "con", ref, args: [] });

export const partsOf = (type: Type): readonly Type[] =>
  "args" in type ? type.args : type.kind === "struct" ? type.types : type.kind === "forall" ? [type.body] : [];

/** Interned types share their parts, so the text is cut once it is long. */
export function showType(type: Type): string {
  let partsLeft = 200;
  const show = (part: Type, isArgument: boolean): string => {
    if (--partsLeft < 0) return "…";
    if (part.kind === "nat") return String(part.value);
    if (part.kind === "forall") return `(forall. ${show(part.body, false)})`;
    if (part.kind === "struct")
      return `<${part.names.map((name, at) => `${name}: ${show(part.types[at], false)}`).join(", ")}>`;
    const text = ["ref" in part ? qualifiedName(part.ref) : part.name, ...part.args.map((arg) => show(arg, true))].join(
      " ",
    );
    return isArgument && part.args.length > 0 ? `(${text})` : text;
  };
  return show(type, false);
}

const compareNames = (left: string, right: string): number => (left < right ? -1 : left > right ? 1 : 0);

function compareLists<T>(left: readonly T[], right: readonly T[], compare: (left: T, right: T) => number): number {
  for (let index = 0; index < left.length && index < right.length; index++) {
    const difference = compare(left[index], right[index]);
    if (difference !== 0) return difference;
  }
  return left.length - right.length;
}

const compareDotted = (left: string, right: string): number =>
  left === right ? 0 : compareLists(left.split("."), right.split("."), compareNames);

const kindOrder: readonly Type["kind"][] = ["builtin", "con", "nat", "struct"];

const argumentCount = (type: Type): number => ("args" in type ? type.args.length : 0);

function compareHeads(left: Type, right: Type): number {
  if (left.kind === "builtin" && right.kind === "builtin")
    return builtinTypeNames.indexOf(left.name) - builtinTypeNames.indexOf(right.name);
  if (left.kind === "nat" && right.kind === "nat") return left.value - right.value;
  if (left.kind === "struct" && right.kind === "struct") return compareLists(left.names, right.names, compareNames);
  if (left.kind !== "con" || right.kind !== "con") return kindOrder.indexOf(left.kind) - kindOrder.indexOf(right.kind);
  return (
    compareNames(left.ref.packageId, right.ref.packageId) ||
    compareDotted(left.ref.module, right.ref.module) ||
    compareDotted(left.ref.name, right.ref.name)
  );
}

/** Daml-LF's order of closed types. It sees an application as a tree that leans left, so fewer arguments come first. */
export const compareTypes = (left: Type, right: Type): number =>
  left === right
    ? 0
    : argumentCount(left) - argumentCount(right) ||
      compareHeads(left, right) ||
      compareLists(partsOf(left), partsOf(right), compareTypes);
