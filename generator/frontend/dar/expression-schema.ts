// The field numbers of those expressions that a plain clause compiles to. Any other expression makes it unknown.
import type { NameField } from "./schema.js";

export type ExpressionKind =
  | "variable"
  | "value"
  | "builtin"
  | "record"
  | "field"
  | "struct"
  | "structField"
  | "apply"
  | "applyTypes"
  | "lambda"
  | "typeLambda"
  | "case"
  | "let"
  | "nil"
  | "cons"
  | "none"
  | "some"
  | "view"
  | "interned";

export interface ExpressionSchema {
  readonly kinds: Readonly<Record<number, ExpressionKind>>;
  readonly builtins: Readonly<Record<number, "foldr" | "mapKeys">>;
  readonly variable: NameField;
  readonly structField: NameField;
  /** The name in a reference to a top-level value, and in its definition. Inline, it is a list of segments. */
  readonly valueName: Readonly<Record<"used" | "defined", NameField>>;
  readonly valueBody: number;
  readonly alternative: Readonly<Record<"default" | "nil" | "cons" | "none" | "some" | "body", number>>;
  readonly binders: Readonly<Record<"head" | "tail" | "some" | "template" | "interface", NameField>>;
  readonly clauses: Readonly<Record<"signatories" | "observers" | "controllers", number>>;
}

export const expressionSchemas: Readonly<Record<1 | 2, ExpressionSchema>> = {
  1: {
    kinds: {
      1: "variable",
      2: "value",
      3: "builtin",
      6: "record",
      7: "field",
      9: "struct",
      10: "structField",
      11: "apply",
      12: "applyTypes",
      13: "lambda",
      14: "typeLambda",
      15: "case",
      16: "let",
      17: "nil",
      18: "cons",
      26: "none",
      27: "some",
      29: "variable",
      41: "view",
    },
    builtins: { 21: "foldr", 128: "mapKeys" },
    variable: { inline: 1, interned: 29 },
    structField: { inline: 1, interned: 3 },
    valueName: { used: { inline: 2, interned: 3 }, defined: { inline: 1, interned: 3 } },
    valueBody: 2,
    alternative: { default: 1, nil: 4, cons: 5, none: 7, some: 8, body: 6 },
    binders: {
      head: { inline: 1, interned: 3 },
      tail: { inline: 2, interned: 4 },
      some: { inline: 1, interned: 2 },
      template: { inline: 2, interned: 11 },
      interface: { interned: 4 },
    },
    clauses: { signatories: 5, observers: 8, controllers: 3 },
  },
  2: {
    kinds: {
      2: "variable",
      3: "value",
      4: "builtin",
      7: "record",
      8: "field",
      12: "struct",
      13: "structField",
      15: "apply",
      16: "applyTypes",
      17: "lambda",
      18: "typeLambda",
      19: "case",
      20: "let",
      21: "nil",
      22: "cons",
      25: "none",
      26: "some",
      38: "view",
      44: "interned",
    },
    builtins: { 44: "foldr", 56: "mapKeys" },
    variable: { interned: 2 },
    structField: { interned: 1 },
    valueName: { used: { interned: 2 }, defined: { interned: 1 } },
    valueBody: 3,
    alternative: { default: 2, nil: 5, cons: 6, none: 7, some: 8, body: 1 },
    binders: {
      head: { interned: 1 },
      tail: { interned: 2 },
      some: { interned: 1 },
      template: { interned: 2 },
      interface: { interned: 4 },
    },
    clauses: { signatories: 4, observers: 7, controllers: 4 },
  },
};

export const recordField: NameField = { inline: 2, interned: 4 };
