// Lists the places where the package of an entry may be, from its path and the inputs alone.
import { basename, resolve } from "node:path";
import { isPackageId } from "../ir/names.js";
import type { Catalog } from "./catalog.js";
import type { DependencyEntry, Project } from "./daml-yaml.js";
import { isRemote, wantedFile } from "./entry-names.js";
import { isArchiveName } from "./file-names.js";
import type { Inputs } from "./inputs.js";

export type LedgerReference = { readonly id: string } | { readonly name: string; readonly version: string };

/** A project's source or an archive. `fitOf` decides whether it is taken. */
export type Place = ({ readonly project: Project } | { readonly path: string }) & {
  /** Whether the archive is at the entry's path, or the project builds its DAR there. */
  readonly isAtPath: boolean;
};

export type Resolution =
  /** The likeliest place comes first. There may be none. */
  | { readonly kind: "places"; readonly places: readonly Place[] }
  /** Several projects build their DAR at the entry's path. */
  | { readonly kind: "ambiguous"; readonly projects: readonly Project[] }
  | { readonly kind: "ledger"; readonly reference: LedgerReference }
  /** It ships with the SDK. */
  | { readonly kind: "sdk" };

type Entry = Pick<DependencyEntry, "value" | "packageId">;

const at = (...places: Place[]): Resolution => ({ kind: "places", places });

/** Serves the entries of `dependencies`, `data-dependencies` and `upgrades`. */
export class DependencyResolver {
  constructor(
    private readonly catalog: Catalog,
    private readonly inputs: Inputs,
  ) {}

  resolve(owner: Project, entry: Entry): Resolution {
    const { value } = entry;
    if (isArchiveName(value) && !isRemote(value)) return this.resolveFile(owner, entry);
    if (isPackageId(value)) return { kind: "ledger", reference: { id: value } };
    const [, name, version] = /^([\w-]+):(\d[\w.]*)$/.exec(value) ?? [];
    if (name) return { kind: "ledger", reference: { name, version } };
    return /^daml3?-(prim|stdlib|script|trigger)[\w.-]*$/.test(value) ? { kind: "sdk" } : at();
  }

  private resolveFile(owner: Project, { value, packageId }: Entry): Resolution {
    const path = resolve(owner.folder, value.replaceAll("\\", "/"));
    const hasDar = this.catalog.workspace.kind(path) === "file";
    const builders = this.buildersOf(path, owner);

    // A build would replace the DAR, so the source counts. But only a DAR can be compared with an id that the entry gives.
    if (builders.length === 1 && !(hasDar && packageId)) return at({ project: builders[0], isAtPath: true });
    if (hasDar) return at({ path, isAtPath: true });
    if (builders.length > 1) return { kind: "ambiguous", projects: builders };
    return at(...this.projectAround(path, owner), ...this.inputsNamed(basename(path), owner));
  }

  /** The other projects that build their DAR at a path: among the inputs, or else in the owner's multi-package.yaml. */
  private buildersOf(path: string, owner: Project): Project[] {
    const among = (projects: readonly Project[]): Project[] =>
      this.catalog.buildersOf(path, projects).filter((project) => project !== owner);
    const inputs = among(this.inputs.projects);
    return inputs.length > 0 ? inputs : among(this.catalog.siblingsOf(owner));
  }

  /** The project into whose .daml/dist a path leads. */
  private projectAround(path: string, owner: Project): Place[] {
    const folder = /^(.*)[/\\]\.daml[/\\]dist[/\\][^/\\]+$/.exec(path)?.[1];
    const project = folder === undefined ? undefined : this.catalog.projectIn(folder);
    if (!project || project === owner) return [];
    return [{ project, isAtPath: this.catalog.buildersOf(path, [project]).length > 0 }];
  }

  /** Where several inputs could be meant, none is returned. The search by name then tells copies from different packages. */
  private inputsNamed(fileName: string, owner: Project): Place[] {
    const { archives, projects } = this.inputs;
    const only = (places: Place[]): Place[] => (places.length === 1 ? places : []);
    const projectsWhere = (isMeant: (project: Project) => boolean): Place[] =>
      projects
        .filter((project) => project !== owner && isMeant(project))
        .map((project) => ({ project, isAtPath: false }));

    const withVersion = projectsWhere(({ unitId }) => `${unitId}.dar` === fileName);
    // Projects with one name and version must have the same types, which a later step checks.
    if (withVersion.length > 0) return withVersion;
    const files = archives.filter((path) => basename(path) === fileName);
    if (files.length > 0) return only(files.map((path) => ({ path, isAtPath: false })));

    // Build scripts often drop the version, as in `daml build -o asset.dar`.
    const isMeant = (name = ""): boolean => `${name}.dar`.toLowerCase() === fileName.toLowerCase();
    if (archives.some((path) => isMeant(wantedFile(path).name))) return [];
    return only(projectsWhere(({ name }) => isMeant(name)));
  }
}
