// From the run of a script to its results.
import { EngineError, locationsOf } from "../../engine/errors.js";
import { toJson } from "../../engine/values/to-json.js";
import { timeText } from "../../runtime/memory/clock.js";
import { Rejection } from "../../runtime/memory/rejection.js";
import { SubmissionFailed } from "../errors.js";
import { placeOf } from "../places.js";
import { placesOf } from "../requests/request.js";
import type { ScriptFailure, ScriptRun } from "../run.js";
import { unitOf } from "../scripts.js";
import type { Step } from "../session.js";
import { tablesOf } from "./describe-ledger.js";
import { NodeIndex } from "./describe-nodes.js";
import { failureMessage } from "./messages.js";
import { linkedValue, partiesText } from "./show.js";
import type { FailureView, ScriptSummary, ScriptView, SourcePlace, StepView } from "./views.js";

export function summaryOf({ store, script, state, steps, session }: ScriptRun): ScriptSummary {
  return {
    name: script.name,
    package: unitOf(store.package(script.definition.packageId)),
    activeContracts: state.active.list().length,
    transactions: steps.filter(({ kind }) => kind === "commit").length,
    trace: session.trace.map(({ message, location }) => ({ message, place: location && placeOf(location, store) })),
  };
}

/** It gives nothing for a result that has no JSON, such as a function. */
export function resultJson({ store, script, value }: ScriptRun): unknown {
  try {
    return value === undefined ? undefined : toJson(store, script.resultType, value);
  } catch (thrown) {
    if (thrown instanceof EngineError || thrown instanceof Rejection) return undefined;
    throw thrown;
  }
}

function stepView(step: Step, position: number, index: NodeIndex): StepView {
  const view = { index: position, time: timeText(step.time), place: step.place, nodes: [] };
  if (step.kind === "commit") return { ...view, nodes: index.describe(position, step.transaction.nodes) };
  if (step.kind === "setTime") return { ...view, note: "The script set the time." };
  const { actAs, expectation } = step.submission;
  const refused = `A submission by ${partiesText(actAs)} failed${expectation === "failure" ? ", as it must" : ""}`;
  return { ...view, note: `${refused}: ${failureMessage(step.refusal, index)}` };
}

const isSamePlace = (left: SourcePlace, right: SourcePlace | undefined): boolean =>
  left.packageId === right?.packageId &&
  left.module === right.module &&
  left.line === right.line &&
  left.column === right.column;

function failureView({ error, request }: ScriptFailure, run: ScriptRun, index: NodeIndex): FailureView {
  const { store, script, session, state, steps } = run;
  const submission = error instanceof SubmissionFailed ? error : undefined;
  const nodes = (submission?.draft ?? session.draft)?.nodes ?? [];
  index.add(steps.length, nodes, false);

  const inCode = locationsOf(submission?.cause ?? error).map((location) => placeOf(location, store));
  const calls = request ? placesOf(request, session) : [];
  const known = [...inCode, ...(submission?.place && calls.length === 0 ? [submission.place] : calls)];
  const stack = known.filter((place, position) => !isSamePlace(place, known[position + 1]));
  const location = session.machine.lastLocation ?? script.definition.location;
  return {
    message: failureMessage(error, index),
    place: submission?.place ?? calls[0] ?? stack[0] ?? (location && placeOf(location, store)),
    stack,
    ledgerTime: timeText(state.clock.now()),
    partialTransaction: index.describe(steps.length, nodes, false),
  };
}

export function describeRun(run: ScriptRun): ScriptView {
  const { store, state, steps, value, failure } = run;
  const index = new NodeIndex(store);
  steps.forEach((step, position) => step.kind === "commit" && index.add(position, step.transaction.nodes));
  return {
    ...summaryOf(run),
    tables: tablesOf(state.contracts.values(), index.labelOf),
    steps: steps.map((step, position) => stepView(step, position, index)),
    returned: value === undefined ? undefined : linkedValue(value, index.labelOf),
    failure: failure && failureView(failure, run, index),
  };
}
