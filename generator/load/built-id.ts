// A project's package id is known only through the DAR that was built from it.
import { attempt } from "../diagnostics/diagnostics.js";
import type { LoweredPackage } from "../frontend/daml/lower-package.js";
import type { ModuleSyntax } from "../frontend/daml/syntax.js";
import { decodePackage } from "../frontend/dar/decode-package.js";
import { isSdkLibrary, standardPackages } from "../frontend/standard/packages.js";
import type { Module } from "../ir/model.js";
import { emptyModule, mapTypes, signatureOf } from "../ir/traverse.js";
import { isBuiltin, opaque, type Type, withArgs } from "../ir/types.js";
import { type Archive, readingArchive } from "../lf/archive.js";
import type { Project } from "../project/daml-yaml.js";
import { type Edge, isMissing } from "./edge.js";
import { wasBuiltFrom } from "./embedded-source.js";
import type { ProjectNode } from "./graph.js";

function hasSameCompiler({ sdkVersion, lf, build }: Project, built: Archive): boolean {
  const areBothKnown = sdkVersion !== undefined && built.sdkVersion !== undefined;
  if (areBothKnown && sdkVersion !== built.sdkVersion) return false;
  // The default target is certain only for a release, not for a snapshot.
  const isTargetKnown = build.target !== undefined || (areBothKnown && /^[\d.]+$/.test(sdkVersion));
  return !isTargetKnown || lf === built.main.lf;
}

/** What is known of a project that this one depends on. */
export interface BuiltDependency {
  readonly id: string | undefined;
  readonly built: Archive | undefined;
}

type DependencyOf = (dependency: Project) => BuiltDependency;

/** Whether each dependency that the DAR uses still has the id that it had then. */
function hasSameVersions(edges: readonly Edge[], built: Archive, dependencyOf: DependencyOf): boolean {
  const linked = [...built.dalfs.values()].filter((dalf) => dalf !== built.main);
  return edges.every(({ project, archive }) => {
    const dependency = project ? { ...project, id: dependencyOf(project).id } : archive?.main;
    if (!dependency) return true;
    // A DAR can hold two builds of one name and version, such as the standard libraries of two SDKs.
    const same = linked.filter(({ unitId }) => unitId === dependency.unitId);
    // The compiler leaves out a dependency that nothing uses.
    return same.length > 0
      ? same.some(({ id }) => id === dependency.id)
      : !linked.some(({ name }) => name !== undefined && name === dependency.name);
  });
}

/** Whether every package in the DAR still comes from the SDK or through an entry of daml.yaml. */
function lostNoDependency(edges: readonly Edge[], built: Archive, dependencyOf: DependencyOf): boolean {
  const reached = new Set([built.main.id]);
  for (const edge of edges) {
    const { id, built: dar } = edge.project
      ? dependencyOf(edge.project)
      : { id: edge.archive?.main.id, built: edge.archive };
    // Without the dependency's own DAR, nothing tells which packages it brings.
    if (isMissing(edge) || (id !== undefined && id !== dar?.main.id)) return true;
    if (id !== undefined) for (const brought of dar!.dalfs.keys()) reached.add(brought);
  }
  return [...built.dalfs.values()].every(
    ({ id, standard, unitId }) => reached.has(id) || standard || isSdkLibrary(unitId),
  );
}

/** The signature of each declaration, by its full name. */
function declarationsOf(modules: readonly Module[], normalize: (type: Type) => Type): Map<string, string> {
  return new Map(
    modules.flatMap((module) => {
      const { name, types, templates, interfaces } = mapTypes({ ...module, synonyms: [] }, normalize);
      const empty = emptyModule(name);
      return [
        ...types.map((type) => [`${name}:${type.name}`, signatureOf(type)] as const),
        ...templates.map(
          (one) => [`template ${name}:${one.name}`, signatureOf({ ...empty, templates: [one] })] as const,
        ),
        ...interfaces.map(
          (one) => [`interface ${name}:${one.name}`, signatureOf({ ...empty, interfaces: [one] })] as const,
        ),
      ];
    }),
  );
}

/** A DAR does not record its macros, prefixes or other build options, but its types show what they did. */
function hasSameTypes({ modules, omissions }: LoweredPackage, built: Archive): boolean {
  const isWhole = omissions.length === 0;
  const isStandard = (key: string): boolean => standardPackages.has(key) || built.dalfs.get(key)?.standard === true;
  // Before Daml-LF 1.8 a compiled package goes by its id, and its source by its name and version.
  const packageOf = (key: string): string => (isStandard(key) ? "" : (built.dalfs.get(key)?.unitId ?? key));
  const normalize = (type: Type): Type => {
    // Where something is left out, the source may not know what a contract id points to.
    const plain = withArgs(type, !isWhole && isBuiltin(type, "ContractId") ? [opaque] : type.args.map(normalize));
    return plain.kind === "reference" ? { ...plain, package: packageOf(plain.package) } : plain;
  };
  const compiled = readingArchive(built.file, () => decodePackage(built.main, (id) => built.dalfs.get(id)?.key ?? id));
  const [ours, theirs] = [modules, compiled.modules].map((some) => declarationsOf(some, normalize));
  if (isWhole) return ours.size === theirs.size && [...ours].every(([name, text]) => theirs.get(name) === text);
  // A template or an interface may then lack a choice or its key, so only its presence is compared.
  return [...ours].every(([name, text]) => (name.includes(" ") ? theirs.has(name) : theirs.get(name) === text));
}

/** The id of the project's DAR, unless something shows that building again would give another DAR. */
export function builtId(
  { project, built, edges }: ProjectNode,
  modules: readonly ModuleSyntax[],
  lowered: LoweredPackage,
  dependencyOf: DependencyOf,
): string | undefined {
  const isCurrent =
    built?.main.unitId === project.unitId &&
    hasSameCompiler(project, built) &&
    hasSameVersions(edges, built, dependencyOf) &&
    lostNoDependency(edges, built, dependencyOf) &&
    attempt([], () => wasBuiltFrom(built, modules) && hasSameTypes(lowered, built));
  return isCurrent ? built.main.id : undefined;
}
