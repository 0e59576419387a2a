import type { Diagnostic } from "../diagnostics/diagnostics.js";
import type { Model } from "../ir/model.js";
import { Workspace } from "../project/workspace.js";
import { reporting, tidyDiagnostics } from "../diagnostics/codegen-error.js";
import { type Options, resolveOptions } from "./options.js";
import { Session } from "../run/session.js";

/** It has the keys of `damlc inspect-dar --json`. A package whose id is unknown is listed under `name-version`. */
export interface Inspection {
  readonly main_package_id: string | null;
  readonly files: readonly string[];
  readonly packages: Readonly<
    Record<string, { readonly path: string; readonly name: string | null; readonly version: string | null }>
  >;
}

export type InspectOptions = Pick<Options, "cwd" | "config" | "packageId" | "ledger" | "tokenFile">;

export function inspectModel(
  input: string,
  options: InspectOptions,
): Promise<{ inspection: Inspection; model: Model; warnings: Diagnostic[] }> {
  return reporting(async (diagnostics) => {
    const [{ load }, { link }] = await Promise.all([import("../load/load.js"), import("../link/link.js")]);
    const workspace = new Workspace();
    const resolved = await resolveOptions({ ...options, input: [input] }, workspace);
    const loaded = await load({ ...resolved, workspace, session: new Session(), diagnostics });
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
      model: link(loaded),
      warnings: tidyDiagnostics(diagnostics),
    };
  });
}

/** Lists the packages and files of a DAR or a project. */
export async function inspect(input: string, options: InspectOptions = {}): Promise<Inspection> {
  return (await inspectModel(input, options)).inspection;
}
