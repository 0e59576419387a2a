// Daml-LF 1's BigNumeric: a decimal number with up to 32,768 digits on each side of its point.
import type { FixedPoint } from "../../runtime/core/fixed-point.js";
import { BigNumeric } from "./values.js";

export const maxBigScale = 2 ** 15;

export const tenTo = (exponent: number): bigint => 10n ** BigInt(exponent);

export const digitsOf = (units: bigint): string => String(units < 0n ? -units : units);

/** Undefined where the number is too large or too fine. */
export function bigNumericOf({ units, scale }: FixedPoint): BigNumeric | undefined {
  if (units === 0n) return new BigNumeric(0n, 0);
  const digits = digitsOf(units);
  let zeros = 0;
  while (digits[digits.length - 1 - zeros] === "0") zeros++;
  const fits = scale - zeros <= maxBigScale && digits.length - scale <= maxBigScale;
  return fits ? new BigNumeric(units / tenTo(zeros), scale - zeros) : undefined;
}

export function addBigNumerics(left: FixedPoint, right: FixedPoint, sign: 1n | -1n): FixedPoint {
  const scale = Math.max(left.scale, right.scale);
  return { units: left.units * tenTo(scale - left.scale) + sign * right.units * tenTo(scale - right.scale), scale };
}

export const compareBigNumerics = (left: BigNumeric, right: BigNumeric): number =>
  Math.sign(Number(addBigNumerics(left, right, -1n).units));

export function bigNumericText({ units, scale }: BigNumeric): string {
  const sign = units < 0n ? "-" : "";
  if (scale <= 0) return `${sign}${digitsOf(units)}${"0".repeat(-scale)}.0`;
  const digits = digitsOf(units).padStart(scale + 1, "0");
  return `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}
