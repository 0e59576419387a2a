// The declarations in which the drop-in differs from the native output.
import type { DataType, Interface, Template } from "../../ir/model.js";
import { applied, type Code, code, daml, join } from "../code.js";
import { docs } from "../comments.js";
import type { ModuleContext } from "../context.js";
import { choiceProperties, idLiteral, payloadOf, templateType, unionOf } from "../contract-declarations.js";
import { originOf, recordAlias } from "../data-declarations.js";
import type { ContractKind } from "../conventions.js";
import { declaredConstant, type Group, interfaceDeclaration, namespace, typeAlias } from "../printer.js";
import { typeText } from "../type-text.js";

const eventTypes = ["CreateEvent", "ArchiveEvent", "Event", "QueryResult"];

/** The official generator names the type of the choices, and gives each contract type a namespace of event types. */
function companion(
  { names }: ModuleContext,
  owner: Template | Interface,
  contractKind: ContractKind,
  base: Code,
): Group[] {
  const { name } = owner;
  const choicesName = names.claim(`${name}Interface`);
  const aliases = [...("key" in owner && owner.key ? ["Key"] : []), ...eventTypes].map((alias) =>
    typeAlias({ name: alias }, applied(daml(`${alias}Of`), `typeof ${name}`)),
  );
  return [
    [interfaceDeclaration({ name: choicesName }, [], choiceProperties(names, owner, contractKind))],
    [namespace({ name, docs: docs(undefined, originOf(names, contractKind, name)) }, aliases)],
    [declaredConstant({ name }, code`${base} & ${choicesName}`)],
  ];
}

export function declareTemplate(context: ModuleContext, template: Template): Group[] {
  return [
    [recordAlias(context.names, payloadOf(context.names, template))],
    ...companion(context, template, "template", templateType(context, template)),
  ];
}

export function declareInterface(context: ModuleContext, definition: Interface): Group[] {
  const { names } = context;
  const { name, doc, view, implementedBy } = definition;
  const id = idLiteral(context, name, "interface");
  return [
    [typeAlias({ name, docs: docs(doc) }, code`${applied(daml("InterfaceTag"), id)} & ${typeText(names, view)}`)],
    ...companion(context, definition, "interface", applied(daml("Interface"), name, id, unionOf(names, implementedBy))),
  ];
}

/** The official generator of Daml 3.5 types a generic variant's constructors on the result of the call. */
export function appliedVariantMembers({ names }: ModuleContext, variant: DataType): Code | undefined {
  const variables = names.parameters(variant.params);
  const members = names
    .constructorRecords(variant)
    .map(([name, record]) => code`readonly ${name}: ${applied(daml("Codec"), applied(record.name, ...variables))}`);
  return members.length > 0 ? code`{ ${join(members, "; ")} }` : undefined;
}
