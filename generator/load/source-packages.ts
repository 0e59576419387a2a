import { relative } from "node:path";
import type { KnownTypes } from "../frontend/daml/inference.js";
import { type LoweredPackage, lowerPackage } from "../frontend/daml/lower-package.js";
import type { ModuleSyntax } from "../frontend/daml/syntax.js";
import { missingHint } from "../frontend/daml/name-problems.js";
import { confList } from "../frontend/dar/archive.js";
import { attempt, error, hasErrors, listSome, warning } from "../diagnostics/diagnostics.js";
import type { Package } from "../ir/model.js";
import { unmangle } from "../ir/names.js";
import { lookupThrough } from "../ir/traverse.js";
import { qualifiedName } from "../ir/types.js";
import type { Prefix, Project } from "../project/daml-yaml.js";
import type { CompiledPackages } from "./compiled-packages.js";
import type { LoadContext } from "./context.js";
import { wasBuiltFrom } from "./embedded-source.js";
import type { Edge, ProjectNode } from "./graph.js";
import { projectModules } from "./project-modules.js";
import { type Dependency, isUnit, makeImportable } from "./visibility.js";

export interface SourcePackage {
  readonly node: ProjectNode;
  readonly package: Package;
  readonly lowered: LoweredPackage;
}

const isMissing = ({ project, archive }: Edge): boolean => !project && !archive;

const describeMissing = ({ entry, needsLedger }: Edge): string =>
  needsLedger ? `${entry.value} (pass --ledger URL to download it)` : entry.value;

/** Lowers the projects of a run. Each must be added after those that it depends on. */
export class SourcePackages {
  readonly all = new Map<Project, SourcePackage>();
  private readonly byKey = new Map<string, SourcePackage>();
  private readonly known: KnownTypes;

  constructor(
    private readonly compiled: CompiledPackages,
    private readonly context: LoadContext,
  ) {
    this.known = {
      lookup: lookupThrough((key) => this.byKey.get(key)?.package ?? compiled.signaturesOf(key)),
      leftOut: (name) => this.byKey.get(name.package)?.lowered.leftOut.get(qualifiedName(name)),
    };
  }

  private dependencyOf({ entry, project, archive }: Edge): Dependency | undefined {
    if (archive) {
      const { key, unitId = key, standard } = archive.main;
      const exposed = entry.isData ? undefined : confList(archive, "exposed-modules");
      return standard ? undefined : { key, unitId, exports: this.compiled.exportsOf(key), exposed };
    }
    const source = project && this.all.get(project);
    if (!source) return undefined;
    const exposed = entry.isData ? undefined : project.exposedModules;
    return { key: project.unitId, unitId: project.unitId, exports: source.lowered.exports, exposed };
  }

  /** A prefix or a --package flag may also name a package that only came along inside a DAR. */
  private indirectDependencies({ edges }: ProjectNode, units: readonly string[]): Dependency[] {
    const dalfs = edges.flatMap(({ archive }) => [...(archive?.dalfs.values() ?? [])]);
    return units.flatMap((unit) => {
      const dalf = dalfs.find(({ unitId, standard }) => unitId === unit && !standard);
      return dalf ? [{ key: dalf.key, unitId: unit, exports: this.compiled.exportsOf(dalf.key) }] : [];
    });
  }

  private lower(
    node: ProjectNode,
    modules: readonly ModuleSyntax[],
    missing: readonly string[],
    prefixes: readonly Prefix[],
  ): Omit<SourcePackage, "node"> {
    const { project, edges } = node;
    const { name, version, unitId, lf, build } = project;
    const direct = edges.flatMap((edge) => this.dependencyOf(edge) ?? []);
    const otherUnits = [...project.prefixes, ...build.packageFlags]
      .map(({ unit }) => unit)
      .filter((unit) => !direct.some((dependency) => isUnit(unit, dependency.unitId)));
    const visible = [...direct, ...this.indirectDependencies(node, otherUnits)].map((dependency) =>
      makeImportable(dependency, prefixes, build.packageFlags),
    );

    const lowered = lowerPackage({
      packageKey: unitId,
      packageName: name,
      lf,
      modules,
      dependencies: visible.map(({ importable }) => importable),
      missing,
      known: this.known,
      infersSerializable: build.infersSerializable,
      onDisk: true,
    });
    const aliases = visible.flatMap((dependency) => dependency.aliases);
    const id = this.idOf(node, modules);
    return {
      lowered,
      package: { key: unitId, name, version, id, lf, standard: false, modules: lowered.modules, aliases },
    };
  }

