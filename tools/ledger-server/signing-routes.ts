// The routes for external parties. Signatures are really checked, but what is signed is JSON, not Canton's protobuf.
import { createHash, createPublicKey, type KeyObject, randomUUID, verify } from "node:crypto";
import type { Submission } from "../../dist/runtime/memory/behaviour.js";
import type { Participant } from "../../dist/runtime/memory/participant.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { type TransactionFormat, transactionWriter } from "../../dist/runtime/memory/updates.js";
import { type Accounts, actingAs, missingUser } from "./accounts.js";
import { checkRights, checkTypes, type ServedTemplates } from "./checks.js";
import { asAdmin, type ServerRoute } from "./set-up-routes.js";

interface Signature {
  readonly signature: string;
  readonly signedBy: string;
  readonly signingAlgorithmSpec: string;
}

interface Topology {
  readonly partyHint: string;
  readonly publicKey: { readonly keyData: string };
}

interface Allocation {
  readonly synchronizer: string;
  readonly onboardingTransactions: readonly { readonly transaction: string }[];
  readonly multiHashSignatures: readonly Signature[];
  readonly userId?: string;
}

interface Execution {
  readonly preparedTransaction: string;
  readonly partySignatures: { readonly signatures: readonly { party: string; signatures: readonly Signature[] }[] };
  readonly submissionId: string;
  readonly transactionFormat: TransactionFormat;
}

const pack = (json: object): string => Buffer.from(JSON.stringify(json)).toString("base64");
const unpack = <T>(packed: string): T => JSON.parse(Buffer.from(packed, "base64").toString());
const hashOf = (packed: string): Buffer => createHash("sha256").update(packed).digest();

function keyOf({ publicKey }: Topology): KeyObject {
  try {
    return createPublicKey({ key: Buffer.from(publicKey.keyData, "base64"), format: "der", type: "spki" });
  } catch {
    throw new Rejection("INVALID_ARGUMENT", 8, "Failed to parse public key");
  }
}

const fingerprintOf = (key: KeyObject): string =>
  `1220${createHash("sha256")
    .update(key.export({ type: "spki", format: "der" }))
    .digest("hex")}`;

const isSigned = (packed: string, key: KeyObject | undefined, signatures: readonly Signature[] = []): boolean =>
  signatures.some(({ signature, signedBy, signingAlgorithmSpec }) => {
    const digest = signingAlgorithmSpec.endsWith("ED25519") ? null : "sha256";
    return (
      key && signedBy === fingerprintOf(key) && verify(digest, hashOf(packed), key, Buffer.from(signature, "base64"))
    );
  });

export function signingRoutes(
  accounts: Accounts,
  participant: Participant,
  templates: ServedTemplates,
): Record<string, ServerRoute> {
  return {
    "POST parties/external/generate-topology": (topology: Topology) => {
      const [transaction, publicKeyFingerprint] = [pack(topology), fingerprintOf(keyOf(topology))];
      return {
        partyId: `${topology.partyHint}::${publicKeyFingerprint}`,
        publicKeyFingerprint,
        topologyTransactions: [transaction],
        multiHash: hashOf(transaction).toString("base64"),
      };
    },
    "POST parties/external/allocate": asAdmin(accounts, (allocation: Allocation) => {
      const [{ transaction }] = allocation.onboardingTransactions;
      const topology = unpack<Topology>(transaction);
      const key = keyOf(topology);
      if (!isSigned(transaction, key, allocation.multiHashSignatures))
        throw new Rejection("INVALID_ARGUMENT", 8, "Transaction signature verification failed");
      const partyId = accounts.allocate(topology.partyHint, allocation.synchronizer, fingerprintOf(key));
      accounts.keys.set(partyId, key);
      if (allocation.userId) accounts.grant(allocation.userId, [actingAs(partyId)]);
      return { partyId };
    }),
    "POST interactive-submission/prepare": (body: Submission, caller) => {
      const submission = { ...body, userId: body.userId ?? caller.userId };
      if (!submission.userId) throw missingUser();
      if (caller.userId) checkRights(accounts, caller.userId, { parties: [...body.actAs, ...(body.readAs ?? [])] });
      checkTypes(templates, { commands: submission });
      if (body.commands.length > 1)
        throw new Rejection(
          "FAILED_TO_PREPARE_TRANSACTION",
          8,
          "Preparing multiple commands is currently not supported",
        );
      // It is run only for its refusals.
      participant.interpret(submission);
      const preparedTransaction = pack({ ...submission, uuid: randomUUID() });
      const preparedTransactionHash = hashOf(preparedTransaction).toString("base64");
      return { preparedTransaction, preparedTransactionHash, hashingSchemeVersion: "HASHING_SCHEME_VERSION_V2" };
    },
    "POST interactive-submission/executeAndWaitForTransaction": (execution: Execution, { userId }) => {
      const { preparedTransaction, partySignatures, submissionId, transactionFormat } = execution;
      const submission = unpack<Submission>(preparedTransaction);
      for (const party of submission.actAs) {
        if (userId) accounts.require(userId, ["CanActAs", "CanExecuteAs", "CanExecuteAsAnyParty"], party);
        const given = partySignatures.signatures.find((entry) => entry.party === party);
        if (!isSigned(preparedTransaction, accounts.keys.get(party), given?.signatures))
          throw new Rejection("FAILED_TO_EXECUTE_TRANSACTION", 8, `Received 0 valid signatures for ${party}`);
      }
      const write = transactionWriter(participant, transactionFormat);
      return { transaction: write(participant.submit({ ...submission, submissionId })) };
    },
  };
}
