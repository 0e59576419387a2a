import { datePattern, minutePattern, secondPattern, zonePattern } from "./calendar.js";
import { type Codec, createCodec } from "./codec.js";
import { refuse } from "./pass.js";

const whole = (...patterns: string[]): RegExp => new RegExp(`^${patterns.join("")}$`);

const date = /* @__PURE__ */ whole(datePattern);
const utcTime = /* @__PURE__ */ whole(datePattern, minutePattern, secondPattern, "Z");
const zonedTime = /* @__PURE__ */ whole(datePattern, minutePattern, "(?:", secondPattern, ")?", zonePattern);

/** An offset can move the first or the last day out of the ledger's range. */
function isInRange(time: string): boolean {
  const year = new Date(time.replace(/\.\d+/, "")).getUTCFullYear();
  return year >= 1 && year <= 9999;
}

/** A day, such as `2024-05-01`. */
type DamlDate = string;
const DamlDate: Codec<DamlDate> = /* @__PURE__ */ createCodec({ kind: "date" }, (from, pass, key) =>
  typeof from === "string" && date.test(from)
    ? from
    : refuse(pass, key, "a real Date (YYYY-MM-DD)", from, {
        expected: "Date",
        message: "Enter a date such as 2030-12-31.",
      }),
);
export { DamlDate as Date };

/** An instant with microseconds, such as `2024-05-01T08:00:00.000001Z`. */
export type Time = string;
export const Time: Codec<Time> = /* @__PURE__ */ createCodec({ kind: "time" }, (from, pass, key) =>
  typeof from === "string" && (utcTime.test(from) || (pass.dialect !== "v1" && zonedTime.test(from) && isInRange(from)))
    ? from
    : refuse(pass, key, "a real Time (YYYY-MM-DDThh:mm:ss.ssssssZ)", from, {
        expected: "Time",
        message: "Enter a time such as 2030-12-31T17:30:00Z.",
      }),
);
