// Turns loaded packages into the model that the emitters take.
import { hideUnknownTargets, obstaclesIn } from "../frontend/serializable.js";
import type { DataType, Model, Module, Package, Synonym } from "../ir/model.js";
import { sortedBy, sortedByName } from "../ir/names.js";
import {
  definitionsOf,
  emptyModule,
  hasContent,
  type Lookup,
  lookupThrough,
  mapTypes,
  referencesIn,
  referencesOf,
  signatureOf,
} from "../ir/traverse.js";
import {
  applyType,
  builtinArity,
  partsOf,
  qualifiedName,
  type Reference,
  type Type,
  variable,
  withArgs,
} from "../ir/types.js";
import type { Loaded } from "../load/load.js";

export const standardLibraryKey = "daml-stdlib";

/** Keeps a synonym that TypeScript can have too, giving `type M = Optional` the parameter that it lacks. */
function usableSynonym(synonym: Synonym, module: Module, lookup: Lookup): Synonym[] {
  const { name, params, type } = synonym;
  if (!/^[A-Z$][\w$]*$/.test(name) || definitionsOf(module).has(name) || new Set(params).size < params.length)
    return [];
  if (type.kind === "reference" && lookup(type)?.role === "interface")
    return params.length + type.args.length === 0 ? [synonym] : [];

  const arityOf = (target: Reference): number | undefined => lookup(target)?.data?.params.length;
  const arity =
    type.kind === "builtin" ? builtinArity[type.name] : type.kind === "reference" ? (arityOf(type) ?? 0) : 0;
  const extra = [..."abcdefghijklmnopqrstuvwxyz"]
    .filter((letter) => !params.includes(letter))
    .slice(0, Math.max(arity - type.args.length, 0));
  const whole = { ...synonym, params: [...params, ...extra], type: applyType(type, extra.map(variable)) };
  const isClosed = partsOf(type).every((part) => part.kind !== "variable" || params.includes(part.name));
  return isClosed && obstaclesIn(whole.type, arityOf, true).length === 0 ? [whole] : [];
}

function tidy(pkg: Package, lookup: Lookup, keepsSynonyms: boolean): Package {
  const arityOf = (target: Reference): number | undefined => {
    const definition = lookup(target);
    return definition && (definition.data?.params.length ?? 0);
  };
  const modules = pkg.modules.map((module) => {
    const distinct = [...new Map(module.synonyms.map((synonym) => [synonym.name, synonym])).values()];
    const synonyms = keepsSynonyms ? distinct.flatMap((synonym) => usableSynonym(synonym, module, lookup)) : [];
    return mapTypes({ ...module, synonyms }, (type) => hideUnknownTargets(type, arityOf));
  });
  return { ...pkg, modules };
}

function rekeyType(type: Type, keyOf: (key: string) => string): Type {
  const inner =
    type.args.length > 0
      ? withArgs(
          type,
          type.args.map((arg) => rekeyType(arg, keyOf)),
        )
      : type;
  return inner.kind === "reference" && keyOf(inner.package) !== inner.package
    ? { ...inner, package: keyOf(inner.package) }
    : inner;
}

function rekey(pkg: Package, keyOf: (key: string) => string): Package {
  return {
    ...pkg,
    key: keyOf(pkg.key),
    modules: pkg.modules.map((module) => mapTypes(module, (type) => rekeyType(type, keyOf))),
  };
}

/** Cuts each standard package down to the types that the others use. */
function standardTypesInUse(standard: readonly Package[], users: readonly Package[]): Package[] {
  const lookup = lookupThrough((key) => standard.find((pkg) => pkg.key === key));
  const keys = new Set(standard.map(({ key }) => key));
  const used = new Map<string, Reference>();
  const note = (targets: readonly Reference[]): void => {
    for (const target of targets) if (keys.has(target.package)) used.set(qualifiedName(target), target);
  };
  for (const module of users.flatMap(({ modules }) => modules)) note(referencesOf(module));
  for (const target of used.values())
    note(lookup(target)?.data?.members.flatMap(({ type }) => referencesIn(type)) ?? []);

  return standard.map((pkg) => {
    const keep = (module: Module): Module => ({
      ...emptyModule(module.name),
      types: module.types.filter(({ name }) =>
        used.has(qualifiedName({ package: pkg.key, module: module.name, name })),
      ),
    });
    return { ...pkg, modules: pkg.modules.map(keep).filter(hasContent) };
  });
}

/**
 * Merges the standard packages of all SDKs and LF versions into one.
 * A package whose types differ from those already merged stays apart.
 */
function mergeStandard(standard: readonly Package[]): { merged: Package; keys: Set<string> } {
  const keys = new Set<string>();
  const modules = new Map<string, Map<string, DataType>>();
  const shapeOf = (type: DataType): string => signatureOf(type).replace(/"package":"[^"]*"/g, "");
  for (const pkg of standard) {
    const agrees = pkg.modules.every(({ name, types }) =>
      types.every((type) => shapeOf(modules.get(name)?.get(type.name) ?? type) === shapeOf(type)),
    );
    if (!agrees) continue;
    keys.add(pkg.key);
    for (const { name, types } of pkg.modules) {
      modules.set(name, new Map([...(modules.get(name) ?? []), ...types.map((type) => [type.name, type] as const)]));
    }
  }
  const all = [...modules].map(([name, types]) => ({ ...emptyModule(name), types: sortedByName(types.values()) }));
  return {
    keys,
    merged: { key: standardLibraryKey, lf: "2.1", standard: true, modules: sortedByName(all), aliases: [] },
  };
}

/** The official generator gives each standard package a folder, named like any other where the name is free. */
function officialKeys(standard: readonly Package[]): Map<string, string> {
  const unitIdOf = ({ name, version }: Package): string | undefined => name && `${name}-${version}`;
  const isFree = (pkg: Package): boolean =>
    standard.every((other) => other === pkg || unitIdOf(other) !== unitIdOf(pkg));
  return new Map(standard.filter((pkg) => pkg.name && isFree(pkg)).map((pkg) => [pkg.key, unitIdOf(pkg)!]));
}

/** As the `official` generator has it, the standard library stays whole in its own packages, and there are no synonyms. */
export function link({ packages, roots }: Pick<Loaded, "packages" | "roots">, official = false): Model {
  const lookup = lookupThrough((key) => packages.get(key));
  const all = sortedBy(packages.values(), ({ key }) => key).map((pkg) => tidy(pkg, lookup, !official));
  const isPart = (pkg: Package): boolean => pkg.standard && !roots.includes(pkg.key);
  const own = all.filter((pkg) => !isPart(pkg));
  let standard = all.filter((pkg) => isPart(pkg) && pkg.modules.some(hasContent));

  let newKeys = officialKeys(standard);
  if (!official) {
    const used = standardTypesInUse(standard, own);
    const { merged, keys } = mergeStandard(used);
    standard = [merged, ...used.filter(({ key }) => !keys.has(key))];
    newKeys = new Map([...keys].map((key) => [key, standardLibraryKey]));
  }
  const kept = [...own, ...standard].filter((pkg) => roots.includes(pkg.key) || pkg.modules.some(hasContent));
  const linked = kept.map((pkg) => rekey(pkg, (key) => newKeys.get(key) ?? key));
  return { packages: sortedBy(linked, ({ key }) => key), roots };
}
