// The numbers of Daml-LF's protobuf schema. They are written here a second time, so that they check the readers'.

/** A number in Daml-LF 1, and in Daml-LF 2. Null means that the version lacks it. */
export type ByMajor = readonly [number | null, number | null];

// prettier-ignore
export const builtinTypes: Readonly<Record<string, ByMajor>> = {
  Unit: [0, 0], Bool: [1, 1], Int: [2, 2], Decimal: [3, null], Text: [5, 7], Time: [6, 4], Party: [8, 6], List: [9, 10],
  Update: [10, 17], Date: [12, 3], ContractId: [13, 8], Optional: [14, 9], Arrow: [15, 16], TextMap: [16, 19],
  Numeric: [17, 5], Any: [18, 13], TypeRep: [19, 15], Map: [20, 11], BigNumeric: [21, 1002], RoundingMode: [22, 1003],
  AnyException: [23, 14], FailureCategory: [null, 18],
};

/**
 * One case of a `oneof`: its number in each version, and the numbers of its own fields in Daml-LF 1 and, where they
 * differ, in Daml-LF 2. A case with no list of fields holds one value directly.
 */
export type Case = readonly [number | null, number | null, (readonly number[])?, (readonly number[])?];

// prettier-ignore
export const expressionCases = {
  variable: [29, 2], value: [2, 3], builtin: [3, 4], constant: [4, 5], literal: [5, 6], update: [20, 23], typeRep: [32, 29],
  record: [6, 7, [1, 2]], project: [7, 8, [1, 4, 3]], updateRecord: [22, 9, [1, 5, 3, 4], [1, 2, 3, 4]],
  variant: [8, 10, [1, 4, 3], [1, 2, 3]], enum: [28, 11, [1, 3], [1, 2]],
  struct: [9, 12, [1]], projectStruct: [10, 13, [3, 2], [1, 2]], updateStruct: [23, 14, [4, 2, 3], [1, 2, 3]],
  apply: [11, 15, [1, 2]], applyType: [12, 16, [1, 2]], lambda: [13, 17, [1, 2]], typeLambda: [14, 18, [1, 2]],
  case: [15, 19, [1, 2]], let: [16, 20, [1, 2]], nil: [17, 21, [1]], cons: [18, 22, [1, 2, 3]],
  none: [26, 25, [1]], some: [27, 26, [1, 2]], toAny: [30, 27, [1, 2]], fromAny: [31, 28, [1, 2]],
  toAnyException: [33, 30, [1, 2]], fromAnyException: [34, 31, [1, 2]], throw: [35, 32, [1, 2, 3]],
  toInterface: [36, 33, [1, 2, 3]], fromInterface: [37, 34, [1, 2, 3]], callInterface: [38, 35, [1, 2, 3]],
  signatoriesOf: [39, 36, [1, 2]], observersOf: [40, 37, [1, 2]], view: [41, 38, [1, 2]],
  unsafeFromInterface: [42, 39, [1, 2, 3, 4]], templateTypeRep: [43, 40, [1, 2]],
  toRequired: [44, 41, [1, 2, 3]], fromRequired: [45, 42, [1, 2, 3]], unsafeFromRequired: [46, 43, [1, 2, 3, 4]],
  choiceController: [47, 1001, [1, 2, 3, 4]], experimental: [9999, 9999, [1, 2]],
} satisfies Record<string, Case>;

// prettier-ignore
export const updateCases = {
  pure: [1, 1, [1, 2]], block: [2, 2, [1, 2]], embed: [7, 7, [1, 2]], try: [11, 11, [1, 2, 3, 4]],
  getTime: [6, 6, []], ledgerTimeLessThan: [null, 15],
  create: [3, 3, [1, 2]], createInterface: [12, 12, [1, 2]], fetch: [5, 5, [1, 2]], fetchInterface: [14, 14, [1, 2]],
  exercise: [4, 4, [1, 6, 3, 5]], exerciseInterface: [13, 13, [1, 2, 3, 4, 5]], exerciseByKey: [10, 10, [1, 2, 3, 4]],
  lookupByKey: [8, null, [1, 2]], fetchByKey: [9, 9, [1, 2]], queryByKey: [null, 16, [1]],
} satisfies Record<string, Case>;

// prettier-ignore
export const patternCases = {
  default: [1, 2, []], constant: [3, 4], nil: [4, 5, []], cons: [5, 6, [3, 4], [1, 2]], none: [7, 7, []],
  some: [8, 8, [2], [1]], variant: [2, 3, [1, 4, 5], [1, 2, 3]], enum: [9, 9, [1, 3], [1, 2]],
} satisfies Record<string, Case>;

// prettier-ignore
export const literalCases = {
  Int: [1, 1], Numeric: [10, 3], Text: [11, 4], Time: [5, 2], Date: [8, 5], RoundingMode: [13, 1001], FailureCategory: [null, 6],
} satisfies Record<string, Case>;

/** The values of `BuiltinCon`, in order. */
export const constants = ["()", "False", "True"];

/** The literals that are written as names, in the order of their numbers. */
// prettier-ignore
export const namedLiterals = {
  RoundingMode: ["ROUNDING_UP", "ROUNDING_DOWN", "ROUNDING_CEILING", "ROUNDING_FLOOR", "ROUNDING_HALF_UP", "ROUNDING_HALF_DOWN", "ROUNDING_HALF_EVEN", "ROUNDING_UNNECESSARY"],
  FailureCategory: ["INVALID_INDEPENDENT_OF_SYSTEM_STATE", "INVALID_GIVEN_CURRENT_SYSTEM_STATE_OTHER"],
};
