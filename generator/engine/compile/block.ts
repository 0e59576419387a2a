// Turns expressions into a chain of steps. Whatever can fail or call becomes a step, so steps fix the order of evaluation.
import type { Message } from "../../lf/message.js";
import { costOfClosure, Lambda, type Operand, Step } from "../code.js";
import { illTyped } from "../errors.js";
import type { Reader } from "../packages/reader.js";
import type { PackageStore } from "../packages/store.js";
import type { Form } from "./forms.js";
import { type Scope, slotAt, type Variable } from "./scope.js";
import type { Expression, Source } from "./source.js";

/** Adds an expression's steps to a block, and gives the operand that has its value once those have run. */
export type Translate = (block: Block, expression: Expression) => Operand;

type Body = (block: Block, scope: Scope) => Operand;

/** What lies deeper is compiled when it is reached, so neither compiling nor an operand can overflow the stack. */
const maxDepth = 100;

/** What takes memory costs about a step for each three bytes, so an endless loop meets the limit before memory ends. */
// prettier-ignore
const costs: Partial<Record<Form, number>> = {
  some: 8, cons: 12, variant: 12, toAny: 12, record: 20, struct: 20, recordUpdate: 30, structUpdate: 30,
  lambda: costOfClosure, update: costOfClosure,
};

export class Block {
  readonly reader: Reader;
  readonly store: PackageStore;
  private first: Step | undefined;
  private last: Step | undefined;
  private resultOfLast: Operand | undefined;
  /** The expressions that no step has been charged with yet. */
  private cost = 0;
  private depth = 0;

  constructor(
    readonly source: Source,
    private readonly translate: Translate,
    /** The function whose frame it runs in. */
    private readonly owner: Lambda,
    /** How many functions enclose it. */
    readonly level: number,
  ) {
    ({ reader: this.reader, store: this.store } = source);
  }

  compile(message: Message, scope: Scope): Operand {
    return this.compileOpened(this.source.open(message, scope));
  }

  compileOpened(expression: Expression): Operand {
    const { scope } = expression;
    if (this.depth >= maxDepth)
      return this.emit(Step.branch(this.later(scope, (rest) => rest.compileOpened(expression))), scope);
    this.cost += costs[expression.form] ?? 1;
    this.depth++;
    const operand = this.translate(this, expression);
    this.depth--;
    return operand;
  }

  /** Compiles the arguments of a builtin or a constructor. Canton evaluates those of Daml-LF 2 from right to left. */
  inOrder<Item>(items: readonly Item[], compile: (item: Item) => Operand): Operand[] {
    return this.reader.major === 1 ? items.map(compile) : items.toReversed().map(compile).reverse();
  }

  compileAll(messages: readonly Message[], scope: Scope): Operand[] {
    return this.inOrder(messages, (message) => this.compile(message, scope));
  }

  /** Gives the first of them. A closure may still see a slot, so none is used twice. */
  newSlots(count: number): number {
    return (this.owner.size += count) - count;
  }

  emit(step: Step, { location }: Scope): Operand {
    step.slot = this.newSlots(1);
    step.location = location;
    step.cost = Math.max(this.cost, 1);
    this.cost = 0;
    if (this.last) this.last.next = step;
    else this.first = step;
    this.last = step;
    return (this.resultOfLast = slotAt(0, step.slot));
  }

  /** Works an operand out at this point, as one that can fail must be. */
  compute(operand: Operand, scope: Scope): Operand {
    return operand === this.resultOfLast ? operand : this.emit(Step.compute(operand), scope);
  }

  call(callee: Operand, args: readonly Operand[], scope: Scope): Operand {
    return this.emit(Step.call(callee, args), scope);
  }

  bind(name: string, operand: Operand, scope: Scope): Scope {
    this.compute(operand, scope);
    return scope.with(name, this.level, this.last!.slot);
  }

  read({ level, slot }: Variable): Operand {
    return slotAt(this.level - level, slot);
  }

  variable(name: string, scope: Scope): Operand {
    const variable = scope.find(name);
    if (!variable) throw illTyped(`the variable ${name} is not in scope`);
    return this.read(variable);
  }

  /** Steps for the same frame, compiled when they are first needed. */
  later(scope: Scope, body: Body): () => Step {
    const { source, translate, owner, level } = this;
    let first: Step | undefined;
    return () => (first ??= new Block(source, translate, owner, level).finish(body, scope));
  }

  /** The code of a function that is made in this block's frame. */
  lambda(params: readonly string[], scope: Scope, body: Body): Lambda {
    return lambdaOf(this.source, this.translate, this.level + 1, params, scope, body);
  }

  finish(body: Body, scope: Scope): Step {
    this.compute(body(this, scope), scope);
    const last = this.last!;
    last.cost += this.cost;
    // The last step's result is returned, so its slot is free.
    if (last.slot === this.owner.size - 1) this.owner.size--;
    return this.first!;
  }
}

export function lambdaOf(
  source: Source,
  translate: Translate,
  level: number,
  params: readonly string[],
  scope: Scope,
  body: Body,
): Lambda {
  return new Lambda(params.length, (lambda) => {
    const inner = params.reduce((outer, name, index) => outer.with(name, level, 1 + index), scope);
    return new Block(source, translate, lambda, level).finish(body, inner);
  });
}
