// One run of the machine. Its stack is a linked list on the heap, so Daml's recursion takes none of JavaScript's.
import { Failure } from "../diagnostics/diagnostics.js";
import { type Call, costOfClosure, type Frame, FunctionValue, type Operand, type Routine, Step } from "./code.js";
import { damaged, noteLocations } from "./errors.js";
import { Thrown } from "./exceptions.js";
import type { Machine } from "./machine.js";
import { abandon, Continuation, locationsIn } from "./stack.js";
import { asFunction } from "./values/expect.js";
import { unit, type Value } from "./values/values.js";

const callSteps: Step[] = [];

/** The step that makes a routine's call, with the call itself as its frame. */
function stepFor({ length }: Call): Step {
  if (callSteps[length]) return callSteps[length];
  const [callee, ...args] = Array.from(
    { length },
    (_, slot): Operand =>
      (call) =>
        call[slot] as Value,
  );
  return (callSteps[length] = Step.call(callee, args));
}

/** Each method gives the next step to take, or none if `value` is on its way to the top of the stack. */
export class Evaluation {
  private stack: Continuation | undefined = undefined;
  private frame: Frame = [];
  private value: Value = unit;

  constructor(private readonly machine: Machine) {}

  run(routine: Routine): Value {
    this.push(undefined, 0, routine);
    let thrown: Thrown | undefined;
    for (;;) {
      try {
        return this.loop(thrown && this.unwind(thrown));
      } catch (caught) {
        const failure = caught instanceof Failure ? damaged(caught.message) : (caught as object);
        noteLocations(failure, () => locationsIn(this.machine.location, this.stack));
        if (!(failure instanceof Thrown)) throw abandon(this.stack, failure);
        thrown = failure;
      }
    }
  }

  private loop(first: Step | undefined): Value {
    for (let step = first; ; step = this.pop()) {
      while (step !== undefined) step = this.take(step);
      if (this.stack === undefined) return this.value;
    }
  }

  private take(step: Step): Step | undefined {
    const { machine, frame } = this;
    if (step.location !== undefined) machine.location = machine.lastLocation = step.location;
    machine.spend(step.cost);
    const { action } = step;
    if (action === "compute") return this.finish(step, step.operand(frame, machine));
    if (action === "call") return this.call(step, step.operand(frame, machine), 0);
    if (step.next !== undefined) this.push(step, 0, undefined);
    if (action === "branch") return step.choose(frame, machine);
    this.push(undefined, 0, step.start(frame, machine));
    return undefined;
  }

  private finish({ slot, next }: Step, result: Value): Step | undefined {
    if (next === undefined) this.value = result;
    else this.frame[slot] = result;
    return next;
  }

  /** Applies a value to a step's arguments, from the one at `position` on. A function may take fewer, or more. */
  private call(step: Step, callee: Value, position: number): Step | undefined {
    const { machine, frame } = this;
    const { args } = step;
    while (position < args.length) {
      const { lambda, parent, given, origin } = asFunction(callee);
      const { arity } = lambda;
      if (given.length + args.length - position < arity)
        return this.finish(step, new FunctionValue(lambda, parent, this.gather(given, args, position)));

      const body = (lambda.body ??= lambda.compile(lambda));
      const inner: Frame = new Array(lambda.size);
      inner[0] = parent;
      for (let index = 0; index < arity; index++)
        inner[1 + index] = index < given.length ? given[index] : args[position++](frame, machine);

      // Most methods of type classes are one step of the library. Those need no place on the stack.
      const isLeaf = body.action === "compute" && body.next === undefined;
      if (isLeaf && body.location === undefined && origin === undefined) {
        machine.spend(body.cost);
        callee = body.operand(inner, machine);
        continue;
      }
      if (position < args.length || step.next !== undefined) this.push(step, position, undefined);
      if (origin !== undefined) machine.location = origin;
      this.frame = inner;
      return body;
    }
    return this.finish(step, callee);
  }

  private gather(given: readonly Value[], args: readonly Operand[], position: number): Value[] {
    this.machine.spend(costOfClosure);
    return given.concat(args.slice(position).map((operand) => operand(this.frame, this.machine)));
  }

  private push(step: Step | undefined, position: number, routine: Routine | undefined): void {
    this.stack = new Continuation(this.stack, this.machine.location, step, position, this.frame, routine);
  }

  private pop(): Step | undefined {
    const top = this.stack!;
    this.stack = top.below;
    this.machine.location = top.location;
    if (top.step === undefined) return this.resume(top, undefined);
    this.frame = top.frame;
    return this.call(top.step, this.value, top.position);
  }

  /** Only a routine can catch an exception, and one lies at the bottom of each stack. */
  private unwind(thrown: Thrown): Step | undefined {
    let top = this.stack!;
    while (top.routine === undefined) top = top.below!;
    this.stack = top.below;
    this.machine.location = top.location;
    return this.resume(top, thrown);
  }

  private resume(top: Continuation, thrown: Thrown | undefined): Step | undefined {
    const outcome = thrown ? top.routine!.throw(thrown) : top.routine!.next(this.value);
    if (outcome.done) {
      this.value = outcome.value;
      return undefined;
    }
    this.stack = top;
    this.frame = outcome.value as unknown as Frame;
    return stepFor(outcome.value);
  }
}
