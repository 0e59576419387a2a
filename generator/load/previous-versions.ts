import { basename } from "node:path";
import { type Diagnostic, error, Failure, warning } from "../diagnostics/diagnostics.js";
import { collect, type Outcome } from "../diagnostics/outcome.js";
import { Catalog } from "../project/catalog.js";
import { DependencyResolver, type Resolution } from "../project/dependencies.js";
import { fitOf } from "../project/fit.js";
import { findInputs, type Inputs } from "../project/inputs.js";
import type { Located } from "../project/yaml-file.js";
import type { LoadRequest } from "./context.js";

/** The daml.yaml or the DAR that an `upgrades` key means. */
function previousVersion(entry: Located, resolution: Resolution, diagnostics: Diagnostic[]): string {
  if (resolution.kind === "ambiguous") {
    const message = `several projects build ${entry.value}: ${resolution.projects.map(({ unitId }) => unitId).join(", ")}`;
    throw new Failure(
      error("MISSING_DEPENDENCY", message, entry.at, "Give each its own `--output`, or pass OLD and NEW."),
    );
  }
  const offers = (resolution.kind === "places" ? resolution.places : []).map((place) => {
    const found = "project" in place ? place.project : { fileName: basename(place.path) };
    return { place, fit: fitOf(entry, found, place.isAtPath) };
  });
  const offer = offers.find(({ fit }) => fit.kind === "exact") ?? offers.at(0);
  if (!offer)
    throw new Failure(
      error("MISSING_DEPENDENCY", `cannot find ${entry.value}`, entry.at, "Build it, or pass OLD and NEW."),
    );

  const { place, fit } = offer;
  const [name, file] = "project" in place ? [place.project.unitId, place.project.file] : [place.path, place.path];
  if (fit.kind !== "exact") {
    const message = `${name} is used in place of ${entry.value}, although ${fit.reason}`;
    diagnostics.push(
      warning("VERSION_MISMATCH", message, entry.at, "Correct the entry, or put the right DAR at its path."),
    );
  }
  return file;
}

function upgradedBy(inputs: Inputs, catalog: Catalog, diagnostics: Diagnostic[]): string[] {
  const resolver = new DependencyResolver(catalog, inputs);
  const paths = inputs.projects.flatMap((project) => {
    const entry = project.upgrades;
    return entry ? [previousVersion(entry, resolver.resolve(project, entry), diagnostics)] : [];
  });
  if (paths.length > 0) return paths;
  const at = inputs.projects[0] && { file: inputs.projects[0].file };
  throw new Failure(error("NO_INPUT", "no daml.yaml here has an `upgrades` key", at, "Add one, or pass OLD and NEW."));
}

/** The inputs that the `upgrades` keys of the requested projects name. */
export async function previousVersions({ settings, workspace }: LoadRequest): Promise<Outcome<string[]>> {
  const catalog = new Catalog(workspace);
  const inputs = await findInputs(settings.input, settings.inputFolder, catalog, []);
  return collect((diagnostics) => upgradedBy(inputs, catalog, diagnostics));
}
