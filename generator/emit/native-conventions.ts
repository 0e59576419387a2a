// Our own output, which needs nothing but its runtime.
import type { Interface, Template } from "../ir/model.js";
import { supportsUpgrades } from "../ir/versions.js";
import { applied, type Code, code, daml, literal } from "./code.js";
import { docs, stakeholdersNote } from "./comments.js";
import type { ModuleContext } from "./context.js";
import { choiceProperties, idLiteral, payloadOf, templateType, unionOf } from "./contract-declarations.js";
import { fieldsOf, originOf } from "./data-declarations.js";
import type { Conventions, ContractKind } from "./conventions.js";
import { declaredConstant, type Group, interfaceDeclaration, type Property, withMembers } from "./printer.js";
import { templateIdOf } from "./template-id.js";
import { typeText } from "./type-text.js";

function tagged(
  { names, conventions }: ModuleContext,
  { name, doc }: Template | Interface,
  contractKind: ContractKind,
  fields: Property[],
  ...notes: string[]
): Code {
  // An id that names the package is the same in all its versions, and they share their contracts.
  const id = templateIdOf(names.pkg, names.entity(name), contractKind, conventions);
  const lineage = id.startsWith("#") ? literal(id) : undefined;
  const tag = applied(daml("Tagged"), literal(`${names.pkg.key}:${names.entity(name)}`), lineage);
  const note = [originOf(names, contractKind, name), ...notes].join("\n\n");
  return interfaceDeclaration({ name, docs: docs(doc, note) }, [tag], fields);
}

function companion({ names }: ModuleContext, name: string, base: Code, choices: Property[]): Code {
  const { id } = names.pkg;
  const pinned = id
    ? [{ name: "templateIdWithPackageId", isReadonly: true, type: literal(`${id}:${names.entity(name)}`) }]
    : [];
  return declaredConstant({ name }, withMembers(base, [...pinned, ...choices]));
}

function declareTemplate(context: ModuleContext, template: Template): Group[] {
  const { names } = context;
  const choices = choiceProperties(names, template, "template");
  return [
    [tagged(context, template, "template", fieldsOf(names, payloadOf(names, template)), stakeholdersNote(template))],
    [companion(context, template.name, templateType(context, template), choices)],
  ];
}

function declareInterface(context: ModuleContext, definition: Interface): Group[] {
  const { names } = context;
  const { name, view, requires, implementedBy } = definition;
  const id = idLiteral(context, name, "interface");
  const own = applied(daml("Interface"), name, typeText(names, view), id, unionOf(names, requires));
  const implementers = unionOf(names, implementedBy);
  const base = implementers ? code`${own} & ${applied(daml("ImplementedBy"), implementers)}` : own;
  return [
    [tagged(context, definition, "interface", [])],
    [companion(context, name, base, choiceProperties(names, definition, "interface", typeText(names, view)))],
  ];
}

export const nativeConventions: Conventions = {
  runtimeLayer: "",
  usesOlderSyntax: false,
  runtimeConstants: [],
  refersByName: ({ lf }) => supportsUpgrades(lf),
  packageConstants: ({ id }) => ({ packageId: id }),
  keyedTemplate: daml("keyedTemplate"),
  argumentCodec: daml("Codec"),
  appliedVariantMembers: () => undefined,
  declareTemplate,
  declareInterface,
  moduleImportPrefix: "",
  hasExportsMap: true,
  folderExports: () => ({}),
  otherExports: {},
  manifestFields: { sideEffects: false },
  optionalPeers: {},
  packageFiles: {},
};
