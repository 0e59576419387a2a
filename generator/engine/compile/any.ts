// The forms that keep a type while the code runs: Any, exceptions and type representations.
import { noteLocations } from "../errors.js";
import { Thrown } from "../exceptions.js";
import { compareTypes } from "../packages/types.js";
import { asAny } from "../values/expect.js";
import { AnyValue, none, Some, TypeRep } from "../values/values.js";
import type { Translate } from "./block.js";
import type { Form } from "./forms.js";
import { constant } from "./scope.js";

const toAny: Translate = (block, { body, scope }) => {
  const type = block.source.closedType(body.message(1));
  const operand = block.compile(body.message(2), scope);
  return (frame, machine) => new AnyValue(type, operand(frame, machine));
};

/** A script hands its exception to the runner later, when the place that made it has left the stack. */
const toAnyException: Translate = (block, expression) => {
  const operand = toAny(block, expression);
  return block.compute((frame, machine) => {
    const exception = asAny(operand(frame, machine));
    return noteLocations(exception, () => (machine.location ? [machine.location] : []));
  }, expression.scope);
};

const fromAny: Translate = (block, { body, scope }) => {
  const type = block.source.closedType(body.message(1));
  const operand = block.compile(body.message(2), scope);
  return (frame, machine) => {
    const any = asAny(operand(frame, machine));
    return compareTypes(any.type, type) === 0 ? new Some(any.value) : none;
  };
};

export const anyForms: Partial<Record<Form, Translate>> = {
  toAny,
  fromAny,
  toAnyException,
  fromAnyException: fromAny,
  typeRep: (block, { body }) => constant(new TypeRep(block.source.closedType(body))),
  throw(block, { body, scope }) {
    const type = block.source.closedType(body.message(2));
    const operand = block.compile(body.message(3), scope);
    return block.compute((frame, machine) => {
      throw new Thrown(new AnyValue(type, operand(frame, machine)));
    }, scope);
  },
};
