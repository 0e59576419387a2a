// The options that name a package: --prefix and --package-id.
import { error, warning } from "../diagnostics/diagnostics.js";
import type { Archive } from "../lf/archive.js";
import type { Package } from "../ir/model.js";
import { mangle } from "../ir/names.js";
import type { CompiledPackages } from "./compiled-packages.js";
import type { LoadContext } from "./context.js";
import { isUnit } from "./visibility.js";

/** A DAR does not record the prefixes that it was built with, so --prefix supplies them. */
export function withPrefixes(
  pkg: Package,
  archive: Archive,
  compiled: CompiledPackages,
  prefixes: Readonly<Record<string, string>>,
): Package {
  const aliases = Object.entries(prefixes).flatMap(([unit, prefix]) =>
    [...archive.dalfs.values()]
      .filter(({ id, unitId }) => id !== pkg.id && (id === unit || isUnit(unit, unitId ?? "")))
      .flatMap(({ key }) =>
        compiled
          .signaturesOf(key)!
          .modules.map(({ name }) => ({ alias: `${mangle(prefix)}.${name}`, package: key, module: name })),
      ),
  );
  return aliases.length > 0 ? { ...pkg, aliases } : pkg;
}

export function checkOptions(
  packages: ReadonlyMap<string, Package>,
  compiled: CompiledPackages,
  { settings, diagnostics }: LoadContext,
): void {
  const aliased = new Set([...packages.values()].flatMap(({ aliases }) => aliases.map((alias) => alias.package)));
  for (const unit of Object.keys(settings.prefix)) {
    if ([...aliased].some((key) => key === unit || isUnit(unit, compiled.found.get(key)?.[0].dalf.unitId ?? key)))
      continue;
    diagnostics.push(warning("UNUSED_OPTION", `--prefix ${unit} has no effect: no input depends on that package`));
  }
  for (const [unit, id] of Object.entries(settings.packageId)) {
    const actual = packages.get(unit)?.id;
    if (actual === undefined)
      diagnostics.push(warning("UNUSED_OPTION", `--package-id ${unit} has no effect: there is no such package`));
    else if (actual !== id)
      diagnostics.push(error("PACKAGE_CONFLICT", `--package-id gives ${unit} the id ${id}, but its DAR has ${actual}`));
  }
}
