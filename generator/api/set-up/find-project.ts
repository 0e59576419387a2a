// Finds the Daml project that a front-end belongs to.
import { readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { error, Failure, listSome } from "../../diagnostics/diagnostics.js";
import { ancestorsOf, kindOf } from "../../project/disk.js";
import { findFile, multiPackageFile, projectFile } from "../../project/file-names.js";

/** How many folders up to look, and how many down from each of those. */
const [mostLevelsUp, mostLevelsDown] = [3, 2];

const isProject = (folder: string): boolean =>
  [projectFile, multiPackageFile].some((name) => findFile(folder, name, { kind: kindOf }));

function projectsBelow(folder: string, levels: number): string[] {
  if (isProject(folder)) return [folder];
  try {
    const children = levels > 0 ? readdirSync(folder, { withFileTypes: true }) : [];
    const folders = children.filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name));
    return folders.flatMap(({ name }) => projectsBelow(join(folder, name), levels - 1)).sort();
  } catch {
    return [];
  }
}

export function findProject(cwd: string): string {
  for (const [level, folder] of ancestorsOf(cwd)
    .slice(0, mostLevelsUp + 1)
    .entries()) {
    // Far above the front-end, a project to the side is more likely someone else's.
    const found = projectsBelow(
      folder,
      level <= 1 ? mostLevelsDown : level === 2 && kindOf(join(folder, ".git")) ? 1 : 0,
    );
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      const message = `there are several Daml projects: ${listSome(found.map((project) => relative(cwd, project)))}`;
      throw new Failure(
        error("NO_INPUT", message, undefined, "Pass the folder of your project, as in `codegen init ../model`."),
      );
    }
    if (kindOf(join(folder, ".git")) || dirname(folder) === folder) break;
  }
  throw new Failure(
    error(
      "NO_INPUT",
      "there is no Daml project in, above or beside this folder",
      { file: cwd },
      "Pass the folder of your project, as in `codegen init ../model`.",
    ),
  );
}
