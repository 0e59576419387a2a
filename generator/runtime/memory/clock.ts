// Daml counts time in microseconds since 1970. Up to the year 9999, that is more than a number can hold.
import { microsecondsOf } from "../core/calendar.js";
import { Time } from "../core/time.js";
import type { Journal } from "./journal.js";

export class Clock {
  private readonly setting: { stoppedAt?: bigint } = {};

  constructor(
    private readonly journal: Journal,
    private readonly wall: () => Date = () => new Date(),
  ) {}

  now(): bigint {
    return this.setting.stoppedAt ?? BigInt(this.wall().getTime()) * 1000n;
  }

  /** From now on, it no longer follows the wall's clock. */
  set(time: bigint): void {
    this.journal.assign(this.setting, "stoppedAt", time);
  }
}

/** As Canton writes a time: with six, three or no digits after the second, but with `leastDigits` at least. */
export function timeText(time: bigint, leastDigits: 0 | 3 = 0): string {
  const micros = ((time % 1000n) + 1000n) % 1000n;
  const text = new Date(Number((time - micros) / 1000n)).toISOString();
  if (micros > 0n) return `${text.slice(0, -1)}${String(micros).padStart(3, "0")}Z`;
  return leastDigits === 0 ? text.replace(".000Z", "Z") : text;
}

/** Reads an ISO 8601 time with its zone, to the microsecond. Any other text gives `undefined`. */
export function parseTime(text: string): bigint | undefined {
  const { value } = Time.safeDecode(text.replace(/(\.\d{6})\d+/, "$1"), { dialect: "v2" });
  return value === undefined ? undefined : microsecondsOf(value);
}
