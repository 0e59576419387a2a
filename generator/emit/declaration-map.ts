// The text of module.d.ts.map, with which go-to-definition opens the Daml source.
import { dirname, join, posix, relative, sep } from "node:path";
import { addMapping, GenMapping, toEncodedMap } from "@jridgewell/gen-mapping";
import type { ts as TypeScript } from "ts-morph";
import type { Annotated, Module, Position } from "../ir/model.js";
import { unmangle } from "../ir/names.js";
import type { ModuleContext } from "./context.js";
import { tsMorph } from "./ts-morph.js";

/** By the dotted path of the name in the declarations, such as `Iou.amount` or `Iou.Transfer`. */
function positionsIn(module: Module): Map<string, Position | undefined> {
  const positions = new Map<string, Position | undefined>();
  const add = (owner: string, members: readonly (Annotated & { readonly name: string })[]): void => {
    for (const { name, position } of members) positions.set(owner + name, position);
  };
  add("", [...module.types, ...module.interfaces, ...module.synonyms]);
  for (const { name, members } of module.types) add(`${name}.`, members);
  for (const { name, choices } of [...module.templates, ...module.interfaces]) {
    for (const owner of [name, `${name}Interface`]) add(`${owner}.`, choices);
  }
  return positions;
}

/** The constructor that a case of a variant's union stands for. */
function tagOf(node: TypeScript.Node): string | undefined {
  const { ts } = tsMorph();
  const [first] = ts.isTypeLiteralNode(node) ? node.members : [];
  const type = first && ts.isPropertySignature(first) ? first.type : undefined;
  const isCase =
    type &&
    ts.isLiteralTypeNode(type) &&
    ts.isStringLiteral(type.literal) &&
    (first.name as TypeScript.Identifier).text === "tag";
  return isCase ? (type.literal as TypeScript.StringLiteral).text : undefined;
}

export function declarationMap({ names, path, target, options }: ModuleContext, declarations: string): string {
  const { ts } = tsMorph();
  const { module } = names;
  const source = relative(dirname(join(options.outputFolder, path)), module.source!.path).replaceAll(sep, "/");
  const map = new GenMapping({ file: posix.basename(path) + target.declaration });
  const positions = positionsIn(module);
  const parsing = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const tree = ts.createSourceFile("module.d.ts", declarations, parsing, true);

  const mark = (name: TypeScript.Identifier, { line, column }: Position, length: number): void => {
    const start = tree.getLineAndCharacterOfPosition(name.end - name.text.length);
    for (const [generatedShift, originalShift] of [
      [0, 0],
      [name.text.length, length],
    ]) {
      const generated = { line: start.line + 1, column: start.character + generatedShift };
      addMapping(map, { generated, source, original: { line, column: column - 1 + originalShift } });
    }
  };
  // A name with no line of its own, such as Archive, leads to the declaration that holds it.
  const visit = (node: TypeScript.Node, trail: readonly string[], inherited: Position | undefined): void => {
    const isNamed =
      ts.isTypeAliasDeclaration(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isModuleDeclaration(node) ||
      ts.isVariableDeclaration(node) ||
      ts.isPropertySignature(node);
    const name = isNamed && ts.isIdentifier(node.name) ? node.name : undefined;
    const step = name?.text ?? tagOf(node);
    const inner = step === undefined ? trail : [...trail, step];
    const isPartOfCase = name && ["tag", "value"].includes(name.text) && tagOf(node.parent) !== undefined;
    const own = step === undefined || isPartOfCase ? undefined : positions.get(inner.join("."));
    const position = own ?? inherited;
    if (name && position) mark(name, position, own ? unmangle(name.text).length : 0);
    ts.forEachChild(node, (child) => visit(child, inner, position));
  };
  visit(tree, [], undefined);

  const { version, file, sources, mappings } = toEncodedMap(map);
  return `${JSON.stringify({ version, file, sources, names: [], mappings })}\n`;
}
