// What a text of Daml-LF is parsed into. index.ts describes the text.

/** `package:Module:Name`. The package is its id, or `name-version` if it was assembled from text. */
export type Reference = string;

export type Fields<T> = readonly (readonly [string, T])[];

/** A type that is still to be inferred. If nothing decides it, it is `fallback`. */
export interface Hole {
  readonly form: "hole";
  readonly fallback: Type;
  solution?: Type;
}

export type Type =
  | { readonly form: "builtin" | "variable"; readonly name: string }
  | { readonly form: "named"; readonly reference: Reference }
  | { readonly form: "scale" | "interned"; readonly value: number }
  | { readonly form: "applied"; readonly head: Type; readonly argument: Type }
  | { readonly form: "struct"; readonly fields: Fields<Type> }
  | Hole;

/** Lines and columns count from 0, as in Daml-LF. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

export interface Binding {
  readonly name: string;
  readonly value: Expression;
}

export interface Alternative {
  /** `_`, `()`, `[]`, `::`, or a constructor's name. */
  readonly pattern: string;
  readonly binders: readonly string[];
  readonly body: Expression;
}

export type ExpressionShape =
  | {
      readonly form: "call";
      readonly name: string;
      readonly types: readonly Type[];
      readonly args: readonly Expression[];
    }
  | { readonly form: "apply"; readonly callee: Expression; readonly args: readonly Expression[] }
  | { readonly form: "Int" | "Numeric" | "Text" | "Date" | "Time"; readonly text: string }
  | { readonly form: "lambda"; readonly params: Fields<Type | undefined>; readonly body: Expression }
  | { readonly form: "let" | "bind"; readonly bindings: readonly Binding[]; readonly body: Expression }
  | { readonly form: "case"; readonly subject: Expression; readonly alternatives: readonly Alternative[] }
  | { readonly form: "list"; readonly items: readonly Expression[]; readonly tail?: Expression }
  | { readonly form: "record"; readonly name: string; readonly fields: Fields<Expression> }
  | { readonly form: "struct"; readonly fields: Fields<Expression> }
  | { readonly form: "project"; readonly record: Expression; readonly field: string }
  | { readonly form: "update"; readonly record: Expression; readonly field: string; readonly value: Expression }
  | { readonly form: "try"; readonly body: Expression; readonly binder: string; readonly handler: Expression }
  | { readonly form: "typed"; readonly value: Expression; readonly type: Type }
  /** Bytes that are no message, for a reader that must not look at expressions. */
  | { readonly form: "unreadable" };

export type Expression = ExpressionShape & { readonly place?: Place };

export interface Choice {
  readonly name: string;
  readonly consuming: boolean;
  readonly argument: Type;
  readonly result: Type;
  readonly controllers: Expression;
  readonly observers: Expression;
  readonly body: Expression;
  readonly place?: Place;
}

export interface Instance {
  readonly of: Reference;
  readonly view: Expression;
  readonly methods: Fields<Expression>;
}

export interface Template {
  readonly signatories: Expression;
  readonly observers: Expression;
  readonly precondition: Expression;
  readonly key?: { readonly type: Type; readonly value: Expression; readonly maintainers: Expression };
  readonly choices: readonly Choice[];
  readonly instances: readonly Instance[];
}

export interface Interface {
  readonly view: Type;
  readonly requires: readonly Reference[];
  readonly methods: Fields<Type>;
  readonly choices: readonly Choice[];
}

export type DefinitionShape =
  | {
      readonly form: "record" | "variant" | "enum";
      readonly params: readonly string[];
      /** The constructors of an enum have the type Unit. */
      readonly fields: Fields<Type>;
      /** Worked out from the fields, if it is not given. */
      readonly serializable?: boolean;
    }
  | { readonly form: "synonym"; readonly params: readonly string[]; readonly type: Type }
  | { readonly form: "value"; readonly type: Type; readonly body: Expression }
  | { readonly form: "exception"; readonly message: Expression }
  | ({ readonly form: "template" } & Template)
  | ({ readonly form: "interface" } & Interface);

/** A template or an exception has a record of the same name beside it. */
export type Definition = DefinitionShape & { readonly reference: Reference; readonly place?: Place };

export type DefinitionOf<Form extends Definition["form"]> = Definition & { readonly form: Form };

export function partsOf(reference: Reference): {
  readonly pkg: string;
  readonly module: string;
  readonly name: string;
} {
  const [pkg, module, name] = reference.split(":");
  return { pkg, module, name };
}

export const call = (name: string, ...args: Expression[]): Expression => ({ form: "call", name, types: [], args });

export function fail(place: Place | undefined, message: string): never {
  throw new Error(place ? `Line ${place.line + 1}, column ${place.column + 1}: ${message}` : message);
}
