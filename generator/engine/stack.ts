// The machine's stack.
import type { Frame, Routine, Step } from "./code.js";
import { EngineError, type SourceLocation } from "./errors.js";

/** Endless recursion would otherwise fill the memory before it reached the limit of steps. */
export const depthLimit = 5_000_000;

/** What waits for a value: a step, or a routine. */
export class Continuation {
  readonly depth: number;

  constructor(
    readonly below: Continuation | undefined,
    readonly location: SourceLocation | undefined,
    readonly step: Step | undefined,
    /** How many of the step's arguments have been used. The value is applied to the others. */
    readonly position: number,
    readonly frame: Frame,
    readonly routine: Routine | undefined,
  ) {
    this.depth = below === undefined ? 1 : below.depth + 1;
    if (this.depth > depthLimit) throw tooDeep();
  }
}

function tooDeep(): EngineError {
  const limit = depthLimit.toLocaleString("en-US");
  return new EngineError(
    "limit",
    `The evaluation passed its limit of ${limit} nested calls. It may recurse endlessly.`,
  );
}

/** An exception may be thrown and caught at each level of a deep recursion, so only the top is looked at. */
const [mostVisited, mostShown] = [2000, 50];

/** Innermost first, and each place once. */
export function locationsIn(current: SourceLocation | undefined, stack: Continuation | undefined): SourceLocation[] {
  const locations = new Set([current]);
  for (let visited = 0, top = stack; top && visited < mostVisited; visited++, top = top.below)
    locations.add(top.location);
  return [...locations].filter((location) => location !== undefined).slice(0, mostShown);
}

/** Lets each routine run its `finally` blocks, and gives the failure back. */
export function abandon<Failure>(stack: Continuation | undefined, failure: Failure): Failure {
  for (let top = stack; top; top = top.below) top.routine?.return(false);
  return failure;
}
