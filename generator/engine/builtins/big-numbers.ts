// The builtins of Daml-LF 1's BigNumeric.
import { cast, type FixedPoint, maxDigits } from "../../runtime/core/fixed-point.js";
import type { Machine } from "../machine.js";
import { addBigNumerics, bigNumericOf, bigNumericText, digitsOf, maxBigScale, tenTo } from "../values/big-numeric.js";
import { asBigNumeric, asInt64, asNumeric } from "../values/expect.js";
import type { BigNumeric, Value } from "../values/values.js";
import { numeric, scaleOf } from "./numbers.js";
import { pure } from "./primitive.js";

interface Inexact {
  readonly isNegative: boolean;
  /** Below zero where the remainder is less than a half, and above where it is more. */
  readonly pastHalf: bigint;
  readonly isOdd: boolean;
}

/** Whether each mode rounds away from zero, in the schema's order. The last, which forbids rounding, has no entry. */
const roundsAway: readonly ((quotient: Inexact) => boolean)[] = [
  () => true,
  () => false,
  ({ isNegative }) => !isNegative,
  ({ isNegative }) => isNegative,
  ({ pastHalf }) => pastHalf >= 0n,
  ({ pastHalf }) => pastHalf > 0n,
  ({ pastHalf, isOdd }) => pastHalf > 0n || (pastHalf === 0n && isOdd),
];

const absolute = (value: bigint): bigint => (value < 0n ? -value : value);

function divide(scale: number, mode: number, left: FixedPoint, right: FixedPoint): BigNumeric | undefined {
  if (Math.abs(scale) > maxBigScale || right.units === 0n) return undefined;
  const exponent = scale - left.scale + right.scale;
  const top = absolute(left.units) * tenTo(Math.max(exponent, 0));
  const bottom = absolute(right.units) * tenTo(Math.max(-exponent, 0));
  const [quotient, remainder] = [top / bottom, top % bottom];
  const isNegative = left.units < 0n !== right.units < 0n;
  const goesAway =
    remainder > 0n &&
    roundsAway[mode]?.({ isNegative, pastHalf: 2n * remainder - bottom, isOdd: quotient % 2n === 1n });
  if (goesAway === undefined) return undefined;
  const units = goesAway ? quotient + 1n : quotient;
  return bigNumericOf({ units: isNegative ? -units : units, scale });
}

/** The work on a number grows with its digits, and so does its cost in steps. */
function operand(machine: Machine, value: Value): BigNumeric {
  const number = asBigNumeric(value);
  machine.spend(number.units.toString(16).length + Math.abs(number.scale));
  return number;
}

export const bigNumberBuiltins = pure({
  SCALE_BIGNUMERIC: (_, value) => BigInt(asBigNumeric(value).scale),
  PRECISION_BIGNUMERIC: (machine, value) => BigInt(digitsOf(operand(machine, value).units).length),
  ADD_BIGNUMERIC: (machine, left, right) =>
    bigNumericOf(addBigNumerics(operand(machine, left), operand(machine, right), 1n)),
  SUB_BIGNUMERIC: (machine, left, right) =>
    bigNumericOf(addBigNumerics(operand(machine, left), operand(machine, right), -1n)),
  MUL_BIGNUMERIC(machine, first, second) {
    const [left, right] = [operand(machine, first), operand(machine, second)];
    return bigNumericOf({ units: left.units * right.units, scale: left.scale + right.scale });
  },
  DIV_BIGNUMERIC(machine, scale, mode, left, right) {
    const places = Number(asInt64(scale));
    machine.spend(Math.min(Math.abs(places), maxBigScale));
    return divide(places, Number(asInt64(mode)), operand(machine, left), operand(machine, right));
  },
  SHIFT_RIGHT_BIGNUMERIC(machine, places, value) {
    const { units, scale } = operand(machine, value);
    return bigNumericOf({ units, scale: scale + Number(asInt64(places)) });
  },
  BIGNUMERIC_TO_NUMERIC(machine, witness, value) {
    const [number, scale] = [operand(machine, value), scaleOf(witness)];
    return number.scale > scale || number.scale < -maxDigits ? undefined : numeric(cast(number, scale));
  },
  NUMERIC_TO_BIGNUMERIC: (_, value) => bigNumericOf(asNumeric(value)),
  BIGNUMERIC_TO_TEXT: (machine, value) => bigNumericText(operand(machine, value)),
});
