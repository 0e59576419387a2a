// Writes module.d.ts.
import { posix } from "node:path";
import { ContractDeclarations } from "./contract-declarations.js";
import { DataDeclarations } from "./data-declarations.js";
import { declarationMap } from "./declaration-map.js";
import type { ModuleContext } from "./module-context.js";
import { plainTypes } from "./module-names.js";
import { modulePath, runtimeSpecifier, specifier } from "./paths.js";
import { print, type Statement, StructureKind } from "./printer.js";
import { TypeText } from "./type-text.js";

function imports({ names, path, target, options }: ModuleContext, needsSelf: boolean): Statement[] {
  const all = [
    { moduleSpecifier: runtimeSpecifier(path, target, options), namespaceImport: "daml" },
    ...(needsSelf ? [{ moduleSpecifier: specifier(path, path, target, options), namespaceImport: "self" }] : []),
    ...names.takeImports().map((entry) => ({
      moduleSpecifier: specifier(path, modulePath(entry.package, entry.module), target, options),
      namedImports: [...entry.names],
    })),
  ];
  return all.map((entry) => ({ kind: StructureKind.ImportDeclaration, isTypeOnly: true, ...entry }));
}

/** The map is there only for a module whose source an editor can open. */
export function writeDeclarations(context: ModuleContext): { text: string; map?: string } {
  const { names, header, path, target } = context;
  const { module } = names;
  const types = new TypeText(names);
  const data = new DataDeclarations(context, types);
  const contracts = new ContractDeclarations(context, types, data);
  const body = [
    ...plainTypes(module).flatMap((type) => data.data(type)),
    ...module.interfaces.flatMap((definition) => contracts.interface(definition)),
    ...module.templates.flatMap((template) => contracts.template(template)),
    ...module.synonyms.flatMap((synonym) => data.synonym(synonym)),
  ];
  const text = print([imports(context, types.needsSelf), ...body]);

  // ts-morph leaves a space after the `=` of a union that starts on the next line.
  const tidy = header + text.replace(/ +$/gm, "");
  if (!module.source?.onDisk) return { text: tidy };
  const link = `//# sourceMappingURL=${posix.basename(path)}${target.declaration}.map\n`;
  return { text: tidy + link, map: declarationMap(context, tidy) };
}
