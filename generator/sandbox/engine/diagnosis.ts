// What the sandbox knows of a refusal beyond what a node would answer.
import { Failure } from "../../diagnostics/diagnostics.js";
import { EngineError, locationsOf, type SourceLocation } from "../../engine/errors.js";
import type { Draft } from "../../runtime/memory/draft.js";
import { Rejection } from "../../runtime/memory/rejection.js";

export interface Diagnosis {
  /** The Daml stack, innermost first. */
  readonly locations: readonly SourceLocation[];
  /** The partial transaction. */
  readonly draft: Draft;
}

const diagnoses = new WeakMap<Rejection, Diagnosis>();

/** A request that was refused before any code ran has none. */
export const diagnosisOf = (rejection: Rejection): Diagnosis | undefined => diagnoses.get(rejection);

/** No node has these codes, so none can be taken for the model's own verdict. */
const codes = { unsupported: "SANDBOX_UNSUPPORTED", damaged: "SANDBOX_DAMAGED_DAR", limit: "SANDBOX_STEP_LIMIT" };

function rejectionFor(thrown: unknown): Rejection | undefined {
  if (thrown instanceof EngineError) return new Rejection(codes[thrown.kind], 9, thrown.message);
  // Packages are decoded on first use, so damage can show at any request.
  if (thrown instanceof Failure) return new Rejection(codes.damaged, 9, thrown.message);
  return thrown instanceof Rejection ? thrown : undefined;
}

/** Runs something of the engine's. If the engine cannot go on, that is a refusal too, as nothing has committed. */
export function diagnosing<Result>(work: () => Result, draft?: Draft): Result {
  try {
    return work();
  } catch (thrown) {
    const rejection = rejectionFor(thrown);
    if (rejection && draft) diagnoses.set(rejection, { locations: locationsOf(thrown), draft });
    throw rejection ?? thrown;
  }
}
