import type { Conventions } from "./conventions.js";
import type { Files, Format, Target } from "./options.js";
import { runtimeFolder } from "./paths.js";
import { constantFiles, type RuntimeConstant } from "./runtime-constants.js";

/** The text of each module. Paths are relative to the runtime's folder and have no extension. */
type Modules = Readonly<Record<string, string>>;

/** The runtime as the build has joined it, with the drop-in's layer. */
export interface RuntimeSources {
  readonly scripts: Readonly<Record<Format, Modules>>;
  /** Some of the CommonJS modules again, in the syntax of ES2019. */
  readonly olderSyntax: Modules;
  readonly declarations: Modules;
}

const isEntry = (path: string, { runtimeLayer }: Conventions): boolean =>
  !path.includes("/") || path === `${runtimeLayer}index`;

/** The modules that users import: those at the top, and the layer that the conventions name. */
export function runtimeEntries({ declarations }: RuntimeSources, conventions: Conventions): string[] {
  return Object.keys(declarations)
    .filter((path) => isEntry(path, conventions))
    .sort();
}

export function runtimeFiles(
  sources: RuntimeSources,
  constants: readonly RuntimeConstant[],
  header: string,
  target: Target,
  conventions: Conventions,
): Files {
  const copied = (modules: Modules, extension: string): [string, string][] =>
    Object.entries(modules)
      .filter(([path]) => isEntry(path, conventions) || path.startsWith("internal/"))
      .map(([path, text]) => [path + extension, text.replace(/("\.\.?\/[\w./-]+)\.js"/g, `$1${target.script}"`)]);
  const scripts = { ...sources.scripts[target.format], ...(conventions.usesOlderSyntax && sources.olderSyntax) };
  const files = [
    ...copied(scripts, target.script),
    ...copied(sources.declarations, target.declaration),
    ...constants.flatMap((entry) => [...constantFiles(entry, target)]),
  ];
  return new Map(files.map(([path, text]) => [`${runtimeFolder}/${path}`, header + text]));
}
