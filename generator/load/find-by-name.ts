// Searches for the package of an entry by what the entry says: an id, a file name, or a name with or without a version.
import { type Diagnostic, listSome } from "../diagnostics/diagnostics.js";
import type { DependencyEntry, Project } from "../project/daml-yaml.js";
import { isSameName, wantedBy } from "../project/entry-names.js";
import { type FitKind, fitOf, hasFileName } from "../project/fit.js";
import { type Candidate, type Candidates, distinctPackages } from "./candidates.js";
import type { Edge } from "./edge.js";

function isMatch(entry: DependencyEntry, candidate: Candidate, kind: FitKind): boolean {
  if (fitOf(entry, candidate).kind !== kind) return false;
  const { fileName, version, id } = wantedBy(entry);
  // A DAR may hold any old version of its dependencies, so there the entry must say which.
  if (candidate.isInner && version === undefined && id === undefined) return false;
  // Any package at all is renamed or different, so only one in a file of the entry's name is considered.
  return kind === "exact" || kind === "unconfirmed" || hasFileName(candidate, fileName);
}

/** Returns the edge with the one package that fits in this way, or with the choices if several do. */
export async function findByName(
  owner: Project,
  missing: Edge,
  kind: FitKind,
  candidates: Candidates,
  diagnostics: Diagnostic[],
): Promise<Edge | undefined> {
  const { entry } = missing;
  for await (const tier of candidates.tiersFor(owner)) {
    const matches = distinctPackages(tier.filter((candidate) => isMatch(entry, candidate, kind)));
    if (matches.length > 1) {
      const choices = matches.map((candidate) => candidates.show(candidate)).join(", ");
      return { ...missing, choices, remarks: ["Several packages fit. Change the entry to the path of the right DAR."] };
    }
    const target = matches.length === 1 ? await candidates.targetOf(matches[0]) : undefined;
    if (target) {
      diagnostics.push(candidates.substitution(matches[0], [entry]));
      return { entry, ...target };
    }
  }
  return undefined;
}

/** Lines for a hint, on the packages that have the entry's name or file name but do not fit it. */
export async function notTakenByName(
  owner: Project,
  entry: DependencyEntry,
  candidates: Candidates,
): Promise<string[] | undefined> {
  const { name, fileName } = wantedBy(entry);
  const alike: Candidate[] = [];
  for await (const tier of candidates.tiersFor(owner))
    alike.push(
      ...tier.filter((other) => !other.isInner && (isSameName(other.name, name) || hasFileName(other, fileName))),
    );

  const byReason = new Map<string, string[]>();
  for (const candidate of distinctPackages(alike)) {
    const reason = fitOf(entry, candidate).reason || "it cannot be read";
    byReason.set(reason, [...(byReason.get(reason) ?? []), candidates.show(candidate)]);
  }
  const lines = [...byReason].map(([reason, shown]) => `Did not use ${listSome(shown)}, because ${reason}.`);
  return lines.length > 0 ? lines : undefined;
}
