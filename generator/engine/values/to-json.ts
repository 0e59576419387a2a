// Values as Canton's JSON Ledger API v2 writes them.
import { print } from "../../runtime/core/fixed-point.js";
import type { PackageStore } from "../packages/store.js";
import type { Type } from "../packages/types.js";
import { BoundType } from "./bound-type.js";
import * as expect from "./expect.js";
import { maxNesting, tooNested } from "./serializable.js";
import { dateText, timestampText } from "./time.js";
import type { Value } from "./values.js";

/** Each level of a nested Optional is a list of no item or one. */
function nestedOptional(type: BoundType, value: Value, depth: number): unknown[] {
  const inner = expect.asOptional(value);
  if (inner === undefined) return [];
  return [(type.isNestedOptional ? nestedOptional : write)(type.argument(0), inner, depth + 1)];
}

function record(type: BoundType, value: Value, depth: number): object {
  const { names } = type.dataType;
  const { fields } = expect.asRecord(value);
  const entries = fields.map((field, rank) => [names[rank], write(type.member(rank), field, depth + 1)]);
  while (entries.at(-1)?.[1] === null) entries.pop();
  return Object.fromEntries(entries);
}

function write(type: BoundType, value: Value, depth: number): unknown {
  if (depth > maxNesting) throw tooNested();
  switch (type.form) {
    case "Unit":
      return {};
    case "Bool":
      return expect.asBool(value);
    case "Int64":
      return String(expect.asInt64(value));
    case "Text":
      return expect.asText(value);
    case "Numeric":
      return print(expect.asNumeric(value));
    case "Party":
      return expect.asParty(value).id;
    case "ContractId":
      return expect.asContractId(value).id;
    case "Date":
      return dateText(expect.asDate(value));
    case "Timestamp":
      return timestampText(expect.asTimestamp(value)).replace(/(\.\d*[1-9])0*Z$/, "$1Z");
    case "Optional": {
      if (type.isNestedOptional) return nestedOptional(type, value, depth);
      const inner = expect.asOptional(value);
      return inner === undefined ? null : write(type.argument(0), inner, depth + 1);
    }
    case "List": {
      const itemType = type.argument(0);
      return expect.itemsOf(value).map((item) => write(itemType, item, depth + 1));
    }
    case "TextMap": {
      const entries = expect.asMap(value).entries();
      return Object.fromEntries(entries.map(([key, item]) => [key, write(type.argument(0), item, depth + 1)]));
    }
    case "GenMap": {
      const entries = expect.asMap(value).entries();
      return entries.map((entry) => entry.map((part, index) => write(type.argument(index), part, depth + 1)));
    }
    case "record":
      return record(type, value, depth);
    case "variant": {
      const variant = expect.asVariant(value);
      return { tag: variant.name, value: write(type.member(variant.rank), variant.value, depth + 1) };
    }
    case "enum":
      return expect.asEnum(value).name;
    default:
      throw type.notSerializable();
  }
}

export const toJson = (store: PackageStore, type: Type, value: Value): unknown =>
  write(new BoundType(store, type), value, 0);
