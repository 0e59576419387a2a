// What the subpaths of a package lead to: its exports map, and the same for resolvers that read none.
import type { Package } from "../ir/model.js";
import type { EmitContext } from "./context.js";
import type { TreeNode } from "./module-tree.js";
import type { EmitOptions } from "./options.js";
import { moduleSubpath } from "./paths.js";

export type Exports = Record<string, unknown>;

/** TypeScript finds the declarations beside each file. */
function entry(path: string, { module }: EmitOptions): unknown {
  return module === "both" ? { import: `${path}.js`, require: `${path}.cjs` } : `${path}.js`;
}

/** The exports of one Daml package: `subpath` is where they appear, and `folder` where its files are. */
export function packageExports(
  subpath: string,
  folder: string,
  pkg: Package,
  tree: readonly TreeNode[],
  { options, conventions }: EmitContext,
): Exports {
  const exports: Exports = { [subpath]: entry(`${folder}/lib/index`, options) };
  for (const { name, content } of tree) {
    const [path, file] = [moduleSubpath(name), `${folder}/lib/${moduleSubpath(name)}`.replace(/\/$/, "")];
    const isOwn = content?.package === pkg.key;
    if (content) exports[`${subpath}/${path}`] = entry(`${file}/${isOwn ? "module" : "index"}`, options);
    for (const [more, to] of Object.entries(conventions.folderExports(file, isOwn))) exports[more] = entry(to, options);
  }
  exports[`${subpath}/lib/*`] = `${folder}/lib/*`;
  if (options.jsonSchema) exports[`${subpath}/schemas/*`] = `${folder}/schemas/*`;
  return exports;
}

export function runtimeExports(subpath: string, entries: readonly string[], options: EmitOptions): Exports {
  return Object.fromEntries(
    entries.map((name) => [`${subpath}/${name}`.replace(/\/index$/, ""), entry(`${subpath}/${name}`, options)]),
  );
}

/**
 * TypeScript's `node10` resolution, which ts-jest uses too, reads `typesVersions` and no exports map.
 * These are the places to try for a subpath of the Daml package in `folder`, which ends in a slash or is empty.
 */
export const declarationPlaces = (folder: string): string[] => [
  `${folder}lib/*/module.d.ts`,
  `${folder}lib/*/index.d.ts`,
  `${folder}*/index.d.ts`,
  `${folder}*`,
];
