// Sends a command until its outcome is known. The ledger commits one command of an id at most once, so a repeat is safe.
import { randomId, unsettled, wasUnsettled } from "./command-ids.js";
import { type CommandKey, rejectionOf, searchCompletions, transactionAt, transactionBehind } from "./completions.js";
import { isLedgerError, type LedgerError, ledgerError } from "./errors.js";
import type { Transaction } from "./messages.js";
import type { LedgerOptions } from "./options.js";
import { backOff, isTransient } from "./retry.js";

/** One try. It calls `onSend` at the point after which the command may commit. */
export type Send = (submissionId: string, onSend: () => void) => Promise<Transaction>;

/** An offset at which each client has committed. No later command can complete before it. */
const lastOffsets = /* @__PURE__ */ new WeakMap<LedgerOptions, number>();

/** Whether the command might have committed, or still might, despite this failure. */
export function leavesDoubt(failure: unknown): boolean {
  if (!isLedgerError(failure) || failure.kind === "connection") return true;
  const { detail, status = 0, message } = failure;
  // Canton calls a value of the wrong JSON kind an internal error, but finds it before it submits anything.
  if (/Expected ujson/.test(message)) return false;
  return !detail?.definiteAnswer && (status >= 499 || status === 408 || [1, 3].includes(detail?.errorCategory ?? 0));
}

/**
 * The command itself was judged, so an earlier try met the same fate or is the cause.
 * Other refusals, such as those of a node that has not yet reconnected, say nothing of that try.
 */
const isVerdict = ({ kind, detail }: Partial<LedgerError>): boolean =>
  detail?.errorCategory === 8 ||
  kind === "assertion-failed" ||
  (kind === "contract-not-found" && detail?.errorCategory === 11);

export const unreadableResult = (commandId: string, updateId: string, cause: unknown): LedgerError =>
  ledgerError(
    `Command ${commandId} committed, but its result cannot be read`,
    { kind: "unreadable-result", commandId, updateId },
    cause,
  );

/**
 * Gives the command's transaction, or throws why there is none.
 * Where the caller chose the id, an earlier call may have used it, and `checkEarlier` vets what is found under it.
 */
export async function settle(
  ledger: LedgerOptions,
  command: CommandKey,
  send: Send,
  signal?: AbortSignal,
  checkEarlier?: (transaction: Transaction) => void,
): Promise<Transaction> {
  const { commandId } = command;
  const isResumed = checkEarlier && wasUnsettled(commandId);
  const floor = (isResumed ? unsettled.get(commandId) : lastOffsets.get(ledger)) ?? 0;
  /** The submissions whose fate is unknown. */
  const inDoubt = new Set<string | undefined>(isResumed ? [""] : []);
  let failure!: Partial<LedgerError>;
  /** Sending again would only repeat `failure`. */
  let isFinal = false;
  /** A try is known to have got past interpretation, so a completion will come. */
  let isInFlight = false;
  let searchesLeft = 2;

  const fail = (thrown: unknown): undefined => {
    failure = thrown as LedgerError;
    isFinal = !isTransient(thrown);
  };

  const tryOnce = (): Promise<Transaction | undefined> => {
    const submissionId = randomId();
    let isSent = false;
    return send(submissionId, () => (isSent = true)).catch((thrown: Partial<LedgerError>) => {
      const hasRival = thrown.detail?.code === "SUBMISSION_ALREADY_IN_FLIGHT";
      // The ledger writes the rival's id as `Some(id)`.
      if (hasRival) inDoubt.add(thrown.detail?.context?.existingSubmissionId?.slice(5, -1));
      else if (isSent && leavesDoubt(thrown)) inDoubt.add(submissionId);
      isInFlight ||= hasRival || (thrown.status ?? 0) > 502;
      return fail(thrown);
    });
  };

  const investigate = async (): Promise<Transaction | undefined> => {
    const ignore = (): undefined => undefined;
    const behind = await transactionBehind(ledger, command, failure, signal).catch(ignore);
    if (behind) return behind;
    const [completions = [], searchedAfter = Infinity] =
      (await searchCompletions(ledger, command, checkEarlier ? 0 : floor, signal).catch(ignore)) ?? [];
    for (const { status, offset, updateId, submissionId } of completions) {
      if (!status?.code)
        return transactionAt(ledger, command.actAs, offset, signal).catch((thrown: unknown) => {
          throw unreadableResult(commandId, updateId!, thrown);
        });
      if (inDoubt.delete(submissionId)) fail(rejectionOf(status));
    }
    if (failure.kind === "duplicate-command") throw failure;
    // A try in flight may outlive the reason for a refusal, but cannot use a contract that is gone.
    const isSettled = isVerdict(failure) && (!isInFlight || failure.kind === "contract-not-found");
    if (isSettled && searchedAfter <= floor && --searchesLeft <= 0) inDoubt.clear();
    return undefined;
  };

  const giveUp = (cause: unknown): never => {
    if (inDoubt.size === 0) throw cause;
    unsettled.set(commandId, floor);
    throw ledgerError(
      `Command ${commandId} may or may not have committed`,
      { kind: "unknown-outcome", commandId, detail: failure.detail, hint: "Submit it again with this `commandId`." },
      cause,
    );
  };

  for (let failures = 1; ; failures++) {
    let transaction = isFinal ? undefined : await tryOnce();
    // Canton checks the id last, so any refusal of the model's may come from the command's own earlier commit.
    const mayBeMasked =
      checkEarlier && isFinal && (failure.detail?.errorCategory ?? 0) > 7 && failure.kind !== "duplicate-command";
    if (!transaction && (inDoubt.size > 0 || mayBeMasked)) {
      transaction = await investigate();
      if (transaction) checkEarlier?.(transaction);
    }
    if (transaction) {
      unsettled.delete(commandId);
      lastOffsets.set(ledger, transaction.offset);
      return transaction;
    }
    if (isFinal && inDoubt.size === 0) throw failure;
    await backOff(ledger, failure, failures, signal).catch(giveUp);
  }
}
