import { type Diagnostic, error, Failure } from "../diagnostics/diagnostics.js";
import type { Model } from "../ir/model.js";
import { Workspace } from "../project/workspace.js";
import type { Change } from "../upgrade/changes.js";
import { compareModels } from "../upgrade/compare.js";
import type { RunContext } from "../load/context.js";
import { reporting, tidyDiagnostics } from "../diagnostics/codegen-error.js";
import { type Options, resolveOptions } from "./options.js";
import { Session } from "../run/session.js";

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

/** The inputs that the `upgrades` keys of the new projects stand for. */
async function previousVersions(context: RunContext): Promise<string[]> {
  const [{ Catalog }, { findInputs }, { DependencyResolver }] = await Promise.all([
    import("../project/catalog.js"),
    import("../project/inputs.js"),
    import("../project/dependencies.js"),
  ]);
  const catalog = new Catalog(context.workspace);
  const inputs = await findInputs(context.settings.input ?? ["."], context.inputFolder, catalog, []);
  const resolver = new DependencyResolver(catalog, inputs, context.diagnostics);
  const paths = inputs.projects.flatMap((project) => {
    if (!project.upgrades) return [];
    const resolution = resolver.resolve(project, project.upgrades);
    if (resolution.kind === "source") return [resolution.project.file];
    if (resolution.kind === "archive") return [resolution.path];
    throw new Failure(
      error(
        "MISSING_DEPENDENCY",
        `cannot find ${project.upgrades.value}`,
        project.upgrades.at,
        "Build it, or pass OLD and NEW.",
      ),
    );
  });
  if (paths.length > 0) return paths;
  const at = inputs.projects[0] && { file: inputs.projects[0].file };
  throw new Failure(error("NO_INPUT", "no daml.yaml here has an `upgrades` key", at, "Add one, or pass OLD and NEW."));
}

/** Judges a new version of a model by the Smart Contract Upgrade rules on types. */
export function upgradeCheck(options: UpgradeCheckOptions = {}): Promise<UpgradeReport> {
  return reporting(async (diagnostics) => {
    const [{ load }, { link }] = await Promise.all([import("../load/load.js"), import("../link/link.js")]);
    const workspace = new Workspace();
    const contextFor = async (input: readonly string[]): Promise<RunContext> => {
      const { settings, inputFolder } = await resolveOptions({ ...options, input }, workspace);
      // An id is that of one build, and both sides may have the same name and version.
      return { settings: { ...settings, packageId: {} }, inputFolder, workspace, session: new Session(), diagnostics };
    };
    const read = async (context: RunContext): Promise<Model> => link(await load(context));

    const newContext = await contextFor(options.new === undefined ? [] : [options.new]);
    const newModel = await read(newContext);
    const oldModel = await read(
      await contextFor(options.old === undefined ? await previousVersions(newContext) : [options.old]),
    );
    const changes = compareModels(oldModel, newModel);
    const compatible = changes.every(({ ledger }) => ledger === "accepted");
    const warnings = tidyDiagnostics(diagnostics).filter(({ code }) => code !== "UNUSED_OPTION");
    return { compatible, changes, old: oldModel.roots, new: newModel.roots, warnings };
  });
}
