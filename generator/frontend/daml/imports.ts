import type { LfVersion } from "../../ir/versions.js";
import type { UnreadModule, ModuleExports, PackageExports } from "../exports.js";
import { isSdkModuleName, sdkModules } from "../standard/modules.js";
import type { ImportSyntax } from "./syntax.js";

/** A direct dependency, as the importing package sees it. */
export interface Importable {
  readonly label: string;
  /** What `import "name" M` calls it. */
  readonly name?: string;
  /** By the name that an import uses. */
  readonly modules: PackageExports;
  /** Modules that may be hidden by a prefix or a rename. They are used only where nothing else has the name. */
  readonly fallbacks: PackageExports;
}

export interface ImportContext {
  readonly packageName?: string;
  readonly lf: LfVersion;
  readonly dependencies: readonly Importable[];
  /** Dependencies that could not be found. */
  readonly missing: readonly string[];
}

export const isLocalImport = (syntax: ImportSyntax, { packageName }: ImportContext): boolean =>
  syntax.package === undefined || syntax.package === "this" || syntax.package === packageName;

/** Finds an imported module outside the package itself. One that is not found is marked as unread. */
export function findImport(syntax: ImportSyntax, { lf, dependencies, missing }: ImportContext): ModuleExports {
  const { module } = syntax;
  const unread = (kind: UnreadModule["kind"], sources: readonly string[] = []): ModuleExports => ({
    entities: new Map(),
    unread: { module, kind, sources },
  });

  const eligible = dependencies.filter(({ name }) => syntax.package === undefined || syntax.package === name);
  for (const tier of ["modules", "fallbacks"] as const) {
    const providers = eligible.filter((dependency) => dependency[tier].has(module));
    const found = new Set(providers.map((dependency) => dependency[tier].get(module)!));
    if (found.size > 1)
      return unread(
        "ambiguous",
        providers.map(({ label }) => label),
      );
    if (found.size === 1) return [...found][0];
  }
  const standard = sdkModules(lf).get(module);
  if (standard) return standard;
  if (isSdkModuleName(module)) return unread("sdk");
  return missing.length > 0 ? unread("missing", missing) : unread("unknown");
}
