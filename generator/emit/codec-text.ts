// The expressions that build codecs.
import type { DataType } from "../ir/model.js";
import type { Type } from "../ir/types.js";
import { block, type Code, code, daml, join, literal, type Piece } from "./code.js";
import type { ModuleNames } from "./module-names.js";

/** In an object literal, a plain `__proto__` would set the prototype. */
export const property = (name: string, value: Piece): Code =>
  code`${name === "__proto__" ? `[${literal(name)}]` : name}: ${value},`;

interface Place {
  /** Goes before each call. */
  readonly prefix?: string;
  /** A synonym is expanded before Daml-LF, so its parameter does not hide the nesting of an Optional. */
  readonly isSynonym?: boolean;
}

/** The codec of a type where it is used. */
export function codecText(names: ModuleNames, type: Type, place: Place = {}): Code {
  const { prefix = "", isSynonym } = place;
  const call = (callee: Code): Code => {
    const args = type.args.map((arg) => codecText(names, arg, place));
    return args.length === 0 ? callee : code`${prefix}${callee}(${join(args, ", ")})`;
  };
  if (type.kind === "variable") return code`${names.parameter(type.name)}`;
  if (type.kind === "scale") return code`${String(type.value)}`;
  if (type.kind === "reference")
    return call(names.isOwn(type) ? code`${names.constantFor(type.name)}` : names.reference(type));
  if (type.kind === "opaque") throw new Error("An opaque type has no codec");

  const [first] = type.args;
  if (type.name === "Numeric" && first.kind === "scale" && first.value === 10) return daml("Decimal");
  if (type.name === "Optional" && first.kind === "variable" && !isSynonym) return call(daml("OptionalParameter"));
  if (type.name !== "ContractId") return call(daml(type.name));
  // The target goes by name, so that a contract id does not pull its template into a bundle.
  const target = first.kind === "reference" ? literal(`${first.module}:${first.name}`) : "";
  return code`${prefix}${daml("ContractId")}(${target})`;
}

/** It has no version, so that converters know a type across versions. */
const runtimeName = (names: ModuleNames, name: string): string =>
  literal(`${names.pkg.name ?? names.pkg.key}:${names.entity(name)}`);

function memberCodecs(names: ModuleNames, { members }: DataType): Code {
  const codecs = members.map(({ name, type }) => property(name, codecText(names, type)));
  return block("() => ({", codecs, "})");
}

/** The definition of a record, which a template's includes. */
export function recordProperties(names: ModuleNames, record: DataType): Code[] {
  const conversions = record.members.map(({ name }) => {
    const from = name in Object.prototype ? code`${daml("own")}(from, ${literal(name)})` : `from.${name}`;
    return property(name, code`fields.${name}.convert(${from}, pass, ${literal(name)})`);
  });
  return [
    property("name", runtimeName(names, record.name)),
    property("fields", memberCodecs(names, record)),
    property("convert", block("(fields, from, pass) => ({", conversions, "})")),
  ];
}

function recordCodec(names: ModuleNames, record: DataType): Code {
  if (record.members.length === 0) return code`${daml("emptyRecord")}(${runtimeName(names, record.name)})`;
  return block(code`${daml("record")}({`, recordProperties(names, record), "})");
}

function variantCodec(names: ModuleNames, variant: DataType, recordTable: readonly Code[]): Code {
  const properties = [
    property("name", runtimeName(names, variant.name)),
    property("constructors", memberCodecs(names, variant)),
    ...recordTable.map((table) => property("records", table)),
  ];
  return block(code`${daml("variant")}({`, properties, "})");
}

/** The codec of a type where it is defined. */
export function dataCodec(names: ModuleNames, type: DataType): Code {
  if (type.kind === "enum") {
    const keys = type.members.map((member) => `${literal(member.name)},`);
    return block(code`${daml("enumeration")}(${runtimeName(names, type.name)}, [`, keys, "])");
  }
  const records = names
    .constructorRecords(type)
    .map(([constructor, record]) => property(constructor, names.constantFor(record.name)));
  const recordTable = records.length > 0 ? [block("{", records, "}")] : [];
  const isGeneric = type.params.length > 0;
  const codec =
    type.kind === "variant" ? variantCodec(names, type, isGeneric ? [] : recordTable) : recordCodec(names, type);
  if (!isGeneric) return codec;
  const build = code`(${names.parameters(type.params).join(", ")}) => ${codec}`;
  return code`${daml("generic")}(${join([build, ...recordTable], ", ")})`;
}
