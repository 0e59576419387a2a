import { dirname, join } from "node:path";
import { macrosFor } from "../frontend/daml/macros.js";
import { parseModule } from "../frontend/daml/parser.js";
import type { ModuleSyntax } from "../frontend/daml/syntax.js";
import { attempt } from "../diagnostics/diagnostics.js";
import type { Project } from "../project/daml-yaml.js";
import { ancestorsOf } from "../project/disk.js";
import type { LoadContext } from "./context.js";

export interface ProjectModules {
  readonly modules: readonly ModuleSyntax[];
  /** Links that lead nowhere. Each may be a module, or a folder of modules. */
  readonly brokenLinks: readonly string[];
}

/** Parses the modules of a project: all in its source folder, and all that those import from its other roots. */
export function projectModules(project: Project, { workspace, session, diagnostics }: LoadContext): ProjectModules {
  const options = {
    macros: { ...macrosFor(project.lf), ...project.build.macros },
    extensions: project.build.extensions,
  };
  const optionsKey = JSON.stringify(options);
  const modules = new Map<string, ModuleSyntax>();
  const names = new Set<string>();
  const read = (file: string): ModuleSyntax | undefined =>
    attempt(diagnostics, () => {
      const text = workspace.text(file);
      const module = session.keep(`module ${project.lf} ${file}`, [text, optionsKey], () =>
        parseModule(file, text, options),
      );
      // A link may offer one file under two paths.
      const isRepeat = names.has(module.name) && [...modules.values()].some((other) => other.text === text);
      if (!isRepeat) modules.set(file, module);
      names.add(module.name);
      return module;
    });

  const brokenLinks = new Set<string>();
  const roots = new Set<string>();
  for (const source of project.sources) {
    if (workspace.kind(source) === "folder") {
      const listing = attempt(diagnostics, () => workspace.list(source, ".daml"));
      for (const link of listing?.brokenLinks ?? []) brokenLinks.add(link);
      for (const file of listing?.files ?? []) if (!brokenLinks.has(file)) read(file);
    } else {
      // The root is as many folders up as the module's name has dots.
      const depth = (read(source)?.name ?? "").split(".").length - 1;
      roots.add(ancestorsOf(dirname(source))[depth] ?? dirname(source));
    }
  }
  for (const folder of project.build.includes) roots.add(folder);

  for (const { imports } of roots.size > 0 ? modules.values() : []) {
    for (const { module } of imports) {
      if (names.has(module)) continue;
      const file = [...roots]
        .map((root) => `${join(root, ...module.split("."))}.daml`)
        .find((path) => workspace.kind(path) === "file");
      if (file) read(file);
      names.add(module);
    }
  }
  return { modules: [...modules.values()], brokenLinks: [...brokenLinks] };
}
