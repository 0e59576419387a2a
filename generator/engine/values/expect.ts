// Nothing here type-checks a package, so whatever takes a value apart first makes sure of its kind.
import { FunctionValue } from "../code.js";
import { illTyped } from "../errors.js";
import { MapValue } from "./map.js";
import {
  AnyValue,
  BigNumeric,
  Cons,
  ContractId,
  DateValue,
  EnumValue,
  type List,
  nil,
  none,
  Numeric,
  Party,
  RecordValue,
  Some,
  StructValue,
  Timestamp,
  TypeRep,
  type Value,
  VariantValue,
} from "./values.js";

const kindsOfPrimitives: Readonly<Record<string, string>> = { boolean: "Bool", bigint: "Int64", string: "Text" };

export function unexpected(wanted: string, found: Value): never {
  const kind = typeof found === "object" ? found.kind : kindsOfPrimitives[typeof found];
  throw illTyped(`it expects ${wanted}, but has a value of the kind ${kind}`);
}

export const asBool = (value: Value): boolean => (typeof value === "boolean" ? value : unexpected("a Bool", value));
export const asInt64 = (value: Value): bigint => (typeof value === "bigint" ? value : unexpected("an Int64", value));
export const asText = (value: Value): string => (typeof value === "string" ? value : unexpected("a Text", value));
export const asNumeric = (value: Value): Numeric => (value instanceof Numeric ? value : unexpected("a Numeric", value));
export const asParty = (value: Value): Party => (value instanceof Party ? value : unexpected("a Party", value));
export const asDate = (value: Value): DateValue => (value instanceof DateValue ? value : unexpected("a Date", value));
export const asEnum = (value: Value): EnumValue => (value instanceof EnumValue ? value : unexpected("an enum", value));
export const asMap = (value: Value): MapValue => (value instanceof MapValue ? value : unexpected("a map", value));
export const asAny = (value: Value): AnyValue => (value instanceof AnyValue ? value : unexpected("an Any", value));
export const asTypeRep = (value: Value): TypeRep => (value instanceof TypeRep ? value : unexpected("a TypeRep", value));

export const asBigNumeric = (value: Value): BigNumeric =>
  value instanceof BigNumeric ? value : unexpected("a BigNumeric", value);

export const asContractId = (value: Value): ContractId =>
  value instanceof ContractId ? value : unexpected("a ContractId", value);

export const asTimestamp = (value: Value): Timestamp =>
  value instanceof Timestamp ? value : unexpected("a Timestamp", value);

export const asRecord = (value: Value): RecordValue =>
  value instanceof RecordValue ? value : unexpected("a record", value);

export const asStruct = (value: Value): StructValue =>
  value instanceof StructValue ? value : unexpected("a struct", value);

export const asVariant = (value: Value): VariantValue =>
  value instanceof VariantValue ? value : unexpected("a variant", value);

export const asFunction = (value: Value): FunctionValue =>
  value instanceof FunctionValue ? value : unexpected("a function", value);

export const asList = (value: Value): List =>
  value instanceof Cons || value === nil ? value : unexpected("a list", value);

/** Undefined for None. */
export const asOptional = (value: Value): Value | undefined =>
  value instanceof Some ? value.value : value === none ? undefined : unexpected("an Optional", value);

export function itemsOf(list: Value): Value[] {
  const items: Value[] = [];
  for (let rest = asList(list); rest instanceof Cons; rest = rest.tail) items.push(rest.head);
  return items;
}

/** A field of a record or a struct, if it has one of that name. */
export function findField(value: Value, name: string): Value | undefined {
  if (value instanceof StructValue) return value.fields[value.names.indexOf(name)];
  const { type, fields } = asRecord(value);
  return fields[type.names.indexOf(name)];
}

export const fieldOf = (value: Value, name: string): Value =>
  findField(value, name) ?? unexpected(`the field ${name}`, value);