  /** A built DAR gives the id only if building again would give that DAR. */
  private idOf({ project, built, edges }: ProjectNode, modules: readonly ModuleSyntax[]): string | undefined {
    const given = this.context.settings.packageId[project.unitId];
    if (given || !built || built.main.unitId !== project.unitId) return given;
    if (project.build.target && project.build.target !== built.main.lf) return undefined;
    const linksTheSame = edges.every(({ project: dependency, archive }) => {
      const unitId = dependency?.unitId ?? archive?.main.unitId;
      const id = dependency ? this.all.get(dependency)?.package.id : archive?.main.id;
      const linked = [...built.dalfs.values()].find((dalf) => dalf.unitId === unitId);
      // The compiler leaves out a dependency that nothing uses.
      const otherVersion = [...built.dalfs.values()].some(
        (dalf) => dalf !== built.main && dalf.name === (dependency?.name ?? archive?.main.name ?? ""),
      );
      return linked ? linked.id === id : !otherVersion;
    });
    return linksTheSame && attempt([], () => wasBuiltFrom(built, modules)) ? built.main.id : undefined;
  }

  add(node: ProjectNode): void {
    const { project, edges, built } = node;
    const { settings, session, diagnostics } = this.context;
    const { modules, brokenLinks } = projectModules(project, this.context);
    const missing = [
      ...edges.filter(isMissing).map(describeMissing),
      ...brokenLinks.map((link) => `${relative(project.folder, link)} (a broken link)`),
    ];
    const prefixes = [
      ...project.prefixes,
      ...Object.entries(settings.prefix).map(([unit, prefix]) => ({ unit, prefix })),
    ];

    const options = JSON.stringify([project, prefixes, settings.packageId, missing]);
    const dependencies = edges.map((edge) => edge.project && this.all.get(edge.project)?.package);
    const inputs = [options, built, this.compiled, ...dependencies, ...modules];
    const source = {
      node,
      ...session.remember(`package ${project.file}`, inputs, () => this.lower(node, modules, missing, prefixes)),
    };
    this.all.set(project, source);
    if (!this.byKey.has(project.unitId)) this.byKey.set(project.unitId, source);

    for (const diagnostic of source.lowered.diagnostics) diagnostics.push(diagnostic);
    if (modules.length === 0)
      diagnostics.push(
        error("NO_INPUT", `${project.unitId} has no .daml files`, { file: project.file }, "Check its `source`."),
      );
    if (!hasErrors(source.lowered.diagnostics)) this.warnOfGaps(source, missing);
  }

  private warnOfGaps({ node, lowered }: SourcePackage, missing: readonly string[]): void {
    const { diagnostics } = this.context;
    const leftOut = [...lowered.leftOut].filter(([, problem]) => problem.tolerable);
    const nameOf = (qualified: string): string => unmangle(qualified.slice(qualified.indexOf(":") + 1));

    const forWantOfDependency = leftOut.filter(([, { diagnostic }]) => diagnostic.code === "MISSING_DEPENDENCY");
    if (missing.length + forWantOfDependency.length > 0) {
      const cause = missing.length > 0 ? `cannot find ${listSome(missing)}` : "a dependency lacks one of its own";
      const names = forWantOfDependency.map(([name]) => nameOf(name));
      const effect = names.length > 0 ? `left out: ${listSome(names, 50)}` : "no type is left out";
      const at = node.edges.find(isMissing)?.entry.at ?? { file: node.project.file };
      diagnostics.push(warning("MISSING_DEPENDENCY", `${cause}; ${effect}`, at, missingHint));
    }
    for (const [name, { diagnostic }] of leftOut.filter((entry) => !forWantOfDependency.includes(entry))) {
      diagnostics.push({
        ...diagnostic,
        severity: "warning",
        message: `${diagnostic.message}; left out: ${nameOf(name)}`,
      });
    }
  }
}
