import type { Routine } from "../code.js";
import type { Machine } from "../machine.js";
import type { Value } from "../values/values.js";

type Run<Result> = (machine: Machine, first: Value, second: Value, third: Value, fourth: Value) => Result;

/**
 * What a builtin does. Its arity is that of `run` or `start`, but for the machine.
 * A result of `undefined` is an arithmetic error.
 */
export type Primitive =
  { readonly run: Run<Value | undefined> } | { readonly start: Run<Routine> } | { readonly value: Value };

/** By the builtins' names in the schema. */
export type Primitives = Readonly<Record<string, Primitive>>;

export const pure = (functions: Readonly<Record<string, Run<Value | undefined>>>): Primitives =>
  Object.fromEntries(Object.entries(functions).map(([name, run]) => [name, { run }]));
