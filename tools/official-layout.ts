// Loads packages that are laid out as the official generator writes them.
import { cpSync, existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Exports } from "./models.js";
import { link, repository, scratch } from "./support/files.js";

export interface Installed {
  readonly folder: string;
  readonly require: (name: string) => Exports;
}

/** Copies a folder of packages to where they can be required, beside `@daml/types` 3. */
export function installOfficialLayout(packages: string): Installed {
  const folder = scratch();
  for (const name of readdirSync(packages).filter((entry) => existsSync(join(packages, entry, "package.json")))) {
    cpSync(join(packages, name), join(folder, "node_modules/@daml.js", name), { recursive: true });
  }
  const libraries = { "@daml/types": "daml-types-3", "@daml/ledger": "@daml/ledger", "@mojotech": "@mojotech" };
  for (const [name, installed] of Object.entries(libraries))
    link(join(repository, "node_modules", installed), join(folder, "node_modules", name));
  return { folder, require: createRequire(join(folder, "main.js")) };
}

/** The official output logs each template as it loads. */
export async function quietly<T>(work: () => T | Promise<T>): Promise<T> {
  const { debug, warn } = console;
  console.debug = console.warn = () => {};
  try {
    return await work();
  } finally {
    Object.assign(console, { debug, warn });
  }
}
