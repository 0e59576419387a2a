// The index.js and index.d.ts of one folder of the module tree.
import type { Package } from "../ir/model.js";
import { literal } from "./code.js";
import type { EmitContext } from "./context.js";
import { exportedNames } from "./module-names.js";
import type { TreeNode } from "./module-tree.js";
import type { Files, Target } from "./options.js";
import { moduleFolder, modulePath, specifier } from "./paths.js";
import { commonJsPrologue, constant, declaredConstant, printFile, reexport, requireStatement } from "./printer.js";

export function indexFiles(pkg: Package, node: TreeNode, header: string, target: Target, context: EmitContext): Files {
  const { content, children } = node;
  const path = `${moduleFolder(pkg.key, node.name)}/index`;
  const own = content && specifier(path, modulePath(content.package, content.module.name), target, context.options);
  const childPath = (child: string): string => `./${child}/index${target.script}`;
  const constants = Object.entries(node.name === "" ? context.conventions.packageConstants(pkg) : {}).flatMap(
    ([name, value]) => (value ? [[name, literal(value)]] : []),
  );

  const reexports = [...(own ? [reexport(own)] : []), ...children.map((child) => reexport(childPath(child), child))];
  // Without an export, the file would be no module.
  const moduleStatements = reexports.length + constants.length > 0 ? reexports : ["export {};"];
  const declarations = [moduleStatements, constants.map(([name, type]) => declaredConstant({ name }, type))];

  // Node finds the named exports of a CommonJS file by looking for these very assignments.
  const names = content ? exportedNames(content.module).filter((name) => !children.includes(name)) : [];
  const script =
    target.format === "esm"
      ? [moduleStatements, constants.map(([name, value]) => constant(name, value, true))]
      : [
          commonJsPrologue,
          own ? [requireStatement({ from: own, binding: "own" })] : [],
          [
            ...names.map((name) => `exports.${name} = own.${name};`),
            ...children.map((child) => `exports.${child} = require(${literal(childPath(child))});`),
            ...constants.map(([name, value]) => `exports.${name} = ${value};`),
          ],
        ];
  return new Map([
    [path + target.script, header + printFile(script)],
    [path + target.declaration, header + printFile(declarations)],
  ]);
}
