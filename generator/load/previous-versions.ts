import { type Diagnostic, error, Failure } from "../diagnostics/diagnostics.js";
import { collect, type Outcome } from "../diagnostics/outcome.js";
import { Catalog } from "../project/catalog.js";
import { DependencyResolver } from "../project/dependencies.js";
import { findInputs, type Inputs } from "../project/inputs.js";
import type { LoadRequest } from "./context.js";

function upgradedBy(inputs: Inputs, catalog: Catalog, diagnostics: Diagnostic[]): string[] {
  const resolver = new DependencyResolver(catalog, inputs, diagnostics);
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

/** The inputs that the `upgrades` keys of the requested projects stand for. */
export async function previousVersions({ settings, workspace }: LoadRequest): Promise<Outcome<string[]>> {
  const catalog = new Catalog(workspace);
  const inputs = await findInputs(settings.input, settings.inputFolder, catalog, []);
  return collect((diagnostics) => upgradedBy(inputs, catalog, diagnostics));
}
