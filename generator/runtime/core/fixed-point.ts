// Daml's Numeric arithmetic, for `runtime/numeric` and the engine. Where a ledger would fail, the result is `undefined`.

/** The number `units / 10^scale`. It has at most 38 digits, of which 0 to 37 follow the point. */
export interface FixedPoint {
  readonly units: bigint;
  readonly scale: number;
}

export const maxDigits = 38;

export const isScale = (scale: number): boolean => Number.isInteger(scale) && scale >= 0 && scale < maxDigits;

const powersOfTen: bigint[] = [];
const tenTo = (exponent: number): bigint => (powersOfTen[exponent] ??= BigInt(`1${"0".repeat(exponent)}`));
const absolute = (value: bigint): bigint => (value < 0 ? -value : value);

const checked = (units: bigint, scale: number): FixedPoint | undefined =>
  absolute(units) < tenTo(maxDigits) ? { units, scale } : undefined;

/** `dividend × 10^exponent / divisor`, rounded to the nearest whole number. A tie goes to the even one. */
function roundedQuotient(dividend: bigint, exponent: number, divisor = BigInt(1)): bigint {
  const top = absolute(dividend) * tenTo(Math.max(exponent, 0));
  const bottom = absolute(divisor) * tenTo(Math.max(-exponent, 0));
  const quotient = top / bottom;
  const remainder = top % bottom;
  const toNext = bottom - remainder;
  const goesUp = remainder > toNext || (remainder === toNext && BigInt.asUintN(1, quotient) > 0);
  const rounded = goesUp ? quotient + BigInt(1) : quotient;
  return dividend < 0 === divisor < 0 ? rounded : -rounded;
}

/**
 * Reads decimal text, with any number of leading and trailing zeros. It never rounds.
 * Without a scale, the digits after the point give it, as in a literal of Daml-LF.
 */
export function parse(text: string, scale?: number): FixedPoint | undefined {
  const match = /^([+-]?)(\d+)(?:\.(\d*))?$/.exec(text);
  if (!match) return undefined;
  const [, sign, padded, fraction = ""] = match;
  const places = scale ?? fraction.length;
  const whole = padded.replace(/^0+/, "");
  if (!isScale(places) || whole.length + places > maxDigits || /[^0]/.test(fraction.slice(places))) return undefined;
  const units = BigInt(whole + fraction.slice(0, places).padEnd(places, "0"));
  return { units: sign === "-" ? -units : units, scale: places };
}

/** TEXT_TO_NUMERIC. Unlike `parse`, it wants a digit after a point. */
export const fromText = (text: string, scale: number): FixedPoint | undefined =>
  text.endsWith(".") ? undefined : parse(text, scale);

/** As the Ledger API spells it, with every digit of the scale: "1.50" at scale 2, and "15." at scale 0. */
export function print({ units, scale }: FixedPoint): string {
  const digits = String(absolute(units)).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return `${units < 0 ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** NUMERIC_TO_TEXT. It drops trailing zeros, but keeps one decimal: "1.5" and "15.0". */
export const toText = (value: FixedPoint): string => print(value).replace(/0+$/, "").replace(/\.$/, ".0");

/** The scales may differ. */
export function compare(left: FixedPoint, right: FixedPoint): -1 | 0 | 1 {
  const difference =
    left.scale === right.scale
      ? left.units - right.units
      : left.units * tenTo(right.scale) - right.units * tenTo(left.scale);
  return difference < 0 ? -1 : difference > 0 ? 1 : 0;
}

/** ADD_NUMERIC. Both must have the same scale. */
export const add = (left: FixedPoint, right: FixedPoint): FixedPoint | undefined =>
  left.scale === right.scale ? checked(left.units + right.units, left.scale) : undefined;

/** SUB_NUMERIC. Both must have the same scale. */
export const subtract = (left: FixedPoint, right: FixedPoint): FixedPoint | undefined =>
  left.scale === right.scale ? checked(left.units - right.units, left.scale) : undefined;

/** MUL_NUMERIC. The three scales may all differ. */
export const multiply = (left: FixedPoint, right: FixedPoint, scale: number): FixedPoint | undefined =>
  checked(roundedQuotient(left.units * right.units, scale - left.scale - right.scale), scale);

/** DIV_NUMERIC. The three scales may all differ. */
export const divide = (left: FixedPoint, right: FixedPoint, scale: number): FixedPoint | undefined =>
  right.units ? checked(roundedQuotient(left.units, scale - left.scale + right.scale, right.units), scale) : undefined;

/** ROUND_NUMERIC. It keeps the scale. Negative `places` round to tens, hundreds and so on. */
export function round({ units, scale }: FixedPoint, places: number): FixedPoint | undefined {
  const dropped = scale - places;
  return isScale(dropped) ? checked(roundedQuotient(units, -dropped) * tenTo(dropped), scale) : undefined;
}

/** CAST_NUMERIC: the same number at another scale. It fails where it would lose a digit. */
export function cast({ units, scale: from }: FixedPoint, scale: number): FixedPoint | undefined {
  if (scale >= from) return checked(units * tenTo(scale - from), scale);
  const divisor = tenTo(from - scale);
  return units % divisor ? undefined : { units: units / divisor, scale };
}

/** SHIFT_NUMERIC: the same digits, with the point moved. */
export const shift = ({ units }: FixedPoint, scale: number): FixedPoint => ({ units, scale });

/** INT64_TO_NUMERIC. */
export const fromInt64 = (value: bigint, scale: number): FixedPoint | undefined => checked(value * tenTo(scale), scale);

/** NUMERIC_TO_INT64. It rounds towards zero. */
export function toInt64({ units, scale }: FixedPoint): bigint | undefined {
  const whole = units / tenTo(scale);
  return BigInt.asIntN(64, whole) === whole ? whole : undefined;
}
