// Patterns for dates and times. The codecs and the emitted JSON Schemas share them, so the two agree.

/** A real day in the years 1 to 9999. The last alternative is 29 February of a leap year. */
export const datePattern =
  "(?:(?!0000)\\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)" +
  "|(?:\\d\\d(?:0[48]|[2468][048]|[13579][26])|(?:0[48]|[2468][048]|[13579][26])00)-02-29)";

export const minutePattern = "T(?:[01]\\d|2[0-3]):[0-5]\\d";

/** The ledger cuts digits past the microsecond, so only zeros may follow. */
export const secondPattern = ":[0-5]\\d(?:\\.\\d{1,6}0{0,3})?";

export const zonePattern = "(?:Z|[+-](?:(?:0\\d|1[0-7]):[0-5]\\d|18:00))";

/** Microseconds since 1970 of a valid Time. */
export function microsecondsOf(time: string): bigint {
  const fraction = /\.(\d+)/.exec(time)?.[1] ?? "";
  return BigInt(Date.parse(time.replace(/\.\d+/, ""))) * 1000n + BigInt(fraction.padEnd(6, "0").slice(0, 6));
}
