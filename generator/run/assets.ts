// The files that ship with the generator: its templates and its compiled runtime.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type TemplateName, templateNames, type TemplateSource } from "../emit/options.js";
import type { RuntimeSources } from "../emit/runtime-files.js";
import { error, Failure, warning } from "../diagnostics/diagnostics.js";
import type { RunContext } from "../load/context.js";

const shipped = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export function builtInTemplate(name: string): TemplateSource {
  const file = shipped(`templates/${name}.hbs`);
  return { file, text: readFileSync(file, "utf8").replaceAll("\r\n", "\n") };
}

/** The built-in templates, each replaced by the file of its name in the --templates folder. */
export function loadTemplates({
  settings,
  workspace,
  diagnostics,
}: Pick<RunContext, "settings" | "workspace" | "diagnostics">): Record<TemplateName, TemplateSource> {
  const templates = Object.fromEntries(templateNames.map((name) => [name, builtInTemplate(name)]));
  const folder = settings.templates;
  if (folder !== undefined && workspace.kind(folder) !== "folder") {
    throw new Failure(
      error("BAD_CONFIG", "there is no such folder of templates", { file: folder }, "Check --templates."),
    );
  }
  for (const file of folder === undefined ? [] : workspace.list(folder, ".hbs").files) {
    const name = basename(file, ".hbs");
    if (Object.hasOwn(templates, name)) templates[name] = { file, text: workspace.text(file) };
    else
      diagnostics.push(
        warning("UNUSED_OPTION", "no template has this name", { file }, `The names are ${templateNames.join(", ")}.`),
      );
  }
  return templates as Record<TemplateName, TemplateSource>;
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
