// Meets a missing entry by what it tells of its package: an id, a file name, or a name with or without a version.
import { type Diagnostic, listSome } from "../diagnostics/diagnostics.js";
import type { Project } from "../project/daml-yaml.js";
import { isSameName, type Wanted, wantedBy } from "../project/entry-names.js";
import { type Candidate, type Candidates, distinctPackages } from "./candidates.js";
import type { Edge } from "./edge.js";

function answersTo(wanted: Wanted, { name, version, id, fileName, isInner }: Candidate): boolean {
  if (wanted.id !== undefined && id !== undefined) return wanted.id === id;
  if (fileName !== undefined && fileName.toLowerCase() === wanted.fileName?.toLowerCase()) return true;
  // A DAR may hold any old version of a dependency, so there the entry must say which.
  return isSameName(wanted.name, name) && (wanted.version === undefined ? !isInner : wanted.version === version);
}

/** The edge with its package, or else with what can be said of the packages that were not taken. */
export async function meetByName(
  owner: Project,
  edge: Edge,
  candidates: Candidates,
  diagnostics: Diagnostic[],
): Promise<Edge> {
  const { entry } = edge;
  const wanted = wantedBy(entry);
  const shown = (some: readonly Candidate[]): string[] => some.map((candidate) => candidates.show(candidate));
  const namesakes: Candidate[] = [];
  for await (const tier of candidates.tiersFor(owner)) {
    const matches = distinctPackages(tier.filter((candidate) => answersTo(wanted, candidate)));
    if (matches.length > 1) {
      const remarks = ["Where several could be meant, give the entry the path of the right one's DAR."];
      return { ...edge, rivals: shown(matches).join(", "), remarks };
    }
    const target = matches.length === 1 ? await candidates.targetOf(matches[0]) : undefined;
    if (target) {
      diagnostics.push(candidates.notice(matches[0], [entry]));
      return { entry, ...target };
    }
    namesakes.push(...tier.filter(({ name, isInner }) => !isInner && isSameName(name, wanted.name)));
  }
  const others = listSome(shown(distinctPackages(namesakes)));
  return others ? { ...edge, remarks: [`Not taken, as the version or the id differs: ${others}.`] } : edge;
}
