// The first step of a run: find every project and archive that the inputs lead to.
import { type Archive, openArchive } from "../frontend/dar/archive.js";
import type { Dalf } from "../frontend/dar/dalf.js";
import { error, recordFailure } from "../diagnostics/diagnostics.js";
import { dependencyOrder } from "../ir/order.js";
import { Catalog } from "../project/catalog.js";
import type { DependencyEntry, Project } from "../project/daml-yaml.js";
import { DependencyResolver } from "../project/dependencies.js";
import { findInputs } from "../project/inputs.js";
import type { LoadContext } from "./context.js";
import { LedgerPackages } from "./ledger-packages.js";

/** A dependency. It has a project, or an archive, or neither and is missing. */
export interface Edge {
  readonly entry: DependencyEntry;
  readonly project?: Project;
  readonly archive?: Archive;
  /** It is missing because only a ledger has it. */
  readonly needsLedger?: boolean;
}

export interface ProjectNode {
  readonly project: Project;
  readonly edges: readonly Edge[];
  /** The DAR at its output path, which may be out of date. */
  readonly built?: Archive;
  /** The files that led to it, from an input on. */
  readonly chain: readonly string[];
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
}

export async function buildGraph(context: LoadContext): Promise<Graph> {
  const { workspace, session, diagnostics, settings } = context;
  const catalog = new Catalog(workspace);
  const inputs = await findInputs(settings.input, settings.inputFolder, catalog, diagnostics);
  const resolver = new DependencyResolver(catalog, inputs, diagnostics);
  const ledger = new LedgerPackages(context);
  const knownDalfs = new Map<string, Dalf>();
  const archives = new Map<Archive, readonly string[]>();

  const open = async (path: string): Promise<Archive> => {
    const bytes = workspace.bytes(path);
    return session.remember(`archive ${path}`, [bytes], () => openArchive(path, bytes, knownDalfs));
  };
  const register = (archive: Archive, chain: readonly string[]): Archive => {
    if (!archives.has(archive)) archives.set(archive, [...chain, archive.file]);
    return archive;
  };
  const report = (thrown: unknown): undefined => recordFailure(thrown, diagnostics);

  const rootArchives: Archive[] = [];
  for (const [done, path] of inputs.archives.entries()) {
    context.onProgress?.({ stage: "reading", done, total: inputs.archives.length });
    await open(path).then((archive) => rootArchives.push(register(archive, [])), report);
  }

  const chains = new Map(inputs.projects.map((project) => [project, [project.file]]));
  const follow = async (owner: Project, entry: DependencyEntry): Promise<Edge | undefined> => {
    const chain = chains.get(owner)!;
    const resolution = resolver.resolve(owner, entry);
    switch (resolution.kind) {
      case "sdk":
        return undefined;
      case "missing":
        return { entry };
      case "archive":
        return { entry, archive: register(await open(resolution.path), chain) };
      case "ledger": {
        const archive = await ledger.fetch(owner, resolution.reference, entry.at);
        return archive ? { entry, archive: register(archive, chain) } : { entry, needsLedger: true };
      }
      case "source":
        if (!chains.has(resolution.project)) chains.set(resolution.project, [...chain, resolution.project.file]);
        return { entry, project: resolution.project };
    }
  };

  const nodes = new Map<Project, ProjectNode>();
  for (const [project, chain] of chains) {
    const edges: Edge[] = [];
    for (const entry of project.dependencies) {
      const edge = await follow(project, entry).catch((thrown: unknown): Edge => (report(thrown), { entry }));
      if (edge) edges.push(edge);
    }
    // A half-written or outdated DAR only means that the id is unknown.
    const isBuilt = project.darPath !== undefined && workspace.kind(project.darPath) === "file";
    const built = isBuilt
      ? await open(project.darPath).catch((thrown: unknown) => recordFailure(thrown, []))
      : undefined;
    nodes.set(project, { project, edges, built, chain });
  }

  const ordered = dependencyOrder(
    nodes.keys(),
    (project) => nodes.get(project)!.edges.flatMap((edge) => edge.project ?? []),
    (cycle) => {
      const { entry } = nodes.get(cycle[cycle.length - 1])!.edges.find(({ project }) => project === cycle[0])!;
      const message = `packages depend on each other: ${[...cycle, cycle[0]].map(({ unitId }) => unitId).join(" → ")}`;
      diagnostics.push(error("CYCLE", message, entry.at, "Move what they share into a third package."));
    },
  );
  return {
    projects: ordered.map((project) => nodes.get(project)!),
    archives,
    rootProjects: inputs.projects,
    rootArchives,
    downloads: ledger.files,
  };
}
