// The code of one package. Each file depends only on the inputs under which it is remembered.
import type { Module, Package } from "../ir/model.js";
import { hasContent } from "../ir/traverse.js";
import type { EmitContext } from "./context.js";
import { declarationFiles } from "./declarations.js";
import { renderHeader } from "./documents.js";
import { indexFiles } from "./index-file.js";
import { exportedNames, ModuleNames } from "./module-names.js";
import type { TreeNode } from "./module-tree.js";
import { type Files, targetsOf } from "./options.js";
import { modulePath } from "./paths.js";
import { describePackage } from "./readme.js";
import { scriptText } from "./script.js";

/** May give back the files that an earlier call computed from the same key and inputs. */
export type Remember = (key: string, inputs: readonly string[], compute: () => Files) => Files;

function moduleFiles(pkg: Package, module: Module, shared: EmitContext): Files {
  const path = modulePath(pkg.key, module.name);
  const header = renderHeader(shared.options.templates.header, { ...describePackage(pkg), module: module.name });
  return new Map(
    targetsOf(shared.options).flatMap((target) => {
      const context = { ...shared, names: new ModuleNames(pkg, module), path, header, target };
      return [[path + target.script, scriptText(context)], ...declarationFiles(context)];
    }),
  );
}

export function* packageCode(
  pkg: Package,
  tree: readonly TreeNode[],
  context: EmitContext,
  remember: Remember,
): Generator<Files> {
  const { options } = context;
  const identity = JSON.stringify([describePackage(pkg), pkg.aliases, options]);
  for (const module of pkg.modules.filter(hasContent)) {
    yield remember(`files ${pkg.key} ${module.name}`, [identity, JSON.stringify(module)], () =>
      moduleFiles(pkg, module, context),
    );
  }
  for (const node of tree) {
    const { content, children } = node;
    const outline = JSON.stringify([
      children,
      content && [content.package, content.module.name, exportedNames(content.module)],
    ]);
    yield remember(`index ${pkg.key} ${node.name}`, [identity, outline], () => {
      const header = renderHeader(options.templates.header, describePackage(pkg));
      return new Map(targetsOf(options).flatMap((target) => [...indexFiles(pkg, node, header, target, context)]));
    });
  }
}
