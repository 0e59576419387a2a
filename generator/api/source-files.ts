// Finds the file of each place in a script's results, so that an editor can open it.
import { join, resolve, dirname } from "node:path";
import { cacheFolder } from "../cache/cache-folders.js";
import { attempt } from "../diagnostics/diagnostics.js";
import { showPath } from "../diagnostics/format.js";
import type { Archive } from "../lf/dar.js";
import { unpackDar } from "../lf/unpack.js";
import { replaceFile } from "../output/replace-file.js";
import { Catalog } from "../project/catalog.js";
import type { Project } from "../project/daml-yaml.js";
import { Workspace } from "../project/workspace.js";
import type { FileFinder, SourceFile, SourcePlace } from "../script/results/views.js";
import { builderOf, sourceRoots, sourcesIn } from "./stale-dar.js";

/** A DAR carries the source of its main package alone. */
export interface SourceOrigin {
  readonly archive: Archive;
  readonly project?: Project | undefined;
}

interface Found extends SourceFile {
  /** How to show it where the path of a copy would say nothing. */
  readonly short: string;
}

export class SourceFiles {
  private readonly catalog = new Catalog(new Workspace());
  private readonly origins: SourceOrigin[];
  private readonly opened = new Set<string>();
  private readonly sources = new Map<Archive, ReadonlyMap<string, string>>();
  private readonly found = new Map<string, Found | undefined>();

  constructor(origins: readonly SourceOrigin[]) {
    this.origins = origins.map(({ archive, project }) => ({
      archive,
      project: project ?? builderOf(archive.file, this.catalog),
    }));
  }

  readonly forTerminal: FileFinder = (place) => this.find(place);

  readonly forPage: FileFinder = (place) => {
    const file = this.find(place);
    return file && { ...file, shown: file.short };
  };

  private find(place: SourcePlace): Found | undefined {
    const key = `${place.packageId}:${place.module}`;
    if (!this.found.has(key))
      this.found.set(
        key,
        attempt([], () => this.search(place)),
      );
    return this.found.get(key);
  }

  /** A dependency's own DAR is where a daml.yaml says, or beside the DAR that uses it. */
  private originOf({ packageId, package: unit }: SourcePlace): SourceOrigin | undefined {
    const { workspace } = this.catalog;
    const known = this.origins.find(({ archive }) => archive.main.id === packageId);
    if (known) return known;
    for (const { archive, project } of this.origins) {
      const declared = project?.dependencies.map(({ value }) => resolve(project.folder, value)) ?? [];
      const beside = unit && /^[\w.-]+$/.test(unit) ? [join(dirname(archive.file), `${unit}.dar`)] : [];
      for (const path of [...beside, ...declared]) {
        if (this.opened.has(path) || workspace.kind(path) !== "file") continue;
        this.opened.add(path);
        const dependency = attempt([], () => unpackDar(path, workspace.bytes(path)));
        if (!dependency) continue;
        this.origins.push({ archive: dependency, project: builderOf(path, this.catalog) });
        if (dependency.main.id === packageId) return this.origins.at(-1);
      }
    }
    return undefined;
  }

  private search(place: SourcePlace): Found | undefined {
    const { workspace } = this.catalog;
    // The module's name becomes a path, so it must be nothing else.
    const origin = /^[\p{L}\p{N}_']+(\.[\p{L}\p{N}_']+)*$/u.test(place.module) ? this.originOf(place) : undefined;
    if (!origin) return undefined;
    const { archive, project } = origin;
    if (!this.sources.has(archive)) this.sources.set(archive, sourcesIn(archive));
    const path = `${place.module.replaceAll(".", "/")}.daml`;
    const text = this.sources.get(archive)!.get(path);

    const onDisk = (project ? sourceRoots(project, workspace) : [])
      .map((root) => join(root, path))
      .find((file) => workspace.kind(file) === "file" && (text === undefined || workspace.text(file) === text));
    if (onDisk !== undefined) {
      const shown = showPath(onDisk, process.cwd());
      return { shown, short: shown, absolute: onDisk, text: workspace.text(onDisk) };
    }
    if (text === undefined) return undefined;
    const copy = this.copyOf(archive.main.id, path, text);
    return { shown: copy ?? path, short: path, absolute: copy, text };
  }

  /** Where only the DAR has the source that was compiled, a copy goes to the user's cache. */
  private copyOf(packageId: string, path: string, text: string): string | undefined {
    const folder = cacheFolder();
    if (folder === undefined) return undefined;
    const file = join(folder, "sources", packageId.slice(0, 12), path);
    return attempt([], () => (replaceFile(file, text), file));
  }
}
