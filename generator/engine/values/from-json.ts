// Values as Canton's JSON Ledger API v2 reads them, with its refusals.
import { invalidArgument, preprocessingFailed, unreadableJson } from "../errors.js";
import type { PackageStore } from "../packages/store.js";
import { qualifiedName, type Type } from "../packages/types.js";
import { BoundType } from "./bound-type.js";
import { listOf, mapOf } from "./build.js";
import { checkedText, scalarFromJson, stringIn } from "./scalars-from-json.js";
import { maxNesting } from "./serializable.js";
import { EnumValue, none, RecordValue, Some, type Value, VariantValue } from "./values.js";

const isObject = (json: unknown): json is object => typeof json === "object" && json !== null && !Array.isArray(json);

/** A member that is `undefined` would not have been sent. */
function membersOf(json: unknown): Map<string, unknown> {
  if (!isObject(json)) throw unreadableJson("an object", json);
  return new Map(Object.entries(json).filter(([, member]) => member !== undefined));
}

function itemsIn(json: unknown): unknown[] {
  if (!Array.isArray(json)) throw unreadableJson("an array", json);
  return json;
}

/** Each level of a nested Optional is a list of no item or one. */
function nestedOptional(type: BoundType, json: unknown, depth: number): Value {
  const items = itemsIn(json);
  if (items.length === 0) return none;
  return new Some((type.isNestedOptional ? nestedOptional : read)(type.argument(0), items[0], depth + 1));
}

function record(type: BoundType, json: unknown, depth: number): Value {
  const { dataType } = type;
  const members = membersOf(json);
  const missing = dataType.names.filter((name, rank) => !members.has(name) && type.member(rank).form !== "Optional");
  if (missing.length > 0) throw preprocessingFailed(`Missing non-optional fields: Set(${missing.join(", ")})`);
  const unknown = [...members.keys()].filter((name) => members.get(name) !== null && !dataType.names.includes(name));
  if (unknown.length > 0) throw invalidArgument(`Unexpected fields: ${unknown.join(", ")}`);
  const fields = dataType.names.map((name, rank) => read(type.member(rank), members.get(name) ?? null, depth + 1));
  return new RecordValue(dataType, fields);
}

function variant(type: BoundType, json: unknown, depth: number): Value {
  const members = isObject(json) ? membersOf(json) : undefined;
  if (!members?.has("tag") || !members.has("value"))
    throw invalidArgument("Variant type json must have 'tag' and 'value' fields.");
  const tag = stringIn(members.get("tag"));
  const rank = type.dataType.names.indexOf(tag);
  if (rank < 0) throw invalidArgument(`Unexpected variant tag: ${tag}`);
  return new VariantValue(type.dataType, rank, read(type.member(rank), members.get("value"), depth + 1));
}

function read(type: BoundType, json: unknown, depth: number): Value {
  if (depth > maxNesting) throw preprocessingFailed(`Provided value exceeds maximum nesting level of ${maxNesting}`);
  const argument = (index: number, part: unknown): Value => read(type.argument(index), part, depth + 1);
  switch (type.form) {
    case "Optional":
      if (type.isNestedOptional) return nestedOptional(type, json, depth);
      return json === null ? none : new Some(argument(0, json));
    case "List":
      return listOf(Array.from(itemsIn(json), (item) => argument(0, item)));
    case "TextMap": {
      const entries = [...membersOf(json)].map(([key, item]) => [checkedText(key), argument(0, item)] as const);
      return mapOf(entries, true);
    }
    case "GenMap":
      return mapOf(
        Array.from(itemsIn(json), (entry) => {
          const pair = itemsIn(entry);
          if (pair.length < 2) throw unreadableJson("a key and a value", entry);
          return [argument(0, pair[0]), argument(1, pair[1])] as const;
        }),
      );
    case "record":
      return record(type, json, depth);
    case "variant":
      return variant(type, json, depth);
    case "enum": {
      const rank = type.dataType.names.indexOf(stringIn(json));
      if (rank < 0) throw unreadableJson(`a constructor of ${qualifiedName(type.dataType)}`, json);
      return new EnumValue(type.dataType, rank);
    }
    default:
      return scalarFromJson(type, json);
  }
}

export const fromJson = (store: PackageStore, type: Type, json: unknown): Value =>
  read(new BoundType(store, type), json, 0);
