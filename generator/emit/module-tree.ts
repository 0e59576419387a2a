import { type Diagnostic, error, warning } from "../diagnostics/diagnostics.js";
import type { Module, Package } from "../ir/model.js";
import { sortedBy } from "../ir/names.js";
import { findModule, hasContent } from "../ir/traverse.js";
import { exportedNames } from "./module-names.js";

/** One folder under a package's lib/. */
export interface TreeNode {
  /** Dotted. The root's is empty. */
  readonly name: string;
  readonly children: string[];
  /** The module found here: the package's own, or a dependency's under a prefix. */
  content?: { readonly package: string; readonly module: Module };
}

/** Each folder of the package, parents first. */
export function moduleTree(
  pkg: Package,
  packages: ReadonlyMap<string, Package>,
  diagnostics: Diagnostic[],
): TreeNode[] {
  const nodes = new Map<string, TreeNode>([["", { name: "", children: [] }]]);
  const byFoldedName = new Map<string, string>();
  const place = (name: string): TreeNode => {
    let node = nodes.get("")!;
    for (const segment of name.split(".")) {
      const path = node.name ? `${node.name}.${segment}` : segment;
      if (!nodes.has(path)) {
        const twin = byFoldedName.get(path.toLowerCase());
        if (twin) diagnostics.push(caseClash(pkg, twin, path, findModule(pkg, name)));
        byFoldedName.set(path.toLowerCase(), path);
        node.children.push(segment);
        nodes.set(path, { name: path, children: [] });
      }
      node = nodes.get(path)!;
    }
    return node;
  };

  for (const module of pkg.modules.filter(hasContent)) place(module.name).content = { package: pkg.key, module };
  for (const alias of sortedBy(pkg.aliases, (entry) => `${entry.alias} ${entry.package}`)) {
    const home = packages.get(alias.package);
    const module = home && findModule(home, alias.module);
    if (!module || !hasContent(module)) continue;
    const node = place(alias.alias);
    node.content ??= { package: alias.package, module };
    if (node.content.module === module) continue;
    const message = `in ${pkg.key}, ${alias.alias} already names something else, so it is not exported as an alias of ${alias.module} of ${alias.package}`;
    diagnostics.push(warning("NAME_CLASH", message, undefined, "Import that module from its own package."));
  }

  for (const { name, children, content } of nodes.values()) {
    children.sort();
    for (const hidden of content && children.length > 0
      ? exportedNames(content.module).filter((type) => children.includes(type))
      : []) {
      const message = `in the module tree of ${pkg.key}, module ${name}.${hidden} hides the type ${hidden} of module ${name}`;
      diagnostics.push(warning("NAME_CLASH", message, undefined, `Import the type from module ${name} directly.`));
    }
  }
  return [...nodes.values()];
}

function caseClash(pkg: Package, first: string, second: string, module: Module | undefined): Diagnostic {
  const message = `in ${pkg.key}, ${first} and ${second} differ only in case, and would share a folder on macOS and Windows`;
  return error("NAME_CLASH", message, module?.source && { file: module.source.path }, "Rename one of the modules.");
}
