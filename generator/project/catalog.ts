import { dirname, join } from "node:path";
import { attempt, type Diagnostic, error, Failure } from "../diagnostics/diagnostics.js";
import { type Project, readProject } from "./daml-yaml.js";
import type { Workspace } from "./workspace.js";
import { YamlFile } from "./yaml-file.js";

export const projectFile = "daml.yaml";
export const multiPackageFile = "multi-package.yaml";

/** Reads each daml.yaml and multi-package.yaml once, however many paths lead to it. */
export class Catalog {
  private readonly projects = new Map<string, Project | Failure | undefined>();
  private readonly siblings = new Map<string, ReadonlyMap<string, Project>>();

  constructor(readonly workspace: Workspace) {}

  /** The package in a folder, if there is one. Throws where its daml.yaml is broken. */
  projectIn(folder: string): Project | undefined {
    const file = join(this.workspace.realPath(folder), projectFile);
    if (!this.projects.has(file)) {
      const problems: Diagnostic[] = [];
      const project =
        this.workspace.kind(file) === "file" ? attempt(problems, () => readProject(file, this.workspace)) : undefined;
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
    const read = (file: string): void => {
      const yaml = new YamlFile(file, this.workspace, "BAD_PROJECT");
      for (const { value, at } of yaml.strings("packages")) {
        attempt(diagnostics, () => {
          const project = this.projectIn(yaml.resolve(value));
          if (project) projects.push(project);
          else
            diagnostics.push(
              error(
                "BAD_PROJECT",
                `${value} has no ${projectFile} that describes a package`,
                at,
                "Correct the path, or remove it.",
              ),
            );
        });
      }
      for (const { value, at } of yaml.strings("projects")) {
        const nested = join(this.workspace.realPath(yaml.resolve(value)), multiPackageFile);
        if (this.workspace.kind(nested) === "file") files.add(nested);
        else
          diagnostics.push(
            error("BAD_PROJECT", `${value} has no ${multiPackageFile}`, at, "Correct the path, or remove it."),
          );
      }
    };
    for (const file of files) attempt(diagnostics, () => read(file));
    return projects;
  }

  /** The packages of the nearest multi-package.yaml above a project, by the real path of their DARs. */
  siblingsOf({ file }: Project): ReadonlyMap<string, Project> {
    return this.listedAbove(dirname(file));
  }

  private listedAbove(folder: string): ReadonlyMap<string, Project> {
    if (!this.siblings.has(folder)) {
      const file = join(folder, multiPackageFile);
      // A broken sibling matters only if it is needed, and is reported then.
      if (this.workspace.kind(file) === "file") this.siblings.set(folder, this.byDarPath(this.packagesOf(file, [])));
      else this.siblings.set(folder, dirname(folder) === folder ? new Map() : this.listedAbove(dirname(folder)));
    }
    return this.siblings.get(folder)!;
  }

  byDarPath(projects: readonly Project[]): Map<string, Project> {
    return new Map(
      projects.flatMap((project) => (project.darPath ? [[this.workspace.realPath(project.darPath), project]] : [])),
    );
  }
}
