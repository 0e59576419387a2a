// Failing, and tracing.
import { DamlError, illTyped } from "../errors.js";
import { exceptionMessage } from "../exceptions.js";
import { asAny, asInt64, asMap, asText } from "../values/expect.js";
import { type Primitives, pure } from "./primitive.js";
import { wholeText } from "./text.js";

/** Whoever listens keeps each message, so an endless loop must not get to trace many millions. */
const costOfTrace = 500;

export const failureBuiltins: Primitives = {
  ANY_EXCEPTION_MESSAGE: { start: (machine, exception) => exceptionMessage(machine, asAny(exception)) },
  ...pure({
    TRACE(machine, message, value) {
      machine.spend(costOfTrace);
      machine.options.onTrace?.(wholeText(machine, message), machine.location);
      return value;
    },
    ERROR(_, text) {
      const message = asText(text);
      throw new DamlError({ kind: "userError", message }, `User abort: ${message}`);
    },
    FAIL_WITH_STATUS(_, id, failureCategory, text, metadata) {
      const [errorId, category, message] = [asText(id), Number(asInt64(failureCategory)), asText(text)];
      if (category !== 8 && category !== 9) throw illTyped(`${category} is no failure category`);
      const entries = asMap(metadata).entries();
      const meta = Object.fromEntries(entries.map((entry) => entry.map(asText)));
      const summary = `User failure: ${errorId} (error category ${category}): ${message}`;
      throw new DamlError({ kind: "status", errorId, category, message, meta }, summary);
    },
  }),
};
