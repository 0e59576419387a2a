// The routes for the participant's own parties.
import { checkParty } from "../../runtime/memory/identifiers.js";
import { type Accounts, participantId } from "../accounts/accounts.js";
import { chosenSynchronizer } from "../accounts/names.js";
import { uuid } from "../bytes.js";
import { checkMask, firstMetadata, metadata, type Updatable, updatedMetadata, updateMask } from "./metadata.js";
import { pageOf, pageRequestIn } from "./paging.js";
import { invalidArgument, missingField, Rejection, unsupported } from "../refusals.js";
import { forAdmin, type Routes, withBody } from "./route.js";
import { optional, record, refused, someFlag, someText } from "./shapes.js";

export const largestPage = 10_000;

const allocation = record({
  partyIdHint: someText,
  localMetadata: metadata,
  identityProviderId: refused,
  synchronizerId: someText,
  userId: someText,
});

const change = record({
  partyDetails: optional(
    record({ party: someText, isLocal: someFlag, localMetadata: metadata, identityProviderId: refused }),
  ),
  updateMask: optional(updateMask),
});

const parties: Updatable = {
  metadataField: "local_metadata",
  otherFields: ["party", "is_local", "identity_provider_id"],
  invalidCode: "INVALID_PARTY_DETAILS_UPDATE_REQUEST",
  concurrentCode: "CONCURRENT_PARTY_DETAILS_UPDATE_DETECTED",
};

/** Allocates a party, and lets the user act as it, if one is named. */
export function allocateFor(accounts: Accounts, userId: string, allocate: () => string): string {
  if (userId) accounts.user(userId, "checking user's existence");
  const party = allocate();
  if (userId) accounts.grant(userId, [{ kind: "CanActAs", party }]);
  return party;
}

export function partyRoutes(accounts: Accounts, synchronizers: readonly string[], pageSize: number): Routes {
  const detailsOf = (party: string): object => ({
    party,
    isLocal: true,
    localMetadata: accounts.parties.get(party)!.metadata,
    identityProviderId: "",
  });
  const allocate = withBody(allocation, ({ body }) => {
    const code = "PARTY_ALLOCATION_CANNOT_DETERMINE_SYNCHRONIZER";
    const record = { metadata: firstMetadata(body.localMetadata, "local_metadata") };
    const hint = body.partyIdHint || `party-${uuid()}`;
    const party = allocateFor(accounts, body.userId, () =>
      accounts.allocate(hint, chosenSynchronizer(synchronizers, body.synchronizerId, code), record),
    );
    return { partyDetails: detailsOf(party) };
  });
  const update = withBody(change, ({ body: { partyDetails: given, updateMask: mask }, steps: [party] }) => {
    if (given?.party !== party) throw invalidArgument(`${party} does not match party in body ${given?.party}`);
    if (!mask) throw missingField("update_mask");
    checkMask(mask.paths, parties);
    const old = accounts.parties.get(party);
    if (!old)
      throw new Rejection("PARTY_NOT_FOUND", 11, `Party: '${party}' was not found when updating a party record`);
    if (mask.paths.includes("is_local") && !given.isLocal)
      throw new Rejection(parties.invalidCode, 8, "Update request attempted to modify the 'is_local' attribute");
    const changed = updatedMetadata(old.metadata, given.localMetadata, mask.paths, parties);
    accounts.saveParty(party, { ...old, metadata: changed });
    return { partyDetails: detailsOf(party) };
  });
  return {
    "GET state/connected-synchronizers": ({ query: { party, participantId: asked }, caller }) => {
      if (party) caller.require("look up", [party]);
      if (asked && asked !== participantId) throw unsupported("the participantId of another participant");
      const hosting = party ? (accounts.parties.get(party)?.synchronizers ?? []) : synchronizers;
      const permission = !party ? "UNSPECIFIED" : accounts.parties.get(party)?.key ? "CONFIRMATION" : "SUBMISSION";
      return {
        connectedSynchronizers: hosting.map((synchronizerId) => ({
          synchronizerAlias: synchronizerId.split("::")[0],
          synchronizerId,
          permission: `PARTICIPANT_PERMISSION_${permission}`,
        })),
      };
    },
    "GET parties/participant-id": () => ({ participantId }),
    "GET parties": forAdmin((call) => {
      const all = [...accounts.parties.keys()].filter((party) => party.startsWith(call.query["filter-party"] ?? ""));
      const request = pageRequestIn(call);
      if (request.pageSize! > largestPage)
        throw invalidArgument(`Page size must not exceed the server's maximum of ${largestPage}`);
      const [page, nextPageToken] = pageOf(all, request, pageSize);
      return { partyDetails: page.map(detailsOf), nextPageToken };
    }),
    "GET parties/*": ({ steps, query, caller }) => {
      const asked = [...new Set([...steps, ...(query.parties?.split(",") ?? [])])];
      asked.forEach(checkParty);
      caller.require("look up", asked);
      return { partyDetails: asked.filter((party) => accounts.parties.has(party)).map(detailsOf) };
    },
    "POST parties": forAdmin(allocate),
    "PATCH parties/*": forAdmin(update),
  };
}
