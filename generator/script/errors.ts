// How a script ends badly, other than through an error of the engine.
import type { DamlError } from "../engine/errors.js";
import type { AnyValue } from "../engine/values/values.js";
import type { Draft } from "../runtime/memory/draft.js";
import type { SourcePlace } from "./results/views.js";

/** The ledger would not do what a script asked. A script's `catch` does not see it, but `tryCommands` does. */
export class RequestRefused extends Error {}

/** A submission did not end as the script said that it must. */
export class SubmissionFailed extends RequestRefused {
  constructor(
    message: string,
    readonly draft: Draft,
    readonly place: SourcePlace | undefined,
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}

export type Status = Omit<Extract<DamlError["reason"], { kind: "status" }>, "kind">;

/** What a script itself raises, with `throw` or with `failWithStatus`. An exception has a status too. */
export class Raised extends Error {
  constructor(
    readonly status: Status,
    readonly exception?: AnyValue,
  ) {
    super(status.message);
  }
}
