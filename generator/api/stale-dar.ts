// A checkout gives files new times, so a DAR is compared with the source that it carries, where it carries any.
import { dirname, join, resolve } from "node:path";
import { attempt } from "../diagnostics/diagnostics.js";
import { type Archive, embeddedSources, openArchive } from "../lf/archive.js";
import type { Dalf } from "../lf/dalf.js";
import type { Catalog } from "../project/catalog.js";
import type { Project } from "../project/daml-yaml.js";
import { ancestorsOf, isWithin, statOf } from "../project/disk.js";
import { decodeText } from "../project/text.js";
import type { Workspace } from "../project/workspace.js";

export interface Change {
  readonly file: string;
  /** The rest of a sentence that begins with the file. */
  readonly what: string;
}

/** The text of each Daml file in a DAR, by its path below the source folder. */
export function sourcesIn(archive: Archive): Map<string, string> {
  return new Map(
    [...embeddedSources(archive)].map(([path, bytes]) => [
      path.replace(/^[^/]*\//, ""),
      decodeText(Buffer.from(bytes)),
    ]),
  );
}

/** The folders below which a project's modules are, by their names. */
export function sourceRoots({ sources: [source], folder, build }: Project, workspace: Workspace): string[] {
  if (workspace.kind(source) === "folder") return [source, ...build.includes];
  return [...ancestorsOf(dirname(source)).filter((above) => isWithin(above, folder)), ...build.includes];
}

export class BuildCheck {
  private readonly workspace: Workspace;
  private readonly packages = new Map<string, Dalf>();
  private readonly archives = new Map<string, Promise<Archive>>();
  private readonly entered = new Set<Project>();
  private readonly changes = new Map<Project, Change | undefined>();

  constructor(private readonly catalog: Catalog) {
    this.workspace = catalog.workspace;
  }

  /** The first thing that building the project again would change. Its DAR must exist. */
  async changeSinceBuild(project: Project): Promise<Change | undefined> {
    if (!this.entered.has(project)) {
      this.entered.add(project);
      const archive = await this.open(project.darPath!);
      this.changes.set(
        project,
        this.changedSource(project, archive) ?? (await this.changedDependency(project, archive)),
      );
    }
    return this.changes.get(project);
  }

  private open(path: string): Promise<Archive> {
    if (!this.archives.has(path)) this.archives.set(path, openArchive(path, this.workspace.bytes(path), this.packages));
    return this.archives.get(path)!;
  }

  private changedSource(project: Project, archive: Archive): Change | undefined {
    const { workspace } = this;
    const [source] = project.sources;
    const files = workspace.kind(source) === "folder" ? workspace.list(source, ".daml").files : [source];
    const carried = sourcesIn(archive);
    if (carried.size === 0) {
      const builtAt = statOf(archive.file)!.mtimeMs;
      const file = files.find((path) => statOf(path)!.mtimeMs > builtAt);
      return file === undefined ? undefined : { file, what: "has changed" };
    }

    // A file need not be where its module's name says, so files are matched by their text.
    const [builtTexts, currentTexts] = [new Set(carried.values()), new Set(files.map((file) => workspace.text(file)))];
    const edited = files.find((file) => !builtTexts.has(workspace.text(file)));
    if (edited !== undefined) return { file: edited, what: "has changed" };
    const roots = sourceRoots(project, workspace);
    for (const [path, text] of carried) {
      if (currentTexts.has(text)) continue;
      const file = roots.map((root) => join(root, path)).find((candidate) => workspace.kind(candidate) === "file");
      if (file === undefined) return { file: join(roots[0], path), what: "is gone" };
      if (workspace.text(file) !== text) return { file, what: "has changed" };
    }
    return undefined;
  }

  /** A DAR holds copies of its dependencies, so a change of a model makes the DAR of its tests stale too. */
  private async changedDependency(project: Project, archive: Archive): Promise<Change | undefined> {
    const linked = [...archive.dalfs.values()];
    for (const { value } of project.dependencies) {
      const file = resolve(project.folder, value);
      if (!/\.dar$/i.test(file) || this.workspace.kind(file) !== "file") continue;
      const { main } = await this.open(file);
      // The compiler leaves out a dependency that nothing uses.
      if (!linked.some(({ unitId }) => unitId === main.unitId)) continue;
      if (!archive.dalfs.has(main.id)) return { file, what: "has changed" };
      const builder =
        builderOf(file, this.catalog) ?? this.catalog.buildersOf(file, this.catalog.siblingsOf(project)).at(0);
      const change = builder && (await this.changeSinceBuild(builder));
      if (change) return change;
    }
    return undefined;
  }
}

/** The project whose build writes this DAR, if it is in the usual place. */
export function builderOf(dar: string, catalog: Catalog): Project | undefined {
  const project = attempt([], () => catalog.projectIn(resolve(dar, "../../..")));
  return project?.darPath === catalog.workspace.realPath(dar) ? project : undefined;
}
