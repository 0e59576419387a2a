// Turns a model into a map from path to text.
import { type Diagnostic, error } from "../diagnostics/diagnostics.js";
import type { Model } from "../ir/model.js";
import { lookupIn } from "../ir/traverse.js";
import { renderHeader } from "./documents.js";
import { packageManifest, runtimeManifest, singleManifest, versionFreeNames } from "./manifests.js";
import { moduleTree } from "./module-tree.js";
import { nativeConventions } from "./native-conventions.js";
import { dropInConventions } from "./drop-in/conventions.js";
import { type EmitOptions, type Files, targetsOf } from "./options.js";
import { packageCode, type Remember } from "./package-files.js";
import { runtimeFolder } from "./paths.js";
import { modelReadme, packageReadme } from "./readme.js";
import { runtimeConstants } from "./runtime-constants.js";
import { runtimeEntries, runtimeFiles, type RuntimeSources } from "./runtime-files.js";
import { schemaFiles } from "./schema-files.js";

export interface EmitHooks {
  readonly remember: Remember;
  onPackage(done: number, total: number): void;
}

function checkFolders({ packages }: Model, diagnostics: Diagnostic[]): void {
  const folders = new Map<string, string>();
  for (const { key } of packages) {
    const twin = folders.get(key.toLowerCase());
    if (twin)
      diagnostics.push(
        error("NAME_CLASH", `${twin} and ${key} differ only in case, and would share a folder on macOS and Windows`),
      );
    folders.set(key.toLowerCase(), key);
  }
}

export function emit(
  model: Model,
  runtime: RuntimeSources,
  options: EmitOptions,
  hooks: EmitHooks,
  diagnostics: Diagnostic[],
): Files {
  const conventions = options.dropIn ? dropInConventions(options.dropIn) : nativeConventions;
  const context = { options, conventions };
  const files: Files = new Map();
  const add = (more: Files): void => more.forEach((text, path) => files.set(path, text));
  const byKey = new Map(model.packages.map((pkg) => [pkg.key, pkg]));
  const trees = new Map(model.packages.map((pkg) => [pkg, moduleTree(pkg, byKey, diagnostics)]));
  const aliases = versionFreeNames(model.packages);
  const lookup = lookupIn(model.packages);
  checkFolders(model, diagnostics);

  for (const [done, [pkg, tree]] of [...trees].entries()) {
    hooks.onPackage(done, trees.size);
    for (const more of packageCode(pkg, tree, context, hooks.remember)) add(more);
    if (options.jsonSchema) add(schemaFiles(pkg, lookup));
    files.set(`${pkg.key}/README.md`, packageReadme(pkg, aliases.get(pkg.key), context));
    if (options.layout === "packages") files.set(`${pkg.key}/package.json`, packageManifest(pkg, tree, context));
    for (const [name, text] of Object.entries(conventions.packageFiles)) files.set(`${pkg.key}/${name}`, text);
  }

  const constants = runtimeConstants(model, context);
  const header = renderHeader(options.templates.header, {});
  for (const target of targetsOf(options)) {
    add(
      hooks.remember(`runtime ${target.script}`, [header, JSON.stringify([options, constants])], () =>
        runtimeFiles(runtime, constants, header, target, conventions),
      ),
    );
  }
  if (options.layout === "packages")
    return files.set(`${runtimeFolder}/package.json`, runtimeManifest(runtimeEntries(runtime, conventions), context));
  files.set("README.md", modelReadme(model, aliases, options));
  return files.set("package.json", singleManifest(trees, model.roots, runtimeEntries(runtime, conventions), context));
}
