// Values as the results show them. A ledger that runs `simulate`'s rules has only their JSON.
import { LedgerValue } from "../../engine/ledger/ledger-value.js";
import { showValue } from "../../engine/values/show.js";
import { RecordValue, type Value } from "../../engine/values/values.js";
import type { StoredValue, TypeName } from "../../runtime/memory/records.js";
import { sourceName } from "../scripts.js";
import type { Field, LinkedText } from "./views.js";

/** A longer value is cut, and ends in an ellipsis. */
const longestValue = 10_000;

/** Gives the id of the node that created a contract. */
export type Labeller = (contractId: string) => string | undefined;

/** Texts and parties are matched whole, so that an id inside one stays as it is. */
const tokens = /("(?:[^"\\]|\\.)*"?|'[^']*'|\b00[\da-f]{16,}\b)/;

/** `Module:Name`. */
export const typeText = ({ idWithPackageId }: TypeName): string => sourceName(idWithPackageId.replace(/^[^:]*:/, ""));

export const partiesText = (parties: readonly string[]): string => parties.map((party) => `'${party}'`).join(", ");

export function withLinks(text: string, labelOf: Labeller): LinkedText {
  return text
    .split(tokens)
    .filter(Boolean)
    .map((piece) => {
      const node = labelOf(piece);
      return node === undefined ? piece : { node };
    });
}

export const linkedValue = (value: Value, labelOf: Labeller): LinkedText =>
  withLinks(showValue(value, undefined, longestValue), labelOf);

function linkedJson(json: unknown, labelOf: Labeller): LinkedText {
  const text = JSON.stringify(json) ?? "";
  const unquoted: Labeller = (piece) => labelOf(piece.slice(1, -1));
  return withLinks(text.length > longestValue ? `${text.slice(0, longestValue)}…` : text, unquoted);
}

export const linkedStored = (stored: StoredValue, labelOf: Labeller): LinkedText =>
  stored instanceof LedgerValue ? linkedValue(stored.value, labelOf) : linkedJson(stored.json, labelOf);

function partsOfValue(value: Value): [string, Value][] {
  return value instanceof RecordValue
    ? value.fields.map((field, rank) => [sourceName(value.type.names[rank]), field])
    : [];
}

const partsOfJson = (json: unknown): [string, unknown][] =>
  typeof json === "object" && json !== null && !Array.isArray(json) ? Object.entries(json) : [];

function flattened<Part>(
  whole: Part,
  partsOf: (part: Part) => [string, Part][],
  show: (part: Part) => LinkedText,
): Field[] {
  const fieldsIn = (parts: [string, Part][], prefix: string): Field[] =>
    parts.flatMap(([name, part]) => {
      const inner = partsOf(part);
      return inner.length > 0 ? fieldsIn(inner, `${prefix}${name}.`) : [{ name: prefix + name, value: show(part) }];
    });
  return fieldsIn(partsOf(whole), "");
}

export function fieldsOf(stored: StoredValue, labelOf: Labeller): Field[] {
  return stored instanceof LedgerValue
    ? flattened(stored.value, partsOfValue, (value) => linkedValue(value, labelOf))
    : flattened(stored.json, partsOfJson, (json) => linkedJson(json, labelOf));
}
