// Finds the package for one entry of daml.yaml: where the entry points, or else by its name.
import { type Diagnostic, error, Failure } from "../diagnostics/diagnostics.js";
import { isLfsPointer } from "../lf/archive.js";
import type { DependencyEntry, Project } from "../project/daml-yaml.js";
import type { DependencyResolver, Place } from "../project/dependencies.js";
import { isSameName, wantedBy } from "../project/entry-names.js";
import { type Fit, fitOf } from "../project/fit.js";
import type { Workspace } from "../project/workspace.js";
import { type Candidate, type Candidates, ofArchive, ofProject } from "./candidates.js";
import type { Edge, Target } from "./edge.js";
import { findByName, notTakenByName } from "./find-by-name.js";
import type { LedgerPackages } from "./ledger-packages.js";

/** A package that the entry points to, and how well it fits. */
interface Offer {
  readonly candidate: Candidate;
  readonly target: Target;
  readonly isAtPath: boolean;
  readonly fit: Fit;
}

/** The error for a package that the build itself would read, and whose id is not the one that the entry gives. */
export function wrongId({ value, at }: DependencyEntry, { reason }: Fit): Diagnostic {
  const hint = "Supply the package that has that id, or correct `main-package-id`.";
  return error("PACKAGE_CONFLICT", `${value} is not the package that daml.yaml asks for: ${reason}`, at, hint);
}

/** A project that names two versions of a package needs both, so one package cannot be a substitute for either. */
function asksForSeveralVersions(owner: Project, entry: DependencyEntry): boolean {
  const wanted = wantedBy(entry);
  return owner.dependencies
    .map(wantedBy)
    .some(({ name, version }) => isSameName(name, wanted.name) && version !== wanted.version);
}

export class DependencyFinder {
  constructor(
    private readonly resolver: DependencyResolver,
    private readonly candidates: Candidates,
    private readonly ledger: LedgerPackages,
    private readonly workspace: Workspace,
    /** Receives a line for each package that fits its entry, but is not at the entry's path. */
    private readonly notes: Set<string>,
  ) {}

  /** Returns nothing for a package of the SDK. */
  async edgeFor(owner: Project, entry: DependencyEntry, diagnostics: Diagnostic[]): Promise<Edge | undefined> {
    const resolution = this.resolver.resolve(owner, entry);
    switch (resolution.kind) {
      case "sdk":
        return undefined;
      case "ambiguous": {
        const choices = resolution.projects.map((project) => this.candidates.show(ofProject(project))).join(", ");
        return { entry, choices, remarks: ["Several projects build that file. Give each its own `--output`."] };
      }
      case "ledger": {
        const archive = await this.ledger.fetch(owner, resolution.reference, entry.at);
        if (!archive) return this.choose(owner, { entry, remedy: "pass --ledger URL to download it" }, [], diagnostics);
        return this.choose(owner, { entry }, [offerOf(entry, { archive }, true)], diagnostics);
      }
      case "places": {
        if (resolution.places.some((place) => "path" in place && isLfsPointer(this.workspace.bytes(place.path))))
          return this.choose(owner, { entry, remedy: "it is a Git LFS pointer: run `git lfs pull`" }, [], diagnostics);
        const offers = await Promise.all(resolution.places.map((place) => this.offerAt(place, entry)));
        return this.choose(owner, { entry }, offers, diagnostics);
      }
    }
  }

  private async offerAt(place: Place, entry: DependencyEntry): Promise<Offer> {
    const target =
      "project" in place ? { project: place.project } : { archive: await this.candidates.open(place.path) };
    return offerOf(entry, target, place.isAtPath);
  }

  /** Takes the best fit. Among equal ones, a package that the entry points to comes before one that a search finds. */
  private async choose(owner: Project, missing: Edge, offers: Offer[], diagnostics: Diagnostic[]): Promise<Edge> {
    const { entry } = missing;
    const refused = offers.find(({ isAtPath, fit }) => isAtPath && fit.kind === "wrong");
    if (refused) throw new Failure(wrongId(entry, refused.fit));

    const substitutes = asksForSeveralVersions(owner, entry) ? [] : (["renamed", "different"] as const);
    for (const kind of ["exact", "unconfirmed", ...substitutes] as const) {
      const offer = offers.find(({ fit }) => fit.kind === kind);
      if (offer) return this.take(entry, offer, diagnostics);
      const found = await findByName(owner, missing, kind, this.candidates, diagnostics);
      if (found) return found;
    }
    return { ...missing, remarks: await notTakenByName(owner, entry, this.candidates) };
  }

  private take(entry: DependencyEntry, { candidate, target, isAtPath, fit }: Offer, diagnostics: Diagnostic[]): Edge {
    if (fit.kind === "renamed" || fit.kind === "different")
      diagnostics.push(this.candidates.substitution(candidate, [entry]));
    else if (!isAtPath) this.notes.add(`Used ${this.candidates.placeOf(candidate)} for ${wantedBy(entry).fileName}.`);
    return { entry, ...target };
  }
}

function offerOf(entry: DependencyEntry, target: Target, isAtPath: boolean): Offer {
  const candidate = target.project ? ofProject(target.project) : ofArchive(target.archive!);
  return { candidate, target, isAtPath, fit: fitOf(entry, candidate, isAtPath) };
}
