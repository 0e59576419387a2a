// Parties: those whose keys the node holds, and external ones.
import { isLedgerError, ledgerError, withHint } from "../client/errors.js";
import { type Bytes, fromBase64, type Hash, signaturesOf, type Signed, toBase64 } from "../client/signatures.js";
import { allPages } from "../client/paging.js";
import {
  type Abortable,
  type AdminOptions,
  ask,
  change,
  keyHint,
  type OnSynchronizer,
  step,
  synchronizerHint,
} from "./calls.js";
import { isCanton33, listSynchronizers, participantId, unsupportedOption } from "./node.js";
import { getRights, grantRights } from "./users.js";

export interface PartyDetails {
  /** The whole id. */
  readonly party: string;
  /** This node hosts it. */
  readonly isLocal: boolean;
}

export interface PartyQuery extends Abortable {
  /** Only the parties whose id starts with this. */
  readonly prefix?: string | undefined;
}

export interface PartyOptions extends OnSynchronizer {
  /** A user who gets the right to act as the party. */
  readonly userId?: string | undefined;
}

/** What a key signs to become a party. */
export interface Onboarding {
  readonly party: string;
  /** The bytes to sign. The node computed them from `topologyTransactions`. */
  readonly hash: Hash;
  /** `hash` in base64. */
  readonly multiHash: string;
  /** In base64. They say which keys sign for the party, and which nodes host it. */
  readonly topologyTransactions: readonly string[];
}

export interface ExternalPartyOptions extends PartyOptions {
  /** As DER (SubjectPublicKeyInfo), or the 32 bytes of an Ed25519 key. */
  readonly publicKey: Bytes;
  /** The default is `SIGNING_KEY_SPEC_EC_CURVE25519`, which is that of Ed25519. */
  readonly keySpec?: string | undefined;
  readonly sign: (onboarding: Onboarding) => Signed | Promise<Signed>;
}

interface Details {
  readonly partyDetails?: readonly { readonly party: string; readonly isLocal?: boolean }[];
}

const detailsIn = ({ partyDetails = [] }: Details): PartyDetails[] =>
  partyDetails.map(({ party, isLocal = false }) => ({ party, isLocal }));

export async function listParties(node: AdminOptions, query: PartyQuery = {}): Promise<PartyDetails[]> {
  const { prefix } = query;
  const pages = await allPages((pageToken) =>
    ask<Details>(node, "parties", query, { query: { "filter-party": prefix, pageToken } }),
  );
  // An older node ignores the filter.
  return pages.flatMap(detailsIn).filter(({ party }) => party.startsWith(prefix ?? ""));
}

export async function getParty(
  node: AdminOptions,
  name: string,
  call: Abortable = {},
): Promise<PartyDetails | undefined> {
  const party = name.includes("::") ? name : `${name}::${(await participantId(node, call)).split("::").at(-1)}`;
  return detailsIn(await ask<Details>(node, `parties/${step(party)}`, call))[0];
}

/** Older releases ignore the `userId` of an allocation. The user is looked at first, as only an admin may grant. */
async function letUserActAs(node: AdminOptions, party: string, { userId, signal }: PartyOptions): Promise<void> {
  if (!userId) return;
  try {
    const { actAs } = await getRights(node, userId, { signal });
    if (!actAs.includes(party)) await grantRights(node, userId, { actAs: [party] }, { signal });
  } catch (thrown) {
    if (!isLedgerError(thrown)) throw thrown;
    throw withHint(thrown, `The party ${party} was allocated. Give ${userId} the right to it with \`grantRights\`.`);
  }
}

async function checkSynchronizerIsHeeded(
  node: AdminOptions,
  { synchronizerId, signal }: OnSynchronizer,
): Promise<void> {
  if (!synchronizerId || !(await isCanton33(node, { signal }))) return;
  const all = await listSynchronizers(node, { signal });
  if (all.some((other) => other.synchronizerId !== synchronizerId))
    throw unsupportedOption("`synchronizerId`", "choose for itself");
}

export async function allocateParty(node: AdminOptions, name: string, options: PartyOptions = {}): Promise<string> {
  const { synchronizerId, userId } = options;
  await checkSynchronizerIsHeeded(node, options);
  const body = { partyIdHint: name, identityProviderId: "", synchronizerId, userId };
  const answer = await change<{ partyDetails: PartyDetails }>(node, "parties", options, { body, shownBy: "getParty" });
  const { party } = answer.partyDetails;
  await letUserActAs(node, party, options);
  return party;
}

async function onlySynchronizer(node: AdminOptions, { signal }: Abortable): Promise<string> {
  const all = await listSynchronizers(node, { signal });
  if (all.length === 1) return all[0].synchronizerId;
  const hint = all.length > 0 ? synchronizerHint : "Wait until the node has connected to one.";
  throw ledgerError(`The node is connected to ${all.length} synchronizers`, { kind: "refused", hint });
}

/** What DER puts before the bytes of an Ed25519 key, in base64. */
const ed25519Prefix = "MCowBQYDK2VwAyEA";

/** In base64. */
function derOf(publicKey: Bytes): string {
  const key = toBase64(publicKey);
  if (!/^[A-Za-z\d+/]+={0,2}$/.test(key)) throw new TypeError(keyHint);
  return fromBase64(key).length === 32 ? ed25519Prefix + key : key;
}

export async function allocateExternalParty(
  node: AdminOptions,
  name: string,
  options: ExternalPartyOptions,
): Promise<string> {
  const { keySpec = "SIGNING_KEY_SPEC_EC_CURVE25519", userId } = options;
  const synchronizer = options.synchronizerId ?? (await onlySynchronizer(node, options));
  const keyData = derOf(options.publicKey);
  const publicKey = { format: "CRYPTO_KEY_FORMAT_DER_X509_SUBJECT_PUBLIC_KEY_INFO", keyData, keySpec };

  type Topology = Pick<Onboarding, "multiHash" | "topologyTransactions"> & { partyId: string };
  const topology = await ask<Topology>(node, "parties/external/generate-topology", options, {
    // Canton 3.3 requires the last two, which are the defaults.
    body: {
      synchronizer,
      partyHint: name,
      publicKey,
      confirmationThreshold: 0,
      localParticipantObservationOnly: false,
    },
  });
  const { partyId: party, multiHash, topologyTransactions } = topology;
  const signed = await options.sign({ party, hash: fromBase64(multiHash), multiHash, topologyTransactions });
  const body = {
    synchronizer,
    onboardingTransactions: topologyTransactions.map((transaction) => ({ transaction })),
    multiHashSignatures: signaturesOf(signed, party),
    identityProviderId: "",
    userId,
  };
  await change(node, "parties/external/allocate", options, { body, shownBy: "listParties" });
  await letUserActAs(node, party, options);
  return party;
}
