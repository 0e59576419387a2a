import { relative } from "node:path";
import type { KnownTypes } from "../frontend/daml/inference.js";
import { type LoweredPackage, lowerPackage } from "../frontend/daml/lower-package.js";
import type { ModuleSyntax } from "../frontend/daml/syntax.js";
import { confList } from "../lf/archive.js";
import { type Diagnostic, error, warning } from "../diagnostics/diagnostics.js";
import type { Package } from "../ir/model.js";
import { lookupThrough } from "../ir/traverse.js";
import { qualifiedName } from "../ir/types.js";
import type { Prefix, Project } from "../project/daml-yaml.js";
import { wantedBy } from "../project/entry-names.js";
import { fitOf } from "../project/fit.js";
import { type BuiltDependency, builtId } from "./built-id.js";
import type { CompiledPackages } from "./compiled-packages.js";
import type { LoadContext } from "./context.js";
import { describeMissing, type Edge, isMissing } from "./edge.js";
import { wrongId } from "./find-dependency.js";
import type { ProjectNode } from "./graph.js";
import { reportOmissions } from "./omission-report.js";
import { projectModules } from "./project-modules.js";
import { type Dependency, isUnit, makeImportable } from "./visibility.js";

export interface SourcePackage {
  readonly node: ProjectNode;
  readonly package: Package;
  readonly lowered: LoweredPackage;
}

/** Lowers the projects of a run. Each must be added after those that it depends on. */
export class SourcePackages {
  readonly all = new Map<Project, SourcePackage>();

  constructor(
    private readonly compiled: CompiledPackages,
    private readonly context: LoadContext,
  ) {}

  /** Only source that the project depends on counts. Another project may have the name and version of one of its DARs. */
  private knownTo(node: ProjectNode): KnownTypes {
    const byKey = new Map<string, SourcePackage>();
    const nodes = [node];
    for (const { edges } of nodes) {
      for (const source of edges.flatMap(({ project }) => (project && this.all.get(project)) ?? [])) {
        if (byKey.has(source.package.key)) continue;
        byKey.set(source.package.key, source);
        nodes.push(source.node);
      }
    }
    return {
      lookup: lookupThrough((key) => byKey.get(key)?.package ?? this.compiled.signaturesOf(key)),
      leftOut: (name) => byKey.get(name.package)?.lowered.leftOut.get(qualifiedName(name)),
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

  /** A prefix or a --package flag may also name a package that is only packed inside a DAR. */
  private indirectDependencies({ edges }: ProjectNode, units: readonly string[]): Dependency[] {
    const dalfs = edges.flatMap(({ archive }) => [...(archive?.dalfs.values() ?? [])]);
    return units.flatMap((unit) => {
      const dalf = dalfs.find(({ unitId, standard }) => unitId === unit && !standard);
      return dalf ? [{ key: dalf.key, unitId: unit, exports: this.compiled.exportsOf(dalf.key) }] : [];
    });
  }

  private readonly builtDependency = (project: Project): BuiltDependency => {
    const source = this.all.get(project);
    return { id: source?.package.id, built: source?.node.built };
  };

  /** The id of source is known only once it is lowered, so only now can it be compared with one that an entry gives. */
  private checkId({ entry, project }: Edge): Diagnostic[] {
    const source = project && this.all.get(project);
    const packageId = wantedBy(entry).id;
    if (!source || packageId === undefined) return [];
    const fit = fitOf({ ...entry, packageId }, source.package, true);
    if (fit.kind === "exact") return [];
    if (fit.kind === "wrong") return [wrongId(entry, fit)];
    const message = `the source of ${project.unitId} is used for ${entry.value}, although ${fit.reason}`;
    return [warning("VERSION_MISMATCH", message, entry.at, "Build that project, or supply the DAR that has this id.")];
  }

  private lower(
    node: ProjectNode,
    modules: readonly ModuleSyntax[],
    missing: readonly string[],
    prefixes: readonly Prefix[],
  ): Omit<SourcePackage, "node"> {
    const { project, edges } = node;
    const { settings } = this.context;
    const { name, version, unitId, lf, build } = project;
    const direct = edges.flatMap((edge) => this.dependencyOf(edge) ?? []);
    const otherUnits = [...project.prefixes, ...build.packageFlags]
      .map(({ unit }) => unit)
      .filter((unit) => !direct.some((dependency) => isUnit(unit, dependency.unitId)));
    const visible = [...direct, ...this.indirectDependencies(node, otherUnits)].map((dependency) =>
      makeImportable(dependency, prefixes, build.packageFlags),
    );
    // The plain name of a renamed module may well mean a module of what is missing, such as another version.
    const dependencies = visible.map(({ importable }) =>
      missing.length > 0 ? { ...importable, fallbacks: new Map() } : importable,
    );

    const lowered = lowerPackage({
      packageKey: unitId,
      packageName: name,
      lf,
      modules,
      dependencies,
      missing,
      known: this.knownTo(node),
      infersSerializable: build.infersSerializable,
      allowsMissing: settings.allowMissing,
      onDisk: true,
    });
    const aliases = visible.flatMap((dependency) => dependency.aliases);
    const id = settings.packageId[unitId] ?? builtId(node, modules, lowered, this.builtDependency);
    return {
      lowered,
      package: { key: unitId, name, version, id, lf, standard: false, modules: lowered.modules, aliases },
    };
  }

  /** Adds what it finds to `diagnostics`. */
  add(node: ProjectNode, diagnostics: Diagnostic[]): void {
    const { project, edges, built } = node;
    const { settings, session } = this.context;
    const { modules, brokenLinks } = projectModules(project, { ...this.context, diagnostics });
    const links = brokenLinks.map((link) => relative(project.folder, link));
    const absentFiles = links.filter((link) => /\.daml$/i.test(link));
    if (modules.length + absentFiles.length + diagnostics.length === 0)
      diagnostics.push(
        error("NO_INPUT", `${project.unitId} has no .daml files`, { file: project.file }, "Check its `source`."),
      );
    const missing = [
      ...edges.filter(isMissing).map(describeMissing),
      ...links.map((link) => `${link} (a broken link)`),
    ];
    const prefixes = [
      ...project.prefixes,
      ...Object.entries(settings.prefix).map(([unit, prefix]) => ({ unit, prefix })),
    ];

    const options = JSON.stringify([project, prefixes, settings.packageId, settings.allowMissing, missing]);
    const dependencies = edges.map((edge) => edge.archive ?? (edge.project && this.all.get(edge.project)?.package));
    const inputs = [options, built, this.compiled, ...dependencies, ...modules];
    const source = {
      node,
      ...session.remember(`package ${project.file}`, inputs, () => this.lower(node, modules, missing, prefixes)),
    };
    this.all.set(project, source);

    for (const diagnostic of source.lowered.diagnostics) diagnostics.push(diagnostic);
    diagnostics.push(...edges.flatMap((edge) => this.checkId(edge)));
    diagnostics.push(...reportOmissions(node, source.lowered, { missing, absentFiles }, settings));
  }
}
