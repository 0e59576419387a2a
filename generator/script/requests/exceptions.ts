// A script catches what its own code raises. The failure of a submission is no exception, whatever caused it.
import { DamlError, errorIdOf, locationsOf, noteLocations } from "../../engine/errors.js";
import { Thrown, unhandled } from "../../engine/exceptions.js";
import { mapOf } from "../../engine/values/build.js";
import { asAny, asInt64, asMap, asOptional, asRecord, asText, fieldOf } from "../../engine/values/expect.js";
import { showValue } from "../../engine/values/show.js";
import { type AnyValue, type RecordValue, unit, type Value } from "../../engine/values/values.js";
import { Rejection } from "../../runtime/memory/rejection.js";
import { Raised, RequestRefused, type Status } from "../errors.js";
import type { Library } from "../library.js";
import type { Session } from "../session.js";
import { type Handler, Nested, unwrapped } from "./request.js";

/** Canton's category for an exception that nothing caught: InvalidGivenCurrentSystemStateOther. */
const unhandledCategory = 9;

const statusOfException = (exception: AnyValue, message: string): Status => ({
  errorId: errorIdOf(exception),
  category: unhandledCategory,
  message,
  meta: {},
});

/** The exception or the status that Daml code raised, if that is what was thrown. */
export function raisedBy(thrown: unknown): Raised | undefined {
  if (thrown instanceof Raised) return thrown;
  const reason = thrown instanceof DamlError ? thrown.reason : undefined;
  if (reason?.kind === "status") return new Raised(reason);
  if (reason?.kind !== "exception") return undefined;
  return new Raised(statusOfException(reason.exception, reason.message), reason.exception);
}

export function statusValue(library: Library, { errorId, category, message, meta }: Status): Value {
  return library.record("FailureStatus", {
    errorId,
    category: BigInt(category),
    message,
    meta: mapOf(Object.entries(meta), true),
  });
}

/** The errors of user management only pose as exceptions in Daml 3, so the runner words their messages. */
function userErrorMessage(error: RecordValue): string {
  const known = { UserAlreadyExists: "User already exists", UserNotFound: "User not found" }[error.type.name];
  if (known) return `${known}: ${asText(unwrapped(unwrapped(error)))}`;
  return error.type.name === "InvalidUserId" ? asText(unwrapped(error)) : showValue(error);
}

function raise(exception: AnyValue, { store, machine }: Session): never {
  const record = asRecord(exception.value);
  const { type } = record;
  const raised =
    store.packages.has(type.packageId) && !store.module(type).exceptions.has(type.name)
      ? new Raised(statusOfException(exception, userErrorMessage(record)), exception)
      : raisedBy(machine.run(unhandled(machine, new Thrown(exception))))!;
  // This request has no call stack, but the engine has noted where the exception was made.
  throw noteLocations(raised, () => locationsOf(exception));
}

/** The first step of a value of type `Script a`. */
export const startOf = (script: Value, { machine }: Session): Value => machine.apply(unwrapped(script), unit);

/** Answers with `Right` of the result of a script, or with `Left` of a failure that `describe` knows. */
function attempt(
  session: Session,
  script: () => Value,
  describe: (...failure: Parameters<Nested["onFailure"]>) => Value | undefined,
): Nested {
  const { library } = session;
  return new Nested(
    () => startOf(script(), session),
    (result) => library.right(result),
    (...failure) => {
      const described = describe(...failure);
      return described === undefined ? undefined : library.left(described);
    },
  );
}

const kindOf = ({ cause }: Error): string => (cause instanceof Rejection ? cause.body.code : "RequestRefused");

export const exceptionRequests = {
  Throw: ({ payload }, session) => raise(asAny(fieldOf(payload, "exc")), session),

  FailWithStatus({ payload }) {
    const status = fieldOf(payload, "status");
    const meta = asMap(fieldOf(status, "meta")).entries();
    throw new Raised({
      errorId: asText(fieldOf(status, "errorId")),
      category: Number(asInt64(fieldOf(status, "category"))),
      message: asText(fieldOf(status, "message")),
      meta: Object.fromEntries(meta.map((entry) => entry.map(asText))),
    });
  },

  Catch: ({ payload }, session) =>
    attempt(
      session,
      () => session.machine.apply(fieldOf(payload, "act"), unit),
      (thrown) => raisedBy(thrown)?.exception,
    ),

  TryFailureStatus: ({ payload }, session) =>
    attempt(
      session,
      () => session.machine.apply(fieldOf(payload, "act"), unit),
      (thrown) => {
        const raised = raisedBy(thrown);
        return raised && statusValue(session.library, raised.status);
      },
    ),

  TryCommands: ({ payload }, session) =>
    attempt(
      session,
      () => fieldOf(payload, "act"),
      (thrown, failed) =>
        thrown instanceof RequestRefused && failed
          ? session.library.tuple(failed.name, kindOf(thrown), thrown.message)
          : undefined,
    ),
} satisfies Record<string, Handler>;

/** Here the request holds the handler, and both it and the action give the rest of the script. */
export const catchInDaml2: Handler = ({ payload }, { machine }) =>
  new Nested(
    () => machine.apply(fieldOf(payload, "act"), unit),
    (rest) => rest,
    (thrown) => {
      const exception = raisedBy(thrown)?.exception;
      return exception && asOptional(machine.apply(fieldOf(payload, "handle"), exception));
    },
  );
