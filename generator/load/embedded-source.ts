// The source that a DAR carries for its main package.
import { macrosFor } from "../frontend/daml/macros.js";
import { parseModule } from "../frontend/daml/parser.js";
import type { ModuleSyntax } from "../frontend/daml/syntax.js";
import { type Archive, embeddedSources } from "../lf/archive.js";
import { mangle } from "../ir/names.js";
import { decodeText } from "../project/text.js";

const parsed = new WeakMap<Archive, ReadonlyMap<string, ModuleSyntax>>();

/** By the module's mangled name. */
export function embeddedModules(archive: Archive): ReadonlyMap<string, ModuleSyntax> {
  if (!parsed.has(archive)) {
    const options = { macros: macrosFor(archive.main.lf), extensions: [] };
    const modules = [...embeddedSources(archive)].map(([path, bytes]) =>
      parseModule(`${archive.file}/${path.replace(/^[^/]*[\da-f]{64}\//, "")}`, decodeText(bytes), options),
    );
    parsed.set(archive, new Map(modules.map((module) => [mangle(module.name), module])));
  }
  return parsed.get(archive)!;
}

/** Whether a DAR was built from exactly these modules. */
export function wasBuiltFrom(archive: Archive, modules: readonly ModuleSyntax[]): boolean {
  const embedded = [...embeddedSources(archive).values()].map(decodeText).sort();
  const onDisk = modules.map(({ text }) => text).sort();
  return embedded.length === onDisk.length && embedded.every((text, index) => text === onDisk[index]);
}
