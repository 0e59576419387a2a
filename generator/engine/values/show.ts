// A value on one line, much as Daml's `show` writes it.
import { toText } from "../../runtime/core/fixed-point.js";
import { showType } from "../packages/types.js";
import { bigNumericText } from "./big-numeric.js";
import { itemsOf } from "./expect.js";
import { dateText, timestampText } from "./time.js";
import type { Value } from "./values.js";

/** Text that is printed as it is. */
class Literal {
  constructor(readonly text: string) {}
}

type Piece = Value | Literal;

const literal = (text: string): Literal => new Literal(text);
const comma = literal(", ");

/** JSON leaves some control characters as they are, and a terminal would obey them. */
const quoted = (text: string): string =>
  JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

function enclosed(open: string, items: readonly Piece[][], close: string): Piece[] {
  const pieces: Piece[] = [literal(open)];
  items.forEach((item, index) => pieces.push(...(index > 0 ? [comma] : []), ...item));
  pieces.push(literal(close));
  return pieces;
}

const labelled = (names: readonly string[], fields: readonly Value[]): Piece[][] =>
  fields.map((field, index) => [literal(`${names[index]} = `), field]);

function applied(name: string, argument: Value): Piece[] {
  const needsBrackets = typeof argument === "object" && ["variant", "some", "any", "map"].includes(argument.kind);
  return needsBrackets ? [literal(`${name} (`), argument, literal(")")] : [literal(`${name} `), argument];
}

/** Either the whole text of a value, or its pieces. */
function open(value: Value, showContractId: (id: string) => string): string | Piece[] {
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return String(value);
  if (typeof value === "string") return quoted(value);
  switch (value.kind) {
    case "unit":
      return "()";
    case "none":
      return "None";
    case "function":
      return "<function>";
    case "numeric":
      return toText(value);
    case "bigNumeric":
      return bigNumericText(value);
    case "party":
      return `'${value.id}'`;
    case "contractId":
      return showContractId(value.id);
    case "timestamp":
      return timestampText(value);
    case "date":
      return dateText(value);
    case "enum":
      return value.name;
    case "typeRep":
      return `<type ${showType(value.type)}>`;
    case "some":
      return applied("Some", value.value);
    case "any":
      return [value.value];
    case "variant":
      return applied(value.name, value.value);
    case "record":
      return enclosed(`${value.type.name} {`, labelled(value.type.names, value.fields), "}");
    case "struct":
      return enclosed("<", labelled(value.names, value.fields), ">");
    case "nil":
    case "cons":
      return enclosed(
        "[",
        itemsOf(value).map((item) => [item]),
        "]",
      );
    case "map": {
      const entries = value.entries().map(([key, item]) => [literal("("), key, comma, item, literal(")")]);
      return enclosed(value.isTextMap ? "TextMap [" : "Map [", entries, "]");
    }
  }
}

/** Values share their parts, so a small one can have a text without end. It is cut after `maxLength` characters. */
export function showValue(value: Value, showContractId = (id: string) => id, maxLength = 2 ** 25): string {
  const pending: Piece[] = [value];
  let text = "";
  while (pending.length > 0 && text.length <= maxLength) {
    const piece = pending.pop()!;
    const opened = piece instanceof Literal ? piece.text : open(piece, showContractId);
    if (typeof opened === "string") text += opened;
    else for (const inner of opened.reverse()) pending.push(inner);
  }
  return text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
}
