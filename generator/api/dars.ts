// Finds the DARs that `codegen test` and `codegen sandbox` run.
import { dirname } from "node:path";
import { type CommandDiagnostic, CommandError, commandProblem } from "../diagnostics/command-error.js";
import type { Diagnostic } from "../diagnostics/diagnostics.js";
import { showPath } from "../diagnostics/format.js";
import { reporting } from "../diagnostics/report.js";
import { isAtLeast } from "../ir/versions.js";
import { Catalog } from "../project/catalog.js";
import type { Project } from "../project/daml-yaml.js";
import { findInputs } from "../project/inputs.js";
import { prepare } from "./settings.js";
import { BuildCheck } from "./stale-dar.js";

/** Where a DAR is, or will be once it is built. */
export interface DarPlace {
  readonly path: string;
  /** Absent where the DAR itself was named. */
  readonly project?: Project;
}

export interface FoundDar extends DarPlace {
  readonly bytes: Buffer;
}

export interface DarSearch {
  readonly cwd?: string;
  /** Passes over projects that a folder or a multi-package.yaml brings in, unless that would leave nothing. */
  readonly isWanted?: (project: Project) => boolean;
}

/** SDK 3.4 replaced the `daml` assistant with `dpm`. */
function howToBuild({ sdkVersion, folder }: Project): string {
  const tool = sdkVersion === undefined || isAtLeast(sdkVersion, "3.4") ? "dpm" : "daml";
  const place = showPath(folder, process.cwd());
  return `Run \`${tool} build\` in ${place === "." ? "this folder" : place}. Daml runs from a compiled DAR, not from source.`;
}

function looseSource({ folder }: Project): CommandDiagnostic {
  const hint = "Add a daml.yaml and run `dpm build`, or pass a DAR. Daml runs from a compiled DAR, not from source.";
  return commandProblem("NO_DAR", "this is Daml source without a project or a DAR", { file: folder }, hint);
}

async function locate(
  input: readonly string[],
  { cwd, isWanted = () => true }: DarSearch,
): Promise<{ places: DarPlace[]; catalog: Catalog }> {
  const { settings, workspace } = await prepare({ input, cwd });
  const catalog = new Catalog(workspace);
  const { projects, origins, archives } = await reporting(async (report) => {
    const diagnostics: Diagnostic[] = [];
    const inputs = await findInputs(settings.input, settings.inputFolder, catalog, diagnostics);
    report.add([...diagnostics, ...[...inputs.unreadable.values()].flat()]);
    return inputs;
  });
  const loose = projects.filter(({ darPath }) => darPath === undefined);
  if (loose.length > 0) throw new CommandError(loose.map(looseSource));

  const wanted = projects.filter((project) => origins.get(project) === "given" || isWanted(project));
  const built = (wanted.length > 0 ? wanted : projects).map((project) => ({ path: project.darPath!, project }));
  const named = archives.filter((path) => !built.some((place) => place.path === path)).map((path) => ({ path }));
  return { places: [...built, ...named], catalog };
}

/** The places of the inputs' DARs, built or not, for a watch. With no input, that of the config, or the current folder. */
export async function placesOfDars(input: readonly string[], search: DarSearch = {}): Promise<DarPlace[]> {
  return (await locate(input, search)).places;
}

/** Reads the inputs' DARs. A project's DAR must be there, and be built from the source as it is now. */
export async function findDars(input: readonly string[], search: DarSearch = {}): Promise<FoundDar[]> {
  const { places, catalog } = await locate(input, search);
  const { workspace } = catalog;
  return reporting(async () => {
    const check = new BuildCheck(catalog);
    const problems: CommandDiagnostic[] = [];
    for (const { path, project } of places) {
      if (!project) continue;
      if (workspace.kind(path) === undefined) {
        const message = `${project.unitId} has not been built: there is no ${showPath(path, dirname(project.file))}`;
        problems.push(commandProblem("NO_DAR", message, { file: project.file }, howToBuild(project)));
        continue;
      }
      const change = await check.changeSinceBuild(project);
      if (change === undefined) continue;
      const message = `this DAR is older than its source: ${showPath(change.file, process.cwd())} ${change.what}`;
      const hint = `${howToBuild(project)}\nTo run the DAR as it is, pass its path.`;
      problems.push(commandProblem("STALE_DAR", message, { file: path }, hint));
    }
    if (problems.length > 0) throw new CommandError(problems);
    return places.map((place) => ({ ...place, bytes: workspace.bytes(place.path) }));
  });
}
