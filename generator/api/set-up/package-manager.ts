// Tells which package manager an application uses, and how it is set up.
import { join } from "node:path";
import { ancestorsOf, kindOf } from "../../project/disk.js";
import { Manifest } from "./manifest.js";
import { npmSettings, textIn } from "./npm-settings.js";

type Name = "npm" | "pnpm" | "yarn" | "bun";

export interface PackageManager {
  readonly name: Name;
  /** What goes before a folder to have it linked. Under `file:`, all but npm install a copy, which goes stale. */
  readonly linkPrefix: string;
  /** Whether it runs `prebuild` before `build`, and so on for other scripts. */
  readonly runsPreScripts: boolean;
  /** The script that it runs after an install. */
  readonly afterInstall: "prepare" | "postinstall";
  /** Whether npm's `install-links` is on, under which it copies a `file:` folder too. */
  readonly copiesFolders: boolean;
}

interface Release {
  readonly name: Name;
  /** If it is not known, a current release is assumed. */
  readonly major?: number;
}

const linkPrefixes: Readonly<Record<Name, string>> = {
  npm: "file:",
  pnpm: "link:",
  yarn: "link:",
  bun: "workspace:./",
};

/** Reads `pnpm@10.1.0` of a package.json, or `pnpm/10.1.0 npm/? …` of a user agent. */
function named(text: unknown): Release | undefined {
  const [, name, major] = /^(npm|pnpm|yarn|bun)[@/](\d+)/.exec(String(text)) ?? [];
  return name ? { name: name as Name, major: Number(major) } : undefined;
}

/** pnpm 9 writes version 9 of its lock file, and earlier releases write lower ones. */
function pnpmIn(folder: string): Release {
  const lockVersion = /^lockfileVersion: *['"]?(\d+)/m.exec(textIn(join(folder, "pnpm-lock.yaml")))?.[1];
  const running = named(process.env.npm_config_user_agent);
  if (lockVersion) return { name: "pnpm", major: Number(lockVersion) };
  return running?.name === "pnpm" ? running : { name: "pnpm" };
}

function byFiles(folder: string): Release | undefined {
  const has = (...names: string[]): boolean => names.some((name) => kindOf(join(folder, name)) === "file");
  // npm goes first: where there are two lock files, `file:` is the one form that both can install.
  if (has("package-lock.json", "npm-shrinkwrap.json")) return { name: "npm" };
  if (has("pnpm-lock.yaml", "pnpm-workspace.yaml")) return pnpmIn(folder);
  if (has("bun.lock", "bun.lockb")) return { name: "bun" };
  if (has(".yarnrc.yml") || textIn(join(folder, "yarn.lock")).includes("\n__metadata:")) return { name: "yarn" };
  return has("yarn.lock") ? { name: "yarn", major: 1 } : undefined;
}

function fieldsIn(folder: string): Manifest["fields"] {
  try {
    return new Manifest(join(folder, "package.json")).fields;
  } catch {
    return {};
  }
}

/** The application's folder, and the roots of the workspaces around it in the same repository. */
function foldersThatCount(app: string): string[] {
  const all = ancestorsOf(app);
  const top = all.findIndex((folder) => kindOf(join(folder, ".git")));
  return all
    .slice(0, top < 0 ? undefined : top + 1)
    .filter(
      (folder) =>
        folder === app || fieldsIn(folder).workspaces !== undefined || kindOf(join(folder, "pnpm-workspace.yaml")),
    );
}

/** Looks at the application's own files, then at those of its workspace, and then at the program that started us. */
export function packageManagerOf(app: string): PackageManager {
  const folders = foldersThatCount(app);
  const found = folders.map((folder) => named(fieldsIn(folder).packageManager) ?? byFiles(folder)).find(Boolean);
  const { name, major = Infinity } = found ?? named(process.env.npm_config_user_agent) ?? { name: "npm" };
  const setting = npmSettings(folders);
  const isModernYarn = name === "yarn" && major >= 2;
  const hasPreScripts = name === "pnpm" ? (setting("enable-pre-post-scripts") ?? major >= 9) : !isModernYarn;
  return {
    name,
    linkPrefix: linkPrefixes[name],
    runsPreScripts: hasPreScripts && !setting("ignore-scripts"),
    afterInstall: isModernYarn ? "postinstall" : "prepare",
    copiesFolders: name === "npm" && setting("install-links") === true,
  };
}
