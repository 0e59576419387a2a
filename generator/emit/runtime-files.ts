import type { Flavour } from "./flavour.js";
import type { Files, Format, Target } from "./options.js";
import { runtimeFolder } from "./paths.js";

/** The compiled runtime. Paths are relative to its folder and have no extension. */
export interface RuntimeSources {
  readonly scripts: Readonly<Record<Format, ReadonlyMap<string, string>>>;
  readonly declarations: ReadonlyMap<string, string>;
}

/** The files that users import: those at the top, and the flavour's layer. */
export function runtimeEntries({ declarations }: RuntimeSources, { runtimeLayer }: Flavour): string[] {
  return [...declarations.keys()].filter((path) => !path.includes("/") || path === `${runtimeLayer}index`).sort();
}

export function runtimeFiles(sources: RuntimeSources, header: string, target: Target, flavour: Flavour): Files {
  const files: Files = new Map();
  const add = (path: string, text: string): void => {
    // The layer for `@daml/types` is compiled beside the runtime, and copied into it.
    const moved = text.replaceAll('"../runtime/', '"../');
    files.set(`${runtimeFolder}/${path}`, header + moved.replace(/("\.\.?\/[\w./-]+)\.js"/g, `$1${target.script}"`));
  };
  for (const [path, text] of sources.scripts[target.format]) add(path + target.script, text);
  for (const [path, text] of sources.declarations) add(path + target.declaration, text);
  for (const [path, text] of flavour.runtimeFiles(target)) add(path, text);
  return files;
}
