// The two forms that the standard library takes in a model.
import type { DataType, Module, Package } from "../ir/model.js";
import { sortedByName } from "../ir/names.js";
import { emptyModule, hasContent, lookupThrough, referencesIn, referencesOf, signatureOf } from "../ir/traverse.js";
import { qualifiedName, type Reference } from "../ir/types.js";

const standardLibraryKey = "daml-stdlib";

export interface StandardLibrary {
  readonly packages: readonly Package[];
  /** The key in the model of each loaded package that changes its key. */
  readonly newKeys: ReadonlyMap<string, string>;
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

/** One package, with only the types that `users` need. */
export function usedLibrary(standard: readonly Package[], users: readonly Package[]): StandardLibrary {
  const used = standardTypesInUse(standard, users);
  const { merged, keys } = mergeStandard(used);
  return {
    packages: [merged, ...used.filter(({ key }) => !keys.has(key))],
    newKeys: new Map([...keys].map((key) => [key, standardLibraryKey])),
  };
}

/** Every package as it came, named like any other where the name is free. */
export function wholeLibrary(standard: readonly Package[]): StandardLibrary {
  const unitIdOf = ({ name, version }: Package): string | undefined => name && `${name}-${version}`;
  const isFree = (pkg: Package): boolean =>
    standard.every((other) => other === pkg || unitIdOf(other) !== unitIdOf(pkg));
  const named = standard.filter((pkg) => pkg.name && isFree(pkg));
  return { packages: standard, newKeys: new Map(named.map((pkg) => [pkg.key, unitIdOf(pkg)!])) };
}
