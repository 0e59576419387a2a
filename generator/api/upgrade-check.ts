import type { Diagnostic } from "../diagnostics/diagnostics.js";
import { reporting } from "../diagnostics/report.js";
import type { RunContext } from "../run/context.js";
import type { Change } from "../upgrade/changes.js";
import { compareModels } from "../upgrade/compare.js";
import type { Options } from "./options.js";
import { readModel } from "./read-model.js";
import { prepare } from "./settings.js";

export interface UpgradeCheckOptions extends Pick<Options, "cwd" | "config" | "ledger" | "tokenFile"> {
  /** A project or a DAR. The default is what `upgrades` names in the new version's daml.yaml. */
  readonly old?: string;
  /** A project or a DAR. The default is the config's input, or else the current folder. */
  readonly new?: string;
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
  return { ...context, settings: { ...context.settings, packageId: {} } };
}

/** The report, with the context in which the new version was read. */
export function judgeUpgrade(options: UpgradeCheckOptions): Promise<{ report: UpgradeReport; context: RunContext }> {
  return reporting(async (found) => {
    const { previousVersions } = await import("../load/previous-versions.js");
    const context = await prepareSide(options, options.new === undefined ? [] : [options.new]);
    const { model: newModel } = await readModel(context, found);
    const old = options.old === undefined ? found.take(await previousVersions(context)) : [options.old];
    const { model: oldModel } = await readModel(await prepareSide(options, old), found);

    const changes = compareModels(oldModel, newModel);
    const compatible = changes.every(({ ledger }) => ledger === "accepted");
    const warnings = found.diagnostics.filter(({ code }) => code !== "UNUSED_OPTION");
    return { report: { compatible, changes, old: oldModel.roots, new: newModel.roots, warnings }, context };
  });
}

/** Judges a new version of a model by the Smart Contract Upgrade rules on types. */
export async function upgradeCheck(options: UpgradeCheckOptions = {}): Promise<UpgradeReport> {
  return (await judgeUpgrade(options)).report;
}
