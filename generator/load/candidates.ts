// The projects and DARs among which a dependency is searched when it is not at its entry's path.
import { basename, dirname, relative } from "node:path";
import { attempt, type Diagnostic, recordFailure, warning } from "../diagnostics/diagnostics.js";
import { sizeLimits } from "../diagnostics/size-limits.js";
import type { Archive } from "../lf/archive.js";
import { manifestPath, parseManifest } from "../lf/manifest.js";
import { openZip } from "../lf/zip.js";
import { isAtLeast } from "../ir/versions.js";
import type { Catalog } from "../project/catalog.js";
import type { DependencyEntry, Project } from "../project/daml-yaml.js";
import { wantedFile } from "../project/entry-names.js";
import { isArchiveName, isNamed, projectFile } from "../project/file-names.js";
import { fitOf, type Identity } from "../project/fit.js";
import type { Inputs } from "../project/inputs.js";
import type { LoadRequest } from "./context.js";
import type { Target } from "./edge.js";
import { innerArchive } from "./package-closure.js";

/** A project, or else a package in the archive at `path`. */
export interface Candidate extends Identity {
  readonly path: string;
  readonly project?: Project;
  /** It is packed in the archive as a dependency. */
  readonly isInner?: boolean;
}

export const ofProject = (project: Project): Candidate => ({
  path: project.folder,
  name: project.name,
  version: project.version,
  project,
});

export const ofArchive = ({ file, main: { name, version, id } }: Archive): Candidate => ({
  path: file,
  fileName: basename(file),
  name,
  version,
  id,
});

/** A manifest names each package after its name, version and id, so nothing needs decoding. */
async function packagesIn(path: string, bytes: Buffer): Promise<Candidate[]> {
  try {
    const manifest = (await openZip(bytes)).get(manifestPath);
    if (!manifest || manifest.size > sizeLimits.textBytes) return [];
    const [main, ...inner] = parseManifest(manifest.read()).dalfs.map((dalf) => ({ ...wantedFile(dalf), path }));
    return [
      { ...main, fileName: basename(path) },
      ...inner.map((candidate) => ({ ...candidate, fileName: undefined, isInner: true })),
    ];
  } catch (thrown) {
    // A damaged DAR that nobody named is ignored.
    return thrown instanceof RangeError ? [] : (recordFailure(thrown, []) ?? []);
  }
}

/** Keeps one of each package. Copies of a DAR are one, and a project replaces the DAR of its name and version. */
export function distinctPackages(candidates: readonly Candidate[]): Candidate[] {
  const hasSource = ({ name, version }: Candidate): boolean =>
    candidates.some(({ project }) => project && project.name === name && project.version === version);
  const kept = candidates.filter((candidate) => candidate.project ?? !hasSource(candidate));
  const identity = ({ id, path }: Candidate): string => id ?? path;
  return kept.filter((candidate) => candidate === kept.find((other) => identity(other) === identity(candidate)));
}

export class Candidates {
  private readonly named: readonly Candidate[];
  private found: Promise<Candidate[]> | undefined;

  constructor(
    private readonly inputs: Inputs,
    archives: readonly Archive[],
    private readonly catalog: Catalog,
    readonly open: (path: string) => Promise<Archive>,
    private readonly request: LoadRequest,
  ) {
    this.named = [...inputs.projects.map(ofProject), ...archives.map(ofArchive)];
  }

  /** The projects and DARs below the input folders that are not inputs, and the packages inside every DAR. */
  private async search(): Promise<Candidate[]> {
    const { workspace, session } = this.request;
    const below = this.inputs.folders.flatMap((folder) => attempt([], () => workspace.search(folder)) ?? []);
    const candidates: Candidate[] = [];
    for (const file of new Set([...this.inputs.archives, ...below])) {
      const project = isNamed(file, projectFile) ? attempt([], () => this.catalog.projectIn(dirname(file))) : undefined;
      const bytes = isArchiveName(file) ? attempt([], () => workspace.bytes(file)) : undefined;
      if (project) candidates.push(ofProject(project));
      if (bytes)
        candidates.push(...(await session.remember(`manifest ${file}`, [bytes], () => packagesIn(file, bytes))));
    }
    return candidates.filter(({ path, isInner }) => isInner || !this.named.some((input) => input.path === path));
  }

  /** The inputs, then the other projects and DARs, then the packages inside DARs. The disk is searched only if needed. */
  async *tiersFor(owner: Project): AsyncGenerator<Candidate[]> {
    const isOther = ({ name, version }: Candidate): boolean => name !== owner.name || version !== owner.version;
    yield this.named.filter(isOther);
    const others = (await (this.found ??= this.search())).filter(isOther);
    yield others.filter(({ isInner }) => !isInner);
    yield others.filter(({ isInner }) => isInner);
  }

  /** Whether the user named this very package, rather than a folder or a list that holds it. */
  isGiven({ project, path }: Candidate): boolean {
    return project ? this.inputs.origins.get(project) === "given" : this.inputs.archives.includes(path);
  }

  async targetOf({ project, path, isInner, id }: Candidate): Promise<Target | undefined> {
    if (project) return { project };
    const archive = await this.open(path).catch((thrown: unknown) => recordFailure(thrown, []));
    if (!archive || !isInner) return archive && { archive };
    // Only the main package has its source in the DAR, and older compilers did not record what a module exports.
    const dalf = archive.dalfs.get(id ?? "");
    return dalf && isAtLeast(dalf.lf, "1.17") ? { archive: innerArchive(archive, dalf) } : undefined;
  }

  placeOf({ path, isInner }: Candidate): string {
    return `${isInner ? "inside " : ""}${relative(this.request.settings.inputFolder, path) || "."}`;
  }

  show(candidate: Candidate): string {
    const { name, version } = candidate;
    const place = this.placeOf(candidate);
    return name === undefined ? place : `${[name, version].filter(Boolean).join("-")} (${place})`;
  }

  /** Warns that a candidate is used in place of one of these entries. `why` says what speaks for it. */
  substitution(candidate: Candidate, entries: readonly DependencyEntry[], why?: string): Diagnostic {
    const { kind, reason } = fitOf(entries[0], candidate);
    const differs = kind === "different" || (kind === "renamed" && why === undefined);
    const message = [
      `${this.show(candidate)} is used in place of ${entries.map(({ value }) => value).join(" or ")}`,
      ...(why === undefined ? [] : [`because ${why}`]),
      ...(differs && entries.length === 1 ? [`although ${reason}`] : []),
    ].join(", ");
    const hint = "If this is the wrong package, correct the entry or put the right DAR at its path.";
    return warning(
      differs && why === undefined ? "VERSION_MISMATCH" : "MISSING_DEPENDENCY",
      message,
      entries[0].at,
      hint,
    );
  }
}
