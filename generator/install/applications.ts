// Finds the applications that have installed the output.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { ancestorsOf, isWithin } from "../project/disk.js";

export interface Application {
  readonly folder: string;
  readonly dependencies: Readonly<Record<string, unknown>>;
  /** How it depends on the output, such as `file:../generated`. */
  readonly sources: readonly string[];
}

/** Where Node finds a package. */
export const installedFor = (folder: string, name: string): string | undefined =>
  ancestorsOf(folder)
    .map((above) => join(above, "node_modules", name))
    .find((path) => existsSync(path));

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function dependenciesIn(folder: string): Application["dependencies"] {
  try {
    const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return { ...devDependencies, ...dependencies };
  } catch {
    return {};
  }
}

/** Those that depend on the output by its path, among the folders above it, those next to it, and the current one. */
export function applicationsOf(output: string): Application[] {
  const parent = dirname(output);
  const beside = namesIn(parent).map((name) => join(parent, name));
  const folders = [...new Set([...ancestorsOf(parent), ...beside, process.cwd()])];
  return folders.flatMap((folder) => {
    if (isWithin(folder, output) || !existsSync(join(folder, "package.json"))) return [];
    const dependencies = dependenciesIn(folder);
    const sources = Object.values(dependencies)
      .map(String)
      .filter((source) => /^(file:|link:|\.)/.test(source))
      .filter((source) => isWithin(resolve(folder, source.replace(/^\w+:/, "")), output));
    return sources.length > 0 ? [{ folder, dependencies, sources }] : [];
  });
}
