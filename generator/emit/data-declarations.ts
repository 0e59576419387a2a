// The declarations of records, variants, enums and synonyms.
import type { DataType, Member, Synonym } from "../ir/model.js";
import { unmangle } from "../ir/names.js";
import { printType } from "../ir/print.js";
import { applied, type Code, code, daml, indented, join, literal, type Piece } from "./code.js";
import { docs, memberDocs } from "./comments.js";
import type { ModuleContext } from "./context.js";
import type { ModuleNames } from "./module-names.js";
import {
  declaredConstant,
  type Group,
  namespace,
  objectType,
  type Property,
  typeAlias,
  withMembers,
} from "./printer.js";
import { typeText } from "./type-text.js";

export function fieldsOf(names: ModuleNames, record: DataType, hidden?: ReadonlySet<string>): Property[] {
  return record.members.map((member) => ({
    name: member.name,
    type: typeText(names, member.type, hidden),
    docs: memberDocs(member),
  }));
}

/** Says where a declaration comes from. */
export const originOf = ({ module }: ModuleNames, kind: string, name: string): string =>
  `Daml ${kind} \`${unmangle(`${module.name}.${name}`)}\`.`;

function aliasOf(names: ModuleNames, type: DataType, body: Piece): Code {
  const kind = names.module.exceptions.includes(type.name) ? "exception" : type.kind;
  const head = {
    name: type.name.split(".").at(-1)!,
    typeParameters: names.parameters(type.params),
    docs: docs(type.doc, originOf(names, kind, type.name)),
  };
  return typeAlias(head, body);
}

export function recordAlias(names: ModuleNames, record: DataType, hidden?: ReadonlySet<string>): Code {
  return aliasOf(names, record, record.members.length > 0 ? objectType(fieldsOf(names, record, hidden)) : daml("Unit"));
}

/** The type of the value that goes with a type: its codec, or a function from codecs to its codec, which may have `more`. */
function codecType({ names, conventions }: ModuleContext, { name, params }: DataType | Synonym, more?: Code): Code {
  const variables = names.parameters(params);
  const codec = applied(daml("Codec"), applied(name, ...variables));
  if (variables.length === 0) return codec;
  const args = variables.map((variable) => code`${variable}: ${applied(conventions.argumentCodec, variable)}`);
  return code`<${variables.join(", ")}>(${join(args, ", ")}) => ${more ? code`${codec} & ${more}` : codec}`;
}

/** One case on each line. */
function unionOf(cases: readonly Piece[]): Piece {
  const lines = cases.map((text) => code`\n  | ${indented(text, "    ")}`);
  return lines.length > 0 ? join(lines, "") : "never";
}

function variantCase(names: ModuleNames, member: Member): Code {
  const [tag, value] = [literal(member.name), typeText(names, member.type)];
  if (!member.doc) return code`{ tag: ${tag}; value: ${value} }`;
  return objectType([
    { name: "tag", type: tag, docs: docs(member.doc) },
    { name: "value", type: value, docs: memberDocs({ ...member, doc: undefined }) },
  ]);
}

function declareVariant(context: ModuleContext, type: DataType): Group[] {
  const { names, conventions } = context;
  const records = names.constructorRecords(type);
  const hidden = new Set(records.map(([constructor]) => constructor));
  const aliases = records.map(([, record]) => recordAlias(names, record, hidden));
  const codecs = records.map(([name, record]) => ({
    name,
    isReadonly: true,
    type: codecType(context, record),
    docs: docs(record.doc),
  }));
  const codec = codecType(context, type, conventions.appliedVariantMembers(context, type));
  return [
    [aliasOf(names, type, unionOf(type.members.map((member) => variantCase(names, member))))],
    records.length > 0 ? [namespace({ name: type.name }, aliases)] : [],
    [declaredConstant({ name: type.name }, withMembers(codec, codecs))],
  ];
}

function declareEnum(names: ModuleNames, type: DataType): Group[] {
  const members = type.members.map(({ name, doc }) => ({
    name,
    isReadonly: true,
    type: literal(name),
    docs: docs(doc),
  }));
  const cases = members.map((member) => member.type);
  const line = cases.join(" | ");
  return [
    [aliasOf(names, type, line && line.length <= 80 ? line : unionOf(cases))],
    [declaredConstant({ name: type.name }, withMembers(applied(daml("Enum"), type.name), members))],
  ];
}

export function declareData(context: ModuleContext, type: DataType): Group[] {
  if (type.kind === "variant") return declareVariant(context, type);
  if (type.kind === "enum") return declareEnum(context.names, type);
  return [[recordAlias(context.names, type)], [declaredConstant({ name: type.name }, codecType(context, type))]];
}

export function declareSynonym(context: ModuleContext, synonym: Synonym): Group[] {
  const { name, params, type, doc } = synonym;
  const meaning = typeText(context.names, type);
  const isRenaming = type.kind === "reference" && params.length + type.args.length === 0;
  const head = {
    name,
    typeParameters: context.names.parameters(params),
    docs: docs(doc, `Daml synonym for \`${printType(type)}\`.`),
  };
  return [
    [typeAlias(head, meaning)],
    [declaredConstant({ name }, isRenaming ? code`typeof ${meaning}` : codecType(context, synonym))],
  ];
}
