// Values without parts, as Canton's JSON Ledger API v2 reads them.
import { parse } from "../../runtime/core/fixed-point.js";
import { parseTime } from "../../runtime/memory/clock.js";
import { invalidArgument, preprocessingFailed, unreadableJson } from "../errors.js";
import type { BoundType } from "./bound-type.js";
import { isPartyId, textFault } from "./serializable.js";
import { dateOf, millisPerDay, timestampOf } from "./time.js";
import { ContractId, Numeric, Party, unit, type Value } from "./values.js";

export function stringIn(json: unknown): string {
  if (typeof json !== "string") throw unreadableJson("a string", json);
  return json;
}

/** Undefined where the text is no Int64. */
export function parseInt64(text: string): bigint | undefined {
  const digits = /^[+-]?0*(\d{1,19})$/.exec(text)?.[1];
  if (digits === undefined) return undefined;
  const value = text.startsWith("-") ? -BigInt(digits) : BigInt(digits);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

/** Both versions of Canton's ids: a prefix of a fixed length, and a suffix. */
export const isContractId = (text: string): boolean =>
  /^(?:00(?:[\da-f]{2}){32,126}|01(?:[\da-f]{2}){12,45})$/.test(text);

/** Canton prints a JSON number as Java does. That has an exponent outside this range, which it then refuses. */
function numberText(json: number): string {
  const size = Math.abs(json);
  return size === 0 || (size >= 1e-3 && size < 1e7) ? String(json) : json.toExponential().replace(/e\+?/, "E");
}

function numeric(json: unknown, scale: number): Numeric {
  if (typeof json !== "string" && typeof json !== "number")
    throw invalidArgument(`${JSON.stringify(json)} is not a valid numeric value`);
  const text = typeof json === "string" ? json : numberText(json);
  if (!/^[+-]?\d{1,38}(\.\d{0,37})?$/.test(text)) throw invalidArgument(`Could not read Numeric string "${text}"`);
  const value = parse(text, scale);
  if (value) return new Numeric(value.units, scale);
  const losesDigits = /[^0]/.test((text.split(".")[1] ?? "").slice(scale));
  throw preprocessingFailed(
    losesDigits
      ? `Cannot represent ${text} as (Numeric ${scale}) without loss of precision`
      : `Out-of-bounds (Numeric ${scale}) ${text}`,
  );
}

function time(form: "Date" | "Timestamp", json: unknown): Value {
  const text = stringIn(json);
  const withSeconds = text.replace(/(T\d\d:\d\d)(?=[Z+-])/, "$1:00");
  const micros = parseTime(form === "Date" ? `${text}T00:00:00Z` : withSeconds);
  if (micros === undefined) throw unreadableJson(`a ${form}`, json);
  const value = form === "Date" ? dateOf(Number(micros / 1000n) / millisPerDay) : timestampOf(micros);
  if (!value) throw invalidArgument(`out of bound ${form} ${text}`);
  return value;
}

export function checkedText(text: string): string {
  const fault = textFault(text);
  if (fault) throw preprocessingFailed(`Provided text is malformed: ${fault}`);
  return text;
}

export function scalarFromJson(type: BoundType, json: unknown): Value {
  const { form } = type;
  switch (form) {
    case "Unit":
      return unit;
    case "Bool":
      if (typeof json !== "boolean") throw unreadableJson("a boolean", json);
      return json;
    case "Int64": {
      const value = parseInt64(stringIn(json));
      if (value === undefined) throw invalidArgument(`For input string: "${json}"`);
      return value;
    }
    case "Text":
      return checkedText(stringIn(json));
    case "Numeric":
      return numeric(json, type.scale);
    case "Party":
      if (!isPartyId(stringIn(json))) throw invalidArgument(`${JSON.stringify(json)} is not a valid Daml-LF Party`);
      return new Party(stringIn(json));
    case "ContractId":
      if (!isContractId(stringIn(json))) throw invalidArgument(`cannot parse ContractId "${json}"`);
      return new ContractId(stringIn(json));
    case "Date":
    case "Timestamp":
      return time(form, json);
    default:
      throw type.notSerializable();
  }
}
