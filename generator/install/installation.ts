// Fixes or reports what would keep the output from working in the applications that have installed it.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Diagnostic, messageOf, warning } from "../diagnostics/diagnostics.js";
import { ancestorsOf, isWithin } from "../project/disk.js";
import type { Settings } from "../project/settings.js";
import { type Application, applicationsOf, installedFor } from "./applications.js";
import { linkPackages } from "./links.js";

const damlTypes = "@daml/types";

/** The application's own copies of the packages that the output must share with it, and cannot find. */
function peersOf({ folder, dependencies }: Application, { output, dropIn }: Settings): [string, string][] {
  return [...(dropIn ? [damlTypes] : []), "react"]
    .filter((name) => (name === damlTypes || name in dependencies) && !installedFor(dirname(output), name))
    .map((name) => [name, installedFor(folder, name) ?? join(folder, "node_modules", name)]);
}

/**
 * A package manager that links to a folder outside the application installs none of that folder's dependencies.
 * Node then looks for them from the folder's real place, so these links must be there.
 */
function missingPackages(settings: Settings, packages: readonly string[], apps: Application[]): Map<string, string> {
  const { output, scope, layout, dropIn } = settings;
  const outside = apps.filter(({ folder }) => !isWithin(output, folder));
  // Such a folder can only serve an application elsewhere. The drop-in is of no use there without that one's @daml/types.
  const standsAlone = !dropIn && !ancestorsOf(dirname(output)).some((above) => existsSync(join(above, "package.json")));
  // pnpm and yarn install no dependency of a `link:`, wherever it is.
  const usesLink = apps.some(({ sources }) => sources.some((source) => source.startsWith("link:")));
  const isLinked = outside.length > 0 || standsAlone || usesLink;
  const siblings = layout === "packages" && isLinked ? [...packages, "runtime"] : [];
  return new Map([
    ...siblings.map((key): [string, string] => [`@${scope}/${key}`, join(output, key)]),
    // Of two applications, one would get the other's copy.
    ...(apps.length === 1 && outside.length === 1 ? peersOf(outside[0], settings) : []),
  ]);
}

function hasTwoCopies({ folder, dependencies }: Application): boolean {
  const ledger = installedFor(folder, "@daml/ledger");
  if (!ledger) {
    // The first run comes before the install. `@daml/ledger` takes `@daml/types` at exactly its own version.
    const versions = [dependencies[damlTypes], dependencies["@daml/ledger"]].map(String);
    return versions.every((version) => /^[~^]?\d/.test(version)) && versions[0] !== versions[1];
  }
  const [own, ledgers] = [folder, realpathSync(ledger)].map((from) => installedFor(from, damlTypes));
  return own !== undefined && ledgers !== undefined && realpathSync(own) !== realpathSync(ledgers);
}

function twoCopiesOfDamlTypes(app: Application): Diagnostic[] {
  if (!hasTwoCopies(app)) return [];
  const message = `@daml/ledger gets its own copy of ${damlTypes}, so in a bundle it may decode every payload as {}`;
  const hint = `Depend on the same version of ${damlTypes} and @daml/ledger, and install again.`;
  return [warning("VERSION_MISMATCH", message, { file: join(app.folder, "package.json") }, hint)];
}

/** Runs after every run that writes, because an application can change while the model does not. */
export function fitInstallation(settings: Settings, packages: readonly string[]): Diagnostic[] {
  try {
    const output = realpathSync(settings.output);
    const apps = applicationsOf(output);
    linkPackages(output, missingPackages({ ...settings, output }, packages, apps));
    return settings.dropIn ? apps.flatMap(twoCopiesOfDamlTypes) : [];
  } catch (thrown) {
    const { code } = thrown as NodeJS.ErrnoException;
    if (typeof code !== "string") throw thrown;
    // Another run has just made or removed the same link.
    if (code === "EEXIST" || code === "ENOENT") return [];
    const message = `cannot link the packages that the output needs: ${messageOf(thrown)}`;
    return [warning("CANNOT_WRITE", message, { file: settings.output }, "Install with `npm install --install-links`.")];
  }
}
