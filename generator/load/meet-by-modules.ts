// Meets entries whose names match no package, by the modules that their project imports.
import { listSome } from "../diagnostics/diagnostics.js";
import type { Project } from "../project/daml-yaml.js";
import { areToldApart, isSameName, type Wanted, wantedBy, wordsApart } from "../project/entry-names.js";
import { type Candidate, type Candidates, distinctPackages } from "./candidates.js";
import type { LoadContext } from "./context.js";
import { type Edge, isMissing } from "./edge.js";
import { hasModule, unmetImports } from "./module-presence.js";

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

/** A module counts only in the first tier where any package has it. */
async function suppliersOf(
  owner: Project,
  unmet: readonly string[],
  candidates: Candidates,
  { workspace }: LoadContext,
): Promise<Supplier[]> {
  const suppliers: Supplier[] = [];
  let waiting = unmet;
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

/** Pairs a supplier with the entry whose name is its own but for some added or dropped words. The nearest go first. */
function matchesByLikeness(suppliers: readonly Supplier[], open: readonly Edge[]): Match[] {
  const pairs = suppliers.flatMap((supplier) =>
    open.flatMap((edge) => {
      const { name, version = supplier.candidate.version } = wantedBy(edge.entry);
      const mayBeMeant = version === supplier.candidate.version && !areToldApart(name, supplier.candidate.name);
      const distance = mayBeMeant ? wordsApart(name, supplier.candidate.name) : undefined;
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
  // A version, or a word such as `v2`, claims one certain package. Only the user's own choice of input outweighs that.
  const areGiven = suppliers.every(({ candidate }) => candidates.isGiven(candidate));
  const isVague = ({ name, version }: Wanted): boolean =>
    version === undefined && !suppliers.some(({ candidate }) => areToldApart(name, candidate.name));
  const possible = open.filter(({ entry }) => areGiven || isVague(wantedBy(entry)));
  if (suppliers.length > possible.length) return [];
  return suppliers.map((supplier, index) => ({ supplier, edge: possible[index], possible }));
}

/** The edges again, with each missing one met where that takes no guess. */
export async function meetByModules(
  owner: Project,
  edges: readonly Edge[],
  candidates: Candidates,
  context: LoadContext,
): Promise<readonly Edge[]> {
  const open = edges.filter(isOpen);
  const unmet = open.length > 0 ? unmetImports(owner, edges, context) : [];
  if (unmet.length === 0) return edges;

  const suppliers = await suppliersOf(owner, unmet, candidates, context);
  const isAlone = (supplier: Supplier): boolean =>
    suppliers.every((other) => other === supplier || !other.modules.some((name) => supplier.modules.includes(name)));
  const isOtherVersion = ({ candidate: { name } }: Supplier): boolean =>
    edges.some((edge) => isSameName(name, edge.project?.name ?? edge.archive?.main.name ?? wantedBy(edge.entry).name));
  const plain = suppliers.filter((supplier) => isAlone(supplier) && !isOtherVersion(supplier));

  const matches = matchesByLikeness(plain, open);
  const unmatched = <T extends Supplier | Edge>(items: readonly T[]): T[] =>
    items.filter((item) => !matches.some(({ supplier, edge }) => supplier === item || edge === item));
  if (plain.flatMap(({ modules }) => modules).length === unmet.length)
    matches.push(...matchesByNeed(unmatched(plain), unmatched(open), candidates));

  const met: Edge[] = [];
  for (const { supplier, edge, possible } of matches) {
    const { candidate, modules } = supplier;
    const entries = possible.map(({ entry }) => entry);
    context.diagnostics.push(candidates.notice(candidate, entries, `, as it alone has ${listSome(modules, 3)}`));
    met.push({ entry: edge.entry, ...(await candidates.targetOf(candidate)) });
  }
  const remarks = unmatched(suppliers).map(
    ({ candidate, modules }) => `${candidates.show(candidate)} has ${listSome(modules, 3)}.`,
  );
  if (remarks.length > 0) remarks.push("If an entry means such a package, change its file name to NAME-VERSION.dar.");
  return [...unmatched(edges).map((edge) => (open.includes(edge) ? { ...edge, remarks } : edge)), ...met];
}
