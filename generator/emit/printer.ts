// Prints statements, with ts-morph where it can. Type aliases and constants are written out here,
// because ts-morph would indent every line of their type or value by one level more.
import type { OptionalKind, PropertySignatureStructure, Structures } from "ts-morph";
import { type Code, code, join, literal, madeOf, type Piece, textOf } from "./code.js";
import { tsMorph } from "./ts-morph.js";

export interface Property {
  readonly name: string;
  readonly type: Piece;
  readonly isReadonly?: boolean;
  readonly docs?: string[];
}

/** What every exported declaration has. */
interface Declaration {
  readonly name: string;
  readonly docs?: string[];
}

export interface ImportClause {
  readonly from: string;
  /** The name of the whole module, or the names to take from it. */
  readonly binding: string | readonly { readonly name: string; readonly alias?: string }[];
}

/** Statements that stand together. A blank line separates one group from the next. */
export type Group = readonly Piece[];

const style = { indentNumberOfSpaces: 2 };

const print = (structure: Structures): string => tsMorph().printStructure(structure, style);

const printed = new Map<string, string>();

/** For short statements, such as imports, that a model repeats hundreds of times. */
function printOnce(structure: Structures): string {
  const key = JSON.stringify(structure);
  if (!printed.has(key)) printed.set(key, print(structure));
  return printed.get(key)!;
}

/** The comment above a statement, with its line break. */
const commentOf = (docs: readonly string[] = []): string =>
  docs.map((description) => `${print({ kind: tsMorph().StructureKind.JSDoc, description })}\n`).join("");

const typesOf = (properties: readonly Property[]): Piece[] => properties.map(({ type }) => type);

const signaturesOf = (properties: readonly Property[]): OptionalKind<PropertySignatureStructure>[] =>
  properties.map((property) => ({ ...property, type: textOf(property.type) }));

export function objectType(properties: readonly Property[]): Code {
  const { CodeBlockWriter, Writers } = tsMorph();
  const writer = new CodeBlockWriter(style);
  Writers.objectType({ properties: signaturesOf(properties) })(writer);
  return madeOf(typesOf(properties), writer.toString());
}

/** A type with members added. */
export function withMembers(base: Code, properties: readonly Property[]): Code {
  if (properties.length === 0) return base;
  return code`${base.text.includes("=>") ? code`(${base})` : base} & ${objectType(properties)}`;
}

export function typeAlias(head: Declaration & { readonly typeParameters?: string[] }, type: Piece): Code {
  const { name, docs, typeParameters = [] } = head;
  const parameters = typeParameters.length > 0 ? `<${typeParameters.join(", ")}>` : "";
  return code`${commentOf(docs)}export type ${name}${parameters} =${textOf(type).startsWith("\n") ? "" : " "}${type};`;
}

export function interfaceDeclaration(head: Declaration, bases: readonly Piece[], members: readonly Property[]): Code {
  const text = print({
    kind: tsMorph().StructureKind.Interface,
    isExported: true,
    ...head,
    extends: bases.map(textOf),
    properties: signaturesOf(members),
  });
  return madeOf([...bases, ...typesOf(members)], text);
}

export function namespace(head: Declaration, statements: readonly Piece[]): Code {
  const text = print({
    kind: tsMorph().StructureKind.Module,
    isExported: true,
    hasDeclareKeyword: true,
    ...head,
    statements: statements.map(textOf),
  });
  return madeOf(statements, text);
}

export const constant = (name: string, initializer: Piece, isExported: boolean): Code =>
  code`${isExported ? "export " : ""}const ${name} = ${initializer};`;

export const declaredConstant = ({ name, docs }: Declaration, type: Piece): Code =>
  code`${commentOf(docs)}export declare const ${name}: ${type};`;

export function importDeclaration({ from, binding }: ImportClause, isTypeOnly = false): string {
  const clause = typeof binding === "string" ? { namespaceImport: binding } : { namedImports: [...binding] };
  return printOnce({ kind: tsMorph().StructureKind.ImportDeclaration, isTypeOnly, moduleSpecifier: from, ...clause });
}

/** The CommonJS form of an import. */
export function requireStatement({ from, binding }: ImportClause): Code {
  const pattern =
    typeof binding === "string"
      ? binding
      : `{ ${binding.map(({ name, alias }) => (alias ? `${name}: ${alias}` : name)).join(", ")} }`;
  return constant(pattern, `require(${literal(from)})`, false);
}

/** Exports all that a module exports, or the module itself under a name. */
export const reexport = (from: string, name?: string): string =>
  printOnce({ kind: tsMorph().StructureKind.ExportDeclaration, moduleSpecifier: from, namespaceExport: name });

/** Through `globalThis`, as a module may have a type named Object. */
export const commonJsPrologue: Group = [
  '"use strict";',
  'globalThis.Object.defineProperty(exports, "__esModule", { value: true });',
];

export function printFile(groups: readonly Group[]): string {
  const texts = groups.filter((group) => group.length > 0).map((group) => join(group, "\n").text);
  return `${texts.join("\n\n")}\n`;
}
