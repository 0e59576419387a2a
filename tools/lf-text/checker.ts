// What the checks of one definition's expressions share.
import type { Catalog } from "./catalog.js";
import type { Encoder } from "./encoder.js";
import { fail, type Expression, type Reference, type Type } from "./syntax.js";
import { show, unify } from "./types.js";
import type { Message } from "./wire.js";

/** Writes a checked expression. It is called only after the whole definition is checked, when all types are known. */
export type Write = () => Message;

/** A name in scope is a variable with its type, or stands for an expression, as a template's field does. */
export type Scope = ReadonlyMap<string, { readonly type: Type } | { readonly means: Expression }>;

export interface Checker {
  readonly out: Encoder;
  readonly catalog: Catalog;
  /** The definition, and its `package:Module`. */
  readonly reference: Reference;
  readonly module: string;
  check(expression: Expression, expected: Type, scope: Scope): Write;
}

export const extended = (scope: Scope, ...variables: (readonly [string, Type])[]): Scope =>
  new Map([...scope, ...variables.map(([name, type]) => [name, { type }] as const)]);

export function expectType(actual: Type, expected: Type): void {
  if (!unify(actual, expected)) fail(undefined, `expected the type ${show(expected)}, but this has ${show(actual)}.`);
}
