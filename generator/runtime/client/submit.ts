// From a call of `submit` or `transact` to its receipt.
import { newCommandId } from "./command-ids.js";
import { discloseOnce } from "./disclosure.js";
import { isLedgerError, ledgerError } from "./errors.js";
import { unreadableResult } from "./failures.js";
import type { Transaction } from "./messages.js";
import type { LedgerOptions, SubmitOptions } from "./options.js";
import { settle } from "./outcome.js";
import { type Call, isMissingRoute, ledgerEnd, request } from "./requests.js";
import { type AnyCommand, type Committed, receiptOf } from "./results.js";
import { type Sender, transactionFormatOf } from "./submission.js";

export type { Envelope } from "./submission.js";

const sevenDays = 604_800_000;

/** Makes a request that the ledger answers with a transaction. */
export async function requestTransaction(ledger: LedgerOptions, call: Call): Promise<Transaction> {
  const answer = await request<{ transaction?: Transaction } | null>(ledger, call);
  if (!answer?.transaction) throw ledgerError("The ledger's answer has no transaction.", { kind: "connection" });
  return answer.transaction;
}

export const sendToNode: Sender = {
  open: (submission) => ({
    send({ submissionId, deduplicationPeriod, onSend }) {
      const { ledger, envelope, signal } = submission;
      const commands = { ...envelope, submissionId, deduplicationPeriod };
      const body = { commands, transactionFormat: transactionFormatOf(submission) };
      return requestTransaction(ledger, { route: "commands/submit-and-wait-for-transaction", body, signal, onSend });
    },
  }),
};

/** A gateway may allow commands and not this. For any other failure, nothing has been sent and nothing is in doubt. */
async function offsetBefore(ledger: LedgerOptions, signal?: AbortSignal): Promise<number | undefined> {
  try {
    return await ledgerEnd(ledger, signal);
  } catch (thrown) {
    if (isMissingRoute(thrown) || (isLedgerError(thrown) && thrown.kind === "permission-denied")) return undefined;
    throw thrown;
  }
}

function periodOf(ledger: LedgerOptions, options: SubmitOptions): number {
  const period = options.deduplicationPeriod ?? ledger.deduplicationPeriod ?? sevenDays;
  if (Number.isFinite(period) && period > 0) return period;
  throw new TypeError(`\`deduplicationPeriod\` must be a positive number of milliseconds, but it is ${period}.`);
}

export async function transact(
  ledger: LedgerOptions,
  sender: Sender,
  commands: readonly AnyCommand[],
  options: SubmitOptions,
): Promise<Committed<unknown[]>> {
  const { actAs = ledger.actAs, readAs = ledger.readAs, signal, includeCreatedEventBlob = false } = options;
  if (!actAs?.length)
    throw new TypeError("No party submits this command. Pass `actAs` to createLedger, or in the options of this call.");
  const { workflowId, synchronizerId, disclosedContracts, packageIdSelectionPreference } = options;
  const withoutId = {
    // The caller may reuse its list while this call waits.
    commands: [...commands],
    actAs,
    readAs,
    userId: ledger.userId,
    workflowId,
    synchronizerId,
    disclosedContracts: disclosedContracts && discloseOnce(disclosedContracts),
    packageIdSelectionPreference,
  };
  const period = periodOf(ledger, options);
  sender.check?.(withoutId);

  // An id of the caller's may have been used at any time, so the ledger end of now would not bound it.
  const isNew = options.commandId === undefined;
  const startedAfter = await (sender.offsetBefore ?? (isNew ? offsetBefore : undefined))?.(ledger, signal);
  const envelope = { ...withoutId, commandId: options.commandId ?? newCommandId(startedAfter) };
  const isPeriodBinding = (options.deduplicationPeriod ?? ledger.deduplicationPeriod) !== undefined;
  const submission = {
    ledger,
    envelope,
    signal,
    includeCreatedEventBlob,
    period,
    isPeriodBinding,
    isNew,
    startedAfter,
  };
  const transaction = await settle(submission, sender);
  try {
    return receiptOf(ledger, envelope, transaction);
  } catch (thrown) {
    throw unreadableResult(envelope.commandId, transaction.updateId, thrown);
  }
}
