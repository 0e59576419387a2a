// Commands that are prepared, signed outside the participant, and then executed.
import { bytesToHex } from "@noble/hashes/utils";
import type { Submission } from "../../runtime/memory/behaviour.js";
import { timeText } from "../../runtime/memory/clock.js";
import type { Draft } from "../../runtime/memory/draft.js";
import type { Participant } from "../../runtime/memory/participant.js";
import type { StoredTransaction } from "../../runtime/memory/records.js";
import { ledgerTimeOf } from "../../runtime/memory/submission-checks.js";
import type { Accounts } from "../accounts/accounts.js";
import { invalidArgument, Rejection } from "../refusals.js";
import { uuid } from "../bytes.js";
import { describeDraft } from "./describe-draft.js";
import { hashOf } from "./hashing.js";
import type { Signature } from "./keys.js";
import { hasKeys, type PreparedTransaction } from "./transaction.js";
import { hashOfTransaction, type Scheme } from "./transaction-hash.js";
import { transactionMessage } from "./transaction-message.js";

export interface Prepared {
  readonly submission: Submission;
  readonly transaction: PreparedTransaction;
}

export interface Execution extends Omit<Submission, "commands" | "commandId" | "actAs"> {
  readonly scheme: Scheme;
  readonly signatures: readonly { readonly party: string; readonly signatures: readonly Signature[] }[];
}

const mostPrepared = 10_000;

/** How long a synchronizer takes a prepared transaction, by default: a day, in microseconds. */
const preparationTolerance = 86_400_000_000n;

/** What follows the id of a synchronizer to name its physical instance: the protocol version and a serial. */
const physicalSuffix = "::35-0";

export const notPrepared = (reason: string): Rejection =>
  new Rejection("FAILED_TO_PREPARE_TRANSACTION", 8, `The participant failed to prepare the transaction: ${reason}`);

const notExecuted = (reason: string): Rejection =>
  new Rejection("FAILED_TO_EXECUTE_TRANSACTION", 8, `The participant failed to execute the transaction: ${reason}`);

const digestOf = (bytes: Uint8Array): string => bytesToHex(hashOf(bytes));

/**
 * Canton reads a transaction back from its message. The sandbox remembers what it prepared, runs those commands again,
 * and commits them only if they give the very transaction that was signed.
 */
export class SignedCommands {
  /** By the digest of their message, the oldest first. */
  private readonly prepared = new Map<string, Prepared>();
  /** A synchronizer judges each transaction once, whatever its verdict. */
  private readonly judged = new Map<string, true>();

  constructor(
    private readonly participant: Participant,
    private readonly accounts: Accounts,
  ) {}

  prepare(submission: Submission, scheme: Scheme, maxRecordTime?: bigint): { message: Uint8Array; hash: Uint8Array } {
    if (submission.commands.length > 1) throw notPrepared("Preparing multiple commands is currently not supported");
    const { state } = this.participant;
    const [draft, id] = [this.participant.interpret(submission), uuid()];
    const tree = describeDraft(draft, id);
    if (scheme === 2 && tree.roots.some(hasKeys))
      throw notPrepared(
        "Cannot hash node with LF serialization version V2 using hashing scheme V2. Does the transaction use contract keys? Please use hashing scheme V3 or higher.",
      );
    const [input] = tree.inputContracts.map(({ create }) => state.contracts.get(create.contractId)!);
    const synchronizerId = submission.synchronizerId || input?.steps.at(-1)!.synchronizerId || state.synchronizers[0];
    const transaction: PreparedTransaction = {
      ...tree,
      actAs: [...draft.actAs].sort(),
      commandId: submission.commandId,
      uuid: id,
      synchronizerId: synchronizerId + physicalSuffix,
      preparationTime: draft.effectiveAt,
      minLedgerTime: draft.timeBounds.earliest,
      maxLedgerTime: draft.timeBounds.latest,
      maxRecordTime,
    };
    const message = transactionMessage(transaction);
    this.prepared.set(digestOf(message), { submission: { ...submission, synchronizerId }, transaction });
    if (this.prepared.size > mostPrepared) this.prepared.delete(this.prepared.keys().next().value!);
    return { message, hash: hashOfTransaction(transaction, scheme) };
  }

