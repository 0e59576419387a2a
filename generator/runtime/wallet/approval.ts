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
import type { Attempt, Channel, Sender, Submission } from "../client/submission.js";
import { keyOf } from "../client/tries.js";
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
}

/** A request that the wallet has not answered yet. */
interface OpenRequest {
  readonly json: string;
  readonly answer: Promise<Report | undefined>;
}

/** By provider and `keyOf`, so that all ledgers of one wallet know of them. */
const openRequests = /* @__PURE__ */ new WeakMap<WalletProvider, Map<string, OpenRequest>>();

function openOf({ provider }: Wallet): Map<string, OpenRequest> {
  if (!openRequests.has(provider)) openRequests.set(provider, new Map());
  return openRequests.get(provider)!;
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

/** The request outlives an abort, as the user can still approve it. After the time-out it counts as lost. */
function askUser(wallet: Wallet, submission: Submission, { onLateFailure }: Attempt): OpenRequest {
  const { envelope, signal } = submission;
  // The wallet submits as its own user.
  const executing = execute(wallet, submission, { ...envelope, userId: undefined });
  const answer = within(wallet.approvalTimeout, executing)
    .then((report) => (report === timeIsUp ? Promise.reject(noAnswerInTime()) : report))
    .finally(() => openOf(wallet).delete(keyOf(submission)));
  answer.catch((failure: unknown) => signal?.aborted && onLateFailure(failure));
  const request = { json: JSON.stringify(envelope), answer };
  openOf(wallet).set(keyOf(submission), request);
  return request;
}

async function transactionReported(submission: Submission, { answer }: OpenRequest): Promise<Transaction> {
  const { commandId } = submission.envelope;
  const report = (await within(Infinity, answer, submission.signal)) as Report | undefined;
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

/** A command that is submitted again while the user still decides waits for that decision. */
function openChannel(wallet: Wallet, submission: Submission): Channel {
  const { envelope, signal } = submission;
  // It is kept from here on, as it may be answered between the search and the try.
  const earlier = openOf(wallet).get(keyOf(submission));
  return {
    undecided: earlier && (earlier.json === JSON.stringify(envelope) ? "same commands" : "other commands"),
    send(attempt) {
      signal?.throwIfAborted();
      attempt.onSend();
      const request = earlier ?? openOf(wallet).get(keyOf(submission)) ?? askUser(wallet, submission, attempt);
      return transactionReported(submission, request);
    },
  };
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
    return await ledgerEnd({ ...ledger, retries: Math.min(ledger.retries ?? Infinity, 2) }, signal);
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
  open: (submission) => openChannel(wallet, submission),
});
