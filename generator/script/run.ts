// A script is a chain of requests. The runner answers each, and the script's continuation gives the next.
import { Failure } from "../diagnostics/diagnostics.js";
import { EngineError } from "../engine/errors.js";
import type { PackageStore } from "../engine/packages/store.js";
import { asVariant } from "../engine/values/expect.js";
import type { Value } from "../engine/values/values.js";
import { Rejection } from "../runtime/memory/rejection.js";
import { Raised, RequestRefused } from "./errors.js";
import { startOf } from "./requests/exceptions.js";
import { handlerOf } from "./requests/handlers.js";
import { Nested, readRequest, type Request, unwrapped } from "./requests/request.js";
import type { Script } from "./scripts.js";
import { type RunOptions, Session } from "./session.js";

export interface ScriptFailure {
  readonly error: Error;
  /** Absent where the script's own code failed between two requests. */
  readonly request: Request | undefined;
}

export interface ScriptRun extends Pick<Session, "store" | "script" | "state" | "steps"> {
  readonly session: Session;
  readonly value?: Value;
  readonly failure?: ScriptFailure;
}

/** Any other error is a fault of ours, and no verdict on the script. */
const verdicts = [Rejection, Raised, RequestRefused, EngineError, Failure];

/** The open `try` blocks are in a list, so that no nesting of them can overflow JavaScript's stack. */
function interpret(session: Session, input: Value | undefined): Pick<ScriptRun, "value" | "failure"> {
  const { machine, script } = session;
  const open: { request: Request; nested: Nested }[] = [];
  let answering: Request | undefined;

  const resume = ({ continuation }: Request, answer: Value): Value =>
    continuation === undefined ? answer : machine.apply(continuation, answer);

  const recover = (error: unknown, failed: Request | undefined) => (): Value => {
    const { request, nested } = open.pop()!;
    answering = failed;
    const answer = nested.onFailure(error, failed);
    if (answer === undefined) throw error;
    answering = undefined;
    return resume(request, answer);
  };

  let next = (): Value =>
    startOf(machine.apply(machine.evaluate(script.definition), ...(input === undefined ? [] : [input])), session);
  for (;;) {
    try {
      const { name, value } = asVariant(next());
      if (name === "Pure") {
        const [result, around] = [unwrapped(value), open.pop()];
        if (!around) return { value: result };
        next = () => resume(around.request, around.nested.onResult(result));
        continue;
      }
      const request = (answering = readRequest(value));
      const answer = handlerOf(request)(request, session);
      answering = undefined;
      if (answer instanceof Nested) open.push({ request, nested: answer });
      if (typeof answer === "function") next = answer;
      else next = answer instanceof Nested ? answer.start : () => resume(request, answer);
    } catch (error) {
      if (!verdicts.some((kind) => error instanceof kind)) throw error;
      if (open.length === 0) return { failure: { error: error as Error, request: answering } };
      next = recover(error, answering);
    }
  }
}

/** A failure of the script is part of the result, and is not thrown. */
export function runScript(
  store: PackageStore,
  script: Script,
  options: RunOptions & { input?: Value } = {},
): ScriptRun {
  const session = new Session(store, script, options);
  return { store, script, session, state: session.state, steps: session.steps, ...interpret(session, options.input) };
}
