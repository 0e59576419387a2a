// Where the caches are. They hold paths of this machine, so they belong to the user and not to the output.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { ancestorsOf, canonicalPath } from "../project/disk.js";

const folderName = "daml-ts-codegen";
const marksOfProject = [".git", "package.json", "daml.yaml", "multi-package.yaml", "daml-codegen.yaml"];

/** The places that the user may have chosen, the first choice first. */
function choices(): string[] {
  const { DAML_CODEGEN_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const parents = [XDG_CACHE_HOME, LOCALAPPDATA, homeFolders().map((home) => join(home, ".cache"))[0]];
  return [DAML_CODEGEN_CACHE, ...parents.map((parent) => parent && join(parent, folderName))].flatMap((folder) =>
    folder ? resolve(folder) : [],
  );
}

/** The home folder and those above it. None is a project, even with a .git in it. */
function homeFolders(): string[] {
  try {
    return ancestorsOf(canonicalPath(homedir()));
  } catch {
    // A container may run as a user who has no home.
    return [];
  }
}

function isInProject(folder: string): boolean {
  const [homes, here] = [homeFolders(), process.cwd()];
  return ancestorsOf(canonicalPath(folder)).some(
    (above) =>
      !homes.includes(above) && (above === here || marksOfProject.some((mark) => existsSync(join(above, mark)))),
  );
}

export const cacheFolder = (): string | undefined => choices()[0];

/** Compiled code is run, so it is never kept where a commit or a copy of a project could bring it. */
export function codeCacheFolder(): string | undefined {
  // Windows has no owner to check, so there only the user's own folder will do.
  const trusted = process.getuid ? choices() : choices().slice(-1);
  return trusted.find((folder) => !isInProject(folder));
}
