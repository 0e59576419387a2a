// Writes the index.js and index.d.ts of one folder of the module tree.
import type { Package } from "../ir/model.js";
import { supportsUpgrades } from "../ir/versions.js";
import { exportedNames } from "./module-names.js";
import type { TreeNode } from "./module-tree.js";
import type { EmitOptions, Files, Target } from "./options.js";
import { moduleFolder, modulePath, specifier } from "./paths.js";
import { constant, literal, print, type Statement, StructureKind } from "./printer.js";
import { commonJsPrologue } from "./script.js";

/** The constants of the package's root. */
function identityOf({ id, name, lf }: Package, { official }: EmitOptions): [name: string, value: string][] {
  const hasReference = official && name !== undefined && supportsUpgrades(lf);
  const constants = Object.entries({ packageId: id, packageReference: hasReference ? `#${name}` : undefined });
  return constants.flatMap(([key, value]) => (value ? [[key, literal(value)]] : []));
}

export function writeIndex(pkg: Package, node: TreeNode, header: string, target: Target, options: EmitOptions): Files {
  const { content, children } = node;
  const path = `${moduleFolder(pkg.key, node.name)}/index`;
  const own = content && specifier(path, modulePath(content.package, content.module.name), target, options);
  const childPath = (child: string): string => `./${child}/index${target.script}`;
  const identity = node.name === "" ? identityOf(pkg, options) : [];

  const reexports: Statement[] = [
    ...(own ? [{ kind: StructureKind.ExportDeclaration, moduleSpecifier: own } as const] : []),
    ...children.map(
      (child) =>
        ({ kind: StructureKind.ExportDeclaration, namespaceExport: child, moduleSpecifier: childPath(child) }) as const,
    ),
  ];
  // Without an export, the file would be no module.
  const moduleStatements = reexports.length + identity.length > 0 ? reexports : ["export {};"];
  const declarations = [moduleStatements, identity.map(([name, type]) => constant(name, { type }, true))];

  // Node finds the named exports of a CommonJS file by looking for these very assignments.
  const names = content ? exportedNames(content.module).filter((name) => !children.includes(name)) : [];
  const script =
    target.format === "esm"
      ? [moduleStatements, identity.map(([name, initializer]) => constant(name, { initializer }, true))]
      : [
          commonJsPrologue,
          own ? [constant("own", { initializer: `require(${literal(own)})` }, false)] : [],
          [
            ...names.map((name) => `exports.${name} = own.${name};`),
            ...children.map((child) => `exports.${child} = require(${literal(childPath(child))});`),
            ...identity.map(([name, value]) => `exports.${name} = ${value};`),
          ],
        ];
  return new Map([
    [path + target.script, header + print(script)],
    [path + target.declaration, header + print(declarations)],
  ]);
}
