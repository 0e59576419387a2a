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

/** Gives the id of the update. A command that is submitted again while the user still decides waits for that decision. */
async function approval(wallet: Wallet, envelope: Envelope, signal?: AbortSignal): Promise<string> {
  const params = { ...envelope, userId: undefined };
  const key = JSON.stringify(params);
  const asking = wallet.open.get(key) ?? call<Executed | undefined>(wallet.provider, "prepareExecuteAndWait", params);
  const forget = (): boolean => wallet.open.get(key) === asking && wallet.open.delete(key);
  wallet.open.set(key, asking);
  asking.then(forget, forget);
  const answer = await within(wallet.approvalTimeout, asking, signal).finally(() => signal?.aborted || forget());
  const updateId = answer?.tx?.payload?.updateId;
  if (!updateId) throw ledgerError("The wallet's answer names no transaction", { kind: "connection" });
  return updateId;
}

async function completionsOf(
  { reader }: Wallet,
  envelope: Envelope,
  floor: number,
  signal?: AbortSignal,
): Promise<Completion[]> {
  return (await searchCompletions(reader, envelope, floor, signal).catch(() => undefined))?.[0] ?? [];
}

const isSuccess = ({ status }: Completion): boolean => !status?.code;

/** Gives the id of the update if the command committed after all, and else throws the best reason that is known. */
async function recover(
  wallet: Wallet,
  envelope: Envelope,
  floor: number,
  failure: unknown,
  signal?: AbortSignal,
): Promise<string> {
  if (!isLedgerError(failure) || isUserRejection(failure)) throw failure;
  const mayStillCommit = leavesDoubt(failure) || failure.detail?.code === "SUBMISSION_ALREADY_IN_FLIGHT";
  // Even a refusal is looked into once, as it may be that of the wallet's own second try.
  for (let searches = 1; ; searches++) {
    const completions = await completionsOf(wallet, envelope, floor, signal);
    const success = completions.find(isSuccess);
    if (success) return success.updateId!;
    const rejection = completions.map(({ status }) => rejectionOf(status!)).at(-1);
    if (!mayStillCommit) throw failure.detail ? failure : (rejection ?? failure);
    // After a rejection that may pass, the wallet may be trying again.
    if (rejection && !isTransient(rejection)) throw rejection;
    await backOff(wallet.reader, failure, searches, signal);
  }
}

async function transactionOf(
  { reader }: Wallet,
  { actAs, commandId }: Envelope,
  updateId: string,
  signal?: AbortSignal,
): Promise<Transaction> {
  const body = { updateId, updateFormat: { includeTransactions: withExercises(everythingOf(actAs)) } };
  try {
    return (await read<{ update: Update }>(reader, "updates/update-by-id", body, signal)).update.Transaction!.value;
  } catch (thrown) {
    throw unreadableResult(commandId, updateId, thrown);
  }
}

const duplicateAt = (offset: number): LedgerError =>
  refusal({
    code: "DUPLICATE_COMMAND",
    cause: "A command with this id has committed.",
    context: { completion_offset: String(offset) },
  });

/** For a ledger that makes one try. `mayBeUsed` is true where the caller chose the command's id. */
export const sendToWallet =
  (wallet: Wallet, mayBeUsed: boolean): Sender =>
  (_ledger, envelope, signal) =>
  async (_submissionId, onSend) => {
    refuseWorkflow(envelope);
    const floor = await ledgerEnd({ ...wallet.reader, retries: 0 }, signal).catch((thrown: Error) => {
      if (meaningOf(thrown) === "disconnected") throw thrown;
      return 0;
    });
    const earlier = mayBeUsed && (await completionsOf(wallet, envelope, 0, signal)).find(isSuccess);
    // This is what the ledger would say, after the user had been asked for nothing.
    if (earlier) throw duplicateAt(earlier.offset);
    signal?.throwIfAborted();

    const updateId = await approval(wallet, envelope, signal)
      .catch((failure: unknown) => recover(wallet, envelope, floor, failure, signal))
      .catch((failure: unknown) => (onSend(), Promise.reject(failure)));
    const transaction = await transactionOf(wallet, envelope, updateId, signal);
    // A wallet reports by command id, which another call may have used meanwhile.
    if (mayBeUsed && !isMadeBy(envelope.commands, transaction)) throw duplicateAt(transaction.offset);
    return transaction;
  };
