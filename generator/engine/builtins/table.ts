// Each builtin, as a step for a call that has all its arguments, and as a value for any other use.
import { FunctionValue, Lambda, type Operand, Step } from "../code.js";
import { constant, slotAt } from "../compile/scope.js";
import { unsupported } from "../errors.js";
import { Thrown } from "../exceptions.js";
import type { Machine } from "../machine.js";
import { arithmeticErrors } from "../packages/standard-records.js";
import { typeOf } from "../packages/types.js";
import { showValue } from "../values/show.js";
import { AnyValue, RecordValue, unit, type Value } from "../values/values.js";
import { bigNumberBuiltins } from "./big-numbers.js";
import { collectionBuiltins, foldRightInLf1 } from "./collections.js";
import { cryptoBuiltins } from "./crypto.js";
import { failureBuiltins } from "./failures.js";
import { builtinNames } from "./names.js";
import { numberBuiltins } from "./numbers.js";
import type { Primitive, Primitives } from "./primitive.js";
import { textBuiltins } from "./text.js";

export interface Builtin {
  readonly arity: number;
  readonly value: Value;
  stepFor(args: readonly Operand[]): Step;
}

const primitives: Primitives = {
  ...numberBuiltins,
  ...bigNumberBuiltins,
  ...textBuiltins,
  ...cryptoBuiltins,
  ...collectionBuiltins,
  ...failureBuiltins,
};

/** How many scales each builtin of Daml-LF 1 takes as types. A legacy one takes the last of them as its witness. */
// prettier-ignore
const scaleCounts: Readonly<Record<string, number>> = {
  ADD_NUMERIC: 1, SUB_NUMERIC: 1, MUL_NUMERIC: 3, DIV_NUMERIC: 3, ROUND_NUMERIC: 1, CAST_NUMERIC: 2, SHIFT_NUMERIC: 2,
  INT64_TO_NUMERIC: 1, NUMERIC_TO_INT64: 1, NUMERIC_TO_TEXT: 1, TEXT_TO_NUMERIC: 1, BIGNUMERIC_TO_NUMERIC: 1,
  NUMERIC_TO_BIGNUMERIC: 1,
};

function failArithmetic(machine: Machine, major: 1 | 2, name: string, args: readonly Value[]): never {
  const type = machine.store.dataType(arithmeticErrors[major]);
  const message = `ArithmeticError while evaluating (${[name, ...args.map((arg) => showValue(arg))].join(" ")}).`;
  throw new Thrown(new AnyValue(typeOf(type), new RecordValue(type, [message])));
}

const unused = constant(unit);

function stepOf(primitive: Primitive, args: readonly Operand[], major: 1 | 2, name: string): Step {
  const [first, second = unused, third = unused, fourth = unused] = args;
  if ("value" in primitive) return Step.compute(constant(primitive.value));
  if ("start" in primitive) {
    const { start } = primitive;
    return Step.start((frame, machine) =>
      start(machine, first(frame, machine), second(frame, machine), third(frame, machine), unit),
    );
  }
  const { run } = primitive;
  const fail: Operand = (frame, machine) =>
    failArithmetic(
      machine,
      major,
      name,
      args.map((arg) => arg(frame, machine)),
    );
  return Step.compute(
    args.length <= 2
      ? (frame, machine) =>
          run(machine, first(frame, machine), second(frame, machine), unit, unit) ?? fail(frame, machine)
      : (frame, machine) =>
          run(machine, first(frame, machine), second(frame, machine), third(frame, machine), fourth(frame, machine)) ??
          fail(frame, machine),
  );
}

function builtinNamed(major: 1 | 2, schemaName: string): Builtin {
  const name = schemaName.replace(/_LEGACY$/, "");
  const primitive = major === 1 && name === "FOLDR" ? foldRightInLf1 : primitives[name];
  if (!primitive) throw unsupported(`the builtin ${schemaName}`);
  const skipped = major === 1 ? (scaleCounts[name] ?? 0) - Number(name !== schemaName) : 0;
  const stepFor = (args: readonly Operand[]): Step => stepOf(primitive, args.slice(skipped), major, name);
  if ("value" in primitive) return { arity: 0, value: primitive.value, stepFor };
  const arity = skipped + ("run" in primitive ? primitive.run : primitive.start).length - 1;
  const params = Array.from({ length: arity }, (_, index) => slotAt(0, 1 + index));
  return { arity, value: new FunctionValue(new Lambda(arity, () => stepFor(params))), stepFor };
}

const known = { 1: new Map<number, Builtin>(), 2: new Map<number, Builtin>() };

export function builtinNumbered(major: 1 | 2, number: number): Builtin {
  let builtin = known[major].get(number);
  if (!builtin)
    known[major].set(number, (builtin = builtinNamed(major, builtinNames[major][number] ?? `number ${number}`)));
  return builtin;
}
