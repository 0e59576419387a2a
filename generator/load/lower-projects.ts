// Lowers every project that the inputs lead to, each after its dependencies.
import { attempt, type Diagnostic, error } from "../diagnostics/diagnostics.js";
import { Catalog } from "../project/catalog.js";
import type { Project } from "../project/daml-yaml.js";
import { findInputs, type Inputs } from "../project/inputs.js";
import { CompiledPackages } from "./compiled-packages.js";
import { claimsTo } from "./conflicts.js";
import type { LoadContext } from "./context.js";
import { dispensableProjects, dispensableRivals, faultsAmong, type Findings, skipWarning } from "./faulty-projects.js";
import { buildGraph, type Graph } from "./graph.js";
import { LedgerPackages } from "./ledger-packages.js";
import { SourcePackages } from "./source-packages.js";

export interface Lowered {
  readonly graph: Graph;
  readonly compiled: CompiledPackages;
  readonly sources: SourcePackages;
  readonly findings: Findings;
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

/** For each project, whether another with other types has its name and version. */
function conflictsIn({ graph, sources, compiled }: Lowered): Findings {
  const projects = graph.projects.map(({ project }) => project);
  const conflictsOf = (project: Project): Diagnostic[] => {
    const { unitId, file } = project;
    const isShared = projects.some((other) => other !== project && other.unitId === unitId);
    return isShared && claimsTo(unitId, sources, compiled, graph).length > 1
      ? [error("PACKAGE_CONFLICT", `another project is named ${unitId} too`, { file })]
      : [];
  };
  return new Map(projects.map((project) => [project, conflictsOf(project)]));
}

/** The projects to do without, with the faults that each is skipped for. */
function skippable(lowered: Lowered, inputs: Inputs, context: LoadContext): Findings {
  const { graph, findings } = lowered;
  const faulty = dispensableProjects(graph, inputs, findings, context);
  if (faulty.length > 0) return new Map(faulty.map((project) => [project, faultsAmong(findings.get(project)!)]));
  const conflicts = conflictsIn(lowered);
  const rivals = dispensableRivals(graph, inputs, conflicts, context);
  return new Map(rivals.map((project) => [project, conflicts.get(project)!]));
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
  const skipped: Findings = context.settings.judgesModel ? new Map() : skippable(lowered, inputs, context);
  if (skipped.size === 0) {
    for (const diagnostic of [found, ...lowered.findings.values()].flat()) context.diagnostics.push(diagnostic);
    return lowered;
  }
  for (const [{ file }, faults] of skipped)
    context.diagnostics.push(skipWarning(file, faults, context.settings.inputFolder));
  const projects = inputs.projects.filter((project) => !skipped.has(project));
  return lowerInputs({ ...inputs, projects }, catalog, ledger, context);
}

export async function lowerProjects(context: LoadContext): Promise<Lowered> {
  const { diagnostics, settings } = context;
  const catalog = new Catalog(context.workspace, settings.allowMissing);
  const inputs = await findInputs(settings.input, settings.inputFolder, catalog, diagnostics);
  const maySkip = !settings.judgesModel && inputs.projects.length + inputs.archives.length > 0;
  for (const [file, faults] of inputs.unreadable)
    diagnostics.push(...(maySkip ? [skipWarning(file, faults, settings.inputFolder)] : faults));
  return lowerInputs(inputs, catalog, new LedgerPackages(context), context);
}