  find(message: Uint8Array): Prepared {
    const prepared = this.prepared.get(digestOf(message));
    if (prepared) return prepared;
    throw invalidArgument("Cannot parse prepared_transaction: the sandbox executes only what it has prepared itself");
  }

  /** A refusal that has a completion is returned, and any other is thrown. */
  execute(prepared: Prepared, { scheme, signatures, ...details }: Execution): StoredTransaction | Rejection {
    const { transaction } = prepared;
    if (transaction.roots.length > 1) throw notExecuted("Transaction with multiple root nodes are not supported");
    const hash = hashOfTransaction(transaction, scheme);
    for (const party of transaction.actAs) {
      const given = signatures.filter((entry) => entry.party === party).flatMap((entry) => entry.signatures);
      this.verify(party, hash, given);
    }
    const submission = { ...prepared.submission, ...details };
    return this.participant.sequence(submission, () => this.runAgain(submission, transaction), bytesToHex(hash));
  }

  private verify(party: string, hash: Uint8Array, signatures: readonly Signature[]): void {
    if (signatures.length === 0)
      throw notExecuted(`The following actAs parties did not provide an external signature: ${party}`);
    const { key } = this.accounts.parties.get(party) ?? {};
    if (!key) throw notExecuted(`Could not find party signing keys for ${party}.`);
    if (signatures.length > 1)
      throw notExecuted(`${signatures.length} external signatures were provided, but ${party} has one signing key`);
    if (!key.hasSigned(hash, signatures[0]))
      throw notExecuted(
        `Received 0 valid signatures from distinct keys (1 invalid), but expected at least 1 valid for ${party}. Transaction hash to be signed: ${bytesToHex(hash)}.`,
      );
  }

  private judgeOnce({ uuid, preparationTime, maxRecordTime, inputContracts }: PreparedTransaction): void {
    const { state } = this.participant;
    const now = state.clock.now();
    if (this.judged.has(uuid)) {
      const cause = `The request UUID (${uuid}) is a duplicate of a previous request with an identical UUID.`;
      throw new Rejection("DUPLICATE_CONFIRMATION_REQUEST_UUID", 9, cause);
    }
    state.journal.set(this.judged, uuid, true);
    if (now > preparationTime + preparationTolerance || now < preparationTime - preparationTolerance) {
      const cause = `Rejected transaction as it was prepared at ${timeText(preparationTime)}, over a day from now`;
      throw new Rejection("LOCAL_VERDICT_PREPARATION_TIME_OUT_OF_BOUND", 2, cause);
    }
    if (maxRecordTime !== undefined && now > maxRecordTime) {
      const cause = `Rejected transaction as record time exceeds the maximum record time ${timeText(maxRecordTime)}`;
      throw new Rejection("LOCAL_VERDICT_MAX_RECORD_TIME_EXCEEDED", 2, cause);
    }
    const inactive = inputContracts
      .map(({ create }) => create.contractId)
      .filter((contractId) => state.contracts.get(contractId)?.archived ?? !state.contracts.has(contractId));
    if (inactive.length === 0) return;
    const resources = inactive.map((contractId) => ["ErrorResource(CONTRACT_ID)", contractId] as const);
    const cause = "Rejected transaction is referring to inactive contracts ";
    throw new Rejection("LOCAL_VERDICT_INACTIVE_CONTRACTS", 11, cause, { resources });
  }

  private runAgain(submission: Submission, signed: PreparedTransaction): Draft {
    this.judgeOnce(signed);
    const wished = ledgerTimeOf(submission, this.participant.state.clock.now());
    const { minLedgerTime = wished, maxLedgerTime = wished > minLedgerTime ? wished : minLedgerTime } = signed;
    const time = wished > maxLedgerTime ? maxLedgerTime : wished < minLedgerTime ? minLedgerTime : wished;
    const draft = this.participant.interpret(submission, time);
    const [before, after] = [signed, { ...signed, ...describeDraft(draft, signed.uuid) }].map((transaction) =>
      digestOf(transactionMessage(transaction)),
    );
    if (before === after) return draft;
    throw notExecuted(
      "Since it was prepared, a new package or a contract with one of its keys has changed what it does",
    );
  }
}
