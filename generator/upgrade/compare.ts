// Lists the changes from one version of a package to the next, and those of the dependencies that move with it.
import type { Package } from "../ir/model.js";
import { hasContent, signatureOf } from "../ir/traverse.js";
import { compareVersions, majorOf, supportsUpgrades } from "../ir/versions.js";
import { type Change, changeOf, pairByName, type Report } from "./changes.js";
import { type ClauseFindings, compareClauses } from "./clauses.js";
import { ModuleComparison, type ModuleRules } from "./compare-module.js";
import { neighbours, type Pair, rootPairs, type Side } from "./lineages.js";

export interface Findings extends ClauseFindings {
  readonly changes: readonly Change[];
}

const isSame = (older: Package, newer: Package): boolean =>
  older.key === newer.key &&
  (older.id && newer.id ? older.id === newer.id : signatureOf(older.modules) === signatureOf(newer.modules));

const isLater = (older: Package, newer: Package): boolean =>
  older.name !== undefined && older.name === newer.name && compareVersions(older.version!, newer.version!) < 0;

/** It has nothing that a ledger stores, so no rule applies to it. */
const isUtility = ({ modules }: Package): boolean =>
  modules.every(({ types, interfaces }) => types.length + interfaces.length === 0);

function comparePackageIdentity(older: Package, newer: Package, report: Report): void {
  if (older.name !== newer.name) report("package-name", {}, `it was named ${older.name ?? older.key}`);
  else if (!isLater(older, newer)) {
    const message =
      older.key === newer.key
        ? `it changed, but its version is still ${newer.version}`
        : `its version went from ${older.version} to ${newer.version}`;
    report("package-version", {}, message);
  }
}

function compareLfVersions(older: Package, newer: Package, report: Report): void {
  const unfit = !isUtility(older) && [older, newer].find(({ lf }) => !supportsUpgrades(lf));
  if (unfit) report("lf-version", {}, `${unfit.key} is on Daml-LF ${unfit.lf}, which has no upgrades`);
  else if (majorOf(older.lf) !== majorOf(newer.lf) || compareVersions(older.lf, newer.lf) > 0)
    report("lf-version", {}, `its Daml-LF version went from ${older.lf} to ${newer.lf}`);
}

const keyOf = ([older, newer]: Pair): string => `${older.package.key} ${newer.package.key}`;

const distinct = <T>(notes: readonly T[]): T[] => [
  ...new Map(notes.map((note) => [JSON.stringify(note), note])).values(),
];

class Comparison {
  /** By their content, since one change can show between several pairs of versions. */
  private readonly changes = new Map<string, Change>();
  private readonly clauses: ClauseFindings[] = [];
  /** Those still to compare are added while it is iterated. */
  private readonly pairs = new Map<string, Pair>();

  constructor(
    private readonly oldSide: Side,
    private readonly newSide: Side,
  ) {}

  private add(pair: Pair): void {
    if (!this.pairs.has(keyOf(pair))) this.pairs.set(keyOf(pair), pair);
  }

  /** Whether the later version is valid is found out when its own turn comes. */
  private importUpgrades([{ side: oldSide }, { side: newSide }]: Pair, oldKey: string, newKey: string): boolean {
    const [older, newer] = [oldSide.packages.get(oldKey), newSide.packages.get(newKey)];
    if (!older || !newer || !(oldKey === newKey || isLater(older, newer)))
      return oldKey === newKey || Boolean(older?.standard && newer?.standard);
    if (!newer.standard)
      this.add([
        { package: older, side: oldSide },
        { package: newer, side: newSide },
      ]);
    return true;
  }

  /** A type may not move into the package or out of it, even to another version of that package. */
  private rulesFor(pair: Pair, report: Report): ModuleRules {
    const [{ package: older }, { package: newer, side }] = pair;
    const unlessOwn = (imports: (oldKey: string, newKey: string) => boolean) => (oldKey: string, newKey: string) =>
      oldKey === older.key || newKey === newer.key
        ? oldKey === older.key && newKey === newer.key
        : imports(oldKey, newKey);
    const { roots, refusingExceptions } = this.newSide;
    return {
      report,
      allowsNewInstances: majorOf(newer.lf) === 2,
      allowsExceptions: !side.refusingExceptions.has(newer.key) || !roots.some((key) => refusingExceptions.has(key)),
      packageUpgrades: unlessOwn((oldKey, newKey) => this.importUpgrades(pair, oldKey, newKey)),
      isSamePackage: unlessOwn((oldKey, newKey) => oldKey === newKey),
    };
  }

  /** Where NEW brings in a version below one of OLD's, callers never make the step, so only a rejection is news. */
  private reporterFor([{ package: older }, { package: newer, side }]: Pair): Report {
    const isBackwards = side === this.oldSide;
    const isExpected = !isBackwards && this.oldSide.packages.has(older.key);
    return (rule, subject, message, verdicts) => {
      const between = isExpected || rule === "dependency-upgraded" ? "" : `, from ${older.key} to ${newer.key}`;
      const change = { ...changeOf(newer, rule, subject, message + between), ...verdicts };
      const key = JSON.stringify([newer.key, rule, change.subject, message]);
      if (!this.changes.has(key) && (!isBackwards || change.ledger === "rejected")) this.changes.set(key, change);
    };
  }

  private comparePackages(pair: Pair, isRoot: boolean): void {
    const [{ package: older }, { package: newer }] = pair;
    const isEmpty = [older, newer].every(({ modules }) => !modules.some(hasContent));
    if ((older.id && older.id === newer.id) || (isEmpty && !isRoot)) return;
    const clauses = compareClauses(older, newer);
    const isUnchanged = isSame(older, newer) && clauses.changedClauses.length === 0;
    // Contracts move only to the versions that NEW brings.
    if (pair[1].side === this.newSide && (isRoot || !isUnchanged)) this.clauses.push(clauses);
    if (isUnchanged) return;
    const report = this.reporterFor(pair);
    if (!this.newSide.roots.includes(newer.key) && isLater(older, newer))
      report("dependency-upgraded", {}, `this dependency went from ${older.version} to ${newer.version}`);
    comparePackageIdentity(older, newer, report);
    if (isUtility(older) && !isRoot) return;
    compareLfVersions(older, newer, report);

    const rules = this.rulesFor(pair, report);
    const { removed, kept, added } = pairByName(older.modules, newer.modules);
    for (const module of isUtility(older) ? [] : removed) report("removed", { module }, "this module was removed");
    for (const module of added) report("added", { module }, "this module was added");
    for (const [before, after] of kept) new ModuleComparison(before, after, rules).run();
  }

  run(): Findings {
    const roots = rootPairs(this.oldSide, this.newSide);
    for (const pair of [...roots, ...neighbours(this.oldSide, this.newSide)]) this.add(pair);
    for (const pair of this.pairs.values()) this.comparePackages(pair, roots.includes(pair));
    return {
      changes: [...this.changes.values()],
      changedClauses: distinct(this.clauses.flatMap(({ changedClauses }) => changedClauses)),
      uncomparedClauses: distinct(this.clauses.flatMap(({ uncomparedClauses }) => uncomparedClauses)),
    };
  }
}

export const compareSides = (oldSide: Side, newSide: Side): Findings => new Comparison(oldSide, newSide).run();
