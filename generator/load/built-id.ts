// A project's package id is known only through the DAR that was built from it.
import { attempt } from "../diagnostics/diagnostics.js";
import type { ModuleSyntax } from "../frontend/daml/syntax.js";
import type { Archive } from "../lf/archive.js";
import type { Project } from "../project/daml-yaml.js";
import { wasBuiltFrom } from "./embedded-source.js";
import type { ProjectNode } from "./graph.js";

function hasSameCompiler({ sdkVersion, lf, build }: Project, built: Archive): boolean {
  const areBothKnown = sdkVersion !== undefined && built.sdkVersion !== undefined;
  if (areBothKnown && sdkVersion !== built.sdkVersion) return false;
  // The default target is certain only for a release, not for a snapshot.
  const isTargetKnown = build.target !== undefined || (areBothKnown && /^[\d.]+$/.test(sdkVersion));
  return !isTargetKnown || lf === built.main.lf;
}

/** The id of the project's DAR, if building again would give that DAR. `idOf` knows the projects that it depends on. */
export function builtId(
  { project, built, edges }: ProjectNode,
  modules: readonly ModuleSyntax[],
  idOf: (dependency: Project) => string | undefined,
): string | undefined {
  if (built?.main.unitId !== project.unitId || !hasSameCompiler(project, built)) return undefined;
  const linksTheSame = edges.every(({ project: dependency, archive }) => {
    const unitId = dependency?.unitId ?? archive?.main.unitId;
    const id = dependency ? idOf(dependency) : archive?.main.id;
    const linked = [...built.dalfs.values()].find((dalf) => dalf.unitId === unitId);
    // The compiler leaves out a dependency that nothing uses.
    const otherVersion = [...built.dalfs.values()].some(
      (dalf) => dalf !== built.main && dalf.name === (dependency?.name ?? archive?.main.name ?? ""),
    );
    return linked ? linked.id === id : !otherVersion;
  });
  return linksTheSame && attempt([], () => wasBuiltFrom(built, modules)) ? built.main.id : undefined;
}
