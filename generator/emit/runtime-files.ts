import type { EmitOptions, Files, Format, Target } from "./options.js";
import { runtimeFolder } from "./paths.js";

/** The compiled runtime. Paths are relative to its folder and have no extension. */
export interface RuntimeSources {
  readonly scripts: Readonly<Record<Format, ReadonlyMap<string, string>>>;
  readonly declarations: ReadonlyMap<string, string>;
}

/** The files that users import: those at the top, and the layer for `@daml/types`. */
export function runtimeEntries({ declarations }: RuntimeSources): string[] {
  return [...declarations.keys()].filter((path) => !path.includes("/") || path === "official/index").sort();
}

export function writeRuntime(
  sources: RuntimeSources,
  header: string,
  target: Target,
  { official }: EmitOptions,
): Files {
  const files: Files = new Map();
  const add = (path: string, text: string): void => {
    // The layer for `@daml/types` is compiled beside the runtime, and copied into it.
    const moved = text.replaceAll('"../runtime/', '"../');
    files.set(`${runtimeFolder}/${path}`, header + moved.replace(/("\.\.?\/[\w./-]+)\.js"/g, `$1${target.script}"`));
  };
  for (const [path, text] of sources.scripts[target.format]) {
    add(
      path + target.script,
      official && path === "official/dialect" ? text.replace('"v1"', JSON.stringify(official.dialect)) : text,
    );
  }
  for (const [path, text] of sources.declarations) add(path + target.declaration, text);
  return files;
}
