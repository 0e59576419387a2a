// The packages that a node has, and where it has vetted them.
import { allPages } from "../client/paging.js";
import { isMissingRoute } from "../client/requests.js";
import { type Abortable, type AdminOptions, ask, change, type OnSynchronizer } from "./calls.js";
import { isCanton33, participantId, unsupportedOption } from "./node.js";

export interface LedgerPackage {
  readonly packageId: string;
  /** The node names only the packages that it has vetted. */
  readonly name: string | undefined;
  readonly version: string | undefined;
  /** The synchronizers on which it can be used now. Undefined on a node that is too old to say. */
  readonly vettedOn: string[] | undefined;
}

/** Canton 3.3 vets on all its synchronizers, whichever one is named. */
export interface UploadOptions extends OnSynchronizer {
  /** With `false`, the packages are stored but cannot be used yet. */
  readonly vet?: boolean | undefined;
}

interface Vetted {
  readonly packageId: string;
  readonly packageName?: string;
  readonly packageVersion?: string;
  readonly validFromInclusive?: string | null;
  readonly validUntilExclusive?: string | null;
}

interface VettingPage {
  readonly vettedPackages?: readonly { readonly synchronizerId: string; readonly packages?: readonly Vetted[] }[];
}

function isValidNow({ validFromInclusive: from, validUntilExclusive: until }: Vetted): boolean {
  const now = Date.now();
  return (!from || Date.parse(from) <= now) && (!until || now < Date.parse(until));
}

export async function listPackages(node: AdminOptions, call: Abortable = {}): Promise<LedgerPackage[]> {
  const { packageIds = [] } = await ask<{ packageIds?: string[] }>(node, "packages", call);
  // Without the filter, the list has every node of the network.
  const topologyStateFilter = { participantIds: [await participantId(node, call)] };
  const pages = await allPages((pageToken) =>
    ask<VettingPage>(node, "package-vetting/list", call, { body: { topologyStateFilter, pageToken } }),
  ).catch((thrown: unknown) => (isMissingRoute(thrown) ? undefined : Promise.reject(thrown)));

  const unvetted = (packageId: string): LedgerPackage => ({
    packageId,
    name: undefined,
    version: undefined,
    vettedOn: pages && [],
  });
  const byId = new Map(packageIds.map((packageId) => [packageId, unvetted(packageId)]));
  for (const { synchronizerId, packages = [] } of pages?.flatMap(({ vettedPackages = [] }) => vettedPackages) ?? []) {
    for (const vetted of packages) {
      const stored = byId.get(vetted.packageId);
      if (!stored) continue;
      Object.assign(stored, { name: vetted.packageName || undefined, version: vetted.packageVersion || undefined });
      if (isValidNow(vetted)) stored.vettedOn!.push(synchronizerId);
    }
  }
  return [...byId.values()];
}

export async function uploadDar(
  node: AdminOptions,
  bytes: Uint8Array | ArrayBuffer | Blob,
  options: UploadOptions = {},
): Promise<void> {
  if (typeof bytes !== "object" || !bytes) throw new TypeError("Pass the DAR's bytes, such as `await readFile(path)`");
  if (options.vet === false && (await isCanton33(node, options)))
    throw unsupportedOption("`vet: false`", "vet the packages");
  const query = { synchronizerId: options.synchronizerId, vetAllPackages: options.vet };
  await change(node, "packages", options, { query, bytes, shownBy: "listPackages" });
}
