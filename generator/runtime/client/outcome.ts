// Sends a command until its outcome is known. The ledger commits one command of an id at most once, so a repeat is safe.
import { randomId, unsettled, wasUnsettled } from "./command-ids.js";
import {
  type CommandKey,
  isSuccess,
  rejectionOf,
  searchCompletions,
  transactionAt,
  transactionBehind,
} from "./completions.js";
import { isAboutToken, isLedgerError, type LedgerError, ledgerError } from "./errors.js";
import type { Transaction } from "./messages.js";
import type { LedgerOptions } from "./options.js";
import { backOff, isTransient } from "./retry.js";

export interface Attempts extends CommandKey {
  /** The caller chose the id, so an earlier call may have used it. */
  readonly isCallersId: boolean;
  readonly signal?: AbortSignal | undefined;
  /** One try. It calls `onSend` at the point after which the command may commit. */
  send(submissionId: string, onSend: () => void): Promise<Transaction>;
}

export interface Outcome {
  readonly transaction: Transaction;
  /** It was found among the ledger's transactions, not given in answer. */
  readonly isRecovered?: boolean;
  /** The ledger's word that the id was used before, where no try was ever in doubt. */
  readonly duplicate?: LedgerError | undefined;
}

/** The newest offset at which each client has committed. No later command can complete before it. */
const lastOffsets = /* @__PURE__ */ new WeakMap<LedgerOptions, number>();

/** Whether the command might have committed, or still might, despite this failure. */
function leavesDoubt(failure: unknown): boolean {
  if (!isLedgerError(failure) || failure.kind === "connection") return true;
  const { detail, status = 0 } = failure;
  return (
    !detail?.definiteAnswer &&
    (status >= 500 || status === 408 || status === 499 || [1, 3].includes(detail?.errorCategory ?? 0))
  );
}

/** The command itself was judged. Such a refusal can come from its own earlier commit, which is checked for only later. */
const isVerdict = (failure: unknown): failure is LedgerError =>
  isLedgerError(failure) && !!failure.detail && !isAboutToken(failure) && !leavesDoubt(failure);

export const unreadableResult = (commandId: string, updateId: string, cause: unknown): LedgerError =>
  ledgerError(
    `Command ${commandId} committed, but its result cannot be read`,
    { kind: "unreadable-result", commandId, updateId },
    cause,
  );

export async function settle(ledger: LedgerOptions, attempts: Attempts): Promise<Outcome> {
  const { commandId, actAs, isCallersId, signal } = attempts;
  const isResumed = isCallersId && wasUnsettled(commandId);
  const floor = unsettled.get(commandId) ?? (isResumed ? 0 : (lastOffsets.get(ledger) ?? 0));
  /** The submissions whose fate is unknown. */
  const inDoubt = new Set<string | undefined>(isResumed ? ["of an earlier call"] : []);
  let failure: unknown;
  /** Sending again would only repeat `failure`. */
  let isFinal = false;
  /** A try is known to have got past interpretation, so a completion will come. */
  let isInFlight = false;
  let searchesLeft = 2;

  const fail = (thrown: unknown): void => {
    failure = thrown;
    isFinal = !isLedgerError(thrown) || !isTransient(thrown);
  };

  const send = async (): Promise<Transaction | undefined> => {
    const submissionId = randomId();
    let isSent = false;
    try {
      return await attempts.send(submissionId, () => (isSent = true));
    } catch (thrown) {
      fail(thrown);
      const { detail, status } = (thrown ?? {}) as Partial<LedgerError>;
      const hasRival = detail?.code === "SUBMISSION_ALREADY_IN_FLIGHT";
      if (hasRival) inDoubt.add(/\((.*)\)/.exec(detail.context?.existingSubmissionId ?? "")?.[1]);
      else if (isSent && leavesDoubt(thrown)) inDoubt.add(submissionId);
      isInFlight ||= hasRival || detail?.errorCategory === 3 || (!detail && (status === 503 || status === 504));
      return undefined;
    }
  };

  /** Gives the transaction, or else whether the search covered every try. */
  const investigate = async (): Promise<Transaction | boolean> => {
    const behind =
      isVerdict(failure) && (await transactionBehind(ledger, attempts, failure, signal).catch(() => undefined));
    if (behind) return behind;
    const searchFloor = isCallersId && !isResumed ? 0 : floor;
    const search = await searchCompletions(ledger, attempts, searchFloor, signal).catch(() => undefined);
    if (!search) return false;
    const success = search.completions.find(isSuccess);
    if (success)
      return transactionAt(ledger, actAs, success.offset, signal).catch((thrown: unknown) => {
        throw isDuplicate() && inDoubt.size === 0 ? failure : unreadableResult(commandId, success.updateId!, thrown);
      });
    for (const completion of search.completions)
      if (inDoubt.delete(completion.submissionId)) fail(rejectionOf(completion));
    return search.searchedAfter <= floor;
  };

  const isDuplicate = (): boolean => isLedgerError(failure) && failure.kind === "duplicate-command";

  const committed = (outcome: Outcome): Outcome => {
    unsettled.delete(commandId);
    lastOffsets.set(ledger, outcome.transaction.offset);
    return outcome;
  };

  const giveUp = (cause: unknown): never => {
    if (inDoubt.size === 0) throw cause;
    unsettled.set(commandId, floor);
    const { detail } = (failure ?? {}) as Partial<LedgerError>;
    const hint = "Submit it again with this `commandId`, which is safe and gives its result.";
    throw ledgerError(
      `Command ${commandId} may or may not have committed`,
      { kind: "unknown-outcome", commandId, detail, hint },
      cause,
    );
  };

  for (let failures = 1; ; failures++) {
    const transaction = isFinal ? undefined : await send();
    if (transaction) return committed({ transaction });

    if (inDoubt.size > 0 || (isFinal && isCallersId && isVerdict(failure))) {
      const found = await investigate();
      if (typeof found === "object") {
        const duplicate = isDuplicate() && inDoubt.size === 0 ? (failure as LedgerError) : undefined;
        return committed({ transaction: found, isRecovered: true, duplicate });
      }
      if (isDuplicate()) throw failure;
      // A try in flight may outlive the reason for a refusal, but cannot use a contract that is gone.
      const mustWait = isInFlight && (failure as LedgerError).kind !== "contract-not-found";
      if (isFinal && !mustWait && --searchesLeft <= 0) {
        if (found && isVerdict(failure)) inDoubt.clear();
        giveUp(failure);
      }
    }
    if (isFinal && inDoubt.size === 0) throw failure;
    await backOff(ledger, failure, failures, signal).catch(giveUp);
  }
}
