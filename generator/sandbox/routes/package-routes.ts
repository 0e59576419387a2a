// The routes that upload, list and serve packages.
import { Failure } from "../../diagnostics/diagnostics.js";
import type { Archive } from "../../lf/dar.js";
import { unpackDar } from "../../lf/unpack.js";
import { unknownParties } from "../../runtime/memory/refusals.js";
import type { LedgerState } from "../../runtime/memory/state.js";
import { participantId } from "../accounts/accounts.js";
import { chosenSynchronizer } from "../accounts/names.js";
import type { Packages, StoredPackage } from "../packages.js";
import { pageOf, pageTokenAfter } from "./paging.js";
import { Malformed, missingField, Rejection, unsupported } from "../refusals.js";
import { type Call, Download, forAdmin, type Route, type Routes, withBody } from "./route.js";
import { optional, type Read, record, refused, some, someInteger, someText, text } from "./shapes.js";

const vettingQuery = record({
  packageMetadataFilter: optional(record({ packageIds: some(text), packageNamePrefixes: some(text) })),
  topologyStateFilter: optional(record({ participantIds: some(text), synchronizerIds: some(text) })),
  pageToken: someText,
  pageSize: someInteger,
});

const preferenceQuery = record({
  packageVettingRequirements: some(record({ parties: some(text), packageName: someText })),
  synchronizerId: someText,
  vettingValidAt: refused,
});

const cannotChoose = "PACKAGE_SERVICE_CANNOT_AUTODETECT_SYNCHRONIZER";

/** Reads the DAR of a request, and words what is wrong with it as Canton does. */
const withDar = (use: (archive: Archive, call: Call<unknown>) => unknown): Route =>
  forAdmin(async (call) => {
    const { bytes = new Uint8Array() } = call.request;
    // The packages go on pointing into these bytes, so the caller must not keep a way to change them.
    const content = new Uint8Array(("arrayBuffer" in bytes ? await bytes.arrayBuffer() : bytes) as Uint8Array);
    try {
      return use(unpackDar("upload.dar", content), call);
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      const [{ code, message }] = thrown.diagnostics;
      if (code === "LF_VERSION") throw new Rejection("ALLOWED_LANGUAGE_VERSIONS", 8, message);
      const isZip = String.fromCharCode(...content.subarray(0, 2)) === "PK";
      throw new Rejection(isZip ? "DAR_PARSE_ERROR" : "INVALID_DAR", 8, `Dar file is corrupt: ${message}`);
    }
  });

function vettedPackages(
  state: LedgerState,
  packages: Packages,
  query: Read<typeof vettingQuery>,
  most: number,
): object {
  const { packageIds = [], packageNamePrefixes: prefixes = [] } = query.packageMetadataFilter ?? {};
  const { participantIds = [], synchronizerIds = [] } = query.topologyStateFilter ?? {};
  const lets = (filter: readonly string[], id: string): boolean => filter.length === 0 || filter.includes(id);
  const isWanted = ({ dalf: { id, name } }: StoredPackage): boolean =>
    packageIds.length + prefixes.length === 0 ||
    packageIds.includes(id) ||
    prefixes.some((prefix) => name?.startsWith(prefix));
  const wanted = lets(participantIds, participantId) ? [...packages.stored.values()].filter(isWanted) : [];
  const on = (id: string): StoredPackage[] => wanted.filter(({ vettedOn }) => vettedOn.includes(id));
  const synchronizers = state.synchronizers.filter((id) => lets(synchronizerIds, id) && on(id).length > 0);
  const [page] = pageOf(synchronizers, query, most);
  // Canton ends this list with an empty page.
  const nextPageToken = pageTokenAfter(page.at(-1) ?? "");
  const describe = ({ dalf }: StoredPackage): object => ({
    ...{ packageId: dalf.id, packageName: dalf.name ?? "", packageVersion: dalf.version ?? "" },
    ...{ validFromInclusive: null, validUntilExclusive: null },
  });
  const vetting = page.map((synchronizerId) => ({
    packages: on(synchronizerId).map(describe),
    participantId,
    synchronizerId,
    topologySerial: packages.mains.length,
  }));
  return { vettedPackages: vetting, nextPageToken };
}

export function packageRoutes(state: LedgerState, packages: Packages, pageSize: number): Routes {
  const synchronizerFor = (named?: string): string => chosenSynchronizer(state.synchronizers, named, cannotChoose);
  const upload = withDar((archive, { query: { vetAllPackages = "true", synchronizerId } }) => {
    if (!/^(true|false)$/i.test(vetAllPackages))
      throw new Malformed("query parameter vetAllPackages", "It is no Boolean");
    packages.upload(archive, /true/i.test(vetAllPackages) ? [synchronizerFor(synchronizerId)] : []);
    return {};
  });
  const preferred = (packageName: string, parties: readonly string[]): object => {
    if (!packageName) throw missingField("package_name");
    if (parties.length === 0) throw missingField("parties");
    const unknown = parties.filter((party) => !state.parties.has(party));
    const [highest] = packages.store.versionsOf(packageName);
    if (!highest) {
      const cause = `The following package names do not match upgradable packages uploaded on this participant: [${packageName}].`;
      throw new Rejection("PACKAGE_NAMES_NOT_FOUND", 11, cause);
    }
    if (unknown.length > 0) throw unknownParties(unknown);
    return { packageId: highest.id, packageName, packageVersion: highest.version };
  };
  const listVetted = withBody(vettingQuery, ({ body }) => vettedPackages(state, packages, body, pageSize));

  return {
    "POST dars": upload,
    "POST packages": upload,
    "POST dars/validate": withDar((archive, { query }) => {
      synchronizerFor(query.synchronizerId);
      packages.validate(archive);
      return "";
    }),
    "GET packages": () => ({ packageIds: [...packages.stored.keys()] }),
    "GET packages/*": ({ steps: [id] }) => {
      const { dalf } = packages.stored.get(id) ?? {};
      if (!dalf) throw new Rejection("PACKAGE_NOT_FOUND", 11, "Could not find package.");
      return new Download(dalf.payload, { "canton-package-hash": id });
    },
    "GET packages/*/status": ({ steps: [id] }) => ({
      packageStatus: `PACKAGE_STATUS_${packages.stored.has(id) ? "REGISTERED" : "UNSPECIFIED"}`,
    }),
    "POST package-vetting/list": listVetted,
    "POST interactive-submission/preferred-packages": withBody(preferenceQuery, ({ body }) => ({
      packageReferences: body.packageVettingRequirements.map(({ packageName, parties }) =>
        preferred(packageName, parties),
      ),
      synchronizerId: synchronizerFor(body.synchronizerId || state.synchronizers[0]),
    })),
    "GET interactive-submission/preferred-package-version": ({ query }) => {
      if (query.vetting_valid_at) throw unsupported("the parameter vetting_valid_at");
      const packageReference = preferred(query["package-name"] ?? "", query.parties?.split(",") ?? []);
      const synchronizerId = synchronizerFor(query["synchronizer-id"] || state.synchronizers[0]);
      return { packagePreference: { packageReference, synchronizerId } };
    },
  };
}
