import { resolve } from "node:path";
import { CodegenError } from "../diagnostics/codegen-error.js";
import { type Diagnostic, error, Failure } from "../diagnostics/diagnostics.js";
import { type Report, reporting } from "../diagnostics/report.js";
import { sortedBy } from "../ir/names.js";
import { Workspace } from "../project/workspace.js";
import type { RunContext } from "../run/context.js";
import type { Change } from "../upgrade/changes.js";
import type { ClauseFindings } from "../upgrade/clauses.js";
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
  /** A git revision, in place of `old`: the old version is the new one's project as it was then. */
  readonly against?: string | undefined;
}

export interface UpgradeReport extends ClauseFindings {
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

interface ReadSide extends Side {
  /** The DARs and DALFs that were read for it. */
  readonly archives: readonly string[];
}

/** The packages as they were loaded, since linking hides types that TypeScript lacks. Their synonyms are the linked ones. */
async function readSide(context: RunContext, found: Report): Promise<ReadSide> {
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
    archives: [...loaded.graph.archives.keys()].map(({ file }) => file),
    refusingExceptions: new Set(refusing.map(({ unitId }) => unitId)),
  };
}

function reportOf(oldSide: Side, newSide: Side, found: Report): UpgradeReport {
  const findings = compareSides(oldSide, newSide);
  const compatible = findings.changes.every(({ ledger }) => ledger === "accepted");
  const warnings = found.diagnostics.filter(({ code }) => code !== "UNUSED_OPTION");
  return { compatible, ...findings, old: oldSide.roots, new: newSide.roots, warnings };
}

/** The old version is read with the settings of the new one. Its files are gone afterwards, so they go by git's names. */
async function judgeAgainst(
  ref: string,
  context: RunContext,
  newSide: ReadSide,
  found: Report,
): Promise<UpgradeReport> {
  const { Revision } = await import("./git-revision.js");
  const { settings } = context;
  const inputs = settings.input.map((path) => resolve(settings.inputFolder, path));
  const revision = new Revision(ref, inputs[0]);
  const renamed = <T>(value: T): T =>
    JSON.parse(JSON.stringify(value), (_key, part) => (typeof part === "string" ? revision.show(part) : part));
  try {
    const input = revision.checkOut(inputs);
    revision.addDependencies(newSide.archives);
    const oldContext = { ...context, settings: { ...settings, input }, workspace: new Workspace(context.session) };
    return await reporting(async (old) => {
      old.add(found.diagnostics);
      return renamed(reportOf(await readSide(oldContext, old), newSide, old));
    });
  } catch (thrown) {
    throw thrown instanceof CodegenError ? new CodegenError(renamed(thrown.diagnostics)) : thrown;
  } finally {
    revision.dispose();
  }
}

/** The report, with the context in which the new version was read. */
export function judgeUpgrade(options: UpgradeCheckOptions): Promise<{ report: UpgradeReport; context: RunContext }> {
  return reporting(async (found) => {
    if (options.against !== undefined && options.old !== undefined)
      throw new Failure(error("BAD_CONFIG", "`against` and `old` both name the old version", undefined, "Keep one."));
    const { previousVersions } = await import("../load/previous-versions.js");
    const context = await prepareSide(options, options.new === undefined ? [] : [options.new]);
    const newSide = await readSide(context, found);
    if (options.against !== undefined)
      return { report: await judgeAgainst(options.against, context, newSide, found), context };
    const old = options.old === undefined ? found.take(await previousVersions(context)) : [options.old];
    const oldSide = await readSide(await prepareSide(options, old), found);
    return { report: reportOf(oldSide, newSide, found), context };
  });
}

/**
 * Judges a new version of a model by the Smart Contract Upgrade rules on types, and warns of a changed signatory or observer.
 *
 * @example
 * const { compatible, changes } = await upgradeCheck({ old: "released/model-1.0.0.dar", new: "model" });
 */
export async function upgradeCheck(options: UpgradeCheckOptions = {}): Promise<UpgradeReport> {
  return (await judgeUpgrade(options)).report;
}
