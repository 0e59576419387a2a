// Tells which package manager an application uses.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ancestorsOf, kindOf } from "../../project/disk.js";
import { Manifest } from "./manifest.js";

export interface PackageManager {
  readonly name: "npm" | "pnpm" | "yarn" | "bun";
  /** What goes before a folder to have it linked. Under `file:`, all but npm install a copy, which goes stale. */
  readonly linkPrefix: string;
  /** Yarn 2 and later run neither `prebuild` and its like, nor `prepare`. */
  readonly runsHooks: boolean;
}

const npm: PackageManager = { name: "npm", linkPrefix: "file:", runsHooks: true };
const pnpm: PackageManager = { name: "pnpm", linkPrefix: "link:", runsHooks: true };
const bun: PackageManager = { name: "bun", linkPrefix: "workspace:./", runsHooks: true };
const yarn = (isClassic: boolean): PackageManager => ({ name: "yarn", linkPrefix: "link:", runsHooks: isClassic });

/** Reads `pnpm@10.1.0` of a package.json, or `pnpm/10.1.0 npm/? …` of a user agent. */
function named(text: unknown): PackageManager | undefined {
  const [, name, major] = /^(npm|pnpm|yarn|bun)[@/](\d+)/.exec(String(text)) ?? [];
  return { npm, pnpm, bun, yarn: yarn(Number(major) < 2) }[name];
}

function byFiles(folder: string): PackageManager | undefined {
  const has = (...names: string[]): boolean => names.some((name) => kindOf(join(folder, name)) === "file");
  // npm goes first: where there are two lock files, `file:` is the one form that both can install.
  if (has("package-lock.json", "npm-shrinkwrap.json")) return npm;
  if (has("pnpm-lock.yaml", "pnpm-workspace.yaml")) return pnpm;
  if (has("bun.lock", "bun.lockb")) return bun;
  if (has(".yarnrc.yml")) return yarn(false);
  return has("yarn.lock")
    ? yarn(!readFileSync(join(folder, "yarn.lock"), "utf8").includes("\n__metadata:"))
    : undefined;
}

function fieldsIn(folder: string): Manifest["fields"] {
  try {
    return new Manifest(join(folder, "package.json")).fields;
  } catch {
    return {};
  }
}

/** By the application's own files, by those of the workspace around it, or else by the program that started us. */
export function packageManagerOf(app: string): PackageManager {
  for (const folder of ancestorsOf(app)) {
    const { packageManager, workspaces } = fieldsIn(folder);
    const counts = folder === app || workspaces !== undefined || kindOf(join(folder, "pnpm-workspace.yaml"));
    const found = counts && (named(packageManager) ?? byFiles(folder));
    if (found) return found;
    if (kindOf(join(folder, ".git"))) break;
  }
  return named(process.env.npm_config_user_agent) ?? npm;
}
