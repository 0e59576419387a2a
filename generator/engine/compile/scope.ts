// Where each variable lives, and how code reaches it.
import type { Frame, Operand } from "../code.js";
import type { SourceLocation } from "../errors.js";
import type { Value } from "../values/values.js";

export interface Variable {
  readonly name: string;
  /** How many functions enclose it. */
  readonly level: number;
  readonly slot: number;
  readonly outer: Variable | undefined;
}

/** What surrounds an expression. */
export class Scope {
  constructor(
    private readonly innermost: Variable | undefined,
    readonly location: SourceLocation | undefined,
    /** The index of the innermost interned expression. */
    readonly interned = Infinity,
  ) {}

  with(name: string, level: number, slot: number): Scope {
    return new Scope({ name, level, slot, outer: this.innermost }, this.location, this.interned);
  }

  at(location: SourceLocation | undefined): Scope {
    return location ? new Scope(this.innermost, location, this.interned) : this;
  }

  inInterned(index: number): Scope {
    return new Scope(this.innermost, this.location, index);
  }

  find(name: string): Variable | undefined {
    let variable = this.innermost;
    while (variable && variable.name !== name) variable = variable.outer;
    return variable;
  }
}

export const constant =
  (value: Value): Operand =>
  () =>
    value;

/** Reads a slot of the frame that is `hops` functions further out. */
export function slotAt(hops: number, slot: number): Operand {
  if (hops === 0) return (frame) => frame[slot] as Value;
  if (hops === 1) return (frame) => (frame[0] as Frame)[slot] as Value;
  return (frame) => {
    let outer = frame;
    for (let hop = 0; hop < hops; hop++) outer = outer[0] as Frame;
    return outer[slot] as Value;
  };
}
