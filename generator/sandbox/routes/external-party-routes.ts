// The routes for parties whose key stays outside the participant.
import { type Accounts, participantId } from "../accounts/accounts.js";
import { checkHint } from "../accounts/names.js";
import { toBase64 } from "../bytes.js";
import { PublicKey } from "../signing/keys.js";
import { hashOfOnboarding, multiHashOf, onboardingTransaction, readOnboarding } from "../signing/topology.js";
import { allocateFor } from "./party-routes.js";
import { invalidArgument, invalidField } from "../refusals.js";
import { forAdmin, type Routes, withBody } from "./route.js";
import { bytes, flag, optional, orElse, record, refused, some, someInteger, someText, text } from "./shapes.js";

export const signature = record({ format: text, signature: bytes, signedBy: text, signingAlgorithmSpec: text });

const topologyRequest = record({
  synchronizer: someText,
  partyHint: someText,
  publicKey: optional(record({ format: text, keyData: bytes, keySpec: text })),
  confirmationThreshold: someInteger,
  localParticipantObservationOnly: refused,
  otherConfirmingParticipantUids: refused,
  observingParticipantUids: refused,
});

const allocation = record({
  synchronizer: someText,
  onboardingTransactions: some(record({ transaction: orElse(bytes, ""), signatures: some(signature) })),
  multiHashSignatures: some(signature),
  identityProviderId: refused,
  // The party is there when the answer comes, whether or not the caller would wait for that.
  waitForAllocation: optional(flag),
  userId: someText,
});

export function externalPartyRoutes(accounts: Accounts, synchronizers: readonly string[]): Routes {
  const checkSynchronizer = (id: string): void => {
    if (!synchronizers.includes(id)) throw invalidArgument(`Unknown or not connected synchronizer ${id}`);
  };
  const generate = withBody(topologyRequest, ({ body }) => {
    if (!body.publicKey) throw invalidArgument("Field public_key is not set");
    const key = PublicKey.from(body.publicKey);
    checkSynchronizer(body.synchronizer);
    if (body.confirmationThreshold < 0 || body.confirmationThreshold > 1)
      throw invalidArgument("Confirmation threshold exceeds number of confirming participants");
    const party = `${checkHint(body.partyHint)}::${key.fingerprint}`;
    const transaction = onboardingTransaction({ party, key }, participantId);
    return {
      partyId: party,
      publicKeyFingerprint: key.fingerprint,
      topologyTransactions: [toBase64(transaction)],
      multiHash: toBase64(multiHashOf(transaction)),
    };
  });
  const allocate = withBody(allocation, ({ body }) => {
    const { synchronizer, onboardingTransactions, multiHashSignatures, userId } = body;
    checkSynchronizer(synchronizer);
    if (onboardingTransactions.length === 0)
      throw invalidField("onboarding_transactions.transactions", "Transactions field is empty");
    const [{ transaction, signatures }] = onboardingTransactions;
    const transactions = onboardingTransactions.map((signed) => signed.transaction);
    const { party, key } = readOnboarding(transactions, participantId);
    const verdicts = [
      ...signatures.map((given) => key.hasSigned(hashOfOnboarding(transaction), given)),
      ...multiHashSignatures.map((given) => key.hasSigned(multiHashOf(transaction), given)),
    ];
    const [hint] = party.split("::");
    if (party !== `${hint}::${key.fingerprint}` || verdicts.length === 0 || verdicts.includes(false))
      throw invalidArgument(`Transaction signature verification failed for ${party}`);
    return { partyId: allocateFor(accounts, userId, () => accounts.allocate(hint, synchronizer, { key })) };
  });
  return { "POST parties/external/generate-topology": generate, "POST parties/external/allocate": forAdmin(allocate) };
}
