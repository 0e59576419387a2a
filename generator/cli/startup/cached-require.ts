// Loads CommonJS through the code cache. Node 20 has no such cache of its own.
import { createRequire, isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { kindOf } from "../../project/disk.js";
import type { CodeCache } from "./code-cache.js";

const parameters = ["exports", "require", "module", "__filename", "__dirname"];

/** The usual case, a script beside the one that asks, without Node's search. */
function scriptBeside(from: string, name: string): string | undefined {
  if (!/^\.\.?\/.*[^./]$/.test(name)) return undefined;
  const path = join(dirname(from), name);
  return [path, `${path}.js`].find((candidate) => kindOf(candidate) === "file");
}

/** Returns a replacement for `createRequire`. Node still finds each package, and loads whatever is not CommonJS. */
export function cachedCreateRequire(cache: CodeCache): typeof createRequire {
  const modules = new Map<string, { exports: unknown }>();

  function load(file: string, plain: NodeJS.Require): unknown {
    const loaded = modules.get(file);
    if (loaded) return loaded.exports;
    let body;
    try {
      body = cache.compile(file, parameters);
    } catch {
      return plain(file);
    }
    const module = { exports: {} };
    modules.set(file, module);
    try {
      body.call(module.exports, module.exports, create(file), module, file, dirname(file));
    } catch (thrown) {
      modules.delete(file);
      throw thrown;
    }
    return module.exports;
  }

  function create(from: string | URL): NodeJS.Require {
    const plain = createRequire(from);
    const cached = (name: string): unknown => {
      if (name === "node:module") return { ...plain(name), createRequire: create };
      if (isBuiltin(name)) return plain(name);
      const file = scriptBeside(String(from), name) ?? plain.resolve(name);
      return /\.c?js$/.test(file) ? load(file, plain) : plain(file);
    };
    return Object.assign(cached, plain);
  }
  return create;
}
