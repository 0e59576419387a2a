// The routes that upload and list packages. The server reads their names and versions, and runs none of them.
import { openArchive } from "../../dist/lf/archive.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { type Accounts, participantId } from "./accounts.js";
import { asAdmin, chosenSynchronizer, pageOf, type ServerRoute } from "./set-up-routes.js";

export interface StoredPackage {
  readonly name?: string;
  readonly version?: string;
  readonly vettedOn: Set<string>;
}

export function packageRoutes(
  accounts: Accounts,
  packages: Map<string, StoredPackage>,
  synchronizers: readonly string[],
): Record<string, ServerRoute> {
  const upload = asAdmin(accounts, async (_body, { query, bytes }) => {
    const code = "PACKAGE_SERVICE_CANNOT_AUTODETECT_SYNCHRONIZER";
    const vets = query.get("vetAllPackages") !== "false";
    const synchronizerId = vets && chosenSynchronizer(synchronizers, query.get("synchronizerId"), code);
    const { dalfs } = await openArchive("upload.dar", bytes).catch(() => {
      throw new Rejection("INVALID_DAR", 8, "Dar file is corrupt");
    });
    for (const { id, name, version } of dalfs.values()) {
      if (!packages.has(id)) packages.set(id, { name, version, vettedOn: new Set() });
      if (synchronizerId) packages.get(id)!.vettedOn.add(synchronizerId);
    }
    return {};
  });
  const vettingOn = (synchronizerId: string): object[] => {
    const vetted = [...packages]
      .filter(([, { vettedOn }]) => vettedOn.has(synchronizerId))
      .map(([packageId, { name, version }]) => ({ packageId, packageName: name, packageVersion: version }));
    return vetted.length > 0 ? [{ packages: vetted, participantId, synchronizerId, topologySerial: 1 }] : [];
  };
  return {
    "POST dars": upload,
    "POST packages": upload,
    "GET packages": () => ({ packageIds: [...packages.keys()] }),
    "POST package-vetting/list": ({ pageToken }: { pageToken?: string }) => {
      const [vettedPackages, nextPageToken] = pageOf(synchronizers.flatMap(vettingOn), pageToken, 1);
      return { vettedPackages, nextPageToken };
    },
  };
}
