import type { Module, Package } from "../../ir/model.js";
import { definitionsOf, type Lookup } from "../../ir/traverse.js";
import { partsOf, type Reference, type Type, type TypeName } from "../../ir/types.js";
import { obstaclesIn } from "../serializable.js";
import { badArchive } from "../../lf/bad-archive.js";

/** What the compiler always writes: a capital first, or an escape. So no name meets a member of the generated API. */
const isConstructorName = (name: string): boolean => /^([A-Z]|\$[uU])/.test(name);

function checkModule(module: Module, lookup: Lookup): void {
  const refuse = (subject: string, fault: string): never => {
    throw badArchive(`${module.name}:${subject} ${fault}`);
  };
  const checkNames = (subject: string, names: readonly string[], areConstructors: boolean): void => {
    if (new Set(names).size < names.length) refuse(subject, "repeats a name");
    const odd = areConstructors && names.find((name) => !name.split(".").every(isConstructorName));
    if (odd) refuse(subject, `has the name ${odd}, which no Daml compiler writes`);
  };
  const arityOf = (target: Reference): number | undefined => lookup(target)?.data?.params.length;
  const checkType = (subject: string, type: Type, params: readonly string[] = []): void => {
    const isUnbound = partsOf(type).some((part) => part.kind === "variable" && !params.includes(part.name));
    if (isUnbound || obstaclesIn(type, arityOf, true).length > 0)
      refuse(subject, "uses a type that is missing or not serializable");
  };
  const namesOf = (items: readonly { readonly name: string }[]): string[] => items.map(({ name }) => name);

  checkNames("", [module.name], true);
  checkNames("", namesOf([...module.types, ...module.interfaces]), true);
  for (const { name, kind, params, members } of module.types) {
    checkNames(name, namesOf(members), kind !== "record");
    checkNames(name, params, false);
    if (kind !== "record" && name.includes(".")) refuse(name, "is a constructor's type, but is not a record");
    if (kind === "enum" && params.length > 0) refuse(name, "is an enum with parameters");
    for (const { type } of members) checkType(name, type, params);
  }
  for (const { name, key } of module.templates) {
    const data = definitionsOf(module).get(name)?.data;
    if (data?.kind !== "record" || data.params.length > 0 || name.includes("."))
      refuse(name, "is a template without a record");
    if (key) checkType(name, key);
  }
  const checkRole = (subject: string, targets: readonly TypeName[], role: string): void => {
    if (targets.some((target) => lookup(target)?.role !== role)) refuse(subject, `names a missing ${role}`);
  };
  for (const template of module.templates) checkRole(template.name, template.implements, "interface");
  for (const { name, view, requires, implementedBy } of module.interfaces) {
    if (name.includes(".")) refuse(name, "is an interface with a dotted name");
    checkType(name, view);
    checkRole(name, requires, "interface");
    checkRole(name, implementedBy, "template");
  }
  for (const { name, choices } of [...module.templates, ...module.interfaces]) {
    checkNames(name, namesOf(choices), true);
    for (const { argument, result } of choices) for (const type of [argument, result]) checkType(name, type);
  }
}

/** Refuses a package that the ledger would refuse too, and that would give code that does not load. */
export function validatePackage(pkg: Package, lookup: Lookup): void {
  if (new Set(pkg.modules.map(({ name }) => name)).size < pkg.modules.length) throw badArchive("it repeats a module");
  for (const module of pkg.modules) checkModule(module, lookup);
}
