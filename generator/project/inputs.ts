// Turns what the user named into projects and archives.
import { dirname, resolve, sep } from "node:path";
import { attempt, type Diagnostic, error, hasErrors } from "../diagnostics/diagnostics.js";
import type { Catalog } from "./catalog.js";
import type { Project } from "./daml-yaml.js";
import { findFile, isArchiveName, isNamed, multiPackageFile, projectFile } from "./file-names.js";
import { looseProject } from "./loose-project.js";
import { searchProjects } from "./search.js";

/** How a project came to be an input: by an argument of its own, by a multi-package.yaml, or by a search alone. */
export type Origin = "given" | "listed" | "found";

export interface Inputs {
  readonly projects: readonly Project[];
  readonly origins: ReadonlyMap<Project, Origin>;
  /** Paths of .dar and .dalf files. */
  readonly archives: readonly string[];
  /** The folders that were named, or whose daml.yaml or multi-package.yaml was. */
  readonly folders: readonly string[];
  /** The projects that came of searching each folder that is not a project. */
  readonly searches: ReadonlyMap<string, readonly Project[]>;
  /** What is wrong with each daml.yaml that a search found and could not read. */
  readonly unreadable: ReadonlyMap<string, readonly Diagnostic[]>;
}

const whatToPass = "Pass a project folder, a daml.yaml, a multi-package.yaml, a .dar, a .dalf or .daml files.";

class InputCollector {
  readonly origins = new Map<Project, Origin>();
  readonly archives = new Set<string>();
  /** Loose files and folders of them, each with the folder that it is in or is. */
  readonly loose = new Map<string, string>();
  readonly folders = new Set<string>();
  readonly searches = new Map<string, Project[]>();
  readonly unreadable = new Map<string, readonly Diagnostic[]>();

  constructor(
    private readonly catalog: Catalog,
    private readonly diagnostics: Diagnostic[],
  ) {}

  /** Returns whether the path is an input of any kind. */
  add(path: string, fromGlob: boolean): boolean {
    const kind = this.catalog.workspace.kind(path);
    if (kind === "folder") return this.addProjectsIn(path) || (!fromGlob && this.addBelow(path));
    if (kind === undefined) return false;
    if (isArchiveName(path)) this.archives.add(path);
    else if (/\.daml$/i.test(path)) this.loose.set(path, dirname(path));
    else if (isNamed(path, multiPackageFile)) this.addMultiPackage(path);
    else if (isNamed(path, projectFile)) return this.addProject(dirname(path)) || this.add(dirname(path), fromGlob);
    else return false;
    return true;
  }

  private take(projects: readonly Project[], origin: Origin): void {
    for (const project of projects) {
      if (origin === "given" || (this.origins.get(project) ?? "found") === "found") this.origins.set(project, origin);
    }
  }

  private addProject(folder: string): boolean {
    const found = attempt(this.diagnostics, () => {
      const project = this.catalog.projectIn(folder);
      if (project) this.take([project], "given");
      return project !== undefined;
    });
    if (found) this.folders.add(folder);
    return found ?? true;
  }

  private addMultiPackage(file: string): void {
    this.folders.add(dirname(file));
    this.take(this.catalog.packagesOf(file, this.diagnostics), "listed");
  }

  private addProjectsIn(folder: string): boolean {
    const list = findFile(folder, multiPackageFile, this.catalog.workspace);
    if (list) this.addMultiPackage(list);
    return this.addProject(folder) || list !== undefined;
  }

  /** A folder that is not a project means the projects below it, or else for its loose files, or else its DARs. */
  private addBelow(folder: string): boolean {
    const { workspace } = this.catalog;
    const known = this.diagnostics.length;
    const { listed, unlisted, unreadable } = searchProjects(folder, this.catalog, this.diagnostics);
    this.folders.add(folder);
    this.take(listed, "listed");
    this.take(unlisted, "found");
    for (const [file, faults] of unreadable) this.unreadable.set(file, faults);
    if (listed.length + unlisted.length > 0) this.searches.set(folder, [...listed, ...unlisted]);
    if (this.searches.has(folder) || unreadable.size > 0 || this.diagnostics.length > known) return true;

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
        ? "this is not a Daml project, a .daml file or a DAR"
        : "no such file or folder";
    diagnostics.push(error("NO_INPUT", message, { file: path }, whatToPass));
  }

  const { origins, archives, loose, folders, searches, unreadable } = collector;
  if (loose.size > 0) origins.set(looseProject([...loose.keys()], [...loose.values()], diagnostics), "given");
  if (origins.size + archives.size + unreadable.size === 0 && !hasErrors(diagnostics))
    diagnostics.push(error("NO_INPUT", "the inputs contain no Daml package", undefined, whatToPass));
  return {
    projects: [...origins.keys()],
    origins,
    archives: [...archives],
    folders: [...folders],
    searches,
    unreadable,
  };
}
