// Reads a model, or generates it and loads the result.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readModel as read } from "../dist/api/read-model.js";
import { prepare } from "../dist/api/settings.js";
import { reporting } from "../dist/diagnostics/report.js";
import { generate } from "../dist/index.js";
import type { Model } from "../dist/ir/model.js";
import { hasContent } from "../dist/ir/traverse.js";
import type { samples } from "../dist/runtime/testing.js";
import { scratch } from "./support/files.js";

/** The exports of code that is generated while a tool runs, which the compiler cannot know. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Exports = Record<string, any>;

export interface Generated {
  readonly output: string;
  readonly packages: readonly string[];
  readonly model: Model;
  /** By `package key:Module`. */
  readonly modules: ReadonlyMap<string, Exports>;
  /** That of the output's own runtime. */
  readonly samples: typeof samples;
  /** Imports a file of the output, such as `runtime/ledger.js`. */
  load<Module = Exports>(path: string): Promise<Module>;
}

export async function readModel(...input: string[]): Promise<Model> {
  const context = await prepare({ input, config: false });
  return (await reporting((report) => read(context, report))).model;
}

/** Generates from absolute paths, and loads every module. */
export async function loadGenerated(input: string[], output = join(scratch(), "out")): Promise<Generated> {
  const [{ packages }, model] = [await generate({ input, output, config: false }), await readModel(...input)];
  const load = <Module = Exports>(path: string): Promise<Module> => import(pathToFileURL(join(output, path)).href);
  const modules = new Map<string, Exports>();
  for (const { key, modules: all } of model.packages) {
    await load(`${key}/lib/index.js`);
    for (const { name } of all.filter(hasContent))
      modules.set(`${key}:${name}`, await load(join(key, "lib", ...name.split("."), "module.js")));
  }
  const { samples } = await load("runtime/testing.js");
  return { output, packages, model, modules, samples, load };
}
