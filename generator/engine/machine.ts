// Runs compiled Daml-LF, and counts its steps.
import type { Routine } from "./code.js";
import { EngineError, type SourceLocation } from "./errors.js";
import { Evaluation } from "./evaluation.js";
import { calling, uncatchable } from "./exceptions.js";
import type { Transaction } from "./ledger/transaction.js";
import type { ValueDefinition } from "./packages/definitions.js";
import type { PackageStore } from "./packages/store.js";
import { compareValues } from "./values/compare.js";
import type { Order } from "./values/map.js";
import type { Value } from "./values/values.js";

/** A step is about one expression of Daml-LF. One that takes memory counts as several. */
export const defaultStepLimit = 500_000_000;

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
      return new Evaluation(this).run(uncatchable(this, routine) as Routine) as Result;
    } finally {
      this.location = location;
    }
  }
}
