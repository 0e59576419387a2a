// Upgrades and downgrades: the same value, at another version of its type.
import type { DataType } from "../packages/definitions.js";
import type { PackageStore } from "../packages/store.js";
import { qualifiedName, showType, type Type } from "../packages/types.js";
import { BoundType } from "./bound-type.js";
import { listOf, mapOf } from "./build.js";
import { itemsOf } from "./expect.js";
import { maxNesting } from "./serializable.js";
import { showValue } from "./show.js";
import { EnumValue, none, RecordValue, Some, type Value, VariantValue } from "./values.js";

/** The value has no counterpart in the other version. */
export class ConversionError extends Error {}

const formsOfKinds: Readonly<Record<string, string>> = {
  boolean: "Bool",
  bigint: "Int64",
  string: "Text",
  unit: "Unit",
  numeric: "Numeric",
  party: "Party",
  contractId: "ContractId",
  timestamp: "Timestamp",
  date: "Date",
  nil: "List",
  cons: "List",
  none: "Optional",
  some: "Optional",
};

function formOf(value: Value): string {
  if (typeof value !== "object") return formsOfKinds[typeof value];
  if (value.kind === "map") return value.isTextMap ? "TextMap" : "GenMap";
  return formsOfKinds[value.kind] ?? value.kind;
}

function record(type: BoundType, source: RecordValue, depth: number): Value {
  const target = type.dataType;
  source.fields.forEach((field, rank) => {
    const name = source.type.names[rank];
    if (field === none || name === target.names[rank]) return;
    if (rank < target.names.length)
      throw new ConversionError(`The field "${name}" is "${target.names[rank]}" in ${qualifiedName(target)}.`);
    throw new ConversionError(
      field instanceof Some
        ? `An optional contract field ("${name}") with a value of Some may not be dropped during downgrading.`
        : `Found non-optional extra field "${name}", cannot remove for downgrading.`,
    );
  });
  const fields = target.names.map((name, rank) => {
    const fieldType = type.member(rank);
    if (rank < source.fields.length) return convert(fieldType, source.fields[rank], depth + 1);
    if (fieldType.form === "Optional") return none;
    throw new ConversionError(`Missing non-optional field "${name}", cannot upgrade non-optional fields.`);
  });
  return new RecordValue(target, fields);
}

function sameRank(target: DataType, { name, rank }: VariantValue | EnumValue): number {
  if (target.names[rank] === name) return rank;
  const where = target.names.includes(name) ? "has another position for the" : "has no";
  throw new ConversionError(`${qualifiedName(target)} ${where} constructor ${name}.`);
}

function convert(type: BoundType, value: Value, depth: number): Value {
  if (depth > maxNesting) throw new ConversionError(`Value exceeds maximum nesting level of ${maxNesting}`);
  const hasOtherScale = (): boolean =>
    typeof value === "object" && value.kind === "numeric" && value.scale !== type.scale;
  if (formOf(value) !== type.form || hasOtherScale())
    throw new ConversionError(
      `mismatching type: ${showType(type.type)} and value: ${showValue(value, undefined, 200)}`,
    );
  if (typeof value !== "object") return value;
  const argument = (index: number, part: Value): Value => convert(type.argument(index), part, depth + 1);
  switch (value.kind) {
    case "some":
      return new Some(argument(0, value.value));
    case "cons":
      return listOf(itemsOf(value).map((item) => argument(0, item)));
    case "map": {
      const { isTextMap } = value;
      const entries = value
        .entries()
        .map(([key, item]): [Value, Value] =>
          isTextMap ? [key, argument(0, item)] : [argument(0, key), argument(1, item)],
        );
      return mapOf(entries, isTextMap);
    }
    case "record":
      return record(type, value, depth);
    case "variant": {
      const rank = sameRank(type.dataType, value);
      return new VariantValue(type.dataType, rank, convert(type.member(rank), value.value, depth + 1));
    }
    case "enum":
      return new EnumValue(type.dataType, sameRank(type.dataType, value));
    default:
      return value;
  }
}

/** A field that the other version adds becomes None, and one that it lacks must be None. */
export const convertValue = (store: PackageStore, type: Type, value: Value): Value =>
  convert(new BoundType(store, type), value, 0);
