/** A Daml-LF version, such as `1.15` or `2.dev`. */
export type LfVersion = `${1 | 2}.${number | "dev"}`;

export const newestLf: LfVersion = "2.3";

export function parseLfVersion(text: string): LfVersion | undefined {
  return /^(1\.([6-9]|1[0-7]|dev)|2\.([1-3]|dev))$/.test(text) ? (text as LfVersion) : undefined;
}

export const supportedLfVersions = "1.6 to 1.17, 2.1 to 2.3, and dev";

export const majorOf = (lf: LfVersion): 1 | 2 => (lf.startsWith("1") ? 1 : 2);

/** Compares dotted versions part by part as numbers, so 0.1.22 is after 0.1.9. `dev` is after every number. */
export function compareVersions(left: string, right: string): number {
  const partsOf = (version: string): number[] =>
    version.split(".").map((part) => (part === "dev" ? Number.MAX_SAFE_INTEGER : Number.parseInt(part, 10) || 0));
  const [leftParts, rightParts] = [partsOf(left), partsOf(right)];
  for (let index = 0; index < Math.max(leftParts.length, rightParts.length); index++) {
    const difference = (leftParts[index] ?? -1) - (rightParts[index] ?? -1);
    if (difference !== 0) return difference;
  }
  return 0;
}

export const isAtLeast = (version: string, floor: string): boolean => compareVersions(version, floor) >= 0;

/** From this version on, the ledger knows packages by name and upgrades their contracts. */
export const supportsUpgrades = (lf: LfVersion): boolean => isAtLeast(lf, "1.17");
