// The first step of a run: find every project and archive that the inputs lead to.
import { relative } from "node:path";
import { type Diagnostic, error, recordFailure } from "../diagnostics/diagnostics.js";
import { type Archive, isLfsPointer, openArchive } from "../lf/archive.js";
import type { Dalf } from "../lf/dalf.js";
import { dependencyOrder } from "../ir/order.js";
import type { Catalog } from "../project/catalog.js";
import type { DependencyEntry, Project } from "../project/daml-yaml.js";
import { DependencyResolver, type Resolution } from "../project/dependencies.js";
import { wantedBy } from "../project/entry-names.js";
import type { Inputs } from "../project/inputs.js";
import { Candidates } from "./candidates.js";
import type { LoadContext } from "./context.js";
import { type Edge, isMissing } from "./edge.js";
import type { LedgerPackages } from "./ledger-packages.js";
import { meetByModules } from "./meet-by-modules.js";
import { meetByName } from "./meet-by-name.js";

export interface ProjectNode {
  readonly project: Project;
  readonly edges: readonly Edge[];
  /** The DAR at its output path, which may be out of date. */
  readonly built?: Archive;
  /** The files that led to it, from an input on. */
  readonly chain: readonly string[];
  /** What came up in following its entries. */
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
  /** What the user may want to know of the inputs, though nothing is amiss. */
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

  private async follow(owner: Project, entry: DependencyEntry, resolution: Resolution): Promise<Edge | undefined> {
    if ("isElsewhere" in resolution) {
      const path = resolution.kind === "source" ? resolution.project.folder : resolution.path;
      this.notes.add(`Took ${this.show(path)} for ${wantedBy(entry).fileName}.`);
    }
    switch (resolution.kind) {
      case "sdk":
        return undefined;
      case "missing":
        return { entry };
      case "source":
        return { entry, project: resolution.project };
      case "archive":
        return isLfsPointer(this.context.workspace.bytes(resolution.path))
          ? { entry, remedy: "it is a Git LFS pointer: run `git lfs pull`" }
          : { entry, archive: await this.open(resolution.path) };
      case "ledger": {
        const archive = await this.ledger.fetch(owner, resolution.reference, entry.at);
        return archive ? { entry, archive } : { entry, remedy: "pass --ledger URL to download it" };
      }
    }
  }

  private async edgeFor(
    owner: Project,
    entry: DependencyEntry,
    candidates: Candidates,
    diagnostics: Diagnostic[],
  ): Promise<Edge | undefined> {
    const mismatches: Diagnostic[] = [];
    const resolution = new DependencyResolver(this.catalog, this.inputs, mismatches).resolve(owner, entry);
    const edge = await this.follow(owner, entry, resolution);
    if (!edge || (!isMissing(edge) && mismatches.length === 0)) return edge;

    // Source of another version serves only where the right version is nowhere to be had.
    const met = await meetByName(owner, { entry, remedy: edge.remedy }, candidates, diagnostics);
    if (isMissing(edge) || !isMissing(met)) return met;
    diagnostics.push(...mismatches);
    return edge;
  }

  async nodeFor(project: Project, chain: readonly string[], candidates: Candidates): Promise<ProjectNode> {
    const diagnostics: Diagnostic[] = [];
    const followed: Edge[] = [];
    for (const entry of project.dependencies) {
      const edge = await this.edgeFor(project, entry, candidates, diagnostics).catch(
        (thrown: unknown): Edge => (recordFailure(thrown, diagnostics), { entry, hasFailed: true }),
      );
      if (edge) followed.push(edge);
    }
    const edges = await meetByModules(project, followed, candidates, { ...this.context, diagnostics });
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
