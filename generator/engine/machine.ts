// Runs compiled Daml-LF. Its stack is a linked list on the heap, so Daml's recursion takes none of JavaScript's.
import { Failure } from "../diagnostics/diagnostics.js";
import { type Call, type Frame, FunctionValue, type Routine, type Step } from "./code.js";
import { damaged, EngineError, noteLocations, type SourceLocation } from "./errors.js";
import { calling, Thrown, uncatchable } from "./exceptions.js";
import type { Transaction } from "./ledger/transaction.js";
import type { ValueDefinition } from "./packages/definitions.js";
import type { PackageStore } from "./packages/store.js";
import { abandon, Continuation, locationsIn } from "./stack.js";
import { compareValues } from "./values/compare.js";
import { asFunction } from "./values/expect.js";
import type { Order } from "./values/map.js";
import { unit, type Value } from "./values/values.js";

/** A step is about one expression of Daml-LF. */
export const defaultStepLimit = 250_000_000;

export interface MachineOptions {
  /** For all that this machine runs. */
  readonly stepLimit?: number | undefined;
  /** Hears of each `debug` and `trace`. */
  onTrace?(message: string, location: SourceLocation | undefined): void;
}

export class Machine {
  steps = 0;
  /** The innermost place in the model's own code. It stays while the standard library works for that place. */
  location: SourceLocation | undefined = undefined;
  /** The last place in the model's own code that ran, even if it has returned. */
  lastLocation: SourceLocation | undefined = undefined;
  /** What updates act on, while commands run. */
  transaction: Transaction | undefined = undefined;
  /** Daml's order of values. It counts its steps. */
  readonly order: Order = (left, right) => compareValues(left, right, this);
  private readonly stepLimit: number;

  constructor(
    readonly store: PackageStore,
    readonly options: MachineOptions = {},
  ) {
    this.stepLimit = options.stepLimit ?? defaultStepLimit;
  }

  spend(steps: number): void {
    if ((this.steps += steps) <= this.stepLimit) return;
    const limit = this.stepLimit.toLocaleString("en-US");
    throw new EngineError("limit", `The evaluation passed its limit of ${limit} steps. It may be in an endless loop.`);
  }

  evaluate(definition: ValueDefinition): Value {
    return definition.value ?? this.run(definition.force(this));
  }

  apply(callee: Value, ...args: Value[]): Value {
    return args.length === 0 ? callee : this.run(calling(callee, ...args));
  }

  /** An exception that nothing catches comes out as a `DamlError`. */
  run<Result>(routine: Routine<Result>): Result {
    const { location } = this;
    try {
      return this.loop(uncatchable(this, routine) as Routine) as Result;
    } finally {
      this.location = location;
    }
  }

  /** The state is in local variables, which V8 keeps in registers. That is why this is one function. */
  private loop(first: Routine): Value {
    let stack: Continuation | undefined = new Continuation(undefined, this.location, undefined, [], first);
    // Either there is a step to take, or `value` or `thrown` is on its way to the top of the stack.
    let step: Step | undefined;
    let frame: Frame = [];
    let value: Value = unit;
    let thrown: Thrown | undefined;

    for (;;) {
      try {
        for (;;) {
          let callee: FunctionValue;
          /** Its first item is not an argument, so that it can become the callee's frame. */
          let call: Frame;

          if (step !== undefined) {
            const { action, next }: Step = step;
            if (step.location !== undefined) this.location = this.lastLocation = step.location;
            this.spend(step.cost);
            if (action === "compute") {
              value = step.operand(frame, this);
              if (next !== undefined) frame[step.slot] = value;
              step = next;
              continue;
            }
            if (next !== undefined) stack = new Continuation(stack, this.location, step, frame, undefined);
            if (action === "branch") {
              step = step.choose(frame, this);
              continue;
            }
            if (action === "start") {
              stack = new Continuation(stack, this.location, undefined, frame, step.start(frame, this));
              step = undefined;
              continue;
            }
            const { args } = step;
            callee = asFunction(step.operand(frame, this));
            const { lambda } = callee;
            if (lambda.body !== undefined && lambda.arity === args.length && callee.given.length === 0) {
              // Most calls give a function just the arguments that it takes.
              const inner: Frame = new Array(lambda.size);
              inner[0] = callee.parent;
              for (let index = 0; index < args.length; index++) inner[index + 1] = args[index](frame, this);
              if (callee.origin !== undefined) this.location = callee.origin;
              frame = inner;
              step = lambda.body;
              continue;
            }
            call = new Array(1 + args.length);
            for (let index = 0; index < args.length; index++) call[index + 1] = args[index](frame, this);
          } else {
            if (stack === undefined) return value;
            const top: Continuation = stack;
            stack = top.below;
            this.location = top.location;
            if (top.routine !== undefined) {
              const exception = thrown;
              thrown = undefined;
              const outcome: IteratorResult<Call, Value> = exception
                ? top.routine.throw(exception)
                : top.routine.next(value);
              if (outcome.done) {
                value = outcome.value;
                continue;
              }
              stack = top;
              callee = asFunction(outcome.value[0]);
              call = outcome.value as unknown as Frame;
            } else if (thrown !== undefined) {
              continue;
            } else if (top.step !== undefined) {
              frame = top.frame;
              frame[top.step.slot] = value;
              step = top.step.next;
              continue;
            } else {
              callee = asFunction(value);
              call = top.frame;
            }
          }

          const { lambda, parent, given } = callee;
          const taken = lambda.arity - given.length;
          if (call.length <= taken) {
            value = new FunctionValue(lambda, parent, given.concat(call.slice(1) as Value[]));
            step = undefined;
            continue;
          }
          if (call.length > 1 + taken)
            stack = new Continuation(stack, this.location, undefined, call.slice(taken), undefined);
          if (callee.origin !== undefined) this.location = callee.origin;
          step = lambda.body ??= lambda.compile(lambda);
          frame = new Array(lambda.size);
          frame[0] = parent;
          for (let index = 0; index < given.length; index++) frame[1 + index] = given[index];
          for (let index = 1; index <= taken; index++) frame[given.length + index] = call[index];
        }
      } catch (caught) {
        const failure = caught instanceof Failure ? damaged(caught.message) : (caught as object);
        noteLocations(failure, locationsIn.bind(undefined, this.location, stack));
        if (!(failure instanceof Thrown)) throw abandon(stack, failure);
        thrown = failure;
        step = undefined;
      }
    }
  }
}
