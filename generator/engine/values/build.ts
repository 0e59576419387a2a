// Values for the host to hand to Daml code.
import { illTyped } from "../errors.js";
import type { DataType } from "../packages/definitions.js";
import { qualifiedName } from "../packages/types.js";
import { compareValues } from "./compare.js";
import { MapValue } from "./map.js";
import {
  Cons,
  EnumValue,
  type List,
  nil,
  none,
  type Optional,
  RecordValue,
  Some,
  StructValue,
  type Value,
  VariantValue,
} from "./values.js";

export function listOf(items: readonly Value[], tail: List = nil): List {
  let list = tail;
  for (let index = items.length - 1; index >= 0; index--) list = new Cons(items[index], list);
  return list;
}

export const optionalOf = (value: Value | undefined): Optional => (value === undefined ? none : new Some(value));

/** Of two entries with one key, the later stays. */
export const mapOf = (entries: readonly (readonly [Value, Value])[], isTextMap = false): MapValue =>
  entries.reduce((map, [key, value]) => map.with(key, value, compareValues), new MapValue(isTextMap));

/** The position of a field or a constructor. */
export function rankIn(type: DataType, name: string): number {
  const rank = type.names.indexOf(name);
  if (rank < 0)
    throw illTyped(`${qualifiedName(type)} has no ${type.kind === "record" ? "field" : "constructor"} ${name}`);
  return rank;
}

/** Fields that the type lacks are left out, so one call can serve each version of a library. */
export function recordOf(type: DataType, fields: Readonly<Record<string, Value>>): RecordValue {
  const missing = type.names.find((name) => !Object.hasOwn(fields, name));
  if (missing !== undefined) throw illTyped(`${qualifiedName(type)} has the unexpected field ${missing}`);
  return new RecordValue(
    type,
    type.names.map((name) => fields[name]),
  );
}

export const variantOf = (type: DataType, name: string, value: Value): VariantValue =>
  new VariantValue(type, rankIn(type, name), value);

export const enumOf = (type: DataType, name: string): EnumValue => new EnumValue(type, rankIn(type, name));

export function structOf(fields: Readonly<Record<string, Value>>): StructValue {
  const names = Object.keys(fields).sort();
  return new StructValue(
    names,
    names.map((name) => fields[name]),
  );
}
