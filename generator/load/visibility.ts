// Applies prefixes and --package flags to the dependencies of a package.
import type { Importable } from "../frontend/daml/imports.js";
import type { ModuleExports, PackageExports } from "../frontend/exports.js";
import type { ModuleAlias } from "../ir/model.js";
import { mangle } from "../ir/names.js";
import type { PackageFlag } from "../project/build-options.js";
import type { Prefix } from "../project/daml-yaml.js";

export interface Dependency {
  readonly key: string;
  readonly unitId: string;
  readonly exports: PackageExports;
  /** Where only some modules may be imported. */
  readonly exposed?: readonly string[];
}

export const nameInUnitId = (unitId: string): string => unitId.replace(/-\d[\d.]*$/, "");

export const isUnit = (unit: string, unitId: string): boolean => unit === unitId || unit === nameInUnitId(unitId);

export function makeImportable(
  { key, unitId, exports, exposed }: Dependency,
  allPrefixes: readonly Prefix[],
  allFlags: readonly PackageFlag[],
): { importable: Importable; aliases: ModuleAlias[] } {
  const offered = new Map([...exports].filter(([module]) => exposed?.includes(module) ?? true));
  const prefixes = allPrefixes.filter(({ unit }) => isUnit(unit, unitId));
  const flags = allFlags.filter(({ unit }) => isUnit(unit, unitId));
  const renames = [
    ...prefixes.flatMap(({ prefix }) =>
      [...offered.keys()].map((module) => ({ module, alias: `${prefix}.${module}` })),
    ),
    ...flags.flatMap(({ modules }) => modules.filter(({ module }) => offered.has(module))),
  ];

  // A module that was given another name keeps its own only where nothing else wants it.
  const exposesAll = flags.length > 0 ? flags.some((flag) => flag.exposesAll) : prefixes.length === 0;
  const renamed = new Set(renames.map(({ module }) => module));
  const modules = new Map<string, ModuleExports>(
    exposesAll ? [...offered].filter(([module]) => !renamed.has(module)) : [],
  );
  for (const { module, alias } of renames) modules.set(alias, offered.get(module)!);

  const aliases = renames
    .filter(({ module, alias }) => module !== alias)
    .map(({ module, alias }) => ({ alias: mangle(alias), package: key, module: mangle(module) }));
  return { importable: { label: unitId, name: nameInUnitId(unitId), modules, fallbacks: offered }, aliases };
}
