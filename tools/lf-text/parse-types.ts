import type { Cursor } from "./cursor.js";
import { builtinTypes } from "./schema.js";
import type { Fields, Type } from "./syntax.js";
import { applied, arrow, builtin, named, substitute } from "./types.js";

export function startsType(cursor: Cursor): boolean {
  const { kind, text } = cursor.peek();
  return ["upper", "lower", "number"].includes(kind) || ["(", "[", "struct"].includes(text);
}

export const parseFieldTypes = (cursor: Cursor): Fields<Type> =>
  cursor.fields(() => {
    cursor.expect(":");
    return parseType(cursor);
  });

/** A type with no arguments, or one in brackets. */
export function parseSimpleType(cursor: Cursor): Type {
  const { kind, text } = cursor.peek();
  if (kind === "number") return { form: "scale", value: Number(cursor.take(kind)) };
  if (kind === "lower") return { form: "variable", name: cursor.take(kind) };
  if (cursor.accept("struct")) return { form: "struct", fields: parseFieldTypes(cursor) };
  if (cursor.accept("[")) return builtin("List", ...cursor.list(",", "]", () => parseType(cursor)));
  if (cursor.accept("(")) return cursor.list(",", ")", () => parseType(cursor))[0] ?? builtin("Unit");
  if (cursor.synonyms.has(text)) return cursor.synonyms.get(cursor.take(kind))!.type;
  return Object.hasOwn(builtinTypes, text) ? builtin(cursor.take(kind)) : named(cursor.typeName());
}

export function parseType(cursor: Cursor): Type {
  const synonym = cursor.synonyms.get(cursor.peek().text);
  const head = parseSimpleType(cursor);
  const args: Type[] = [];
  while (startsType(cursor)) args.push(parseSimpleType(cursor));
  const type = synonym ? substitute(head, synonym.params, args) : applied(head, ...args);
  return cursor.accept("->") ? arrow(type, parseType(cursor)) : type;
}
