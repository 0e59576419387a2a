// What a ledger asks of a value before it stores it.
import { DamlError, illTyped } from "../errors.js";
import type { Meter } from "./compare.js";
import { Cons, type List, type Value } from "./values.js";

export const maxNesting = 100;

export const tooNested = (): DamlError =>
  new DamlError({ kind: "nesting" }, `Value exceeds maximum nesting value of ${maxNesting}`);

export const isPartyId = (text: string): boolean => /^[\w :-]{1,255}$/.test(text);

/** Why a ledger would not take a text, if it would not. */
export function textFault(text: string): string | undefined {
  const unit = /[\0\p{Surrogate}]/u.exec(text)?.[0];
  if (unit === undefined) return undefined;
  return `Text contains ${unit === "\0" ? "null character" : `unpaired ${unit < "\udc00" ? "high" : "low"} surrogate`}`;
}

export function checkSerializable(value: Value, meter: Meter, depth = 0): void {
  if (depth > maxNesting) throw tooNested();
  meter.spend(typeof value === "string" ? 1 + (value.length >> 4) : 1);
  const fault = typeof value === "string" && textFault(value);
  if (fault) throw new DamlError({ kind: "malformedText", message: fault }, `Text is malformed: ${fault}`);
  if (typeof value !== "object") return;
  switch (value.kind) {
    case "record":
      for (const field of value.fields) checkSerializable(field, meter, depth + 1);
      break;
    case "variant":
    case "some":
      checkSerializable(value.value, meter, depth + 1);
      break;
    case "cons":
      for (let rest: List = value; rest instanceof Cons; rest = rest.tail)
        checkSerializable(rest.head, meter, depth + 1);
      break;
    case "map":
      for (const entry of value.entries()) for (const part of entry) checkSerializable(part, meter, depth + 1);
      break;
    case "function":
    case "struct":
    case "any":
    case "typeRep":
    case "bigNumeric":
      throw illTyped(`it gives the ledger a value of the kind ${value.kind}, which is not serializable`);
  }
}
