// The protobuf fields of definitions and types, where Daml-LF 1 and 2 number them differently.
import type { BuiltinTypeName } from "./types.js";

/**
 * Daml-LF 1.6 has a name's text in the first field, and later minor versions have its index in the second.
 * Daml-LF 2 has the index in one or the other.
 */
export type NameFields = readonly [plain: number, interned: number];

const only = (field: number): NameFields => [field, field];
const either = (plain: number, interned: number): NameFields => [plain, interned];

/** No message has a field of this number. */
const absent = 0;

// prettier-ignore
const lf1 = {
  module: { name: either(1, 8), dataTypes: 5, values: 6, templates: 7, exceptions: 10, interfaces: 11 },
  dataType: { name: either(1, 8), params: 2, record: 3, variant: 4, serializable: 5, enum: 7 },
  value: { nameWithType: 1, expr: 2, location: 5 },
  template: {
    name: either(1, 12), param: either(2, 11), precondition: 4, signatories: 5, agreement: 6, choices: 7, observers: 8,
    location: 9, key: 10, implements: 13,
  },
  choice: {
    name: either(1, 9), consuming: 2, controllers: 3, argument: 4, resultType: 5, update: 6, self: either(7, 10),
    location: 8, observers: 11, authorizers: 12,
  },
  interface: { coImplements: 6, view: 8, requires: 9 },
  type: { var: 1, con: 2, builtin: 3, forall: 5, struct: 7, nat: 11, synonym: 12, interned: 13, application: absent },
  builtinTypes: {
    0: "Unit", 1: "Bool", 2: "Int64", 5: "Text", 6: "Timestamp", 8: "Party", 9: "List", 10: "Update", 11: "Scenario",
    12: "Date", 13: "ContractId", 14: "Optional", 15: "Arrow", 16: "TextMap", 17: "Numeric", 18: "Any", 19: "TypeRep",
    20: "GenMap", 21: "BigNumeric", 22: "RoundingMode", 23: "AnyException",
  } as Readonly<Record<number, BuiltinTypeName | undefined>>,
};

export type Schema = typeof lf1;

// prettier-ignore
const lf2: Schema = {
  module: { name: only(1), dataTypes: 4, values: 5, templates: 6, exceptions: 7, interfaces: 8 },
  dataType: { name: only(2), params: 3, serializable: 4, record: 5, variant: 6, enum: 7 },
  value: { location: 1, nameWithType: 2, expr: 3 },
  template: {
    name: only(1), param: only(2), precondition: 3, signatories: 4, agreement: absent, choices: 6, observers: 7,
    location: 8, key: 9, implements: 10,
  },
  choice: {
    location: 1, name: only(2), consuming: 3, controllers: 4, observers: 5, argument: 6, resultType: 8, update: 9,
    self: only(10), authorizers: 1001,
  },
  interface: { coImplements: absent, view: 6, requires: 7 },
  type: { var: 1, con: 2, builtin: 3, forall: 4, struct: 5, nat: 6, synonym: 7, interned: 8, application: 9 },
  builtinTypes: {
    0: "Unit", 1: "Bool", 2: "Int64", 3: "Date", 4: "Timestamp", 5: "Numeric", 6: "Party", 7: "Text", 8: "ContractId",
    9: "Optional", 10: "List", 11: "GenMap", 13: "Any", 14: "AnyException", 15: "TypeRep", 16: "Arrow", 17: "Update",
    18: "FailureCategory", 19: "TextMap",
  },
};

export const schemas = { 1: lf1, 2: lf2 } as const;

/** The name of a field, of a variable, or of a type's parameter. */
export const binderName = either(1, 3);
