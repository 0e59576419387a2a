// Lists the changes from one version of a package to the next, and those of the dependencies that move with it.
import type { Model, Package } from "../ir/model.js";
import { signatureOf } from "../ir/traverse.js";
import { compareVersions, majorOf, supportsUpgrades } from "../ir/versions.js";
import { type Change, changeOf, pairByName, type Report } from "./changes.js";
import { ModuleComparison } from "./compare-module.js";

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
  if (isUtility(older)) return;
  const unfit = [older, newer].find(({ lf }) => !supportsUpgrades(lf));
  if (unfit) report("lf-version", {}, `${unfit.key} is on Daml-LF ${unfit.lf}, which has no upgrades`);
  else if (compareVersions(older.lf, newer.lf) > 0)
    report("lf-version", {}, `its Daml-LF version went down from ${older.lf} to ${newer.lf}`);
}

class Comparison {
  readonly changes: Change[] = [];
  /** Those still to compare are added while it is iterated. */
  private readonly pairs = new Map<string, readonly [Package, Package]>();

  constructor(
    private readonly oldModel: Model,
    private readonly newModel: Model,
  ) {}

  add(older: Package, newer: Package): void {
    const key = `${older.key} ${newer.key}`;
    if (!this.pairs.has(key) && !newer.standard) this.pairs.set(key, [older, newer]);
  }

  /** Whether the later version is valid is found out when its own turn comes. */
  private packageUpgrades(oldKey: string, newKey: string): boolean {
    const older = this.oldModel.packages.find(({ key }) => key === oldKey);
    const newer = this.newModel.packages.find(({ key }) => key === newKey);
    if (!older || !newer || !(oldKey === newKey || isLater(older, newer))) return oldKey === newKey;
    this.add(older, newer);
    return true;
  }

  private comparePackages(older: Package, newer: Package, isRoot: boolean): void {
    if (isSame(older, newer)) return;
    const report: Report = (rule, subject, message) => this.changes.push(changeOf(newer, rule, subject, message));
    if (!isRoot && isLater(older, newer))
      report("dependency-upgraded", {}, `this dependency went from ${older.version} to ${newer.version}`);
    comparePackageIdentity(older, newer, report);
    if (isUtility(older) && !isRoot) return;

    const rules = {
      report,
      allowsNewInstances: majorOf(newer.lf) === 2,
      packageUpgrades: (oldKey: string, newKey: string) =>
        (oldKey === older.key && newKey === newer.key) || this.packageUpgrades(oldKey, newKey),
    };
    const { removed, kept, added } = pairByName(older.modules, newer.modules);
    for (const module of isUtility(older) ? [] : removed) report("removed", { module }, "this module was removed");
    for (const module of added) report("added", { module }, "this module was added");
    for (const [before, after] of kept) new ModuleComparison(before, after, rules).run();
  }

  run(): void {
    const roots = new Set(this.pairs.keys());
    const newest = (candidates: readonly Package[], later: Package): Package | undefined =>
      candidates
        .filter((candidate) => isLater(candidate, later))
        .sort((left, right) => compareVersions(left.version!, right.version!))
        .at(-1);

    // The ledger checks each new package against the version before it, whether or not a type refers to it.
    for (const newer of this.newModel.packages) {
      const isRoot = this.newModel.roots.includes(newer.key);
      const twin = this.oldModel.packages.find(({ key }) => key === newer.key);
      const older = isRoot ? undefined : (twin ?? newest(this.oldModel.packages, newer));
      if (older) this.add(older, newer);
    }
    for (const [key, [older, newer]] of this.pairs) this.comparePackages(older, newer, roots.has(key));
  }
}

/** Roots are paired by name. Where each side has just one, those two are compared whatever their names. */
export function compareModels(oldModel: Model, newModel: Model): Change[] {
  const rootsOf = ({ packages, roots }: Model): Package[] =>
    packages
      .filter(({ key }) => roots.includes(key))
      .sort((left, right) => compareVersions(right.version ?? "0", left.version ?? "0"));
  const [oldRoots, newRoots] = [rootsOf(oldModel), rootsOf(newModel)];
  const pairs = newRoots.flatMap((newer) => {
    const older = oldRoots.find(({ name }) => name === newer.name);
    return older ? [[older, newer]] : [];
  });

  const comparison = new Comparison(oldModel, newModel);
  for (const [older, newer] of pairs.length > 0 ? pairs : [[oldRoots[0], newRoots[0]]]) comparison.add(older, newer);
  comparison.run();
  return comparison.changes;
}
