import { basename } from "node:path";
import { type Diagnostic, warning } from "../diagnostics/diagnostics.js";
import { newestLf } from "../ir/versions.js";
import { defaultBuildOptions } from "./build-options.js";
import type { Project } from "./daml-yaml.js";
import { ancestorsOf, isWithin } from "./disk.js";
import { projectFile } from "./file-names.js";

/** One package of files that have no daml.yaml, named after the folder that holds all of `folders`. */
export function looseProject(
  sources: readonly string[],
  folders: readonly string[],
  diagnostics: Diagnostic[],
): Project {
  const folder =
    ancestorsOf(folders[0]).find((parent) => folders.every((child) => isWithin(child, parent))) ?? folders[0];
  const name =
    basename(folder)
      .replace(/[^\w-]+/g, "-")
      .replace(/^-+|-+$/g, "")
      .slice(0, 200) || "model";
  const message = `these files have no ${projectFile}, so their template ids depend on the folder's name: #${name}:…`;
  diagnostics.push(
    warning("LOOSE_FILES", message, { file: folder }, `Add a ${projectFile} with the package's real name.`),
  );
  const identity = { name, version: "0.0.0", unitId: `${name}-0.0.0`, lf: newestLf };
  return { file: folder, folder, ...identity, sources, dependencies: [], prefixes: [], build: defaultBuildOptions };
}
