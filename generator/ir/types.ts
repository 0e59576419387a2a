export const builtinArity = {
  Unit: 0,
  Bool: 0,
  Int: 0,
  Text: 0,
  Party: 0,
  Date: 0,
  Time: 0,
  Numeric: 1,
  List: 1,
  Optional: 1,
  TextMap: 1,
  ContractId: 1,
  Map: 2,
} as const;

export type Builtin = keyof typeof builtinArity;

export interface TypeName {
  /** A package's key. */
  readonly package: string;
  readonly module: string;
  readonly name: string;
}

export interface Reference extends TypeName {
  readonly kind: "reference";
  readonly args: readonly Type[];
}

/** A type that no value on a ledger can have. In a finished model it is only ever the target of a ContractId. */
export interface Opaque {
  readonly kind: "opaque";
  readonly args: readonly [];
}

/** Synonyms are expanded. */
export type Type =
  | { readonly kind: "builtin"; readonly name: Builtin; readonly args: readonly Type[] }
  | { readonly kind: "variable"; readonly name: string; readonly args: readonly Type[] }
  | { readonly kind: "scale"; readonly value: number; readonly args: readonly [] }
  | Reference
  | Opaque;

export const builtin = (name: Builtin, ...args: Type[]): Type => ({ kind: "builtin", name, args });
export const variable = (name: string): Type => ({ kind: "variable", name, args: [] });
export const scale = (value: number): Type => ({ kind: "scale", value, args: [] });

export function reference(target: TypeName, args: readonly Type[] = []): Reference {
  return { kind: "reference", package: target.package, module: target.module, name: target.name, args };
}

export const opaque: Opaque = { kind: "opaque", args: [] };
export const unit: Type = builtin("Unit");
export const decimal: Type = builtin("Numeric", scale(10));

export const isBuiltin = (type: Type, name: Builtin): boolean => type.kind === "builtin" && type.name === name;

export const qualifiedName = (target: TypeName): string => `${target.package}:${target.module}:${target.name}`;

export function withArgs(type: Type, args: readonly Type[]): Type {
  return type.kind === "scale" || type.kind === "opaque" ? type : { ...type, args };
}

export function applyType(head: Type, args: readonly Type[]): Type {
  return args.length === 0 ? head : withArgs(head, [...head.args, ...args]);
}

export function substitute(type: Type, params: readonly string[], args: readonly Type[]): Type {
  if (params.length === 0) return type;
  const inner = type.args.map((arg) => substitute(arg, params, args));
  const index = type.kind === "variable" ? params.indexOf(type.name) : -1;
  return index < 0 ? withArgs(type, inner) : applyType(args[index], inner);
}

/** Every node of a type, outermost first. */
export function partsOf(type: Type, parts: Type[] = []): Type[] {
  parts.push(type);
  for (const arg of type.args) partsOf(arg, parts);
  return parts;
}
