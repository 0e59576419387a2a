import type { Diagnostic } from "../diagnostics/diagnostics.js";
import { reporting } from "../diagnostics/report.js";
import type { Model } from "../ir/model.js";
import type { Options } from "./options.js";
import { readModel } from "./read-model.js";
import { prepare } from "./settings.js";

/** It has the keys of `damlc inspect-dar --json`. A package whose id is unknown is listed under `name-version`. */
export interface Inspection {
  readonly main_package_id: string | null;
  readonly files: readonly string[];
  readonly packages: Readonly<
    Record<string, { readonly path: string; readonly name: string | null; readonly version: string | null }>
  >;
}

export type InspectOptions = Pick<Options, "cwd" | "config" | "packageId" | "allowMissing" | "ledger" | "tokenFile">;

export function inspectModel(
  input: string,
  options: InspectOptions,
): Promise<{ inspection: Inspection; model: Model; warnings: Diagnostic[] }> {
  return reporting(async (report) => {
    const { loaded, model } = await readModel(await prepare({ ...options, input: [input] }), report);
    const { graph, roots } = loaded;

    const packages: Record<string, Inspection["packages"][string]> = {};
    for (const { dalfs, paths, file } of graph.archives.keys()) {
      for (const { id, name = null, version = null } of dalfs.values())
        packages[id] ??= { path: paths.get(id) ?? file, name, version };
    }
    for (const { project } of graph.projects) {
      packages[loaded.packages.get(project.unitId)?.id ?? project.unitId] = {
        path: project.file,
        name: project.name,
        version: project.version,
      };
    }
    const files = [
      ...graph.rootArchives.flatMap(({ entries, file }) => (entries.size > 0 ? [...entries.keys()] : [file])),
      ...graph.rootProjects.flatMap(({ unitId }) =>
        loaded.packages.get(unitId)!.modules.flatMap(({ source }) => source?.path ?? []),
      ),
    ];
    const mainId = roots.length === 1 ? loaded.packages.get(roots[0])?.id : undefined;
    return {
      inspection: { main_package_id: mainId ?? null, files, packages },
      model,
      warnings: report.diagnostics,
    };
  });
}

/**
 * Lists the packages and files of a DAR or a project.
 *
 * @example
 * const { main_package_id, packages } = await inspect("model.dar");
 */
export async function inspect(input: string, options: InspectOptions = {}): Promise<Inspection> {
  return (await inspectModel(input, options)).inspection;
}
