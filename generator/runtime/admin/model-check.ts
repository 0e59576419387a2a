// Compares the packages that the code was generated from with those of a ledger.
import { modelPackages } from "../core/model.js";
import type { Abortable, AdminOptions } from "./calls.js";
import { type LedgerPackage, listPackages } from "./packages.js";

/**
 * - `present`: the node has it, and has vetted it.
 * - `missing`: the node has no such package. For code from source, none that is vetted.
 * - `unvetted`: the node has it, but it cannot be used.
 * - `different`: the node has another build under the same name and version.
 * - `unknown`: the code is from source, and the node is too old to list packages by name.
 */
export type PackageStatus = "present" | "missing" | "unvetted" | "different" | "unknown";

export interface PackageCheck {
  readonly name: string | undefined;
  readonly version: string | undefined;
  /** Undefined where the code was generated from source. */
  readonly packageId: string | undefined;
  readonly status: PackageStatus;
  /** The vetted versions that are newer than any in the generated code, oldest first. */
  readonly newerVersions: string[];
}

export interface ModelCheck {
  /** The node has vetted the newest generated version of each package, or a later one. */
  readonly ok: boolean;
  /** The ledger has a newer version of some package, so the code should be generated again. */
  readonly hasNewer: boolean;
  /** A sentence for each finding, with what to do about it. */
  readonly messages: string[];
  /** Each generated package that has a template or an interface. */
  readonly packages: PackageCheck[];
}

export interface ModelCheckOptions extends Abortable {
  /** The names of the packages to check. The default is all. */
  readonly packages?: readonly string[] | undefined;
  /** Counts only what is vetted on this one. The default is any. */
  readonly synchronizerId?: string | undefined;
}

type Generated = (typeof modelPackages)[number];

/** Part by part as numbers, so 0.1.22 is after 0.1.9. */
const compareVersions = (left = "", right = ""): number => left.localeCompare(right, "en", { numeric: true });

const advice: Readonly<Record<Exclude<PackageStatus, "present">, string>> = {
  missing: "is not on the ledger, or is not vetted: upload its DAR.",
  unvetted: "is on the ledger, but is not vetted: upload its DAR again, to the synchronizer that you use.",
  different: "is on the ledger as another build: generate the code from the ledger's DAR.",
  unknown: "cannot be looked up by name on this node: generate the code from its DAR to check it.",
};

function statusOf(own: Generated, stored: readonly LedgerPackage[], usable: readonly LedgerPackage[]): PackageStatus {
  const isNamesake = ({ name, version }: LedgerPackage): boolean =>
    !!name && name === own.name && version === (own.version ?? version);
  const isOurs = (other: LedgerPackage): boolean => (own.id ? other.packageId === own.id : isNamesake(other));
  if (usable.some(isOurs)) return "present";
  if (usable.some(isNamesake)) return "different";
  if (stored.some(isOurs)) return "unvetted";
  return !own.id && stored.some(({ vettedOn }) => !vettedOn) ? "unknown" : "missing";
}

/** A later version serves the code too. Another build of its own version casts doubt on the later ones as well. */
const isServed = ({ status, newerVersions }: PackageCheck): boolean =>
  status === "present" || (status !== "different" && newerVersions.length > 0);

export async function checkModel(node: AdminOptions, options: ModelCheckOptions = {}): Promise<ModelCheck> {
  const { packages: names, synchronizerId } = options;
  const stranger = names?.find((name) => !modelPackages.some((own) => own.name === name));
  if (stranger !== undefined)
    throw new TypeError(`No generated package named "${stranger}" has a template or an interface`);

  const stored = await listPackages(node, options);
  const usable = stored.filter(({ vettedOn }) => vettedOn?.some((id) => id === (synchronizerId ?? id)) ?? true);
  const versionsAfter = (own: Generated, all: readonly Generated[]): string[] =>
    all
      .filter(({ name, version }) => own.version && name === own.name && compareVersions(version, own.version) > 0)
      .map(({ version }) => version!)
      .sort(compareVersions);
  const isNewest = (own: Generated): boolean => versionsAfter(own, modelPackages).length === 0;

  const chosen = modelPackages.filter(({ name }) => names?.includes(name!) ?? true);
  const packages = chosen.map((own) => ({
    name: own.name,
    version: own.version,
    packageId: own.id,
    status: statusOf(own, stored, usable),
    newerVersions: isNewest(own) ? versionsAfter(own, usable) : [],
  }));
  // Commands and filters name a package without its version, so an older one need not be there.
  const needed = packages.filter(isNewest);
  const messages = needed.flatMap((check) => {
    const { name, version, packageId, status, newerVersions } = check;
    const label = [name ?? packageId, version].join(" ").trim();
    const newer = `The ledger has ${name} ${newerVersions.at(-1)}, but the code is from ${version}: generate it again.`;
    return [
      ...(status === "present" || isServed(check) ? [] : [`${label} ${advice[status]}`]),
      ...(newerVersions.length > 0 ? [newer] : []),
    ];
  });
  return {
    ok: needed.every(isServed),
    hasNewer: needed.some(({ newerVersions }) => newerVersions.length > 0),
    messages,
    packages,
  };
}
