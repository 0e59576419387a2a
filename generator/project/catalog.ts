import { dirname } from "node:path";
import { attempt, type Diagnostic, error, Failure, warning } from "../diagnostics/diagnostics.js";
import { isAbsentSource, type Project, readProject } from "./daml-yaml.js";
import { findFile, multiPackageFile, projectFile } from "./file-names.js";
import type { Workspace } from "./workspace.js";
import { type Located, YamlFile } from "./yaml-file.js";

/** Reads each daml.yaml and multi-package.yaml once, however many paths lead to it. */
export class Catalog {
  private readonly projects = new Map<string, Project | Failure | undefined>();
  private readonly lists = new Map<string, string | undefined>();
  private readonly siblings = new Map<string, readonly Project[]>();

  /** With `allowsMissing`, a listed package that is not there gives only a warning. */
  constructor(
    readonly workspace: Workspace,
    private readonly allowsMissing = false,
  ) {}

  /** The package in a folder, if there is one. Throws where its daml.yaml is broken. */
  projectIn(folder: string): Project | undefined {
    const file = findFile(this.workspace.realPath(folder), projectFile, this.workspace);
    if (file === undefined) return undefined;
    if (!this.projects.has(file)) {
      const problems: Diagnostic[] = [];
      const project = attempt(problems, () => readProject(file, this.workspace, () => this.sdkAbove(dirname(file))));
      this.projects.set(file, problems.length > 0 ? new Failure(...problems) : project);
    }
    const project = this.projects.get(file);
    if (project instanceof Failure) throw project;
    return project;
  }

  /** The packages that a multi-package.yaml lists, with those of the files that it names under `projects`. */
  packagesOf(multiPackage: string, diagnostics: Diagnostic[]): Project[] {
    const projects: Project[] = [];
    const files = new Set([this.workspace.realPath(multiPackage)]);
    const absent = ({ value, at }: Located, what: string): void => {
      const hint = "Correct the path, remove it, or check out its submodule.";
      diagnostics.push((this.allowsMissing ? warning : error)("BAD_PROJECT", `${value} has no ${what}`, at, hint));
    };
    const read = (file: string): void => {
      const yaml = new YamlFile(file, this.workspace, "BAD_PROJECT");
      for (const entry of yaml.strings("packages")) {
        const faults: Diagnostic[] = [];
        const project = attempt(faults, () => this.projectIn(yaml.resolve(entry.value)));
        if (project) projects.push(project);
        else if (faults.length === 0) absent(entry, `${projectFile} that describes a package`);
        else if (this.allowsMissing && faults.every(isAbsentSource)) absent(entry, "source");
        else diagnostics.push(...faults);
      }
      for (const entry of yaml.strings("projects")) {
        const nested = findFile(this.workspace.realPath(yaml.resolve(entry.value)), multiPackageFile, this.workspace);
        if (nested) files.add(nested);
        else absent(entry, multiPackageFile);
      }
    };
    for (const file of files) attempt(diagnostics, () => read(file));
    return projects;
  }

  /** The nearest multi-package.yaml in or above a folder. */
  private listAbove(folder: string): string | undefined {
    if (!this.lists.has(folder)) {
      const above = (): string | undefined =>
        dirname(folder) === folder ? undefined : this.listAbove(dirname(folder));
      this.lists.set(folder, findFile(folder, multiPackageFile, this.workspace) ?? above());
    }
    return this.lists.get(folder);
  }

  private sdkAbove(folder: string): string | undefined {
    const list = this.listAbove(folder);
    return list && new YamlFile(list, this.workspace, "BAD_PROJECT").string("sdk-version");
  }

  /** The packages of the nearest multi-package.yaml above a project. */
  siblingsOf({ file }: Project): readonly Project[] {
    const list = this.listAbove(dirname(file));
    if (list === undefined) return [];
    // A broken sibling matters only if it is needed, and is reported then.
    if (!this.siblings.has(list)) this.siblings.set(list, [...new Set(this.packagesOf(list, []))]);
    return this.siblings.get(list)!;
  }

  /** Those of `projects` that build their DAR at a path. */
  buildersOf(path: string, projects: readonly Project[]): Project[] {
    const realPath = this.workspace.realPath(path);
    return projects.filter(({ darPath }) => darPath !== undefined && this.workspace.realPath(darPath) === realPath);
  }
}
