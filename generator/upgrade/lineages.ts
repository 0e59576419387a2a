// Which versions of which packages are compared.
import type { Package } from "../ir/model.js";
import { compareVersions, supportsUpgrades } from "../ir/versions.js";

/** OLD or NEW. */
export interface Side {
  /** By key. */
  readonly packages: ReadonlyMap<string, Package>;
  readonly roots: readonly string[];
  /** The packages that have yet to pass a compiler that refuses exceptions in upgrades. */
  readonly refusingExceptions: ReadonlySet<string>;
}

/** A package, and the side in which its references resolve. */
export interface Version {
  readonly package: Package;
  readonly side: Side;
}

export type Pair = readonly [older: Version, newer: Version];

const byVersion = (left: Version, right: Version): number =>
  compareVersions(left.package.version ?? "0", right.package.version ?? "0");

const versionsIn = (side: Side): Version[] =>
  [...side.packages.values()].filter(({ standard }) => !standard).map((pkg) => ({ package: pkg, side }));

/** The latest root of each name, paired by name. Where no name is on both sides, two are compared all the same. */
export function rootPairs(oldSide: Side, newSide: Side): Pair[] {
  const [oldRoots, newRoots] = [oldSide, newSide].map((side) => {
    const roots = versionsIn(side).filter((version) => side.roots.includes(version.package.key));
    return new Map(roots.sort(byVersion).map((version) => [version.package.name, version]));
  });
  const pairs = [...newRoots].flatMap(([name, newer]): Pair[] =>
    oldRoots.has(name) ? [[oldRoots.get(name)!, newer]] : [],
  );
  const [older, newer] = [oldRoots, newRoots].map((roots) => [...roots.values()].sort(byVersion).at(-1));
  return pairs.length === 0 && older && newer ? [[older, newer]] : pairs;
}

/**
 * The ledger keeps all versions of a package in one line, and checks each against the one before it, whether or not a
 * type refers to it. These are the neighbours that NEW brings to those lines, and the versions that both sides hold.
 */
export function neighbours(oldSide: Side, newSide: Side): Pair[] {
  const pairs: Pair[] = [];
  const lineages = new Map<string | undefined, Map<string, Version>>();
  for (const version of [...versionsIn(oldSide), ...versionsIn(newSide)]) {
    const { name, key, lf } = version.package;
    if (!supportsUpgrades(lf)) continue;
    const lineage = lineages.get(name) ?? new Map<string, Version>();
    if (lineage.has(key)) pairs.push([lineage.get(key)!, version]);
    lineages.set(name, lineage.set(key, version));
  }
  for (const lineage of lineages.values()) {
    const versions = [...lineage.values()].sort(byVersion);
    for (const [index, newer] of versions.slice(1).entries()) {
      const pair = [versions[index], newer] as const;
      if (pair.some((version) => !oldSide.packages.has(version.package.key))) pairs.push(pair);
    }
  }
  return pairs;
}
