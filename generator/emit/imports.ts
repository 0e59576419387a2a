// Works out a module's import block from what its code needs.
import { sortedBy } from "../ir/names.js";
import { qualifiedName } from "../ir/types.js";
import type { Import } from "./code.js";
import type { ModuleContext } from "./context.js";
import { modulePath, runtimeSpecifier, specifier } from "./paths.js";
import type { ImportClause } from "./printer.js";

export function importClauses(context: ModuleContext, needs: readonly Import[]): ImportClause[] {
  const { names, path, target, options } = context;
  const foreign = needs.filter((entry) => typeof entry !== "string");
  const byModule = new Map<string, { name: string; alias?: string }[]>();
  for (const [, type] of sortedBy(new Map(foreign.map((type) => [qualifiedName(type), type])), ([key]) => key)) {
    const home = modulePath(type.package, type.module);
    const binding = names.reference(type).text;
    if (!byModule.has(home)) byModule.set(home, []);
    byModule.get(home)!.push({ name: type.name, alias: binding === type.name ? undefined : binding });
  }
  return [
    ...(needs.includes("runtime") ? [{ from: runtimeSpecifier(path, target, context), binding: "daml" }] : []),
    ...(needs.includes("self") ? [{ from: specifier(path, path, target, options), binding: "self" }] : []),
    ...[...byModule].map(([home, binding]) => ({ from: specifier(path, home, target, options), binding })),
  ];
}
