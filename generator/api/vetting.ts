// Judges packages as a participant does before it vets them, by the rules that `upgrade-check` applies.
import { decodePackage } from "../frontend/dar/decode-package.js";
import type { Package } from "../ir/model.js";
import { compareVersions, supportsUpgrades } from "../ir/versions.js";
import type { Dalf } from "../lf/dalf.js";
import type { VettingFault } from "../sandbox/packages.js";
import { compareSides } from "../upgrade/compare.js";
import type { Side } from "../upgrade/lineages.js";

/** Each new package, with the versions just before and just after it. */
function neighboursOf(all: readonly Dalf[], added: ReadonlySet<string>): [Dalf, Dalf][] {
  const versions = all.filter(({ standard, name, lf }) => !standard && name && supportsUpgrades(lf));
  versions.sort(
    (left, right) => left.name!.localeCompare(right.name!) || compareVersions(left.version!, right.version!),
  );
  return versions
    .slice(1)
    .map((newer, index): [Dalf, Dalf] => [versions[index], newer])
    .filter(([older, newer]) => older.name === newer.name && (added.has(older.id) || added.has(newer.id)));
}

/** Only its identity counts for a package of the standard library. */
function signaturesOf(all: readonly Dalf[]): Map<string, Package> {
  const keys = new Map(all.map(({ id, key }) => [id, key]));
  const decode = (dalf: Dalf): Package => {
    const { key, name, version, id, lf, standard } = dalf;
    if (standard) return { key, name, version, id, lf, standard, modules: [], aliases: [] };
    return decodePackage(dalf, (other) => keys.get(other) ?? other);
  };
  return new Map(all.map((dalf) => [dalf.key, decode(dalf)]));
}

/** `all` holds every package that would be vetted, and `added` the ids of the new ones. */
export function findVettingFault(all: readonly Dalf[], added: ReadonlySet<string>): VettingFault | undefined {
  const pairs = neighboursOf(all, added);
  const twins = pairs.find(([older, newer]) => older.version === newer.version);
  if (twins) return { older: twins[0], newer: twins[1] };
  if (pairs.length === 0) return undefined;
  const packages = signaturesOf(all);
  const sideOf = ({ key }: Dalf): Side => ({ packages, roots: [key], refusingExceptions: new Set() });
  for (const [older, newer] of pairs) {
    const change = compareSides(sideOf(older), sideOf(newer)).changes.find(({ ledger }) => ledger === "rejected");
    if (change) return { older, newer, reason: `${change.subject}: ${change.message}` };
  }
  return undefined;
}
