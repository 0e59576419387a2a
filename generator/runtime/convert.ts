// Conversions between Daml's values and JavaScript's. Each throws where it would lose precision.
import { microsecondsOf } from "./core/calendar.js";
import type { Codec } from "./core/codec.js";
import { compare } from "./core/compare.js";
import { parseDecimal } from "./core/decimal.js";
import type { Given } from "./core/given.js";
import { Int, Numeric } from "./core/scalars.js";
import { Date as DamlDate, Time } from "./core/time.js";

export { restore } from "./core/copies.js";

interface TruncateOptions {
  /** Drops what the result cannot hold, where it would be an error otherwise. */
  readonly truncate?: boolean | undefined;
}

/**
 * An Int as a bigint.
 * @example intToBigInt("42") // 42n
 */
export const intToBigInt = (value: Int): bigint => BigInt(Int.decode(value));

/**
 * A bigint as an Int. It must fit in 64 bits.
 * @example intFromBigInt(42n) // "42"
 */
export const intFromBigInt = (value: bigint): Int => Int.decode(String(value));

/**
 * An Int as a number. It must be a safe integer.
 * @example intToNumber("42") // 42
 */
export function intToNumber(value: Int): number {
  const number = Number(Int.decode(value));
  if (!Number.isSafeInteger(number)) throw new RangeError(`${value} is too large for a number; use intToBigInt`);
  return number;
}

/**
 * A number as an Int. It must be a safe integer.
 * @example intFromNumber(42) // "42"
 */
export const intFromNumber = (value: number): Int => Int.decode(value);

/**
 * The number as a count of its smallest unit, 10^-scale.
 * @example numericToBigInt("1.5", 2) // 150n
 */
export function numericToBigInt(value: Numeric, scale: number): bigint {
  const { negative, digits, exponent } = parseDecimal(Numeric(scale).decode(value))!;
  return BigInt(`${negative ? "-" : ""}0${digits}`) * 10n ** BigInt(exponent + scale);
}

/**
 * A count of the smallest unit, 10^-scale, as a Numeric.
 * @example numericFromBigInt(150n, 2) // "1.50"
 */
export function numericFromBigInt(units: bigint, scale: number): Numeric {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return Numeric(scale).decode(
    `${units < 0n ? "-" : ""}${digits.slice(0, point)}${scale > 0 ? "." : ""}${digits.slice(point)}`,
  );
}

/**
 * The microseconds since 1970.
 * @example timeToMicroseconds("1970-01-01T00:00:01Z") // 1000000n
 */
export const timeToMicroseconds = (time: Time): bigint => microsecondsOf(Time.decode(time));

/** The microseconds past the millisecond, also before 1970. */
const remainderOf = (microseconds: bigint): bigint => ((microseconds % 1000n) + 1000n) % 1000n;

/**
 * The Time that many microseconds after the start of 1970.
 * @example timeFromMicroseconds(1n) // "1970-01-01T00:00:00.000001Z"
 */
export function timeFromMicroseconds(microseconds: bigint): Time {
  const remainder = remainderOf(microseconds);
  const time = new Date(Number((microseconds - remainder) / 1000n)).toISOString();
  return Time.decode(time.replace("Z", `${String(remainder).padStart(3, "0")}Z`));
}

/**
 * A Time as a JavaScript Date, which has milliseconds only. Pass `truncate` to drop the microseconds on purpose.
 * @example timeToDate("2024-05-01T08:00:00.000001Z", { truncate: true })
 */
export function timeToDate(time: Time, options?: TruncateOptions): Date {
  const microseconds = timeToMicroseconds(time);
  const remainder = remainderOf(microseconds);
  if (remainder !== 0n && !options?.truncate)
    throw new RangeError(`${time} has microseconds, which a Date cannot hold`);
  return new Date(Number((microseconds - remainder) / 1000n));
}

/**
 * A JavaScript Date as a Time.
 * @example timeFromDate(new Date(0)) // "1970-01-01T00:00:00.000Z"
 */
export const timeFromDate = (date: Date): Time => Time.decode(date.toISOString());

/**
 * Midnight UTC of the day.
 * @example dayToDate("2024-05-01").getUTCMonth() // 4
 */
export const dayToDate = (day: DamlDate): Date => new Date(`${DamlDate.decode(day)}T00:00:00Z`);

/**
 * The day in UTC. Pass `truncate` to drop a time of day on purpose.
 * @example dayFromDate(new Date(), { truncate: true })
 */
export function dayFromDate(date: Date, options?: TruncateOptions): DamlDate {
  const [day, time] = date.toISOString().split("T");
  if (time !== "00:00:00.000Z" && !options?.truncate) throw new RangeError(`${day}T${time} is not midnight UTC`);
  return DamlDate.decode(day);
}

type NextField<Items extends unknown[]> = `_${[...Items, unknown]["length"] & number}`;

export type PlainTuple<T, Items extends unknown[] = []> =
  NextField<Items> extends keyof T ? PlainTuple<T, [...Items, T[NextField<Items>]]> : Items;

export type DamlTuple<
  Items extends readonly unknown[],
  Seen extends unknown[] = [],
  Fields = unknown,
> = Items extends readonly [infer Head, ...infer Rest]
  ? DamlTuple<Rest, [...Seen, Head], Fields & Record<NextField<Seen>, Head>>
  : { [Field in keyof Fields]: Fields[Field] };

/**
 * A Daml tuple as an array.
 * @example toTuple({ _1: "a", _2: true }) // ["a", true]
 */
export function toTuple<T extends { _1: unknown }>(tuple: T): PlainTuple<T> {
  const fields = Object.keys(tuple).map((_name, index) => `_${index + 1}`);
  if (!fields.every((field) => field in tuple))
    throw new TypeError("A tuple has the fields _1, _2 and so on, and no others");
  return fields.map((field) => tuple[field as keyof T]) as PlainTuple<T>;
}

/**
 * An array as a Daml tuple.
 * @example fromTuple(["a", true]) // { _1: "a", _2: true }
 */
export function fromTuple<Items extends readonly [unknown, ...unknown[]]>(items: Items): DamlTuple<Items> {
  return Object.fromEntries(items.map((item, index) => [`_${index + 1}`, item])) as DamlTuple<Items>;
}

/**
 * Compares two values as Daml does: -1, 0 or 1. A node gives `"1.5"` back as `"1.5000000000"`, so `===` does not do.
 * It throws for a value that is not of the type.
 * @example contracts.find(({ payload }) => compareValues(Decimal, payload.amount, "1.5") === 0)
 */
export function compareValues<T>(type: Codec<T>, left: Given<T>, right: Given<T>): number {
  for (const value of [left, right]) type.encode(value);
  return Math.sign(compare(type, left, right));
}
