// Reads a model without printing it, which is all that most tests of loading need.
import { readModel } from "../../dist/api/read-model.js";
import { prepare } from "../../dist/api/settings.js";
import { reporting } from "../../dist/diagnostics/report.js";
import { damlYaml, project, scratch } from "../support/files.js";

export function loadIn(cwd, options = {}) {
  return reporting(async (report) => {
    const { model, loaded } = await readModel(await prepare({ cwd, ...options }), report);
    const packages = model.packages.filter(({ standard }) => !standard);
    return {
      keys: packages.map(({ key }) => key),
      packageOf: (key) => packages.find((pkg) => pkg.key === key),
      warnings: report.diagnostics,
      said: report.diagnostics.map(({ message, hint }) => `${message}\n${hint}`).join("\n"),
      notes: loaded.graph.notes,
    };
  });
}

export const loadFrom = (files, options) => loadIn(scratch(files), options);

export const record = (name, type = "Int") => `data ${name} = ${name} with x : ${type}`;

export const template = (name, type = "Int", body = "") =>
  `template ${name}\n  with\n    p : Party\n    x : ${type}\n  where\n    signatory p\n${body}`;

/** A project `name` in the folder of that name, with these entries. */
export const depending = (name, entries, modules, more = "") =>
  project(name, damlYaml(name, "1.0.0", `data-dependencies: ${JSON.stringify(entries)}\n${more}`), modules);
