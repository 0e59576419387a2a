// What the compiler makes and the machine runs. It is data and closures: no text of a DAR becomes JavaScript.
import type { SourceLocation } from "./errors.js";
import type { Machine } from "./machine.js";
import type { Value } from "./values/values.js";

/** The variables of one call: first the frame in which the function was made, then its arguments, then its locals. */
export type Frame = (Value | Frame | undefined)[];

/** Works out a value without calling any Daml function, so it needs little of JavaScript's stack. */
export type Operand = (frame: Frame, machine: Machine) => Value;

/** A function and its arguments. */
export type Call = readonly [Value, ...Value[]];

/** JavaScript that calls Daml functions. It yields each call to the machine, which keeps the stack on the heap. */
export type Routine<Result = Value> = Generator<Call, Result, Value>;

type Action = "compute" | "call" | "branch" | "start";

const absent = (): never => {
  throw new Error("This step has another action.");
};

/** One class serves every action, as the machine's loop is fastest when all that it reads has one shape. */
export class Step {
  /** The result to compute, or the function to call. */
  operand: Operand = absent;
  args: readonly Operand[] = [];
  /** For a branch: the steps to run next, in the same frame. */
  choose: (frame: Frame, machine: Machine) => Step = absent;
  start: (frame: Frame, machine: Machine) => Routine = absent;
  /** Where the result goes. */
  slot = 0;
  /** Without one, the result is that of the whole block. */
  next: Step | undefined = undefined;
  /** How many expressions it stands for, which is what the limit of steps counts. */
  cost = 1;
  location: SourceLocation | undefined = undefined;

  private constructor(public action: Action) {}

  static compute(operand: Operand): Step {
    const step = new Step("compute");
    step.operand = operand;
    return step;
  }

  static call(callee: Operand, args: readonly Operand[]): Step {
    const step = new Step("call");
    step.operand = callee;
    step.args = args;
    return step;
  }

  static branch(choose: Step["choose"]): Step {
    const step = new Step("branch");
    step.choose = choose;
    return step;
  }

  static start(start: Step["start"]): Step {
    const step = new Step("start");
    step.start = start;
    return step;
  }

  /** From now on it gives this value, and does nothing else. */
  settle(value: Value): void {
    this.action = "compute";
    this.operand = () => value;
  }
}

/** The code of a function. It is compiled when it is first called. */
export class Lambda {
  /** The length of its frames. It grows as more of its branches are compiled. */
  size: number;
  body: Step | undefined = undefined;

  constructor(
    readonly arity: number,
    readonly compile: (lambda: Lambda) => Step,
  ) {
    this.size = 1 + arity;
  }
}

/** In steps. A function keeps its frame or its arguments in memory. */
export const costOfClosure = 40;

const noArguments: readonly Value[] = [];

export class FunctionValue {
  readonly kind = "function";

  constructor(
    readonly lambda: Lambda,
    readonly parent?: Frame,
    /** The arguments that it has been given so far. They are fewer than it takes. */
    readonly given = noArguments,
    /** For an update: where it was made. It runs later, when that place has left the stack. */
    readonly origin?: SourceLocation,
  ) {}
}

const argumentsIn = (frame: Frame): Value[] => frame.slice(1) as Value[];

/** A Daml function that JavaScript works out. */
export const hostFunction = (arity: number, run: (...args: Value[]) => Value): FunctionValue =>
  new FunctionValue(new Lambda(arity, () => Step.compute((frame) => run(...argumentsIn(frame)))));

/** The same, for one that calls other Daml functions. */
export const routineFunction = (arity: number, start: (machine: Machine, ...args: Value[]) => Routine): FunctionValue =>
  new FunctionValue(new Lambda(arity, () => Step.start((frame, machine) => start(machine, ...argumentsIn(frame)))));
