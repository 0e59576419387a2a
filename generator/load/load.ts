// Reads all inputs into packages whose references resolve.
import { attempt, type Diagnostic, Failure, hasErrors, recordFailure } from "../diagnostics/diagnostics.js";
import { type Outcome, outcome } from "../diagnostics/outcome.js";
import type { Package } from "../ir/model.js";
import { referencesOf } from "../ir/traverse.js";
import { Catalog } from "../project/catalog.js";
import type { Project } from "../project/daml-yaml.js";
import { findInputs, type Inputs } from "../project/inputs.js";
import { CompiledPackages } from "./compiled-packages.js";
import { claimsTo, conflict } from "./conflicts.js";
import type { LoadContext, LoadRequest } from "./context.js";
import { dispensableProjects, faultsAmong, skipWarning } from "./faulty-projects.js";
import { buildGraph, type Graph } from "./graph.js";
import { LedgerPackages } from "./ledger-packages.js";
import { checkOptions, withPrefixes } from "./package-options.js";
import { SourcePackages } from "./source-packages.js";

export interface Loaded {
  /** By key. The standard library is still in the pieces that it comes in. */
  readonly packages: ReadonlyMap<string, Package>;
  readonly roots: readonly string[];
  readonly graph: Graph;
  readonly compiled: CompiledPackages;
}

/** Test and automation libraries of the SDK. A front-end wants them only where a type refers to them. */
const isSdkLibrary = (unitId = ""): boolean => /^daml3?-(script|trigger)\b/.test(unitId);

interface Lowered {
  readonly graph: Graph;
  readonly compiled: CompiledPackages;
  readonly sources: SourcePackages;
  readonly findings: ReadonlyMap<Project, readonly Diagnostic[]>;
}

function lowerProjects(graph: Graph, context: LoadContext): Lowered {
  const archives = [...graph.archives.keys()];
  const compiled = context.session.remember("compiled", archives, () => new CompiledPackages(archives));
  const sources = new SourcePackages(compiled, context);
  const findings = new Map<Project, Diagnostic[]>();
  for (const [done, node] of graph.projects.entries()) {
    context.onProgress?.({ stage: "reading", done, total: graph.projects.length });
    const diagnostics: Diagnostic[] = [];
    attempt(diagnostics, () => sources.add(node, diagnostics));
    findings.set(node.project, [...node.diagnostics, ...diagnostics]);
  }
  return { graph, compiled, sources, findings };
}

/** Lowers all that the inputs lead to. If some projects prove dispensable, it starts again without them. */
async function lowerInputs(
  inputs: Inputs,
  catalog: Catalog,
  ledger: LedgerPackages,
  context: LoadContext,
): Promise<Lowered> {
  const found: Diagnostic[] = [];
  const lowered = lowerProjects(await buildGraph(inputs, catalog, ledger, { ...context, diagnostics: found }), context);
  const { graph, findings } = lowered;
  const skipped = dispensableProjects(graph, inputs, findings, context);
  if (skipped.length === 0) {
    for (const diagnostic of [found, ...findings.values()].flat()) context.diagnostics.push(diagnostic);
    return lowered;
  }
  for (const project of skipped)
    context.diagnostics.push(
      skipWarning(project.file, faultsAmong(findings.get(project)!), context.settings.inputFolder),
    );
  const projects = inputs.projects.filter((project) => !skipped.includes(project));
  return lowerInputs({ ...inputs, projects }, catalog, ledger, context);
}

async function loadPackages(context: LoadContext): Promise<Loaded> {
  const { diagnostics, settings } = context;
  const catalog = new Catalog(context.workspace, settings.allowMissing);
  const inputs = await findInputs(settings.input, settings.inputFolder, catalog, diagnostics);
  const hasOthers = inputs.projects.length + inputs.archives.length > 0;
  for (const [file, faults] of inputs.unreadable)
    diagnostics.push(...(hasOthers ? [skipWarning(file, faults, settings.inputFolder)] : faults));
  const { graph, compiled, sources } = await lowerInputs(inputs, catalog, new LedgerPackages(context), context);

  const roots = [
    ...new Set([...graph.rootProjects.map(({ unitId }) => unitId), ...graph.rootArchives.map(({ main }) => main.key)]),
  ];
  const fromSource = new Map([...sources.all.values()].reverse().map((source) => [source.package.key, source.package]));
  const dependencies = [...compiled.found].filter(
    ([, [{ dalf }]]) => settings.standardLibrary === "whole" || !(dalf.standard || isSdkLibrary(dalf.unitId)),
  );
  const wanted = new Set([...roots, ...fromSource.keys(), ...dependencies.map(([key]) => key)]);

  const packages = new Map<string, Package>();
  const include = (key: string): void => {
    const claims = claimsTo(key, sources, compiled, graph);
    if (claims.length > 1) throw new Failure(conflict(key, claims, settings.inputFolder));
    const archive = graph.rootArchives.find(({ main }) => main.key === key);
    const source = fromSource.get(key);
    const pkg = source && (source.id || !archive) ? source : compiled.packageOf(key);
    if (!pkg) return;
    packages.set(key, archive && pkg !== source ? withPrefixes(pkg, archive, compiled, settings.prefix) : pkg);
    for (const module of pkg.modules) for (const target of referencesOf(module)) wanted.add(target.package);
  };
  for (const key of wanted) attempt(diagnostics, () => include(key));

  if (!hasErrors(diagnostics)) checkOptions(packages, compiled, context);
  return { packages, roots, graph, compiled };
}

export async function load(request: LoadRequest): Promise<Outcome<Loaded>> {
  const diagnostics = [...request.warnings];
  const loaded = await loadPackages({ ...request, diagnostics }).catch((thrown: unknown) =>
    recordFailure(thrown, diagnostics),
  );
  return outcome(loaded, diagnostics);
}
