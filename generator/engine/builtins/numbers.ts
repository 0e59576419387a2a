// Int64, Numeric, dates and times.
import * as fixed from "../../runtime/core/fixed-point.js";
import { asDate, asInt64, asNumeric, asText, asTimestamp, unexpected } from "../values/expect.js";
import { optionalOf } from "../values/build.js";
import { parseInt64 } from "../values/scalars-from-json.js";
import { dateOf, dateText, timestampOf, timestampText } from "../values/time.js";
import { Numeric, type Value } from "../values/values.js";
import { pure } from "./primitive.js";

const int64 = (value: bigint): bigint | undefined => (BigInt.asIntN(64, value) === value ? value : undefined);

function power(base: bigint, exponent: bigint): bigint | undefined {
  if (exponent < 0n) return undefined;
  if (exponent < 64n) return int64(base ** exponent);
  // Only -1, 0 and 1 have such a power in range, and for them all that counts is whether the exponent is even.
  return base >= -1n && base <= 1n ? base ** (2n + (exponent % 2n)) : undefined;
}

export const numeric = (result: fixed.FixedPoint | undefined): Numeric | undefined =>
  result && new Numeric(result.units, result.scale);

/** A builtin learns the scale of its result from a Numeric that has it. */
export const scaleOf = (witness: Value): number => asNumeric(witness).scale;

const atScaleOf = (model: Value, value: Value): Numeric =>
  scaleOf(value) === scaleOf(model) ? asNumeric(value) : unexpected(`a Numeric ${scaleOf(model)}`, value);

export const numberBuiltins = pure({
  ADD_INT64: (_, left, right) => int64(asInt64(left) + asInt64(right)),
  SUB_INT64: (_, left, right) => int64(asInt64(left) - asInt64(right)),
  MUL_INT64: (_, left, right) => int64(asInt64(left) * asInt64(right)),
  DIV_INT64: (_, left, right) => (right === 0n ? undefined : int64(asInt64(left) / asInt64(right))),
  MOD_INT64: (_, left, right) => (right === 0n ? undefined : asInt64(left) % asInt64(right)),
  EXP_INT64: (_, base, exponent) => power(asInt64(base), asInt64(exponent)),
  INT64_TO_TEXT: (_, value) => String(asInt64(value)),
  TEXT_TO_INT64: (_, text) => optionalOf(parseInt64(asText(text))),

  ADD_NUMERIC: (_, left, right) => numeric(fixed.add(asNumeric(left), atScaleOf(left, right))),
  SUB_NUMERIC: (_, left, right) => numeric(fixed.subtract(asNumeric(left), atScaleOf(left, right))),
  MUL_NUMERIC: (_, witness, left, right) =>
    numeric(fixed.multiply(asNumeric(left), asNumeric(right), scaleOf(witness))),
  DIV_NUMERIC: (_, witness, left, right) => numeric(fixed.divide(asNumeric(left), asNumeric(right), scaleOf(witness))),
  ROUND_NUMERIC: (_, places, value) => numeric(fixed.round(asNumeric(value), Number(asInt64(places)))),
  CAST_NUMERIC: (_, witness, value) => numeric(fixed.cast(asNumeric(value), scaleOf(witness))),
  SHIFT_NUMERIC: (_, witness, value) => numeric(fixed.shift(asNumeric(value), scaleOf(witness))),
  INT64_TO_NUMERIC: (_, witness, value) => numeric(fixed.fromInt64(asInt64(value), scaleOf(witness))),
  NUMERIC_TO_INT64: (_, value) => fixed.toInt64(asNumeric(value)),
  NUMERIC_TO_TEXT: (_, value) => fixed.toText(asNumeric(value)),
  TEXT_TO_NUMERIC: (_, witness, text) => optionalOf(numeric(fixed.fromText(asText(text), scaleOf(witness)))),

  DATE_TO_UNIX_DAYS: (_, date) => BigInt(asDate(date).days),
  UNIX_DAYS_TO_DATE: (_, days) => dateOf(Number(asInt64(days))),
  DATE_TO_TEXT: (_, date) => dateText(asDate(date)),
  TIMESTAMP_TO_UNIX_MICROSECONDS: (_, time) => asTimestamp(time).micros,
  UNIX_MICROSECONDS_TO_TIMESTAMP: (_, micros) => timestampOf(asInt64(micros)),
  TIMESTAMP_TO_TEXT: (_, time) => timestampText(asTimestamp(time)),
});
