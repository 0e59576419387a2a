// Arithmetic on Numeric strings, with the ledger's rounding and overflow. A result has `scale` digits after the point.
import {
  add as addFixed,
  cast,
  compare as compareFixed,
  divide as divideFixed,
  type FixedPoint,
  isScale,
  maxDigits,
  multiply as multiplyFixed,
  parse,
  print,
  round as roundFixed,
  subtract as subtractFixed,
} from "./core/fixed-point.js";
import { preview } from "./core/pass.js";
import type { Numeric } from "./core/scalars.js";

const decimalScale = 10;

function outOfRange(message: string): never {
  throw new RangeError(message);
}

function checkScale(scale: number): void {
  if (!isScale(scale)) outOfRange(`A Numeric's scale is 0 to 37, got ${preview(scale)}`);
}

/** Reads a value at the least scale that holds it. A number is refused, as it may have been rounded. */
function read(value: Numeric): FixedPoint {
  const match = typeof value === "string" ? /^[+-]?\d+(?:\.(\d*[1-9])?0*)?$/.exec(value) : null;
  if (!match) throw new TypeError(`Expected a Numeric string such as "19.99", got ${preview(value)}`);
  return parse(value, match[1]?.length ?? 0) ?? outOfRange(`${preview(value)} has more digits than a Numeric holds`);
}

const limitsOf = (scale: number): string =>
  `Numeric ${scale}, which has ${maxDigits - scale} digits before the point and ${scale} after`;

const readAt = (value: Numeric, scale: number): FixedPoint =>
  cast(read(value), scale) ?? outOfRange(`${preview(value)} does not fit ${limitsOf(scale)}`);

function write(result: FixedPoint | undefined, scale: number, operation: string): Numeric {
  return print(result ?? outOfRange(`The result of ${operation} overflows ${limitsOf(scale)}`)).replace(/\.$/, "");
}

/** A Decimal's scale, or else the nearest one that holds all the values. */
function scaleFor(values: readonly Numeric[]): number {
  let [least, most] = [0, maxDigits - 1];
  for (const { units, scale } of values.map(read)) {
    least = Math.max(least, scale);
    most = Math.min(most, maxDigits + scale - String(units).replace("-", "").length);
  }
  return Math.max(least, Math.min(decimalScale, most));
}

function operation(
  name: string,
  compute: (left: Numeric, right: Numeric, scale: number) => FixedPoint | undefined,
): (left: Numeric, right: Numeric, scale?: number) => Numeric {
  return (left, right, scale = decimalScale, ...more: unknown[]) => {
    // `reduce` passes an index where the scale belongs, which would round without a word.
    if (more.length > 0) throw new TypeError(`To reduce with ${name}, write (a, b) => ${name}(a, b)`);
    checkScale(scale);
    return write(compute(left, right, scale), scale, name);
  };
}

/**
 * Daml's `+`. Both values must fit the scale, which is 10 by default. Throws a `RangeError` on overflow.
 * @example add("0.1", "0.2") // "0.3000000000"
 */
export const add = /* @__PURE__ */ operation("add", (left, right, scale) =>
  addFixed(readAt(left, scale), readAt(right, scale)),
);

/**
 * Daml's `-`. Both values must fit the scale, which is 10 by default. Throws a `RangeError` on overflow.
 * @example subtract("20", "0.01", 2) // "19.99"
 */
export const subtract = /* @__PURE__ */ operation("subtract", (left, right, scale) =>
  subtractFixed(readAt(left, scale), readAt(right, scale)),
);

/**
 * Daml's `*` and `mul`. It rounds half to even at the scale, which is 10 by default. Throws a `RangeError` on overflow.
 * @example multiply("19.99", "0.075", 2) // "1.50"
 */
export const multiply = /* @__PURE__ */ operation("multiply", (left, right, scale) =>
  multiplyFixed(read(left), read(right), scale),
);

/**
 * Daml's `/` and `div`. It rounds half to even at the scale, which is 10 by default.
 * Throws a `RangeError` on overflow and on division by zero.
 * @example divide("2", "3") // "0.6666666667"
 */
export const divide = /* @__PURE__ */ operation("divide", (left, right, scale) => {
  const [dividend, divisor] = [read(left), read(right)];
  return divisor.units ? divideFixed(dividend, divisor, scale) : outOfRange("Division by zero");
});

/**
 * -1, 0 or 1 as `left` is less than, equal to or greater than `right`, however they are spelled.
 * @example ["10", "9.5"].sort(compare) // ["9.5", "10"]
 */
export function compare(left: Numeric, right: Numeric): -1 | 0 | 1 {
  return compareFixed(read(left), read(right));
}

/**
 * Daml's `roundBankers`: a tie goes to the even digit, and the result keeps its scale. Negative `places` round to tens,
 * hundreds and so on. The scale is 10 by default, or the nearest one that holds the value.
 * @example round("2.665", 2) // "2.6600000000"
 */
export function round(value: Numeric, places: number, scale: number = scaleFor([value])): Numeric {
  checkScale(scale);
  if (!Number.isInteger(places) || !isScale(scale - places)) {
    outOfRange(
      `Numeric ${scale} rounds to between ${scale - maxDigits + 1} and ${scale} places, got ${preview(places)}`,
    );
  }
  return write(roundFixed(readAt(value, scale), places), scale, "round");
}

/**
 * Daml's `sum`. It adds from the left, and throws a `RangeError` if a step overflows.
 * The scale is 10 by default, or the nearest one that holds all the values.
 * @example sum(["19.99", "5", "0.01"]) // "25.0000000000"
 */
export function sum(values: readonly Numeric[], scale?: number): Numeric {
  // A string would be added up digit by digit.
  if (!Array.isArray(values)) throw new TypeError(`Expected an array of Numeric strings, got ${preview(values)}`);
  if (scale === undefined) scale = scaleFor(values);
  checkScale(scale);
  let total: FixedPoint | undefined = readAt("0", scale);
  for (const value of values) total &&= addFixed(total, readAt(value, scale));
  return write(total, scale, "sum");
}
