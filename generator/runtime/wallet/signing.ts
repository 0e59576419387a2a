// Sends commands that a key outside the node signs: the node prepares, the caller signs, the node executes.
import { codeOf, isLedgerError, ledgerError } from "../client/errors.js";
import { type Hint, wholeIdHint } from "../client/hints.js";
import type { Transaction } from "../client/messages.js";
import { request } from "../client/requests.js";
import type { AnyCommand } from "../client/results.js";
import { fromBase64, type Hash, signaturesOf, type Signed } from "../client/signatures.js";
import {
  type Attempt,
  type Envelope,
  type Sender,
  type Submission,
  transactionFormatOf,
} from "../client/submission.js";
import { requestTransaction } from "../client/submit.js";
import { within } from "../client/waiting.js";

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

function hintsFor({ actAs, readAs = [] }: Envelope): Hint[] {
  const parties = [...new Set([...actAs, ...readAs])];
  const rights =
    `Check that the token's user is active and may read as ${parties.join(", ")}. ` +
    "To prepare a command it needs `actAs`, or else both `readAs` and `executeAs`.";
  return [
    { kind: "permission-denied", text: wholeIdHint(parties) ?? rights },
    {
      cause: /Preparing multiple commands/,
      text: "Submit the commands one by one, or through one choice that does them all.",
    },
    {
      cause: /valid signatures/,
      text: "Sign the bytes of `hash` with the party's key, and check `signedBy` and the algorithm.",
    },
    { cause: /missing a user-id/, text: "Pass `userId` to createSigningLedger, as no token names the user." },
  ];
}

/** Neither a wallet nor the route that prepares takes one, and to drop it would lose it in silence. */
export function refuseWorkflow({ workflowId }: Pick<Envelope, "workflowId">): void {
  if (workflowId) throw new TypeError("A command that is signed outside the node cannot have a workflowId");
}

/** Canton prepares one, and refuses it only once it is signed, as an outside key signs for one root action alone. */
function refuseCreateAndExercise({ commands }: Pick<Envelope, "commands">): void {
  if (!commands.some((command) => "CreateAndExerciseCommand" in command)) return;
  const hint = "Submit the create and then the exercise, or do both through one choice.";
  throw ledgerError("An outside key cannot sign a createAndExercise, which has two root actions.", {
    kind: "refused",
    hint,
  });
}

/** The default scheme, V2, cannot hash a contract key. V3 can, but older synchronizers refuse it. */
const needsNewerScheme = (thrown: unknown): boolean =>
  isLedgerError(thrown) &&
  thrown.detail?.code === "FAILED_TO_PREPARE_TRANSACTION" &&
  /hashing scheme/i.test(thrown.detail.cause);

async function prepare({ ledger, envelope, signal }: Submission): Promise<Prepared> {
  // Canton requires these two, though its description of the API does not.
  const { synchronizerId = "", packageIdSelectionPreference = [] } = envelope;
  const body = { ...envelope, synchronizerId, packageIdSelectionPreference, verboseHashing: false };
  const call = { route: "interactive-submission/prepare", body, signal, hints: hintsFor(envelope) };
  try {
    return await request(ledger, call);
  } catch (thrown) {
    if (!needsNewerScheme(thrown)) throw thrown;
    return request(ledger, { ...call, body: { ...body, hashingSchemeVersion: "HASHING_SCHEME_VERSION_V3" } });
  }
}

async function prepareAndSign(submission: Submission, signer: Signer): Promise<object> {
  const { envelope, signal } = submission;
  const { commands, commandId } = envelope;
  const { preparedTransaction, preparedTransactionHash, hashingSchemeVersion } = await prepare(submission);
  const shown = { preparedTransaction, preparedTransactionHash, hashingSchemeVersion, commandId, commands, signal };

  const signatures = [];
  for (const party of new Set(envelope.actAs)) {
    const signing = signer({ ...shown, party, hash: fromBase64(preparedTransactionHash) });
    signatures.push({ party, signatures: signaturesOf((await within(Infinity, signing, signal)) as Signed, party) });
  }
  return { preparedTransaction, hashingSchemeVersion, partySignatures: { signatures } };
}

/** A synchronizer judges a prepared transaction once, whatever its verdict. */
const isSpent = (thrown: unknown): boolean => codeOf(thrown) === "DUPLICATE_CONFIRMATION_REQUEST_UUID";

function openSigned(submission: Submission, signer: Signer): (attempt: Attempt) => Promise<Transaction> {
  const { ledger, envelope, signal } = submission;
  let signed: object | undefined;
  const send = async (attempt: Attempt): Promise<Transaction> => {
    const isRepeat = !!signed;
    signed ??= await prepareAndSign(submission, signer);
    const { submissionId, deduplicationPeriod } = attempt;
    const transactionFormat = transactionFormatOf(submission);
    const body = { ...signed, submissionId, userId: ledger.userId, deduplicationPeriod, transactionFormat };
    const route = "interactive-submission/executeAndWaitForTransaction";
    try {
      return await requestTransaction(ledger, {
        route,
        body,
        signal,
        hints: hintsFor(envelope),
        onSend: attempt.onSend,
      });
    } catch (thrown) {
      if (!isRepeat || !isSpent(thrown)) throw thrown;
      signed = undefined;
      return send({ ...attempt, submissionId: attempt.startOver() });
    }
  };
  return send;
}

export const sendSigned = (signer: Signer): Sender => ({
  check(envelope) {
    refuseWorkflow(envelope);
    refuseCreateAndExercise(envelope);
  },
  open: (submission) => ({ send: openSigned(submission, signer) }),
});
