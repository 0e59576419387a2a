// Finds packages for entries whose names match none, by the modules that their project imports.
import { listSome } from "../diagnostics/diagnostics.js";
import type { Project } from "../project/daml-yaml.js";
import { isSameName, wantedBy, wordsApart } from "../project/entry-names.js";
import { fitOf } from "../project/fit.js";
import { type Candidate, type Candidates, distinctPackages } from "./candidates.js";
import type { LoadContext } from "./context.js";
import { type Edge, isMissing } from "./edge.js";
import { hasModule, missingImports } from "./module-presence.js";

/** A package that has some of the modules that a project lacks. */
interface Supplier {
  readonly candidate: Candidate;
  readonly modules: readonly string[];
}

interface Match {
  readonly supplier: Supplier;
  readonly edge: Edge;
  /** Every edge that it might be meant by. */
  readonly possible: readonly Edge[];
}

/** Nothing is known of its package yet, not even where it might be. */
const isOpen = (edge: Edge): boolean =>
  isMissing(edge) && !(edge.remarks ?? edge.remedy ?? edge.hasFailed ?? wantedBy(edge.entry).id);

const isRenamed = ({ candidate }: Supplier, { entry }: Edge): boolean => fitOf(entry, candidate).kind === "renamed";

/** A module counts only in the first tier where any package has it. */
async function suppliersOf(
  owner: Project,
  lacking: readonly string[],
  candidates: Candidates,
  { workspace }: LoadContext,
): Promise<Supplier[]> {
  const suppliers: Supplier[] = [];
  let waiting = lacking;
  for await (const tier of candidates.tiersFor(owner)) {
    for (const candidate of distinctPackages(tier.filter(({ isInner }) => !isInner))) {
      const target = await candidates.targetOf(candidate);
      const modules = waiting.filter((module) => target && hasModule(target, module, workspace));
      if (modules.length > 0) suppliers.push({ candidate, modules });
    }
    waiting = waiting.filter((module) => !suppliers.some(({ modules }) => modules.includes(module)));
    if (waiting.length === 0) break;
  }
  return suppliers;
}

/** Pairs a supplier with an entry whose name differs from its own only by added or dropped words, the nearest first. */
function matchesByLikeness(suppliers: readonly Supplier[], open: readonly Edge[]): Match[] {
  const pairs = suppliers.flatMap((supplier) =>
    open.flatMap((edge) => {
      const distance = isRenamed(supplier, edge)
        ? wordsApart(wantedBy(edge.entry).name, supplier.candidate.name)
        : undefined;
      return distance === undefined ? [] : { supplier, edge, distance };
    }),
  );
  const matches: Match[] = [];
  for (const { supplier, edge } of pairs.sort((left, right) => left.distance - right.distance)) {
    if (!matches.some((match) => match.supplier === supplier || match.edge === edge))
      matches.push({ supplier, edge, possible: [edge] });
  }
  return matches;
}

/** Where the suppliers have every module that is lacking, they can only be what the entries mean. */
function matchesByNeed(suppliers: readonly Supplier[], open: readonly Edge[], candidates: Candidates): Match[] {
  // A version, or a word such as `v2`, asks for one certain package. Only naming another as an input overrides that.
  const areGiven = suppliers.every(({ candidate }) => candidates.isGiven(candidate));
  const isVague = (edge: Edge): boolean =>
    wantedBy(edge.entry).version === undefined && suppliers.every((supplier) => isRenamed(supplier, edge));
  const possible = open.filter((edge) => areGiven || isVague(edge));
  if (suppliers.length > possible.length) return [];
  return suppliers.map((supplier, index) => ({ supplier, edge: possible[index], possible }));
}

/** Returns the edges, with a package for each missing one that can be found without a guess. */
export async function findByModules(
  owner: Project,
  edges: readonly Edge[],
  candidates: Candidates,
  context: LoadContext,
): Promise<readonly Edge[]> {
  const open = edges.filter(isOpen);
  const lacking = open.length > 0 ? missingImports(owner, edges, context) : [];
  if (lacking.length === 0) return edges;

  const suppliers = await suppliersOf(owner, lacking, candidates, context);
  const isAlone = (supplier: Supplier): boolean =>
    suppliers.every((other) => other === supplier || !other.modules.some((name) => supplier.modules.includes(name)));
  const isOtherVersion = ({ candidate: { name } }: Supplier): boolean =>
    edges.some((edge) => isSameName(name, edge.project?.name ?? edge.archive?.main.name ?? wantedBy(edge.entry).name));
  const plain = suppliers.filter((supplier) => isAlone(supplier) && !isOtherVersion(supplier));

  const matches = matchesByLikeness(plain, open);
  const unmatched = <T extends Supplier | Edge>(items: readonly T[]): T[] =>
    items.filter((item) => !matches.some(({ supplier, edge }) => supplier === item || edge === item));
  if (plain.flatMap(({ modules }) => modules).length === lacking.length)
    matches.push(...matchesByNeed(unmatched(plain), unmatched(open), candidates));

  const found: Edge[] = [];
  for (const { supplier, edge, possible } of matches) {
    const { candidate, modules } = supplier;
    const entries = possible.map(({ entry }) => entry);
    context.diagnostics.push(
      candidates.substitution(candidate, entries, `no other package has ${listSome(modules, 3)}`),
    );
    found.push({ entry: edge.entry, ...(await candidates.targetOf(candidate)) });
  }
  const remarks = unmatched(suppliers).map(
    ({ candidate, modules }) => `${candidates.show(candidate)} has ${listSome(modules, 3)}.`,
  );
  if (remarks.length > 0)
    remarks.push("To use one of these packages, change the entry's file name to its NAME-VERSION.dar.");
  return [...unmatched(edges).map((edge) => (open.includes(edge) ? { ...edge, remarks } : edge)), ...found];
}
