// How a run ends badly: Daml refuses, or the engine cannot go on.
import { Rejection } from "../runtime/memory/rejection.js";
import type { Interface, Template } from "./packages/definitions.js";
import type { AnyValue, Value } from "./values/values.js";

/** Lines and columns count from 1. */
export interface SourceLocation {
  readonly packageId: string;
  readonly module: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** It says nothing of what the model would do on a ledger, so no test may take it for a refusal. */
export class EngineError extends Error {
  constructor(
    readonly kind: "unsupported" | "damaged" | "limit",
    message: string,
  ) {
    super(message);
  }
}

export const damaged = (why: string): EngineError => new EngineError("damaged", `The DAR is damaged: ${why}.`);

export const illTyped = (why: string): EngineError =>
  new EngineError("damaged", `The DAR's code is not well typed: ${why}.`);

export const unsupported = (what: string): EngineError =>
  new EngineError("unsupported", `The engine does not support ${what}.`);

interface AboutContract {
  readonly contractId: string;
  /** The template that the contract has. */
  readonly actual: Template;
}

export interface Stakeholders {
  readonly signatories: readonly string[];
  readonly observers: readonly string[];
  readonly key?: Value | undefined;
  readonly maintainers?: readonly string[] | undefined;
}

export type Reason =
  | { readonly kind: "exception"; readonly exception: AnyValue; readonly message: string }
  | {
      readonly kind: "status";
      readonly errorId: string;
      readonly category: number;
      readonly message: string;
      readonly meta: Readonly<Record<string, string>>;
    }
  | { readonly kind: "userError" | "malformedText"; readonly message: string }
  | { readonly kind: "precondition"; readonly template: Template; readonly payload: Value }
  | (AboutContract & { readonly kind: "wronglyTyped"; readonly expected: Template })
  | (AboutContract & { readonly kind: "notImplemented"; readonly expected: Interface })
  | (AboutContract & {
      readonly kind: "notImplementedRequiring";
      readonly expected: Interface;
      readonly required: Interface;
    })
  | (AboutContract & { readonly kind: "guard"; readonly choice: string })
  /** It has a payload where a create failed, and none where a search did. */
  | { readonly kind: "emptyMaintainers"; readonly template: Template; readonly key: Value; readonly payload?: Value }
  | { readonly kind: "contractIdInKey"; readonly key: Value }
  | { readonly kind: "nonComparable" | "nesting" }
  | (AboutContract & {
      readonly kind: "upgradeValidation";
      readonly expected: Template;
      readonly original: Stakeholders;
      readonly recomputed: Stakeholders;
    })
  | {
      readonly kind: "upgradeTranslation";
      readonly contractId: string | undefined;
      readonly actual: Template;
      readonly expected: Template;
      readonly payload: Value;
    }
  /** These two are of Daml-LF 1.17 alone. */
  | (AboutContract & { readonly kind: "viewMismatch"; readonly expected: Template; readonly interface: Interface })
  | (AboutContract & { readonly kind: "disallowedExercise" })
  | { readonly kind: "unresolvedPackage"; readonly packageName: string }
  | { readonly kind: "crypto"; readonly malformed: "BYTE_ENCODING" | "KEY" | "SIGNATURE"; readonly value: string };

/** Canton's code and error category for each. */
const codes = {
  exception: ["DAML_FAILURE", 9],
  status: ["DAML_FAILURE", 9],
  userError: ["INTERPRETATION_USER_ERROR", 9],
  malformedText: ["MALFORMED_TEXT", 8],
  precondition: ["TEMPLATE_PRECONDITION_VIOLATED", 8],
  wronglyTyped: ["WRONGLY_TYPED_CONTRACT", 9],
  notImplemented: ["CONTRACT_DOES_NOT_IMPLEMENT_INTERFACE", 8],
  notImplementedRequiring: ["CONTRACT_DOES_NOT_IMPLEMENT_REQUIRING_INTERFACE", 8],
  guard: ["INTERPRETATION_DEV_ERROR", 9],
  emptyMaintainers: ["EMPTY_CONTRACT_KEY_MAINTAINERS", 8],
  contractIdInKey: ["CONTRACT_ID_IN_CONTRACT_KEY", 8],
  nonComparable: ["NON_COMPARABLE_VALUES", 8],
  nesting: ["VALUE_NESTING", 8],
  upgradeValidation: ["INTERPRETATION_UPGRADE_ERROR_VALIDATION_FAILED", 8],
  upgradeTranslation: ["INTERPRETATION_UPGRADE_ERROR_TRANSLATION_FAILED", 8],
  viewMismatch: ["INTERPRETATION_UPGRADE_ERROR_VIEW_MISMATCH", 9],
  disallowedExercise: ["DISALLOWED_INTERFACE_EXERCISE", 8],
  unresolvedPackage: ["UNRESOLVED_PACKAGE_NAME", 11],
  crypto: ["INTERPRETATION_CRYPTO_ERROR_MALFORMED", 9],
} as const satisfies Record<Reason["kind"], readonly [string, number]>;

function answerTo(reason: Reason, summary: string): ConstructorParameters<typeof Rejection> {
  const [code, category] = codes[reason.kind];
  const cause = `Interpretation error: Error: ${summary}`;
  switch (reason.kind) {
    case "exception":
      return [code, category, cause, { context: { error_id: errorIdOf(reason.exception) } }];
    case "status":
      return [code, reason.category, cause, { context: { ...reason.meta, error_id: reason.errorId } }];
    case "emptyMaintainers":
      return [`${reason.payload === undefined ? "FETCH" : "CREATE"}_${code}`, category, cause];
    case "crypto":
      return [`${code}_${reason.malformed}`, category, cause];
    default:
      return [code, category, cause];
  }
}

export const errorIdOf = ({ type }: AnyValue): string =>
  `UNHANDLED_EXCEPTION/${type.kind === "con" ? `${type.ref.module}:${type.ref.name}` : type.kind}`;

/** The model's code refused, as it would on a ledger. No `try` in a choice can catch one. */
export class DamlError extends Rejection {
  constructor(
    readonly reason: Reason,
    /** The message, without the words that Canton puts before each. */
    readonly summary: string,
  ) {
    super(...answerTo(reason, summary));
  }
}

export const invalidArgument = (why: string): Rejection =>
  new Rejection("INVALID_ARGUMENT", 8, `The submitted request has invalid arguments: ${why}`);

export const preprocessingFailed = (why: string): Rejection => new Rejection("COMMAND_PREPROCESSING_FAILED", 8, why);

/** Canton has no code for JSON of the wrong kind, so it answers with an internal error. */
export const unreadableJson = (wanted: string, json: unknown): Rejection =>
  new Rejection("LEDGER_API_INTERNAL_ERROR", 4, `Expected ${wanted}, but got ${JSON.stringify(json)?.slice(0, 200)}`);

const places = new WeakMap<object, readonly SourceLocation[]>();

/** Where the code was when this was thrown, innermost first. */
export const locationsOf = (thrown: unknown): readonly SourceLocation[] => places.get(thrown as object) ?? [];

/** The first place that is noted for an error stays. */
export function noteLocations<Thrown extends object>(thrown: Thrown, find: () => readonly SourceLocation[]): Thrown {
  if (!places.has(thrown)) places.set(thrown, find());
  return thrown;
}
