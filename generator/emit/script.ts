// The text of module.js: a codec for each type, and the stubs of templates and interfaces.
import type { Choice, DataType, Interface, Synonym, Template } from "../ir/model.js";
import { qualifiedName } from "../ir/types.js";
import { block, type Code, code, daml, importsOf, join, literal, madeOf, type Piece } from "./code.js";
import { codecText, dataCodec, property, recordProperties } from "./codec-text.js";
import type { ModuleContext } from "./context.js";
import { idLiteral, payloadOf } from "./contract-declarations.js";
import type { ContractKind } from "./conventions.js";
import { importClauses } from "./imports.js";
import { exportedNames, type ModuleNames, plainTypes } from "./module-names.js";
import { commonJsPrologue, constant, type Group, importDeclaration, printFile, requireStatement } from "./printer.js";

/** Lets a bundler drop a constant that nothing uses. */
const pure = "/* @__PURE__ */ ";

/** A CommonJS file exports its names at its end. */
const exported = ({ target }: ModuleContext, name: string, value: Piece): Group => [
  constant(name, value, target.format === "esm"),
];

function defineData(context: ModuleContext, type: DataType): Group[] {
  const { names } = context;
  const records = names
    .constructorRecords(type)
    .map(([, record]) => [constant(names.constantFor(record.name), code`${pure}${dataCodec(names, record)}`, false)]);
  return [...records, exported(context, type.name, code`${pure}${dataCodec(names, type)}`)];
}

function identityOf(context: ModuleContext, name: string, contractKind: ContractKind): Piece[] {
  const { id, version } = context.names.pkg;
  return [
    property("templateId", idLiteral(context, name, contractKind)),
    ...(id ? ["packageId,"] : []),
    ...(version ? [property("version", literal(version))] : []),
  ];
}

/** Nothing, where the list is not known. */
function listProperty(name: string, items: readonly string[] | undefined): Code[] {
  if (!items) return [];
  const line = `[${items.map(literal).join(", ")}]`;
  return [
    property(
      name,
      line.length <= 100
        ? line
        : block(
            "[",
            items.map((item) => `${literal(item)},`),
            "]",
          ),
    ),
  ];
}

function choicesOf(names: ModuleNames, choices: readonly Choice[]): Code {
  const entries = choices.map(({ name, consuming, argument, result, controllers }) => {
    const parts = [
      property("consuming", String(consuming)),
      property("argument", code`() => ${codecText(names, argument)}`),
      property("result", code`() => ${codecText(names, result)}`),
      ...listProperty("controllers", controllers?.fields),
    ];
    const line = madeOf(parts, `{ ${join(parts, " ").text.slice(0, -",".length)} }`);
    return property(name, name.length + line.text.length <= 110 ? line : block("{", parts, "}"));
  });
  return property("choices", block("{", entries, "}"));
}

function defineTemplate(context: ModuleContext, template: Template): Group {
  const { names } = context;
  const { name, key, choices, signatories, observers } = template;
  const properties = [
    ...identityOf(context, name, "template"),
    ...recordProperties(names, payloadOf(names, template)),
    ...(key ? [property("key", code`() => ${codecText(names, key)}`)] : []),
    ...listProperty("signatories", signatories?.fields),
    ...listProperty("observers", observers?.fields),
    ...(template.implements.length > 0 ? listProperty("implements", template.implements.map(qualifiedName)) : []),
    choicesOf(names, choices),
  ];
  const build = key ? context.conventions.keyedTemplate : daml("template");
  return exported(context, name, block(code`${pure}${build}({`, properties, "})"));
}

function defineInterface(context: ModuleContext, { name, view, choices, implementedBy }: Interface): Group {
  const { names } = context;
  const implementers = implementedBy.map((template) => `${template.module}:${template.name}`);
  const properties = [
    ...identityOf(context, name, "interface"),
    property("view", code`() => ${codecText(names, view)}`),
    ...(implementers.length > 0 ? listProperty("implementedBy", implementers) : []),
    choicesOf(names, choices),
  ];
  return exported(context, name, block(code`${pure}${daml("contractInterface")}({`, properties, "})"));
}

function defineSynonym(context: ModuleContext, { name, params, type }: Synonym): Group {
  const { names } = context;
  if (params.length === 0) return exported(context, name, codecText(names, type, { prefix: pure }));
  const codec = codecText(names, type, { isSynonym: true });
  return exported(context, name, code`(${names.parameters(params).join(", ")}) => ${codec}`);
}

export function scriptText(context: ModuleContext): string {
  const { names, header, target } = context;
  const { pkg, module } = names;
  const needsId = pkg.id !== undefined && module.templates.length + module.interfaces.length > 0;
  // Synonyms come last: they alone use other constants while the module loads.
  const body = [
    needsId ? [constant("packageId", literal(pkg.id!), false)] : [],
    ...plainTypes(module).flatMap((type) => defineData(context, type)),
    ...module.interfaces.map((definition) => defineInterface(context, definition)),
    ...module.templates.map((template) => defineTemplate(context, template)),
    ...module.synonyms.map((synonym) => defineSynonym(context, synonym)),
  ];
  const clauses = importClauses(context, importsOf(body.flat()));
  if (target.format === "esm") return header + printFile([clauses.map((clause) => importDeclaration(clause)), ...body]);
  const exports = exportedNames(module).map((name) => `exports.${name} = ${name};`);
  return header + printFile([commonJsPrologue, clauses.map(requireStatement), ...body, exports]);
}
