// Sends a command through a wallet. Its user is asked once, so a lost answer is looked for and never asked for again.
import { rejectionOf, searchCompletions } from "../client/completions.js";
import { isLedgerError, type LedgerError, ledgerError, refusal } from "../client/errors.js";
import { everythingOf, withExercises } from "../client/formats.js";
import { ledgerEnd, read } from "../client/http.js";
import type { Completion, Transaction, Update } from "../client/messages.js";
import type { LedgerOptions } from "../client/options.js";
import { leavesDoubt, unreadableResult } from "../client/outcome.js";
import { isMadeBy } from "../client/results.js";
import { backOff, isTransient } from "../client/retry.js";
import type { Envelope, Sender } from "../client/submit.js";
import { call, isUserRejection, meaningOf, type WalletProvider } from "./provider.js";
import { refuseWorkflow } from "./signing.js";
import { within } from "./waiting.js";

interface Executed {
  readonly tx?: { readonly payload?: { readonly updateId?: string } };
}

export interface Wallet {
  readonly provider: WalletProvider;
  /** For reads, which may be repeated. */
  readonly reader: LedgerOptions;
  readonly approvalTimeout: number;
  /** The requests that the wallet has not answered yet, by their JSON. */
  readonly open: Map<string, Promise<Executed | undefined>>;
}

/** One command on its way through a wallet. */
interface Submission {
  readonly wallet: Wallet;
  readonly envelope: Envelope;
  readonly signal: AbortSignal | undefined;
}

/** Gives the id of the update. A command that is submitted again while the user still decides waits for that decision. */
async function askUser({ wallet, envelope, signal }: Submission): Promise<string> {
  // The wallet submits as its own user.
  const params = { ...envelope, userId: undefined };
  const key = JSON.stringify(params);
  const asking = wallet.open.get(key) ?? call<Executed | undefined>(wallet.provider, "prepareExecuteAndWait", params);
  const forget = (): void => {
    if (wallet.open.get(key) === asking) wallet.open.delete(key);
  };
  wallet.open.set(key, asking);
  asking.then(forget, forget);
  try {
    const updateId = (await within(wallet.approvalTimeout, asking, signal))?.tx?.payload?.updateId;
    if (!updateId) throw ledgerError("The wallet's answer names no transaction", { kind: "connection" });
    return updateId;
  } finally {
    // After an abort the request is still open. After the time-out it counts as lost.
    if (!signal?.aborted) forget();
  }
}

/** Undefined where the wallet does not tell. A wallet that cannot read may still be able to submit. */
async function offsetBefore({ wallet, signal }: Submission): Promise<number | undefined> {
  try {
    return await ledgerEnd({ ...wallet.reader, retries: 0 }, signal);
  } catch (thrown) {
    if (meaningOf(thrown) === "disconnected") throw thrown;
    return undefined;
  }
}

/** A search that fails finds nothing. */
async function completionsAfter(offset: number, { wallet, envelope, signal }: Submission): Promise<Completion[]> {
  const [completions] = await searchCompletions(wallet.reader, envelope, offset, signal).catch(() => [[]]);
  return completions;
}

const isSuccess = ({ status }: Completion): boolean => !status?.code;

/**
 * Gives the id of the update if the command committed after all, and else throws the best reason that is known.
 * Completions after `start` are this submission's. Without it, a rejection may be that of an earlier use of the id.
 */
async function recover(submission: Submission, start: number | undefined, failure: unknown): Promise<string> {
  if (!isLedgerError(failure) || isUserRejection(failure)) throw failure;
  const mayStillCommit = leavesDoubt(failure) || failure.detail?.code === "SUBMISSION_ALREADY_IN_FLIGHT";
  // Even a refusal is looked into once, as it may be that of the wallet's own second try.
  for (let searches = 1; ; searches++) {
    const completions = await completionsAfter(start ?? 0, submission);
    const success = completions.find(isSuccess);
    if (success) return success.updateId!;
    const latest = start === undefined ? undefined : completions.at(-1);
    const rejection = latest && rejectionOf(latest.status!);
    if (!mayStillCommit) throw failure.detail ? failure : (rejection ?? failure);
    // After a rejection that may pass, the wallet may be trying again.
    if (rejection && !isTransient(rejection)) throw rejection;
    await backOff(submission.wallet.reader, failure, searches, submission.signal);
  }
}

async function transactionOf(updateId: string, { wallet, envelope, signal }: Submission): Promise<Transaction> {
  const body = { updateId, updateFormat: { includeTransactions: withExercises(everythingOf(envelope.actAs)) } };
  try {
    const { update } = await read<{ update: Update }>(wallet.reader, "updates/update-by-id", body, signal);
    return update.Transaction!.value;
  } catch (thrown) {
    throw unreadableResult(envelope.commandId, updateId, thrown);
  }
}

const duplicateAt = (offset: number): LedgerError =>
  refusal({
    code: "DUPLICATE_COMMAND",
    cause: "A command with this id has committed.",
    context: { completion_offset: String(offset) },
  });

/** An id of the caller's own may be that of another call too. */
async function send(submission: Submission, hasOwnId: boolean, onSend: () => void): Promise<Transaction> {
  const { envelope, signal } = submission;
  refuseWorkflow(envelope);
  const offset = await offsetBefore(submission);
  if (hasOwnId) {
    const earlier = (await completionsAfter(0, submission)).find(isSuccess);
    // This is what the ledger would say, after the user had been asked for nothing.
    if (earlier) throw duplicateAt(earlier.offset);
  }
  signal?.throwIfAborted();

  // Every completion of a new id is this submission's.
  const start = hasOwnId ? offset : (offset ?? 0);
  let updateId: string;
  try {
    updateId = await askUser(submission).catch((failure: unknown) => recover(submission, start, failure));
  } catch (thrown) {
    // Only on a failure: once the update is known, nothing that follows leaves a doubt.
    onSend();
    throw thrown;
  }
  const transaction = await transactionOf(updateId, submission);
  // A wallet reports by command id, which another call may have used meanwhile.
  if (hasOwnId && !isMadeBy(envelope.commands, transaction)) throw duplicateAt(transaction.offset);
  return transaction;
}

/** For a ledger that makes one try. `hasOwnId` says whether the caller chose the command's id. */
export function sendToWallet(wallet: Wallet, hasOwnId: boolean): Sender {
  return (_ledger, envelope, signal) => (_submissionId, onSend) => send({ wallet, envelope, signal }, hasOwnId, onSend);
}
