// Building records, structs, variants, lists and Optionals, and reading their fields.
import type { Message } from "../../lf/message.js";
import type { Frame, Operand } from "../code.js";
import { illTyped } from "../errors.js";
import type { Machine } from "../machine.js";
import type { DataType } from "../packages/definitions.js";
import { binderName, type NameFields } from "../packages/schema.js";
import { qualifiedName } from "../packages/types.js";
import { listOf, rankIn } from "../values/build.js";
import { asList, asStruct, unexpected } from "../values/expect.js";
import { Cons, EnumValue, RecordValue, Some, StructValue, type Value, VariantValue } from "../values/values.js";
import type { Block, Translate } from "./block.js";
import type { Form } from "./forms.js";
import { constant } from "./scope.js";

export function dataTypeNamed(block: Block, name: Message, kind: DataType["kind"]): DataType {
  const type = block.store.dataType(block.reader.typeReference(name));
  if (type.kind !== kind) throw illTyped(`${qualifiedName(type)} is no ${kind}`);
  return type;
}

/** The type is in the first field, together with its arguments. */
const appliedType = (block: Block, body: Message, kind: DataType["kind"]): DataType =>
  dataTypeNamed(block, body.message(1).message(1), kind);

export function valuesOf(operands: readonly Operand[], frame: Frame, machine: Machine): Value[] {
  const values: Value[] = new Array(operands.length);
  for (let index = 0; index < operands.length; index++) values[index] = operands[index](frame, machine);
  return values;
}

const record: Translate = (block, { body, scope }) => {
  const type = appliedType(block, body, "record");
  const fields = body.messages(2);
  const isInOrder = fields.every((field, rank) => block.reader.name(field, binderName) === type.names[rank]);
  if (!isInOrder || fields.length !== type.names.length)
    throw illTyped(`it builds ${qualifiedName(type)} with other fields`);
  const operands = block.compileAll(
    fields.map((field) => field.message(2)),
    scope,
  );
  return (frame, machine) => new RecordValue(type, valuesOf(operands, frame, machine));
};

interface Field {
  readonly rank: number;
  /** Makes sure that a value is a record with this field at this rank. */
  holder(value: Value): RecordValue;
}

function fieldOf(block: Block, body: Message, nameFields: NameFields): Field {
  const [type, name] = [appliedType(block, body, "record"), block.reader.name(body, nameFields)];
  const rank = rankIn(type, name);
  const holder = (value: Value): RecordValue =>
    value instanceof RecordValue && (value.type === type || value.type.names[rank] === name)
      ? value
      : unexpected(`a ${qualifiedName(type)}`, value);
  return { rank, holder };
}

const recordField: Translate = (block, { body, scope }) => {
  const { rank, holder } = fieldOf(block, body, [2, 4]);
  const operand = block.compile(body.message(3), scope);
  return (frame, machine) => holder(operand(frame, machine)).fields[rank];
};

const recordUpdate: Translate = (block, { body, scope }) => {
  const { rank, holder } = fieldOf(block, body, [2, 5]);
  const [operand, replacement] = block.compileAll([body.message(3), body.message(4)], scope);
  return (frame, machine) => {
    const { type, fields } = holder(operand(frame, machine));
    return new RecordValue(type, fields.with(rank, replacement(frame, machine)));
  };
};

const struct: Translate = (block, { body, scope }) => {
  const fields = body.messages(1);
  const written = fields.map((field) => block.reader.name(field, binderName));
  const compiled = block.compileAll(
    fields.map((field) => field.message(2)),
    scope,
  );
  const byName = new Map(written.map((name, index) => [name, compiled[index]]));
  const names = [...byName.keys()].sort();
  const operands = names.map((name) => byName.get(name)!);
  return (frame, machine) => new StructValue(names, valuesOf(operands, frame, machine));
};

/** Structs have no declaration that gives a field's position, so the position in the last one seen is tried first. */
function positionOf(name: string): (struct: StructValue) => number {
  let position = 0;
  return (value) => {
    if (value.names[position] === name) return position;
    if (!value.names.includes(name)) unexpected(`the field ${name}`, value);
    return (position = value.names.indexOf(name));
  };
}

const structField: Translate = (block, { body, scope }) => {
  const positionIn = positionOf(block.reader.name(body, [1, 3]));
  const operand = block.compile(body.message(2), scope);
  return (frame, machine) => {
    const value = asStruct(operand(frame, machine));
    return value.fields[positionIn(value)];
  };
};

const structUpdate: Translate = (block, { body, scope }) => {
  const positionIn = positionOf(block.reader.name(body, [1, 4]));
  const [operand, replacement] = block.compileAll([body.message(2), body.message(3)], scope);
  return (frame, machine) => {
    const value = asStruct(operand(frame, machine));
    return new StructValue(value.names, value.fields.with(positionIn(value), replacement(frame, machine)));
  };
};

export const dataForms: Partial<Record<Form, Translate>> = {
  record,
  recordField,
  recordUpdate,
  struct,
  structField,
  structUpdate,
  variant(block, { body, scope }) {
    const type = appliedType(block, body, "variant");
    const rank = rankIn(type, block.reader.name(body, [2, 4]));
    const operand = block.compile(body.message(3), scope);
    return (frame, machine) => new VariantValue(type, rank, operand(frame, machine));
  },
  enum(block, { body }) {
    const type = dataTypeNamed(block, body.message(1), "enum");
    return constant(new EnumValue(type, rankIn(type, block.reader.name(body, [2, 3]))));
  },
  some(block, { body, scope }) {
    const operand = block.compile(body.message(2), scope);
    return (frame, machine) => new Some(operand(frame, machine));
  },
  cons(block, { body, scope }) {
    const front = block.compileAll([...body.messages(2), body.message(3)], scope);
    const tail = front.pop()!;
    const [head] = front;
    return front.length === 1
      ? (frame, machine) => new Cons(head(frame, machine), asList(tail(frame, machine)))
      : (frame, machine) => listOf(valuesOf(front, frame, machine), asList(tail(frame, machine)));
  },
};
