// The forms of expressions, updates and literals, by their protobuf fields in Daml-LF 1 and 2.

/** No message has a field of this number. */
const absent = 0;

// prettier-ignore
const expressionFields = {
  plainVariable: [1, absent], variable: [29, 2], value: [2, 3], builtin: [3, 4], constant: [4, 5], literal: [5, 6],
  record: [6, 7], recordField: [7, 8], recordUpdate: [22, 9], variant: [8, 10], enum: [28, 11],
  struct: [9, 12], structField: [10, 13], structUpdate: [23, 14],
  application: [11, 15], typeApplication: [12, 16], lambda: [13, 17], typeLambda: [14, 18], case: [15, 19], let: [16, 20],
  nil: [17, 21], cons: [18, 22], none: [26, 25], some: [27, 26], update: [20, 23],
  toAny: [30, 27], fromAny: [31, 28], typeRep: [32, 29], toAnyException: [33, 30], fromAnyException: [34, 31],
  throw: [35, 32], toInterface: [36, 33], fromInterface: [37, 34], callInterface: [38, 35],
  signatoryInterface: [39, 36], observerInterface: [40, 37], viewInterface: [41, 38], unsafeFromInterface: [42, 39],
  interfaceTemplateTypeRep: [43, 40], toRequiredInterface: [44, 41], fromRequiredInterface: [45, 42],
  unsafeFromRequiredInterface: [46, 43], choiceController: [47, 1001], choiceObserver: [48, 1002],
  interned: [absent, 44], scenario: [21, 1003], experimental: [9999, 9999],
} as const;

// prettier-ignore
const updateFields = {
  pure: [1, 1], block: [2, 2], create: [3, 3], exercise: [4, 4], fetch: [5, 5], getTime: [6, 6], embed: [7, 7],
  lookUpByKey: [8, absent], fetchByKey: [9, 9], exerciseByKey: [10, 10], tryCatch: [11, 11], createInterface: [12, 12],
  exerciseInterface: [13, 13], fetchInterface: [14, 14], ledgerTimeBefore: [absent, 15], queryByKey: [absent, 16],
  dynamicExercise: [15, absent], softFetch: [16, absent], softExercise: [17, absent],
} as const;

// prettier-ignore
const literalFields = {
  int64: [1, 1], timestamp: [5, 2], numeric: [10, 3], plainText: [4, absent], text: [11, 4], date: [8, 5],
  failureCategory: [absent, 6], roundingMode: [13, 1001], decimal: [2, absent], plainParty: [7, absent],
  party: [12, absent],
} as const;

// prettier-ignore
const patternFields = {
  default: [1, 2], variant: [2, 3], constant: [3, 4], nil: [4, 5], cons: [5, 6], none: [7, 7], some: [8, 8], enum: [9, 9],
} as const;

function byField<Form extends string>(fields: Record<Form, readonly number[]>, major: 1 | 2): Map<number, Form> {
  return new Map((Object.keys(fields) as Form[]).map((form) => [fields[form][major - 1], form]));
}

export type Form = keyof typeof expressionFields;
export type UpdateForm = keyof typeof updateFields;
export type PatternForm = keyof typeof patternFields;

export interface Forms {
  /** The field of an expression's location. */
  readonly location: number;
  /** The field of the expression that follows a pattern. */
  readonly arm: number;
  readonly expression: ReadonlyMap<number | undefined, Form>;
  readonly update: ReadonlyMap<number | undefined, UpdateForm>;
  readonly literal: ReadonlyMap<number | undefined, keyof typeof literalFields>;
  readonly pattern: ReadonlyMap<number | undefined, PatternForm>;
}

const formsOf = (major: 1 | 2): Forms => ({
  location: major === 1 ? 25 : 1,
  arm: major === 1 ? 6 : 1,
  expression: byField(expressionFields, major),
  update: byField(updateFields, major),
  literal: byField(literalFields, major),
  pattern: byField(patternFields, major),
});

export const forms = { 1: formsOf(1), 2: formsOf(2) } as const;
