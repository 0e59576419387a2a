import { type Diagnostic, error, locate } from "../../diagnostics/diagnostics.js";
import type { Module } from "../../ir/model.js";
import { sortedByName } from "../../ir/names.js";
import { dependencyOrder } from "../../ir/order.js";
import { definitionsOf } from "../../ir/traverse.js";
import { qualifiedName } from "../../ir/types.js";
import type { ModuleExports, PackageExports, Problem } from "../exports.js";
import { sdkModules } from "../standard/modules.js";
import { findImport, type ImportContext, isLocalImport } from "./imports.js";
import type { KnownTypes } from "./inference.js";
import { lowerModule } from "./lower-module.js";
import type { Omission } from "./omissions.js";
import type { Import } from "./scope.js";
import type { ImportSyntax, ModuleSyntax } from "./syntax.js";

export interface SourceInput extends ImportContext {
  readonly packageKey: string;
  readonly modules: readonly ModuleSyntax[];
  /** The types of all dependencies, direct or not. */
  readonly known: KnownTypes;
  readonly infersSerializable: boolean;
  readonly allowsMissing: boolean;
  readonly onDisk: boolean;
}

export interface LoweredPackage {
  readonly modules: readonly Module[];
  readonly exports: PackageExports;
  /** By qualified name. */
  readonly leftOut: ReadonlyMap<string, Problem>;
  readonly omissions: readonly Omission[];
  readonly diagnostics: readonly Diagnostic[];
}

function importsOf({ imports, extensions, position, name }: ModuleSyntax): readonly ImportSyntax[] {
  const isExplicit =
    name === "Prelude" ||
    extensions.includes("NoImplicitPrelude") ||
    imports.some(({ module }) => module === "Prelude");
  return isExplicit ? imports : [...imports, { module: "Prelude", position, qualified: false, hiding: false }];
}

function indexByName(modules: readonly ModuleSyntax[], diagnostics: Diagnostic[]): Map<string, ModuleSyntax> {
  const byName = new Map<string, ModuleSyntax>();
  for (const module of modules.filter(({ name }) => name !== "")) {
    const other = byName.get(module.name);
    if (other) {
      const at = locate(module.file, module.text, module.position);
      diagnostics.push(
        error("DUPLICATE_NAME", `module ${module.name} is also defined in ${other.file}`, at, "Rename or remove one."),
      );
    } else byName.set(module.name, module);
  }
  return byName;
}

/** Lowers the modules of one package, each after those that it imports. */
export function lowerPackage(input: SourceInput): LoweredPackage {
  const diagnostics = input.modules.flatMap((module) => module.diagnostics);
  const byName = indexByName(input.modules, diagnostics);
  const localTarget = (syntax: ImportSyntax, importer: ModuleSyntax): ModuleSyntax | undefined => {
    const target = isLocalImport(syntax, input) ? byName.get(syntax.module) : undefined;
    // A package may import an earlier version of itself by name.
    const meansDependency = input.dependencies.some(({ name }) => name !== undefined && name === syntax.package);
    return meansDependency || (target === importer && syntax.package) ? undefined : target;
  };

  const ordered = dependencyOrder(
    byName.values(),
    (module) => module.imports.flatMap((syntax) => localTarget(syntax, module) ?? []),
    (cycle) => {
      const last = cycle[cycle.length - 1];
      const { position } = last.imports.find(({ module }) => module === cycle[0].name)!;
      const message = `modules import each other: ${[...cycle, cycle[0]].map(({ name }) => name).join(" → ")}`;
      diagnostics.push(
        error("CYCLE", message, locate(last.file, last.text, position), "Move what they share into a third module."),
      );
    },
  );

  const modules = new Map<string, Module>();
  const exports = new Map<string, ModuleExports>();
  const leftOut = new Map<string, Problem>();
  const omissions: Omission[] = [];
  const known: KnownTypes = {
    lookup(target) {
      if (target.package !== input.packageKey) return input.known.lookup(target);
      const module = modules.get(target.module);
      return module && definitionsOf(module).get(target.name);
    },
    leftOut: (target) => leftOut.get(qualifiedName(target)) ?? input.known.leftOut(target),
  };
  const findProviders = (typeName: string): string[] => {
    const own = ordered.filter(({ declarations }) => declarations.some(({ name }) => name === typeName));
    const others = [...input.dependencies.flatMap((dependency) => [...dependency.modules]), ...sdkModules(input.lf)];
    const byOrigin = new Map<string, string>();
    for (const [name, { entities }] of others.reverse()) {
      const entity = entities.get(typeName);
      if (entity && !/^(GHC|DA\.(Internal|Next|\w+\.Types$))/.test(name))
        byOrigin.set(qualifiedName(entity.origin), name);
    }
    return [...own.map(({ name }) => name), ...[...byOrigin.values()].sort()];
  };

  for (const syntax of ordered) {
    const imports = importsOf(syntax).map((entry): Import => {
      const local = localTarget(entry, syntax) && exports.get(entry.module);
      return { syntax: entry, exports: local ?? findImport(entry, input) };
    });
    const lowered = lowerModule(syntax, imports, { ...input, known, findProviders, diagnostics });
    modules.set(lowered.module.name, lowered.module);
    exports.set(syntax.name, lowered.exports);
    for (const [name, problem] of lowered.leftOut) leftOut.set(name, problem);
    for (const omission of lowered.omissions) omissions.push(omission);
  }
  return { modules: sortedByName(modules.values()), exports, leftOut, omissions, diagnostics };
}
