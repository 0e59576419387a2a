// The topology transaction that gives an external party its key and its participant, byte for byte as Canton writes it.
import { bytesToHex } from "@noble/hashes/utils";
import { unsupported } from "../refusals.js";
import { multihashOf, purposes, repeated, sized } from "./hashing.js";
import { PublicKey } from "./keys.js";
import { message, partsOf } from "./protobuf.js";

export interface Onboarding {
  readonly party: string;
  readonly key: PublicKey;
}

const [derFormat, confirmation, replace, protoVersion] = [4, 2, 1, 30];

/** Namespace, proof of ownership and protocol, as a packed list. */
const keyUsage = Uint8Array.of(1, 5, 4);

export function onboardingTransaction({ party, key }: Onboarding, participantId: string): Uint8Array {
  const signingKey = message({ 2: derFormat, 3: key.der, 5: keyUsage, 6: key.kind.number });
  const host = message({ 1: participantId, 2: confirmation });
  const partyToParticipant = message({ 1: party, 2: 1, 3: host, 6: message({ 1: signingKey, 2: 1 }) });
  return message({ 1: message({ 1: replace, 2: 1, 3: message({ 9: partyToParticipant }) }), 2: protoVersion });
}

function partyAndKeyIn(transaction: Uint8Array): Onboarding | undefined {
  const follow = (...numbers: number[]): Uint8Array =>
    numbers.reduce((bytes, number) => partsOf(bytes, number)[0], transaction);
  try {
    return { party: new TextDecoder().decode(follow(1, 3, 9, 1)), key: PublicKey.fromDer(follow(1, 3, 9, 6, 1, 3)) };
  } catch {
    return undefined;
  }
}

/** Any other topology, such as several keys or several participants, is refused. */
export function readOnboarding(transactions: readonly Uint8Array[], participantId: string): Onboarding {
  const read = transactions.length === 1 ? partyAndKeyIn(transactions[0]) : undefined;
  if (read && bytesToHex(onboardingTransaction(read, participantId)) === bytesToHex(transactions[0])) return read;
  throw unsupported("onboardingTransactions other than those that its own generate-topology gives");
}

/** What a signature of this transaction alone signs. */
export const hashOfOnboarding = (transaction: Uint8Array): Uint8Array =>
  multihashOf(purposes.topologyTransaction, transaction);

/** What one signature for all the transactions of a request signs. */
export const multiHashOf = (transaction: Uint8Array): Uint8Array =>
  multihashOf(purposes.topology, repeated([hashOfOnboarding(transaction)], sized));
