import type { Choice, DataType, Module, Package } from "./model.js";
import { partsOf, reference, type Reference, type Type, type TypeName } from "./types.js";

export const emptyModule = (name: string): Module => ({
  name,
  types: [],
  synonyms: [],
  templates: [],
  interfaces: [],
  exceptions: [],
});

/** Whether the module has anything to generate. */
export const hasContent = (module: Module): boolean => definitionsOf(module).size + module.synonyms.length > 0;

/** Rebuilds a module with each type that it mentions replaced. A bare name is passed as a reference. */
export function mapTypes(module: Module, change: (type: Type) => Type): Module {
  const changeName = (name: TypeName): TypeName => {
    const changed = change(reference(name)) as Reference;
    return { package: changed.package, module: changed.module, name: changed.name };
  };
  const changeChoice = (choice: Choice): Choice => ({
    ...choice,
    argument: change(choice.argument),
    result: change(choice.result),
  });
  return {
    ...module,
    types: module.types.map((type) => ({
      ...type,
      members: type.members.map((member) => ({ ...member, type: change(member.type) })),
    })),
    synonyms: module.synonyms.map((synonym) => ({ ...synonym, type: change(synonym.type) })),
    templates: module.templates.map((template) => ({
      ...template,
      key: template.key && change(template.key),
      choices: template.choices.map(changeChoice),
      implements: template.implements.map(changeName),
    })),
    interfaces: module.interfaces.map((definition) => ({
      ...definition,
      view: change(definition.view),
      choices: definition.choices.map(changeChoice),
      requires: definition.requires.map(changeName),
      implementedBy: definition.implementedBy.map(changeName),
    })),
  };
}

export function referencesIn(type: Type): Reference[] {
  return partsOf(type).filter((part) => part.kind === "reference");
}

const moduleReferences = new WeakMap<Module, Reference[]>();

/** Every reference that a module makes. */
export function referencesOf(module: Module): readonly Reference[] {
  let found = moduleReferences.get(module);
  if (!found) {
    const parts: Type[] = [];
    mapTypes(module, (type) => (partsOf(type, parts), type));
    moduleReferences.set(module, (found = parts.filter((part) => part.kind === "reference")));
  }
  return found;
}

/** What a name stands for. Types that are not serializable are not in the model, and so not found. */
export interface Definition {
  readonly data?: DataType;
  readonly role: "data" | "template" | "interface";
}

export type Lookup = (name: TypeName) => Definition | undefined;

const moduleDefinitions = new WeakMap<Module, ReadonlyMap<string, Definition>>();
const packageModules = new WeakMap<Package, ReadonlyMap<string, Module>>();

function constructorNamesOf({ kind, name, members }: DataType): string[] {
  return kind === "variant" && !name.includes(".") ? members.map((member) => `${name}.${member.name}`) : [];
}

export function definitionsOf(module: Module): ReadonlyMap<string, Definition> {
  if (!moduleDefinitions.has(module)) {
    const templates = new Set(module.templates.map(({ name }) => name));
    const definitions = new Map<string, Definition>();
    const constructors = new Set(module.types.flatMap(constructorNamesOf));
    for (const data of module.types) {
      // A constructor's record can be serializable where its variant is not. Nothing can then use it.
      if (data.name.includes(".") && !constructors.has(data.name)) continue;
      definitions.set(data.name, { data, role: templates.has(data.name) ? "template" : "data" });
    }
    for (const { name } of module.interfaces) definitions.set(name, { role: "interface" });
    moduleDefinitions.set(module, definitions);
  }
  return moduleDefinitions.get(module)!;
}

export function findModule(pkg: Package, name: string): Module | undefined {
  if (!packageModules.has(pkg)) packageModules.set(pkg, new Map(pkg.modules.map((module) => [module.name, module])));
  return packageModules.get(pkg)!.get(name);
}

export function lookupThrough(packageOf: (key: string) => Package | undefined): Lookup {
  return (target) => {
    const pkg = packageOf(target.package);
    const module = pkg && findModule(pkg, target.module);
    return module && definitionsOf(module).get(target.name);
  };
}

export function lookupIn(packages: readonly Package[]): Lookup {
  const byKey = new Map(packages.map((pkg) => [pkg.key, pkg]));
  return lookupThrough((key) => byKey.get(key));
}

const besideTypes = ["doc", "position", "source", "synonyms", "signatories", "observers", "controllers"];

/** The types that the ledger sees in some part of the model, as text that can be compared. */
export function signatureOf(part: Module | DataType | readonly Module[]): string {
  const isAnnotation = (key: string, value: unknown): boolean =>
    besideTypes.includes(key) || (key === "kind" && /consuming$/.test(String(value)));
  return JSON.stringify(part, (key, value: unknown) => {
    if (isAnnotation(key, value)) return undefined;
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1)));
  });
}
