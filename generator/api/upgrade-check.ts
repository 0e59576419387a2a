import type { Diagnostic } from "../diagnostics/diagnostics.js";
import { type Report, reporting } from "../diagnostics/report.js";
import { sortedBy } from "../ir/names.js";
import type { RunContext } from "../run/context.js";
import type { Change } from "../upgrade/changes.js";
import { compareSides } from "../upgrade/compare.js";
import type { Side } from "../upgrade/lineages.js";
import type { Options } from "./options.js";
import { readModel } from "./read-model.js";
import { prepare } from "./settings.js";

export interface UpgradeCheckOptions extends Pick<Options, "cwd" | "config" | "ledger" | "tokenFile"> {
  /** A project or a DAR. The default is what `upgrades` names in the new version's daml.yaml. */
  readonly old?: string | undefined;
  /** A project or a DAR. The default is the config's input, or else the current folder. */
  readonly new?: string | undefined;
}

export interface UpgradeReport {
  /** Whether the ledger accepts every change. */
  readonly compatible: boolean;
  readonly changes: readonly Change[];
  /** `name-version` of the packages that were compared. */
  readonly old: readonly string[];
  readonly new: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

async function prepareSide(options: UpgradeCheckOptions, input: readonly string[]): Promise<RunContext> {
  const context = await prepare({ ...options, input });
  // An id is that of one build, and both sides may have the same name and version.
  // A verdict on a model with parts left out would be false.
  return { ...context, settings: { ...context.settings, packageId: {}, allowMissing: false, judgesModel: true } };
}

/** The packages as they were loaded, since linking hides types that TypeScript lacks. Their synonyms are the linked ones. */
async function readSide(context: RunContext, found: Report): Promise<Side> {
  const { loaded, model } = await readModel(context, found);
  const packages = sortedBy(loaded.packages.values(), ({ key }) => key).map((pkg) => {
    const linked = model.packages.find(({ key }) => key === pkg.key)?.modules ?? [];
    const modules = pkg.modules.map((module) => ({
      ...module,
      synonyms: linked.find(({ name }) => name === module.name)?.synonyms ?? [],
    }));
    return [pkg.key, { ...pkg, modules }] as const;
  });
  const { projects, rootArchives } = loaded.graph;
  const refusing = projects
    .map(({ project }) => project)
    .filter(({ build, unitId }) => !build.toleratesExceptions && !rootArchives.some(({ main }) => main.key === unitId));
  return {
    packages: new Map(packages),
    roots: model.roots,
    refusingExceptions: new Set(refusing.map(({ unitId }) => unitId)),
  };
}

/** The report, with the context in which the new version was read. */
export function judgeUpgrade(options: UpgradeCheckOptions): Promise<{ report: UpgradeReport; context: RunContext }> {
  return reporting(async (found) => {
    const { previousVersions } = await import("../load/previous-versions.js");
    const context = await prepareSide(options, options.new === undefined ? [] : [options.new]);
    const newSide = await readSide(context, found);
    const old = options.old === undefined ? found.take(await previousVersions(context)) : [options.old];
    const oldSide = await readSide(await prepareSide(options, old), found);

    const changes = compareSides(oldSide, newSide);
    const compatible = changes.every(({ ledger }) => ledger === "accepted");
    const warnings = found.diagnostics.filter(({ code }) => code !== "UNUSED_OPTION");
    return { report: { compatible, changes, old: oldSide.roots, new: newSide.roots, warnings }, context };
  });
}

/**
 * Judges a new version of a model by the Smart Contract Upgrade rules on types.
 *
 * @example
 * const { compatible, changes } = await upgradeCheck({ old: "released/model-1.0.0.dar", new: "model" });
 */
export async function upgradeCheck(options: UpgradeCheckOptions = {}): Promise<UpgradeReport> {
  return (await judgeUpgrade(options)).report;
}
