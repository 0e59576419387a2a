// The parts from which the native output and the drop-in declare their templates and interfaces.
import type { DataType, Interface, Template } from "../ir/model.js";
import { definitionsOf } from "../ir/traverse.js";
import { reference, type TypeName } from "../ir/types.js";
import { applied, type Code, daml, join, literal } from "./code.js";
import { choiceDocs } from "./comments.js";
import type { ModuleContext } from "./context.js";
import type { ContractKind } from "./conventions.js";
import type { ModuleNames } from "./module-names.js";
import type { Property } from "./printer.js";
import { templateIdOf } from "./template-id.js";
import { typeText } from "./type-text.js";

/** The record that holds a template's fields. */
export const payloadOf = ({ module }: ModuleNames, { name }: Template): DataType =>
  definitionsOf(module).get(name)!.data!;

export const idLiteral = ({ names, conventions }: ModuleContext, name: string, contractKind: ContractKind): string =>
  literal(templateIdOf(names.pkg, names.entity(name), contractKind, conventions));

export function unionOf(names: ModuleNames, targets: readonly TypeName[]): Code | undefined {
  const members = targets.map((target) => typeText(names, reference(target)));
  return members.length > 0 ? join(members, " | ") : undefined;
}

const keyType = (names: ModuleNames, owner: Template | Interface): Code | undefined =>
  "key" in owner && owner.key ? typeText(names, owner.key) : undefined;

/** The type of a template's companion, less its choices. */
export function templateType(context: ModuleContext, template: Template): Code {
  const { names } = context;
  const key = keyType(names, template);
  const id = idLiteral(context, template.name, "template");
  return applied(daml(key ? "KeyedTemplate" : "Template"), template.name, key, id, unionOf(names, template.implements));
}

export function choiceProperties(
  names: ModuleNames,
  owner: Template | Interface,
  contractKind: ContractKind,
  view?: Code,
): Property[] {
  const key = keyType(names, owner);
  const kind = daml(contractKind === "interface" ? "InterfaceChoice" : key ? "KeyedChoice" : "Choice");
  return owner.choices.map((choice) => ({
    name: choice.name,
    isReadonly: true,
    type: applied(kind, owner.name, typeText(names, choice.argument), typeText(names, choice.result), key ?? view),
    docs: choiceDocs(choice, contractKind),
  }));
}
