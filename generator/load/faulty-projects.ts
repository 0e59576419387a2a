// A search may turn up a sketch or a fixture, which should not keep the other projects from being generated.
import { dirname, join, relative } from "node:path";
import { type Diagnostic, warning } from "../diagnostics/diagnostics.js";
import type { Project } from "../project/daml-yaml.js";
import type { Inputs, Origin } from "../project/inputs.js";
import type { LoadRequest } from "./context.js";
import type { Graph, ProjectNode } from "./graph.js";

export type Findings = ReadonlyMap<Project, readonly Diagnostic[]>;

/** A missing dependency does not count as a mistake in the project, and has its own message. */
export const faultsAmong = (diagnostics: readonly Diagnostic[]): Diagnostic[] =>
  diagnostics.filter(({ severity, code }) => severity === "error" && code !== "MISSING_DEPENDENCY");

function maySkip(
  { edges }: ProjectNode,
  faults: readonly Diagnostic[],
  origin: Origin | undefined,
  { settings }: LoadRequest,
): boolean {
  const isEmpty = faults.every(({ code }) => code === "NO_INPUT");
  if (origin !== "found" && !(origin === "listed" && isEmpty && settings.allowMissing)) return false;
  // Source that builds on the other projects is likely the application itself.
  return isEmpty || !edges.some((edge) => edge.project ?? edge.hasFailed);
}

/** The packages that a DAR or a sound project gives. */
function suppliedUnits(graph: Graph, findings: Findings): Set<string | undefined> {
  const sound = [...findings].filter(([, diagnostics]) => faultsAmong(diagnostics).length === 0);
  const compiled = [...graph.archives.keys()].flatMap(({ dalfs }) => [...dalfs.values()]);
  return new Set([...sound.map(([project]) => project), ...compiled].map(({ unitId }) => unitId));
}

/** The faulty projects that nobody named and nothing needs. None, if nothing would be left to generate. */
export function dispensableProjects(
  graph: Graph,
  { projects, archives, origins }: Inputs,
  findings: Findings,
  request: LoadRequest,
): Project[] {
  const supplied = suppliedUnits(graph, findings);
  // Skipping what an earlier run generated would take working code away because of a typo.
  const wouldBeLost = ({ unitId }: Project): boolean =>
    !supplied.has(unitId) && request.workspace.kind(join(request.settings.output, unitId)) !== undefined;
  const needed = new Set<Project | undefined>();
  const dispensable: Project[] = [];
  for (const node of graph.projects.toReversed()) {
    const { project, edges } = node;
    const faults = faultsAmong(findings.get(project)!);
    const isSpare = faults.length > 0 && !needed.has(project) && maySkip(node, faults, origins.get(project), request);
    if (isSpare && !wouldBeLost(project)) dispensable.push(project);
    else for (const edge of edges) needed.add(edge.project);
  }
  return dispensable.length < projects.length + archives.length ? dispensable : [];
}

/**
 * Separate demos in one repository often share a name and a version. `conflicts` has one for each such project.
 * They are skipped together or not at all, as keeping one would be a guess.
 */
export function dispensableRivals(graph: Graph, inputs: Inputs, conflicts: Findings, request: LoadRequest): Project[] {
  const dispensable = dispensableProjects(graph, inputs, conflicts, request);
  const rivals = [...conflicts.values()].filter((found) => found.length > 0);
  return dispensable.length === rivals.length ? dispensable : [];
}

/** `file` is the project's daml.yaml. The warning points at the first error. */
export function skipWarning(file: string, [first, ...more]: readonly Diagnostic[], inputFolder: string): Diagnostic {
  const folder = relative(inputFolder, dirname(file)) || ".";
  const rest = more.length > 0 ? ` (and ${more.length} more)` : "";
  return {
    ...first,
    ...warning(
      first.code,
      `skipped the project in ${folder}: ${first.message}${rest}`,
      undefined,
      `Nothing else needs it. To ${first.code === "PACKAGE_CONFLICT" ? "generate it" : "see all its errors"}, name it as an input.`,
    ),
  };
}
