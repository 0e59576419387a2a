// Reads the settings of package managers that decide whether a script runs, and whether a folder is linked.
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export function textIn(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

function userConfig(): string[] {
  try {
    return [process.env.npm_config_userconfig ?? join(homedir(), ".npmrc")];
  } catch {
    // A container may run as a user who has no home.
    return [];
  }
}

/** Reads `name=true` in .npmrc, `name true` in .yarnrc, and `name: true` in pnpm-workspace.yaml, which has camel case. */
function flagIn(text: string, name: string): boolean | undefined {
  const line = new RegExp(`^[ \\t]*${name.replaceAll("-", "-?")}(?:[ \\t=:]+["']?(\\w+)|[ \\t]*\\r?$)`, "gim");
  const last = [...text.matchAll(line)].at(-1);
  return last && !/^(false|0)$/i.test(last[1] ?? "true");
}

/** Returns a reader of flags. `folders` are the application's and, if it is in a workspace, the root of that. */
export function npmSettings(folders: readonly string[]): (name: string) => boolean | undefined {
  const own = folders.flatMap((folder) =>
    ["pnpm-workspace.yaml", ".npmrc", ".yarnrc"].map((name) => join(folder, name)),
  );
  const texts = [...own, ...userConfig()].map(textIn);
  return (name) => {
    const variable = `npm_config_${name.replaceAll("-", "_")}`;
    const given = process.env[variable] ?? process.env[variable.toUpperCase()];
    return [...(given ? [`${name}=${given}`] : []), ...texts]
      .map((text) => flagIn(text, name))
      .find((flag) => flag !== undefined);
  };
}
