// The names of the files that describe a project, in each of their usual spellings.
import { basename, join } from "node:path";
import type { Workspace } from "./workspace.js";

export const projectFile = "daml.yaml";
export const multiPackageFile = "multi-package.yaml";
export const configFile = "daml-codegen.yaml";

/** The name itself comes first. */
export const spellingsOf = (name: string): string[] =>
  ["yaml", "yml", "YAML", "YML"].map((ending) => name.replace(/yaml$/, ending));

export const isNamed = (path: string, name: string): boolean => spellingsOf(name).includes(basename(path));

export const isArchiveName = (path: string): boolean => /\.(dar|dalf)$/i.test(path);

/** The file of that name in a folder, however its ending is spelled. */
export function findFile(folder: string, name: string, workspace: Pick<Workspace, "kind">): string | undefined {
  return spellingsOf(name)
    .map((spelling) => join(folder, spelling))
    .find((file) => workspace.kind(file) === "file");
}
