import { basename, resolve } from "node:path";
import { type Diagnostic, warning } from "../diagnostics/diagnostics.js";
import { isPackageId } from "../ir/names.js";
import type { Catalog } from "./catalog.js";
import type { Project } from "./daml-yaml.js";
import { isRemote, isSameName, wantedBy, wantedFile } from "./entry-names.js";
import { isArchiveName } from "./file-names.js";
import type { Inputs } from "./inputs.js";
import type { Located } from "./yaml-file.js";

export type LedgerReference = { readonly id: string } | { readonly name: string; readonly version: string };

export type Resolution =
  /** `isElsewhere` marks an input that has the entry's file name, but not its path. */
  | { readonly kind: "source"; readonly project: Project; readonly isElsewhere?: boolean }
  | { readonly kind: "archive"; readonly path: string; readonly isElsewhere?: boolean }
  | { readonly kind: "ledger"; readonly reference: LedgerReference }
  /** It ships with the SDK. */
  | { readonly kind: "sdk" }
  | { readonly kind: "missing" };

/** Finds what the entries of `dependencies`, `data-dependencies` and `upgrades` stand for. */
export class DependencyResolver {
  constructor(
    private readonly catalog: Catalog,
    private readonly inputs: Inputs,
    private readonly diagnostics: Diagnostic[],
  ) {}

  resolve(owner: Project, entry: Located): Resolution {
    const { value } = entry;
    if (isArchiveName(value) && !isRemote(value)) return this.resolveFile(owner, entry);
    if (isPackageId(value)) return { kind: "ledger", reference: { id: value } };
    const [, name, version] = /^([\w-]+):(\d[\w.]*)$/.exec(value) ?? [];
    if (name) return { kind: "ledger", reference: { name, version } };
    return /^daml3?-(prim|stdlib|script|trigger)[\w.-]*$/.test(value) ? { kind: "sdk" } : { kind: "missing" };
  }

  private resolveFile(owner: Project, { value, at }: Located): Resolution {
    const { workspace } = this.catalog;
    const path = resolve(owner.folder, value.replaceAll("\\", "/"));
    const realPath = workspace.realPath(path);

    // The build would rebuild a sibling first, so its source counts even where an old DAR lies about.
    const sibling =
      this.catalog.byDarPath(this.inputs.projects).get(realPath) ?? this.catalog.siblingsOf(owner).get(realPath);
    if (sibling && sibling !== owner) return { kind: "source", project: sibling };
    if (workspace.kind(path) === "file") return { kind: "archive", path };

    const fileName = basename(path);
    const home = /^(.*)[/\\]\.daml[/\\]dist[/\\][^/\\]+$/.exec(path)?.[1];
    const builder = home === undefined ? undefined : this.catalog.projectIn(home);
    const namesake = this.inputs.projects.find(({ unitId }) => `${unitId}.dar` === fileName);
    const wantsOtherVersion = /-\d[\d.]*\.dar$/.test(fileName) && fileName !== `${builder?.unitId}.dar`;
    // One source cannot stand for two versions, and an entry for each says that they differ.
    const isOneOfSeveral = (): boolean =>
      owner.dependencies.some(
        (other) => wantedBy(other).fileName !== fileName && isSameName(wantedBy(other).name, wantedFile(fileName).name),
      );
    if (builder && builder !== owner && !(wantsOtherVersion && (namesake ?? isOneOfSeveral()))) {
      if (wantsOtherVersion) {
        const message = `${fileName} is not built, and the source used in its place is ${builder.unitId}`;
        this.diagnostics.push(warning("VERSION_MISMATCH", message, at, "Correct the version here, or supply the DAR."));
      }
      return { kind: "source", project: builder };
    }
    if (namesake && namesake !== owner) return { kind: "source", project: namesake, isElsewhere: true };
    return this.onlyInputNamed(fileName, owner) ?? { kind: "missing" };
  }

  /** Where several inputs could be meant, none is returned, as it takes their contents to tell copies from rivals. */
  private onlyInputNamed(fileName: string, owner: Project): Resolution | undefined {
    const { archives, projects } = this.inputs;
    const [archive, ...others] = archives.filter((input) => basename(input) === fileName);
    if (archive) return others.length === 0 ? { kind: "archive", path: archive, isElsewhere: true } : undefined;

    // Build scripts often drop the version, as in `daml build -o asset.dar`.
    const isMeant = (name = ""): boolean => `${name}.dar`.toLowerCase() === fileName.toLowerCase();
    const named = projects.filter((project) => project !== owner && isMeant(project.name));
    const isAlone = named.length === 1 && !archives.some((input) => isMeant(wantedFile(input).name));
    return isAlone ? { kind: "source", project: named[0], isElsewhere: true } : undefined;
  }
}
