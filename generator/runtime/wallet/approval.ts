// Sends a command through a wallet, whose user is asked to approve it.
import { CompletionSearch, isSuccess, rejectionOf } from "../client/completions.js";
import { patienceOf } from "../client/connection.js";
import { ledgerError } from "../client/errors.js";
import { leavesDoubt, unreadableResult } from "../client/failures.js";
import type { Transaction } from "../client/messages.js";
import type { LedgerOptions } from "../client/options.js";
import { ledgerEnd } from "../client/requests.js";
import { isTransient } from "../client/retry.js";
import { transactionOf } from "../client/search.js";
import type { Attempt, Sender, Submission } from "../client/submission.js";
import { sleep, timeIsUp, within } from "../client/waiting.js";
import { call, callWithin, connectHint, meaningOf, noAnswerInTime, type WalletProvider } from "./provider.js";
import { refuseWorkflow } from "./signing.js";

/** What a wallet says of a command, in its answer or in a `txChanged` event. */
interface Report {
  readonly status?: string;
  readonly commandId?: string;
  readonly payload?: { readonly updateId?: string | undefined };
}

interface Emitter {
  on?(event: "txChanged", listener: (report: Report) => void): unknown;
  removeListener?(event: "txChanged", listener: (report: Report) => void): unknown;
}

export interface Wallet {
  readonly provider: WalletProvider;
  readonly approvalTimeout: number;
  readonly pollInterval: number;
  /** The requests that the wallet has not answered yet, by their JSON. */
  readonly open: Map<string, Promise<Report | undefined>>;
}

/** Watches the completions, for a wallet that may send no events. A look that fails is left to the next one. */
async function watchCompletions({ pollInterval }: Wallet, submission: Submission, after: number): Promise<Report> {
  while (true) {
    await sleep(pollInterval, submission.signal);
    const completions = new CompletionSearch(submission, Infinity, false);
    await completions.after(after).catch(() => {});
    const success = completions.found.find(isSuccess);
    if (success) return { commandId: success.commandId, payload: success };
    const rejection = completions.found.map(rejectionOf).find((rejection) => !isTransient(rejection));
    if (rejection) throw rejection;
  }
}

/** `prepareExecute` answers before the command has run, and the outcome comes as an event. */
async function executeAndListen(wallet: Wallet, submission: Submission, params: object): Promise<Report | undefined> {
  const emitter = wallet.provider as Emitter;
  const listening = new AbortController();
  const reported = new Promise<Report>((resolve, reject) => {
    const listener = (report: Report): void => {
      if (report?.commandId !== submission.envelope.commandId) return;
      if (report.status === "executed") resolve(report);
      if (report.status === "failed")
        reject(ledgerError("The wallet says that the command failed", { kind: "refused" }));
    };
    emitter.on?.("txChanged", listener);
    listening.signal.addEventListener("abort", () => emitter.removeListener?.("txChanged", listener));
  });
  const { startedAfter } = submission;
  const watched = call(wallet.provider, "prepareExecute", params).then(() =>
    startedAfter === undefined
      ? reported
      : watchCompletions(wallet, { ...submission, signal: listening.signal }, startedAfter),
  );
  try {
    const report = await within(wallet.approvalTimeout, Promise.race([reported, watched]));
    if (report === timeIsUp) throw noAnswerInTime();
    return report;
  } finally {
    listening.abort();
  }
}

async function execute(wallet: Wallet, submission: Submission, params: object): Promise<Report | undefined> {
  try {
    return (await call<{ tx?: Report } | undefined>(wallet.provider, "prepareExecuteAndWait", params))?.tx;
  } catch (thrown) {
    // CIP-0103 itself has only the other method.
    if (meaningOf(thrown) !== "unsupported") throw thrown;
    return executeAndListen(wallet, submission, params);
  }
}

/** A command that is submitted again while the user still decides waits for that decision. */
async function askUser(wallet: Wallet, submission: Submission): Promise<Report | undefined> {
  const { envelope, signal } = submission;
  // The wallet submits as its own user.
  const params = { ...envelope, userId: undefined };
  const key = JSON.stringify(params);
  const asking = wallet.open.get(key) ?? execute(wallet, submission, params);
  const forget = (): void => {
    if (wallet.open.get(key) === asking) wallet.open.delete(key);
  };
  wallet.open.set(key, asking);
  asking.then(forget, forget);
  const report = await within(wallet.approvalTimeout, asking, signal);
  // After an abort the request is still open. After the time-out it counts as lost.
  forget();
  if (report === timeIsUp) throw noAnswerInTime();
  return report;
}

async function send(wallet: Wallet, submission: Submission, { onSend }: Attempt): Promise<Transaction> {
  const { commandId } = submission.envelope;
  submission.signal?.throwIfAborted();
  onSend();
  const report = await askUser(wallet, submission);
  // Wallets have been seen to answer with the transaction of another command. That is as good as no answer.
  const isOurs = (named: { readonly commandId?: string }): boolean => (named.commandId || commandId) === commandId;
  const updateId = report && isOurs(report) && report.payload?.updateId;
  const transaction =
    updateId &&
    (await transactionOf(submission, { updateId }).catch((thrown: unknown) => {
      throw unreadableResult(commandId, updateId, thrown);
    }));
  if (transaction && isOurs(transaction)) return transaction;
  throw ledgerError("The wallet's answer does not name this command's transaction", { kind: "connection" });
}

async function isDisconnected({ provider }: Wallet, ledger: LedgerOptions, signal?: AbortSignal): Promise<boolean> {
  type Status = { connection?: { isConnected?: boolean } } | undefined;
  return callWithin<Status>(provider, "status", patienceOf(ledger), signal).then(
    (status) => status?.connection?.isConnected === false,
    (thrown: unknown) => meaningOf(thrown) === "disconnected",
  );
}

/** A wallet that cannot read may still be able to submit, so only one that is disconnected ends the call here. */
async function offsetBefore(wallet: Wallet, ledger: LedgerOptions, signal?: AbortSignal): Promise<number | undefined> {
  try {
    return await ledgerEnd({ ...ledger, retries: 0 }, signal);
  } catch (thrown) {
    signal?.throwIfAborted();
    if (meaningOf(thrown) === "disconnected") throw thrown;
    // WalletConnect's adapter has no code for a session that has ended.
    if (leavesDoubt(thrown) && (await isDisconnected(wallet, ledger, signal)))
      throw ledgerError("The wallet is not connected", { kind: "connection", hint: connectHint }, thrown);
    return undefined;
  }
}

export const sendToWallet = (wallet: Wallet): Sender => ({
  isWallet: true,
  check: refuseWorkflow,
  offsetBefore: (ledger, signal) => offsetBefore(wallet, ledger, signal),
  open: (submission) => (attempt) => send(wallet, submission, attempt),
});
