// Turns loaded packages into the model that the emitters take.
import { hideUnknownTargets } from "../frontend/serializable.js";
import type { Model, Package } from "../ir/model.js";
import { sortedBy } from "../ir/names.js";
import { hasContent, type Lookup, lookupThrough, mapTypes } from "../ir/traverse.js";
import { type Reference, type Type, withArgs } from "../ir/types.js";
import type { Loaded } from "../load/load.js";
import type { Settings } from "../project/settings.js";
import { usedLibrary, wholeLibrary } from "./standard-library.js";
import { usableSynonym } from "./synonyms.js";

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

export function link(
  { packages, roots }: Pick<Loaded, "packages" | "roots">,
  { standardLibrary, keepsSynonyms }: Pick<Settings, "standardLibrary" | "keepsSynonyms">,
): Model {
  const lookup = lookupThrough((key) => packages.get(key));
  const all = sortedBy(packages.values(), ({ key }) => key).map((pkg) => tidy(pkg, lookup, keepsSynonyms));
  const isPart = (pkg: Package): boolean => pkg.standard && !roots.includes(pkg.key);
  const own = all.filter((pkg) => !isPart(pkg));
  const parts = all.filter((pkg) => isPart(pkg) && pkg.modules.some(hasContent));
  const library = standardLibrary === "whole" ? wholeLibrary(parts) : usedLibrary(parts, own);

  const kept = [...own, ...library.packages].filter((pkg) => roots.includes(pkg.key) || pkg.modules.some(hasContent));
  const linked = kept.map((pkg) => rekey(pkg, (key) => library.newKeys.get(key) ?? key));
  return { packages: sortedBy(linked, ({ key }) => key), roots };
}
