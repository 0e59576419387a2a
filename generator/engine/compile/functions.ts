// Variables, functions and calls.
import type { Message } from "../../lf/message.js";
import { builtinNumbered } from "../builtins/table.js";
import { FunctionValue, type Operand, Step } from "../code.js";
import { damaged } from "../errors.js";
import { binderName } from "../packages/schema.js";
import { Numeric } from "../values/values.js";
import type { Block, Translate } from "./block.js";
import type { Form } from "./forms.js";
import { constant, type Scope } from "./scope.js";
import type { Expression, Source } from "./source.js";

export const isLambda = ({ form }: Expression): boolean => form === "lambda" || form === "typeLambda";

/** Functions that are written one inside the other become one function of all their parameters. */
export function parametersOf(source: Source, outermost: Expression): { params: string[]; scope: Scope; body: Message } {
  let params: string[] = [];
  for (let lambda = outermost; ;) {
    const { form, body, scope } = lambda;
    const names =
      form === "lambda"
        ? body.messages(1).map((param) => source.reader.name(param, binderName))
        : source.scaleParameters(body);
    if (names.length === 0) throw damaged("a function has no parameter");
    params = params.concat(names);
    lambda = source.open(body.message(2), scope);
    if (!isLambda(lambda)) return { params, scope, body: body.message(2) };
  }
}

const lambda: Translate = (block, expression) => {
  const { params, scope, body } = parametersOf(block.source, expression);
  const code = block.lambda(params, scope, (inner, innerScope) => inner.compile(body, innerScope));
  const { isLibrary, standard } = block.source.module.package;
  // The functions that Daml Script's library makes are actions. Like updates, they run after their place has returned.
  if (isLibrary && !standard) return (frame, machine) => new FunctionValue(code, frame, undefined, machine.location);
  return (frame) => new FunctionValue(code, frame);
};

/** An expression, or the scale that Daml-LF 1 passes as a type. */
type Argument = Expression | Operand;

/** Daml-LF 2 passes a scale as a Numeric that has it, and one set of builtins serves both. */
const witnessOf = (scale: number): Numeric => new Numeric(10n ** BigInt(scale), scale);

function spineOf(block: Block, application: Expression): { head: Expression; args: Argument[] } {
  const { source } = block;
  const groups: Argument[][] = [];
  let head = application;
  while (head.form === "application" || head.form === "typeApplication") {
    const { body, scope } = head;
    groups.push(
      head.form === "application"
        ? body.messages(2).map((argument) => source.open(argument, scope))
        : source
            .scaleArguments(body, scope)
            .map((scale) => (typeof scale === "number" ? constant(witnessOf(scale)) : block.read(scale))),
    );
    head = source.open(body.message(1), scope);
  }
  return { head, args: groups.reverse().flat() };
}

const inertForms: readonly Form[] = ["variable", "literal", "constant", "lambda", "nil", "none", "enum"];

const application: Translate = (block, expression) => {
  const { head, args } = spineOf(block, expression);
  const { scope } = head;
  const compile = (argument: Argument): Operand =>
    typeof argument === "function" ? argument : block.compileOpened(argument);
  const builtin =
    head.form === "builtin" ? builtinNumbered(block.reader.major, head.holder.number(head.field)) : undefined;
  if (builtin && builtin.arity === args.length) return block.emit(builtin.stepFor(block.inOrder(args, compile)), scope);
  if (block.reader.major === 2) {
    const operands = block.inOrder(args, compile);
    return block.call(block.compileOpened(head), operands, scope);
  }

  // Daml-LF 1 gives a function each argument before it evaluates the next.
  let callee = block.compileOpened(head);
  let operands: Operand[] = [];
  for (const argument of args) {
    if (operands.length > 0 && typeof argument !== "function" && !inertForms.includes(argument.form)) {
      callee = block.call(callee, operands, scope);
      operands = [];
    }
    operands.push(compile(argument));
  }
  return block.call(callee, operands, scope);
};

const value: Translate = (block, { body, scope }) => {
  const definition = block.store.value(block.reader.valueReference(body));
  const known = definition.known();
  if (known !== undefined) return constant(known);
  const step = Step.start(function* (_, machine) {
    const forced = yield* definition.force(machine);
    step.settle(forced);
    return forced;
  });
  return block.emit(step, scope);
};

/** A chain of any length is a loop here. */
const bindings: Translate = (block, expression) => {
  while (expression.form === "let") {
    let { scope } = expression;
    for (const binding of expression.body.messages(1))
      scope = block.bind(
        block.reader.name(binding.message(1), binderName),
        block.compile(binding.message(2), scope),
        scope,
      );
    expression = block.source.open(expression.body.message(2), scope);
  }
  return block.compileOpened(expression);
};

export const functionForms: Partial<Record<Form, Translate>> = {
  plainVariable: (block, { holder, field, scope }) => block.variable(holder.string(field) ?? "", scope),
  variable: (block, { holder, field, scope }) => block.variable(block.reader.text(holder.number(field)), scope),
  builtin: (block, { holder, field }) => constant(builtinNumbered(block.reader.major, holder.number(field)).value),
  value,
  lambda,
  typeLambda: lambda,
  application,
  typeApplication: application,
  let: bindings,
};
