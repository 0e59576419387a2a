// The first step of a run: find every project and archive that the inputs lead to.
import { relative } from "node:path";
import { type Diagnostic, error, recordFailure } from "../diagnostics/diagnostics.js";
import { type Archive, openArchive } from "../lf/archive.js";
import type { Dalf } from "../lf/dalf.js";
import { dependencyOrder } from "../ir/order.js";
import type { Catalog } from "../project/catalog.js";
import type { Project } from "../project/daml-yaml.js";
import { DependencyResolver } from "../project/dependencies.js";
import type { Inputs } from "../project/inputs.js";
import { Candidates } from "./candidates.js";
import type { LoadContext } from "./context.js";
import type { Edge } from "./edge.js";
import { findByModules } from "./find-by-modules.js";
import { DependencyFinder } from "./find-dependency.js";
import type { LedgerPackages } from "./ledger-packages.js";

export interface ProjectNode {
  readonly project: Project;
  readonly edges: readonly Edge[];
  /** The DAR at its output path, which may be out of date. */
  readonly built?: Archive;
  /** The files that led to it, from an input on. */
  readonly chain: readonly string[];
  /** The errors and warnings from finding its dependencies. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Graph {
  /** Each after those that it depends on. */
  readonly projects: readonly ProjectNode[];
  /** With the files that led to each. */
  readonly archives: ReadonlyMap<Archive, readonly string[]>;
  readonly rootProjects: readonly Project[];
  readonly rootArchives: readonly Archive[];
  /** What came from a ledger and should be kept: daml.lock files and cached packages, by path. */
  readonly downloads: ReadonlyMap<string, string | Buffer>;
  /** Lines that tell the user which projects and DARs were chosen. They are not warnings. */
  readonly notes: readonly string[];
}

class GraphBuilder {
  readonly archives = new Map<Archive, readonly string[]>();
  readonly notes = new Set<string>();
  private readonly knownDalfs = new Map<string, Dalf>();

  constructor(
    private readonly inputs: Inputs,
    private readonly catalog: Catalog,
    private readonly ledger: LedgerPackages,
    private readonly context: LoadContext,
  ) {}

  readonly open = async (path: string): Promise<Archive> => {
    const bytes = this.context.workspace.bytes(path);
    return this.context.session.remember(`archive ${path}`, [bytes], () => openArchive(path, bytes, this.knownDalfs));
  };

  show(path: string): string {
    return relative(this.context.settings.inputFolder, path) || ".";
  }

  register(archive: Archive, chain: readonly string[]): void {
    if (!this.archives.has(archive)) this.archives.set(archive, [...chain, archive.file]);
  }

  async nodeFor(project: Project, chain: readonly string[], candidates: Candidates): Promise<ProjectNode> {
    const resolver = new DependencyResolver(this.catalog, this.inputs);
    const finder = new DependencyFinder(resolver, candidates, this.ledger, this.context.workspace, this.notes);
    const diagnostics: Diagnostic[] = [];
    const followed: Edge[] = [];
    for (const entry of project.dependencies) {
      const edge = await finder
        .edgeFor(project, entry, diagnostics)
        .catch((thrown: unknown): Edge => (recordFailure(thrown, diagnostics), { entry, hasFailed: true }));
      if (edge) followed.push(edge);
    }
    const edges = await findByModules(project, followed, candidates, { ...this.context, diagnostics });
    for (const { archive } of edges) if (archive) this.register(archive, chain);

    // A half-written or outdated DAR only means that the id is unknown.
    const isBuilt = project.darPath !== undefined && this.context.workspace.kind(project.darPath) === "file";
    const built = isBuilt
      ? await this.open(project.darPath).catch((thrown: unknown) => recordFailure(thrown, []))
      : undefined;
    return { project, edges, built, chain, diagnostics };
  }
}

function inDependencyOrder(nodes: ReadonlyMap<Project, ProjectNode>, diagnostics: Diagnostic[]): ProjectNode[] {
  const ordered = dependencyOrder(
    nodes.keys(),
    (project) => nodes.get(project)!.edges.flatMap((edge) => edge.project ?? []),
    (cycle) => {
      const { entry } = nodes.get(cycle[cycle.length - 1])!.edges.find(({ project }) => project === cycle[0])!;
      const message = `packages depend on each other: ${[...cycle, cycle[0]].map(({ unitId }) => unitId).join(" → ")}`;
      diagnostics.push(error("CYCLE", message, entry.at, "Move what they share into a third package."));
    },
  );
  return ordered.map((project) => nodes.get(project)!);
}

export async function buildGraph(
  inputs: Inputs,
  catalog: Catalog,
  ledger: LedgerPackages,
  context: LoadContext,
): Promise<Graph> {
  const builder = new GraphBuilder(inputs, catalog, ledger, context);
  for (const found of inputs.searches.values()) {
    const taken = found.filter((project) => inputs.projects.includes(project));
    const places = taken.map((project) => builder.show(project.folder));
    if (taken.length > 0)
      builder.notes.add(`Found ${places.length === 1 ? "the project" : "the projects"} ${places.join(", ")}.`);
  }

  const rootArchives: Archive[] = [];
  for (const [done, path] of inputs.archives.entries()) {
    context.onProgress?.({ stage: "reading", done, total: inputs.archives.length });
    const archive = await builder.open(path).catch((thrown: unknown) => recordFailure(thrown, context.diagnostics));
    if (archive) rootArchives.push(archive);
  }
  for (const archive of rootArchives) builder.register(archive, []);

  const candidates = new Candidates(inputs, rootArchives, catalog, builder.open, context);
  const chains = new Map(inputs.projects.map((project) => [project, [project.file]]));
  const nodes = new Map<Project, ProjectNode>();
  for (const [project, chain] of chains) {
    const node = await builder.nodeFor(project, chain, candidates);
    nodes.set(project, node);
    for (const { project: next } of node.edges) if (next && !chains.has(next)) chains.set(next, [...chain, next.file]);
  }

  return {
    projects: inDependencyOrder(nodes, context.diagnostics),
    archives: builder.archives,
    rootProjects: inputs.projects,
    rootArchives,
    downloads: ledger.files,
    notes: [...builder.notes],
  };
}
