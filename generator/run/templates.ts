import { basename } from "node:path";
import { error, Failure, warning } from "../diagnostics/diagnostics.js";
import { collect, type Outcome } from "../diagnostics/outcome.js";
import { type TemplateName, templateNames, type TemplateSource } from "../emit/options.js";
import type { Workspace } from "../project/workspace.js";
import { builtInTemplate } from "./assets.js";

export type Templates = Record<TemplateName, TemplateSource>;

/** The built-in templates, each replaced by the file of its name in the --templates folder. */
export function loadTemplates(folder: string | undefined, workspace: Workspace): Outcome<Templates> {
  return collect((diagnostics) => {
    const templates = Object.fromEntries(templateNames.map((name) => [name, builtInTemplate(name)]));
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
          warning(
            "UNUSED_OPTION",
            "this file is ignored, because no built-in template has its name",
            { file },
            `The names are ${templateNames.join(", ")}.`,
          ),
        );
    }
    return templates as Templates;
  });
}
