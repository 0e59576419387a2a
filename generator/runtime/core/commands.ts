// The commands of the JSON Ledger API v2, as plain JSON that any client can submit.
import type { Json } from "./codec.js";
import type { CodecOptions } from "./pass.js";

/** Carries a command's result type. It exists at compile time only. */
export interface Returning<Result> {
  readonly "~result"?: [Result];
}

export interface CreateCommand<Result> extends Returning<Result> {
  CreateCommand: { templateId: string; createArguments: Json };
}

export interface ExerciseCommand<Result> extends Returning<Result> {
  ExerciseCommand: { templateId: string; contractId: string; choice: string; choiceArgument: Json };
}

export interface ExerciseByKeyCommand<Result> extends Returning<Result> {
  ExerciseByKeyCommand: { templateId: string; contractKey: Json; choice: string; choiceArgument: Json };
}

export interface CreateAndExerciseCommand<Result> extends Returning<Result> {
  CreateAndExerciseCommand: { templateId: string; createArguments: Json; choice: string; choiceArgument: Json };
}

export type Command<Result = unknown> =
  CreateCommand<Result> | ExerciseCommand<Result> | ExerciseByKeyCommand<Result> | CreateAndExerciseCommand<Result>;

/** The result of a command: a contract id for a create, else what the choice returns. */
export type ResultOf<C> = C extends Returning<infer Result> ? Result : unknown;

export interface ResultReader {
  decode(json: unknown, options?: CodecOptions): unknown;
}

// A registered symbol, so that a client from another copy of the runtime finds it too.
const reader = /* @__PURE__ */ Symbol.for("daml-ts-codegen.result");

/** Hides the result's codec on a command's body, where JSON and deep equality do not see it. */
export function withResult<Body extends object>(body: Body, result: ResultReader): Body {
  return Object.defineProperty(body, reader, { value: result });
}

export function resultReaderOf(body: object): ResultReader | undefined {
  return (body as { [reader]?: ResultReader })[reader];
}

const owner = /* @__PURE__ */ Symbol.for("daml-ts-codegen.type");

/** Hides the template or interface that made a command on its body, as `withResult` does. */
export function withType<Body extends object>(body: Body, type: object): Body {
  return Object.defineProperty(body, owner, { value: type });
}

/** The generated template or interface, with its codecs. A command that other code made has none. */
export function typeOfCommand(body: object): object | undefined {
  return (body as { [owner]?: object })[owner];
}
