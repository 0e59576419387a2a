// Finds the projects below a folder that is not a project itself.
import { dirname, relative } from "node:path";
import { attempt, type Diagnostic, warning } from "../diagnostics/diagnostics.js";
import type { Catalog } from "./catalog.js";
import type { Project } from "./daml-yaml.js";
import { isWithin } from "./disk.js";
import { isNamed, multiPackageFile, projectFile } from "./file-names.js";

export interface SearchResult {
  /** Those that a multi-package.yaml lists. */
  readonly listed: readonly Project[];
  /** Those that have no multi-package.yaml above them. */
  readonly unlisted: readonly Project[];
  /** What is wrong with each such daml.yaml that cannot be read. */
  readonly unreadable: ReadonlyMap<string, readonly Diagnostic[]>;
}

export function searchProjects(folder: string, catalog: Catalog, diagnostics: Diagnostic[]): SearchResult {
  const { workspace } = catalog;
  const files = workspace.search(folder);
  const lists = files.filter((file) => isNamed(file, multiPackageFile));

  const problems: Diagnostic[] = [];
  const listed = new Set(lists.flatMap((list) => catalog.packagesOf(list, problems)));
  for (const problem of problems) {
    // Nobody named the list itself.
    const isInList = isNamed(problem.file ?? "", multiPackageFile);
    diagnostics.push(isInList ? { ...problem, severity: "warning" } : problem);
  }

  const unlisted = new Set<Project>();
  const unreadable = new Map<string, Diagnostic[]>();
  for (const file of files.filter((path) => isNamed(path, projectFile))) {
    const faults: Diagnostic[] = [];
    const project = attempt(faults, () => catalog.projectIn(dirname(file)));
    const list = lists.findLast((path) => isWithin(dirname(dirname(file)), dirname(path)));
    if (project && listed.has(project)) continue;
    if (list === undefined) {
      if (project) unlisted.add(project);
      if (faults.length > 0) unreadable.set(file, faults);
    } else if (project || faults.some((fault) => !problems.includes(fault))) {
      const message = `skipped ${relative(folder, dirname(file))}, which ${relative(folder, list)} does not list`;
      diagnostics.push(
        warning("BAD_PROJECT", message, { file }, "To generate it, list it there or name it as an input."),
      );
    }
  }
  return { listed: [...listed], unlisted: [...unlisted], unreadable };
}
