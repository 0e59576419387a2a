// The files that ship with the generator: its templates and its compiled runtime.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { TemplateSource } from "../emit/options.js";
import type { RuntimeSources } from "../emit/runtime-files.js";

const shipped = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export function builtInTemplate(name: string): TemplateSource {
  const file = shipped(`templates/${name}.hbs`);
  return { file, text: readFileSync(file, "utf8").replaceAll("\r\n", "\n") };
}

function readFolder(folder: string, extension: string, prefix: string): [string, string][] {
  const names = readdirSync(shipped(folder), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(extension),
  );
  return names.map((name) => [
    prefix + name.slice(0, -extension.length).replaceAll("\\", "/"),
    readFileSync(join(shipped(folder), name), "utf8"),
  ]);
}

export function loadRuntime(withOfficialLayer: boolean): RuntimeSources {
  const read = (root: string, extension: string): Map<string, string> =>
    new Map([
      ...readFolder(`${root}/runtime`, extension, ""),
      ...(withOfficialLayer ? readFolder(`${root}/official`, extension, "official/") : []),
    ]);
  return {
    scripts: { esm: read("dist", ".js"), cjs: read("dist/commonjs", ".js") },
    declarations: read("dist", ".d.ts"),
  };
}
