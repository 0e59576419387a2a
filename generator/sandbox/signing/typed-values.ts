// The values of a transaction, with the types that a prepared transaction spells out.
import { LedgerValue } from "../../engine/ledger/ledger-value.js";
import { idOf } from "../../engine/packages/types.js";
import { itemsOf } from "../../engine/values/expect.js";
import type { Value } from "../../engine/values/values.js";
import { microsecondsOf } from "../../runtime/core/calendar.js";
import type { AnyCodec, OptionalShape } from "../../runtime/core/codec.js";
import { print } from "../../runtime/core/fixed-point.js";
import type { StoredValue } from "../../runtime/memory/records.js";
import { isBoxed } from "../../runtime/memory/spelling.js";
import { unsupported } from "../refusals.js";
import type { TypedValue } from "./transaction.js";

const millisecondsPerDay = 86_400_000;

/** Gives the id that a contract has in the prepared transaction. */
export type Rename = (contractId: string) => string;

function ofEngine(value: Value, rename: Rename): TypedValue {
  if (typeof value === "boolean") return { kind: "bool", value };
  if (typeof value === "bigint") return { kind: "int64", value };
  if (typeof value === "string") return { kind: "text", value };
  const inner = (part: Value): TypedValue => ofEngine(part, rename);
  switch (value.kind) {
    case "unit":
      return { kind: "unit" };
    case "numeric":
      return { kind: "numeric", value: print(value) };
    case "party":
      return { kind: "party", value: value.id };
    case "contractId":
      return { kind: "contractId", value: rename(value.id) };
    case "timestamp":
      return { kind: "timestamp", value: value.micros };
    case "date":
      return { kind: "date", value: BigInt(value.days) };
    case "none":
    case "some":
      return { kind: "optional", value: value.kind === "some" ? inner(value.value) : undefined };
    case "nil":
    case "cons":
      return { kind: "list", elements: itemsOf(value).map(inner) };
    case "map":
      return value.isTextMap
        ? { kind: "textMap", entries: value.entries().map(([key, entry]) => [key as string, inner(entry)]) }
        : { kind: "genMap", entries: value.entries().map(([key, entry]) => [inner(key), inner(entry)]) };
    case "record": {
      const fields = value.fields.map((field, rank) => [value.type.names[rank], inner(field)] as const);
      return { kind: "record", id: idOf(value.type), fields: withoutTrailingNones(fields) };
    }
    case "variant":
      return { kind: "variant", id: idOf(value.type), tag: value.name, value: inner(value.value) };
    case "enum":
      return { kind: "enum", id: idOf(value.type), tag: value.name };
    default:
      throw unsupported(`a value of the kind ${value.kind} in a prepared transaction`);
  }
}

function withoutTrailingNones<Field extends readonly [string, TypedValue]>(fields: Field[]): Field[] {
  return fields.slice(0, fields.findLastIndex(([, field]) => field.kind !== "optional" || field.value) + 1);
}

function ofOptional(shape: OptionalShape, json: unknown, rename: Rename, isInBox = false): TypedValue {
  const { item } = shape;
  const [given] = isInBox || isBoxed(shape) ? ((json ?? []) as unknown[]) : [json ?? undefined];
  if (given === undefined) return { kind: "optional", value: undefined };
  const value =
    item.shape.kind === "optional"
      ? ofOptional(item.shape, given, rename, isBoxed(shape))
      : ofJson(item, given, rename);
  return { kind: "optional", value };
}

/** Generated code does not know the package ids of its data types, so they are left out, as the message allows. */
function ofJson({ shape }: AnyCodec, json: unknown, rename: Rename): TypedValue {
  const inner = (codec: AnyCodec, part: unknown): TypedValue => ofJson(codec, part, rename);
  const [text, members] = [json as string, json as Record<string, unknown>];
  switch (shape.kind) {
    case "unit":
      return { kind: "unit" };
    case "bool":
      return { kind: "bool", value: json as boolean };
    case "int":
      return { kind: "int64", value: BigInt(text) };
    case "text":
    case "party":
    case "numeric":
      return { kind: shape.kind, value: text };
    case "contractId":
      return { kind: "contractId", value: rename(text) };
    case "time":
      return { kind: "timestamp", value: microsecondsOf(text) };
    case "date":
      return { kind: "date", value: BigInt(Date.parse(text) / millisecondsPerDay) };
    case "optional":
      return ofOptional(shape, json, rename);
    case "list":
      return { kind: "list", elements: (json as unknown[]).map((item) => inner(shape.item, item)) };
    case "textMap":
      return { kind: "textMap", entries: Object.entries(members).map(([key, item]) => [key, inner(shape.item, item)]) };
    case "map": {
      const entries = json as [unknown, unknown][];
      return {
        kind: "genMap",
        entries: entries.map(([key, item]) => [inner(shape.key, key), inner(shape.item, item)]),
      };
    }
    case "enum":
      return { kind: "enum", tag: text };
    case "variant": {
      const tag = members.tag as string;
      return { kind: "variant", tag, value: inner(shape.members()[tag], members.value) };
    }
    case "record": {
      const given = Object.entries(shape.members()).filter(([name]) => Object.hasOwn(members, name));
      return { kind: "record", fields: given.map(([name, codec]) => [name, inner(codec, members[name])]) };
    }
  }
}

/** The engine's values know their types. Those of `simulate` are JSON, and need the codec of their generated type. */
export function typedValue(stored: StoredValue, codec: AnyCodec | undefined, rename: Rename): TypedValue {
  if (stored instanceof LedgerValue) return ofEngine(stored.value, rename);
  if (!codec) throw unsupported("preparing a transaction with a template that has neither a DAR nor rules");
  return ofJson(codec, stored.json, rename);
}
