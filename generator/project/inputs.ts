// Turns what the user named into projects and archives.
import { basename, dirname, join, resolve, sep } from "node:path";
import { attempt, type Diagnostic, error, warning } from "../diagnostics/diagnostics.js";
import { newestLf } from "../ir/versions.js";
import { defaultBuildOptions } from "./build-options.js";
import { type Catalog, multiPackageFile, projectFile } from "./catalog.js";
import type { Project } from "./daml-yaml.js";
import { ancestorsOf } from "./disk.js";

export interface Inputs {
  readonly projects: readonly Project[];
  /** Paths of .dar and .dalf files. */
  readonly archives: readonly string[];
}

const whatToPass = "Pass a project folder, a daml.yaml, a multi-package.yaml, a .dar, a .dalf or .daml files.";

function looseProject(sources: readonly string[], folders: readonly string[], diagnostics: Diagnostic[]): Project {
  const contains = (parent: string, child: string): boolean => (child + sep).startsWith(join(parent, sep));
  const folder =
    ancestorsOf(folders[0]).find((parent) => folders.every((child) => contains(parent, child))) ?? folders[0];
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

class InputCollector {
  readonly projects = new Set<Project>();
  readonly archives = new Set<string>();
  /** Loose files and folders of them, each with the folder that it is in or is. */
  readonly loose = new Map<string, string>();

  constructor(
    private readonly catalog: Catalog,
    private readonly diagnostics: Diagnostic[],
  ) {}

  /** Returns whether the path is an input of any kind. */
  add(path: string, fromGlob: boolean): boolean {
    const kind = this.catalog.workspace.kind(path);
    if (kind === "folder") return this.addProjectsIn(path) || (!fromGlob && this.addBelow(path));
    if (kind === undefined) return false;
    if (/\.(dar|dalf)$/i.test(path)) this.archives.add(path);
    else if (path.endsWith(".daml")) this.loose.set(path, dirname(path));
    else if (basename(path) === multiPackageFile) this.addMultiPackage(path);
    else if (basename(path) === projectFile) return this.addProject(dirname(path)) || this.add(dirname(path), fromGlob);
    else return false;
    return true;
  }

  private addProject(folder: string): boolean {
    const found = attempt(this.diagnostics, () => {
      const project = this.catalog.projectIn(folder);
      if (project) this.projects.add(project);
      return project !== undefined;
    });
    return found ?? true;
  }

  private addMultiPackage(file: string): void {
    for (const project of this.catalog.packagesOf(file, this.diagnostics)) this.projects.add(project);
  }

  private addProjectsIn(folder: string): boolean {
    const multiPackage = join(folder, multiPackageFile);
    const hasList = this.catalog.workspace.kind(multiPackage) === "file";
    if (hasList) this.addMultiPackage(multiPackage);
    return this.addProject(folder) || hasList;
  }

  /** A folder that is no project stands for the projects below it, or else for its loose files, or else its DARs. */
  private addBelow(folder: string): boolean {
    const { workspace } = this.catalog;
    const nested = workspace.list(folder, projectFile).files.filter((file) => this.addProject(dirname(file)));
    if (nested.length > 0) return true;
    if (workspace.list(folder, ".daml").files.length > 0) return Boolean(this.loose.set(folder, folder));
    return workspace.list(folder, ".dar").files.filter((file) => this.archives.add(file)).length > 0;
  }
}

export async function findInputs(
  patterns: readonly string[],
  cwd: string,
  catalog: Catalog,
  diagnostics: Diagnostic[],
): Promise<Inputs> {
  const collector = new InputCollector(catalog, diagnostics);
  for (const pattern of patterns) {
    const path = resolve(cwd, pattern);
    const exists = catalog.workspace.kind(path) !== undefined;
    const isGlob = !exists && /[*?[{]/.test(pattern);
    const paths = isGlob ? await catalog.workspace.glob(pattern.replaceAll(sep, "/"), cwd) : [path];
    const added = paths.filter((match) => attempt(diagnostics, () => collector.add(resolve(match), isGlob)) ?? true);
    if (added.length > 0) continue;
    const message = isGlob
      ? "this pattern matches no Daml input"
      : exists
        ? "this is no Daml project, source or archive"
        : "no such file or folder";
    diagnostics.push(error("NO_INPUT", message, { file: path }, whatToPass));
  }

  const { projects, archives, loose } = collector;
  if (loose.size > 0) projects.add(looseProject([...loose.keys()], [...loose.values()], diagnostics));
  if (projects.size + archives.size + diagnostics.length === 0)
    diagnostics.push(error("NO_INPUT", "the inputs hold no package", undefined, whatToPass));
  return { projects: [...projects], archives: [...archives] };
}
