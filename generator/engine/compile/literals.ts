import type { Message } from "../../lf/message.js";
import { parse } from "../../runtime/core/fixed-point.js";
import { damaged, unsupported } from "../errors.js";
import { dateOf, timestampOf } from "../values/time.js";
import { nil, none, Numeric, unit, type Value } from "../values/values.js";
import type { Translate } from "./block.js";
import type { Form } from "./forms.js";
import { constant } from "./scope.js";
import type { Source } from "./source.js";

/** By their numbers in the schema. */
export const constants: readonly Value[] = [unit, false, true];

/** Canton's numbers for the categories of `failWithStatus`. */
const failureCategories = [8n, 9n];

const roundingModeCount = 8;

/** Undefined where it is out of range. */
function literalIn({ reader, forms }: Source, message: Message): Value | undefined {
  const field = message.case ?? 0;
  const form = message.case && forms.literal.get(field);
  switch (form) {
    case "int64":
      return message.sint64(field);
    case "text":
      return reader.text(message.number(field));
    case "plainText":
      return message.string(field);
    case "numeric": {
      const number = parse(reader.text(message.number(field)));
      return number && new Numeric(number.units, number.scale);
    }
    case "timestamp":
      return timestampOf(message.sfixed64(field));
    case "date":
      return dateOf(message.number(field) | 0);
    case "failureCategory":
      return failureCategories[message.number(field)];
    case "roundingMode":
      return message.number(field) < roundingModeCount ? BigInt(message.number(field)) : undefined;
    default:
      throw unsupported(`literals of the form ${form ?? field}`);
  }
}

function valid(value: Value | undefined): Value {
  if (value === undefined) throw damaged("a literal is out of range");
  return value;
}

export const literalForms: Partial<Record<Form, Translate>> = {
  constant: (_, { holder, field }) => constant(valid(constants[holder.number(field)])),
  literal: (block, { body }) => constant(valid(literalIn(block.source, body))),
  nil: () => constant(nil),
  none: () => constant(none),
};
