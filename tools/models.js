// What the conformance checks and the benchmark both do with a model.
import { cpSync, existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { generate } from "../dist/index.js";
import { hasContent } from "../dist/ir/traverse.js";
import { reporting } from "../dist/diagnostics/codegen-error.js";
import { link as linkModel } from "../dist/link/link.js";
import { load } from "../dist/load/load.js";
import { Session } from "../dist/run/session.js";
import { Workspace } from "../dist/project/workspace.js";
import { link, read, repository, scratch } from "../tests/support/files.js";

export function readModel(...input) {
  return reporting(async (diagnostics) =>
    linkModel(
      await load({
        settings: { input },
        inputFolder: "/",
        workspace: new Workspace(),
        session: new Session(),
        diagnostics,
      }),
    ),
  );
}

/** Generates, and loads each module, by `package:Module`. */
export async function loadGenerated(input, output = join(scratch(), "out")) {
  const [{ packages }, model] = [await generate({ input, output, config: false }), await readModel(...input)];
  const modules = new Map();
  for (const { key, modules: all } of model.packages) {
    await import(join(output, key, "lib/index.js"));
    for (const { name } of all.filter(hasContent))
      modules.set(`${key}:${name}`, await import(join(output, key, "lib", ...name.split("."), "module.js")));
  }
  const { samples } = await import(join(output, "runtime/testing.js"));
  return { output, packages, model, modules, samples };
}

/** Every value under a key, at any depth of some JSON. */
export function* valuesUnder(json, keys) {
  for (const [key, value] of typeof json === "object" && json !== null ? Object.entries(json) : []) {
    if (keys.includes(key) && value) yield value;
    else yield* valuesUnder(value, keys);
  }
}

export const recordedEvents = (corpus, keys) =>
  corpus.recordings().flatMap((file) => [...valuesUnder(JSON.parse(read(file)), keys)]);

/** Copies a folder of packages in the official layout to where they can be required, beside `@daml/types` 3. */
export function installOfficialLayout(packages) {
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
export async function quietly(work) {
  const { debug, warn } = console;
  console.debug = console.warn = () => {};
  try {
    return await work();
  } finally {
    Object.assign(console, { debug, warn });
  }
}
