// Adds to a compiled module what only its source can tell: doc comments, positions, how choices consume, and the text of clauses.
import type { Annotated, Choice, Module, Template } from "../../ir/model.js";
import { mangle } from "../../ir/names.js";
import { textOf } from "./lower-roles.js";
import type { ChoiceSyntax, Declared, ModuleSyntax, TemplateSyntax } from "./syntax.js";

/** By the type's name, and by `Type:member`. */
function indexDeclarations({ declarations }: ModuleSyntax): Map<string, Declared> {
  const index = new Map<string, Declared>();
  const add = (name: string, declared: Declared, members: readonly Declared[] = []): void => {
    index.set(mangle(name), declared);
    for (const member of members) index.set(`${mangle(name)}:${mangle(member.name)}`, member);
  };
  for (const declaration of declarations) {
    add(declaration.name, declaration, "fields" in declaration ? declaration.fields : []);
    if ("choices" in declaration) for (const choice of declaration.choices) add(choice.name, choice, choice.fields);
    if (!("constructors" in declaration)) continue;
    const { name, doc, constructors } = declaration;
    const record = constructors.length === 1 && constructors[0].fields ? constructors[0] : undefined;
    add(name, { ...declaration, doc: doc ?? record?.doc }, record?.fields ?? constructors);
    for (const constructor of constructors) add(`${name}.${constructor.name}`, constructor, constructor.fields);
  }
  return index;
}

export function annotate(module: Module, syntax: ModuleSyntax): Module {
  const index = indexDeclarations(syntax);
  const noted = <T extends Annotated & { readonly name: string }>(item: T, key = item.name): T => {
    const declared = index.get(key);
    return declared ? { ...item, doc: declared.doc, position: declared.position } : item;
  };
  const notedChoice = (choice: Choice): Choice => {
    const { kind, controller } = (index.get(choice.name) ?? {}) as Partial<ChoiceSyntax>;
    const controllers = controller ? { ...choice.controllers, text: controller.text } : choice.controllers;
    return kind?.endsWith("consuming") ? { ...noted(choice), kind, controllers } : choice;
  };
  const notedTemplate = (template: Template): Template => {
    const { signatories, observers } = (index.get(template.name) ?? {}) as Partial<TemplateSyntax>;
    return {
      ...noted(template),
      signatories: { ...template.signatories, text: signatories && textOf(signatories) },
      observers: { ...template.observers, text: observers && textOf(observers) },
      choices: template.choices.map(notedChoice),
    };
  };
  return {
    ...module,
    doc: syntax.doc,
    source: { path: syntax.file, onDisk: false },
    types: module.types.map((type) => ({
      ...noted(type),
      members: type.members.map((member) => noted(member, `${type.name}:${member.name}`)),
    })),
    synonyms: module.synonyms.map((synonym) => noted(synonym)),
    templates: module.templates.map(notedTemplate),
    interfaces: module.interfaces.map((definition) => ({
      ...noted(definition),
      choices: definition.choices.map(notedChoice),
    })),
  };
}
