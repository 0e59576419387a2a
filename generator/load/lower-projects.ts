// Lowers every project that the inputs lead to, each after its dependencies.
import { attempt, type Diagnostic } from "../diagnostics/diagnostics.js";
import { Catalog } from "../project/catalog.js";
import type { Project } from "../project/daml-yaml.js";
import { findInputs, type Inputs } from "../project/inputs.js";
import { CompiledPackages } from "./compiled-packages.js";
import type { LoadContext } from "./context.js";
import { dispensableProjects, faultsAmong, skipWarning } from "./faulty-projects.js";
import { buildGraph, type Graph } from "./graph.js";
import { LedgerPackages } from "./ledger-packages.js";
import { SourcePackages } from "./source-packages.js";

export interface Lowered {
  readonly graph: Graph;
  readonly compiled: CompiledPackages;
  readonly sources: SourcePackages;
  readonly findings: ReadonlyMap<Project, readonly Diagnostic[]>;
}

function lowerGraph(graph: Graph, context: LoadContext): Lowered {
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

/** If some projects prove dispensable, it starts again without them. */
async function lowerInputs(
  inputs: Inputs,
  catalog: Catalog,
  ledger: LedgerPackages,
  context: LoadContext,
): Promise<Lowered> {
  const found: Diagnostic[] = [];
  const lowered = lowerGraph(await buildGraph(inputs, catalog, ledger, { ...context, diagnostics: found }), context);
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

export async function lowerProjects(context: LoadContext): Promise<Lowered> {
  const { diagnostics, settings } = context;
  const catalog = new Catalog(context.workspace, settings.allowMissing);
  const inputs = await findInputs(settings.input, settings.inputFolder, catalog, diagnostics);
  const hasOthers = inputs.projects.length + inputs.archives.length > 0;
  for (const [file, faults] of inputs.unreadable)
    diagnostics.push(...(hasOthers ? [skipWarning(file, faults, settings.inputFolder)] : faults));
  return lowerInputs(inputs, catalog, new LedgerPackages(context), context);
}
