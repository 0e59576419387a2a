// Sends commands that a key outside the node signs: the node prepares, the caller signs, the node executes.
import { isLedgerError } from "../client/errors.js";
import { everythingOf, withExercises } from "../client/formats.js";
import { request } from "../client/http.js";
import type { Transaction } from "../client/messages.js";
import type { LedgerOptions } from "../client/options.js";
import { explaining, type Hints } from "../client/own-hints.js";
import type { AnyCommand } from "../client/results.js";
import { fromBase64, type Hash, signaturesOf, type Signed } from "../client/signatures.js";
import type { Envelope, Sender } from "../client/submit.js";
import { within } from "./waiting.js";

/** A transaction that the node has prepared. Only `party`, `commandId` and `commands` do not come from the node. */
export interface SigningRequest {
  /** Whose signature is wanted. */
  readonly party: string;
  /** The bytes to sign. To sign them unchecked is to trust the node. */
  readonly hash: Hash;
  /** `hash` in base64. */
  readonly preparedTransactionHash: string;
  /** All that the transaction does, as a `PreparedTransaction` of Canton's protobuf API, in base64. */
  readonly preparedTransaction: string;
  /** How the hash is computed from it, such as `HASHING_SCHEME_VERSION_V2`. */
  readonly hashingSchemeVersion: string;
  readonly commandId: string;
  /** What the app asked for, to compare the transaction with. */
  readonly commands: readonly AnyCommand[];
  readonly signal: AbortSignal | undefined;
}

/** It is called once for each party in `actAs`. If it throws, nothing is sent. */
export type Signer = (request: SigningRequest) => Signed | Promise<Signed>;

type Prepared = Pick<SigningRequest, "preparedTransaction" | "preparedTransactionHash" | "hashingSchemeVersion">;

const hints: Hints = [
  [/Preparing multiple commands/, "Submit the commands one by one, or through one choice that does them all."],
  [/valid signatures/, "Sign the bytes of `hash` with the party's key, and check `signedBy` and the algorithm."],
  [/missing a user-id/, "Pass `userId` to createSigningLedger, as no token names the user."],
];

/** Neither a wallet nor the route that prepares takes one, and to drop it would lose it in silence. */
export function refuseWorkflow({ workflowId }: Pick<Envelope, "workflowId">): void {
  if (workflowId) throw new TypeError("A command that is signed outside the node cannot have a workflowId");
}

async function prepareAndSign(
  ledger: LedgerOptions,
  envelope: Envelope,
  signer: Signer,
  signal?: AbortSignal,
): Promise<object> {
  // Canton requires these two, though its description of the API does not.
  const { commands, commandId, synchronizerId = "", packageIdSelectionPreference = [] } = envelope;
  const body = { ...envelope, synchronizerId, packageIdSelectionPreference, verboseHashing: false };
  const answer = await request<Prepared>(ledger, "interactive-submission/prepare", body, signal);
  const { preparedTransaction, preparedTransactionHash, hashingSchemeVersion } = answer;
  const shown = { preparedTransaction, preparedTransactionHash, hashingSchemeVersion, commandId, commands, signal };

  const signatures = [];
  for (const party of new Set(envelope.actAs)) {
    const signing = signer({ ...shown, party, hash: fromBase64(preparedTransactionHash) });
    signatures.push({ party, signatures: signaturesOf(await within(Infinity, signing, signal), party) });
  }
  return { preparedTransaction, hashingSchemeVersion, partySignatures: { signatures } };
}

/** A synchronizer judges a prepared transaction once, whatever its verdict. */
const isSpent = (thrown: unknown): boolean =>
  isLedgerError(thrown) && thrown.detail?.code === "DUPLICATE_CONFIRMATION_REQUEST_UUID";

export const sendSigned =
  (signer: Signer): Sender =>
  (ledger, envelope, signal) => {
    refuseWorkflow(envelope);
    let signed: object | undefined;
    const attempt = async (submissionId: string, onSend: () => void): Promise<Transaction> => {
      const isRepeat = !!signed;
      signed ??= await prepareAndSign(ledger, envelope, signer, signal);
      const body = {
        ...signed,
        submissionId,
        userId: ledger.userId,
        deduplicationPeriod: { Empty: {} },
        transactionFormat: withExercises(everythingOf(envelope.actAs)),
      };
      const route = "interactive-submission/executeAndWaitForTransaction";
      let isSent = false;
      try {
        const answer = await request<{ transaction?: Transaction }>(ledger, route, body, signal, () => (isSent = true));
        if (!answer.transaction) throw new TypeError("The answer has no transaction");
        return answer.transaction;
      } catch (thrown) {
        if (isRepeat && isSpent(thrown)) {
          signed = undefined;
          return attempt(submissionId, onSend);
        }
        // Only now, so that a signer who declines the new transaction leaves no doubt.
        if (isSent) onSend();
        throw thrown;
      }
    };
    return (submissionId, onSend) => attempt(submissionId, onSend).catch(explaining(hints));
  };
