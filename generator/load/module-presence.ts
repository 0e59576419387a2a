// Tells whether a package has a module, without lowering it.
import { dirname, join } from "node:path";
import { attempt } from "../diagnostics/diagnostics.js";
import { type Archive, readingArchive } from "../lf/archive.js";
import { decodeExports } from "../frontend/dar/decode-exports.js";
import { isSdkModuleName, sdkModules } from "../frontend/standard/modules.js";
import { unmangle } from "../ir/names.js";
import type { Project } from "../project/daml-yaml.js";
import type { Workspace } from "../project/workspace.js";
import type { LoadContext } from "./context.js";
import type { Edge, Target } from "./edge.js";
import { projectModules } from "./project-modules.js";

const compiledModules = new WeakMap<Archive, ReadonlySet<string>>();

function archiveHasModule(archive: Archive, module: string): boolean {
  if (!compiledModules.has(archive)) {
    const modules = attempt([], () => readingArchive(archive.file, () => decodeExports(archive.main, (id) => id)));
    compiledModules.set(archive, new Set([...(modules?.keys() ?? [])].map(unmangle)));
  }
  return compiledModules.get(archive)!.has(module);
}

function projectHasModule({ sources, build }: Project, module: string, workspace: Workspace): boolean {
  const roots = sources.map((source) => (workspace.kind(source) === "folder" ? source : dirname(source)));
  return [...roots, ...build.includes].some((root) => workspace.kind(`${join(root, ...module.split("."))}.daml`));
}

export function hasModule({ project, archive }: Target, module: string, workspace: Workspace): boolean {
  if (archive) return archiveHasModule(archive, module);
  return project !== undefined && projectHasModule(project, module, workspace);
}

/** The modules that a project imports under their own names, and that neither it, the SDK nor a dependency has. */
export function missingImports(owner: Project, edges: readonly Edge[], context: LoadContext): string[] {
  const { modules } = projectModules(owner, { ...context, diagnostics: [] });
  const aliases = owner.build.packageFlags.flatMap((flag) =>
    flag.modules.filter(({ module, alias }) => module !== alias),
  );
  const known = new Set([...modules.map(({ name }) => name), ...aliases.map(({ alias }) => alias)]);
  const isFound = (module: string): boolean =>
    known.has(module) ||
    isSdkModuleName(module) ||
    sdkModules(owner.lf).has(module) ||
    owner.prefixes.some(({ prefix }) => module.startsWith(`${prefix}.`)) ||
    edges.some((edge) => hasModule(edge, module, context.workspace));
  const imported = new Set(modules.flatMap(({ imports }) => imports.map(({ module }) => module)));
  return [...imported].filter((module) => !isFound(module));
}
