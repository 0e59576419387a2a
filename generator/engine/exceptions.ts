// Daml's exceptions, which `try` can catch.
import type { Call, Routine } from "./code.js";
import { DamlError, errorIdOf, illTyped, locationsOf, noteLocations } from "./errors.js";
import type { Machine } from "./machine.js";
import { isArithmeticError } from "./packages/standard-records.js";
import { qualifiedName } from "./packages/types.js";
import { asRecord, asText, fieldOf } from "./values/expect.js";
import { type AnyValue, unit } from "./values/values.js";

/** An exception on its way to a handler. It is no Error, as JavaScript's stack would cost time and say nothing. */
export class Thrown {
  constructor(readonly exception: AnyValue) {}
}

export function* exceptionMessage(machine: Machine, { value }: AnyValue): Routine<string> {
  const { type } = asRecord(value);
  // The engine throws this one itself, even where no package defines it.
  if (isArithmeticError(type)) return asText(fieldOf(value, "message"));
  const message = machine.store.module(type).exceptions.get(type.name)?.message;
  if (!message) throw illTyped(`${qualifiedName(type)} is no exception`);
  return asText(yield [message, unit, value]);
}

/** What Canton answers when nothing catches an exception. */
export function* unhandled(machine: Machine, thrown: Thrown): Routine<DamlError> {
  const { exception } = thrown;
  let message: string;
  try {
    message = yield* exceptionMessage(machine, exception);
  } catch (inner) {
    if (!(inner instanceof Thrown)) throw inner;
    const name = qualifiedName(asRecord(inner.exception.value).type);
    message = `<Failed to calculate message as ${name} was thrown during conversion>`;
  }
  const summary = `User failure: ${errorIdOf(exception)} (error category 9): ${message}`;
  return noteLocations(new DamlError({ kind: "exception", exception, message }, summary), () => locationsOf(thrown));
}

/** No `try` around this routine can catch what it throws. */
export function* uncatchable<Result>(machine: Machine, routine: Routine<Result>): Routine<Result> {
  try {
    return yield* routine;
  } catch (thrown) {
    throw thrown instanceof Thrown ? yield* unhandled(machine, thrown) : thrown;
  }
}

export function* calling(...call: Call): Routine {
  return yield call;
}
