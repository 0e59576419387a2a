// Turns a model into a map from path to text.
import { type Diagnostic, error } from "../diagnostics/diagnostics.js";
import type { Model, Module, Package } from "../ir/model.js";
import { hasContent, lookupIn } from "../ir/traverse.js";
import { writeDeclarations } from "./declarations.js";
import { renderHeader } from "./documents.js";
import { writeIndex } from "./index-file.js";
import { writeSchemas } from "./json-schema.js";
import { officialTsconfig, packageManifest, runtimeManifest, singleManifest, versionFreeNames } from "./manifests.js";
import { exportedNames, ModuleNames } from "./module-names.js";
import { moduleTree, type TreeNode } from "./module-tree.js";
import { type EmitOptions, type Files, targetsOf } from "./options.js";
import { modulePath, runtimeFolder } from "./paths.js";
import { describePackage, modelReadme, packageReadme } from "./readme.js";
import { runtimeEntries, type RuntimeSources, writeRuntime } from "./runtime-files.js";
import { writeScript } from "./script.js";

export interface EmitHooks {
  /** May give back the files that an earlier call computed from the same key and inputs. */
  remember(key: string, inputs: readonly unknown[], compute: () => Files): Files;
  onPackage(done: number, total: number): void;
}

function writeModule(pkg: Package, module: Module, options: EmitOptions): Files {
  const files: Files = new Map();
  const path = modulePath(pkg.key, module.name);
  const header = renderHeader(options.templates.header, { ...describePackage(pkg), module: module.name });
  for (const target of targetsOf(options)) {
    const context = { names: new ModuleNames(pkg, module), path, header, target, options };
    const { text, map } = writeDeclarations(context);
    files.set(path + target.script, writeScript(context)).set(path + target.declaration, text);
    if (map) files.set(`${path}${target.declaration}.map`, map);
  }
  return files;
}

function* packageFiles(
  pkg: Package,
  tree: readonly TreeNode[],
  options: EmitOptions,
  hooks: EmitHooks,
): Generator<Files> {
  const identity = JSON.stringify([describePackage(pkg), pkg.aliases, options]);
  for (const module of pkg.modules.filter(hasContent)) {
    yield hooks.remember(`files ${pkg.key} ${module.name}`, [identity, JSON.stringify(module)], () =>
      writeModule(pkg, module, options),
    );
  }
  for (const node of tree) {
    const { content, children } = node;
    const outline = JSON.stringify([
      children,
      content && [content.package, content.module.name, exportedNames(content.module)],
    ]);
    yield hooks.remember(`index ${pkg.key} ${node.name}`, [identity, outline], () => {
      const header = renderHeader(options.templates.header, describePackage(pkg));
      return new Map(targetsOf(options).flatMap((target) => [...writeIndex(pkg, node, header, target, options)]));
    });
  }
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
  const files: Files = new Map();
  const add = (more: Files): void => more.forEach((text, path) => files.set(path, text));
  const byKey = new Map(model.packages.map((pkg) => [pkg.key, pkg]));
  const trees = new Map(model.packages.map((pkg) => [pkg, moduleTree(pkg, byKey, diagnostics)]));
  const aliases = versionFreeNames(model.packages);
  const lookup = lookupIn(model.packages);
  checkFolders(model, diagnostics);

  for (const [done, [pkg, tree]] of [...trees].entries()) {
    hooks.onPackage(done, trees.size);
    for (const more of packageFiles(pkg, tree, options, hooks)) add(more);
    if (options.jsonSchema) for (const module of pkg.modules) add(writeSchemas(pkg, module, lookup));
    files.set(`${pkg.key}/README.md`, packageReadme(pkg, aliases.get(pkg.key), options));
    if (options.layout === "packages") files.set(`${pkg.key}/package.json`, packageManifest(pkg, tree, options));
    if (options.official) files.set(`${pkg.key}/tsconfig.json`, officialTsconfig);
  }

  const header = renderHeader(options.templates.header, {});
  for (const target of targetsOf(options)) {
    add(
      hooks.remember(`runtime ${target.script}`, [header, JSON.stringify(options)], () =>
        writeRuntime(runtime, header, target, options),
      ),
    );
  }
  if (options.layout === "packages")
    return files.set(`${runtimeFolder}/package.json`, runtimeManifest(runtimeEntries(runtime), options));
  files.set("README.md", modelReadme(model, aliases, options));
  return files.set("package.json", singleManifest(trees, model.roots, runtimeEntries(runtime), options));
}
