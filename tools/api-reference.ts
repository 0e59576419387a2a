// Builds the API reference from the TSDoc comments, with one section for each module that users can import.
import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { Application, ReflectionKind } from "typedoc";
import { repository } from "./support/files.js";

const output = join(repository, "build/api-reference");

const modulesIn = (folder: string): string[] =>
  readdirSync(join(repository, "generator", folder))
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(repository, "generator", folder, name).replaceAll("\\", "/"));

/** TypeDoc names a module after its file. A user knows it by its import path, here with the output's default name. */
function importPathOf(module: string): string {
  if (module.startsWith("runtime")) return `@daml.js/model/${module}`;
  return module === "index" ? "daml-ts-codegen" : `daml-ts-codegen/${module}`;
}

const typedoc = await Application.bootstrap({
  name: "daml-ts-codegen",
  entryPoints: [...modulesIn("."), ...modulesIn("runtime")],
  tsconfig: join(repository, "tsconfig.json"),
  readme: "none",
  disableSources: true,
  excludeProtected: true,
  excludeExternals: true,
  // `npm run typecheck` does this.
  skipErrorChecking: true,
  // Some types are left unexported on purpose, as every export must be kept for ever.
  validation: { notExported: false, invalidLink: true },
});

const project = await typedoc.convert();
if (!project) throw new Error("TypeDoc could not read the source");
for (const module of project.getChildrenByKind(ReflectionKind.Module)) module.name = importPathOf(module.name);
typedoc.validate(project);
await typedoc.generateDocs(project, output);

if (typedoc.logger.hasErrors() || typedoc.logger.hasWarnings()) process.exitCode = 1;
else console.log(`Open ${relative(process.cwd(), join(output, "index.html"))}`);
