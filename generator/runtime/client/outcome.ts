// The outcome of a command, for the direct, the signing and the wallet ledger. It keeps four rules:
//
// 1. A command commits at most once within its period. Each try names the period, and after a try that may have
//    committed, the next comes only by way of `searching`, which stops where the node has pruned what would tell.
// 2. It is reported as committed only if these very commands ran. A commit that is found passes through `comparing`.
// 3. It is reported as refused only if it did not commit. Canton runs a command before it checks the id, so a refusal
//    may be caused by the command's own commit. It passes through `searching`, and a search that fails shows nothing.
// 4. Once the network is sound, its outcome becomes known. What is learnt of the tries is kept for the next call, and a
//    lost try stops counting when it can no longer commit.
//
//   starting    ──▶ sending, searching (a possible repeat), or failed (this process saw a commit that is now pruned)
//   sending     ──▶ committed, searching, shortening, waiting, or failed (a refusal that can hide no commit)
//   searching   ──▶ comparing, waiting, sending, or failed (refused, or unknown)
//   comparing   ──▶ committed, or failed (duplicate)
//   shortening  ──▶ sending, or searching
//   waiting     ──▶ sending, searching, or failed (unknown, when the retries are over)
import { randomId } from "./command-ids.js";
import { compareWith } from "./comparison.js";
import { prunedOffsetOf } from "./completions.js";
import { codeOf, isLedgerError, withHint } from "./errors.js";
import {
  contextOf,
  duplicateAt,
  existingSubmissionOf,
  isAboutConnection,
  isDuplicate,
  isPeriodPruned,
  leavesDoubt,
  prunedHints,
  refusesCaller,
  unknownOutcome,
  unreadableResult,
  warnOfShortPeriod,
} from "./failures.js";
import type { Transaction } from "./messages.js";
import { categories, categoryOf, hasRetryLeft, isTransient, waitAfter } from "./retry.js";
import { type Commit, type Finding, search, transactionOf } from "./search.js";
import type { Channel, Sender, Submission } from "./submission.js";
import { unwrapTokenFailure } from "./tokens.js";
import { keyOf, lastCommits, type Tries, triesOf, unsettled } from "./tries.js";
import { knownCommitOf, noteCommit } from "./used-ids.js";
import { sleep } from "./waiting.js";

type State =
  | { readonly name: "sending" }
  /** Before this call's first try, there is no failure. */
  | { readonly name: "searching"; readonly failure?: unknown }
  | { readonly name: "comparing"; readonly commit: Commit }
  | { readonly name: "shortening"; readonly failure: unknown }
  | { readonly name: "waiting"; readonly failure: unknown; readonly next: State }
  | { readonly name: "committed"; readonly transaction: Transaction }
  | { readonly name: "failed"; readonly error: unknown };

/** A proxy or a wallet does not allow the request, so to wait would not help. */
const isUnavailable = (thrown: unknown): boolean =>
  !isTransient(thrown) && !leavesDoubt(thrown) && isLedgerError(thrown) && thrown.kind !== "token-expired";

const isUnreachable = (failure: unknown): boolean =>
  isLedgerError(failure) && failure.kind === "connection" && unwrapTokenFailure(failure) === failure;

class Outcome {
  private readonly tries: Tries;
  private readonly channel: Channel;
  private readonly commandsJson: string;
  private readonly knownCommit: number | undefined;
  private hasTried = false;
  private waits = 0;
  /** The offset after which the period begins, where it is not told by its length. */
  private periodStart: number | undefined;

  constructor(
    private readonly submission: Submission,
    private readonly sender: Sender,
  ) {
    this.tries = triesOf(submission);
    this.knownCommit = knownCommitOf(submission);
    this.channel = sender.open(submission);
    this.commandsJson = JSON.stringify(submission.envelope.commands);
  }

  async run(): Promise<Transaction> {
    const { tries, submission } = this;
    let state = await this.starting();
    while (state.name !== "committed" && state.name !== "failed") {
      if (state.name === "sending") state = await this.sending();
      else if (state.name === "searching") state = await this.searching(state.failure);
      else if (state.name === "comparing") state = await this.comparing(state.commit);
      else if (state.name === "shortening") state = await this.shortening(state.failure);
      else state = await this.waiting(state.failure, state.next);
    }
    const offset =
      state.name === "failed" ? Number(contextOf(state.error).completion_offset) : state.transaction.offset;
    if (offset > 0 && !tries.isMade) noteCommit(submission, offset);
    if (state.name === "failed") throw state.error;
    lastCommits.set(tries.ledgerId, offset);
    unsettled.delete(keyOf(submission));
    return state.transaction;
  }

  private async starting(): Promise<State> {
    const { tries, sender, submission, knownCommit } = this;
    if (knownCommit && knownCommit <= (await prunedOffsetOf(submission).catch(() => 0)))
      return this.pruned(knownCommit);
    // A wallet names no period, so only a search can keep it from committing an id twice.
    const mayBeRepeat = tries.isOpen || (sender.isWallet && !submission.isNew);
    return { name: mayBeRepeat ? "searching" : "sending" };
  }

  private async sending(): Promise<State> {
    const { tries, sender, submission } = this;
    let submissionId = randomId();
    let sentAt: number | undefined;
    const onSend = (): void => {
      sentAt = Date.now();
      tries.noteSending(submissionId, this.commandsJson, submission.startedAfter);
    };
    const startOver = (): string => {
      sentAt = undefined;
      return (submissionId = randomId());
    };
    const onFailure = (failure: unknown): void => {
      const trace = sender.isWallet ? { after: submission.startedAfter ?? tries.floor } : { submissionId };
      if (sentAt !== undefined) tries.noteFailure(trace, sentAt, failure);
    };
    const attempt = { submissionId, deduplicationPeriod: this.period(), onSend, startOver, onLateFailure: onFailure };
    this.hasTried = true;
    try {
      const transaction = await this.channel.send(attempt);
      if (!sender.isWallet) return { name: "committed", transaction };
      // A wallet reports by command id, which another call may have used meanwhile.
      return { name: "comparing", commit: { offset: transaction.offset, transaction } };
    } catch (failure) {
      if (isLedgerError(failure) && failure.kind === "unreadable-result") return this.leftOpen(failure);
      onFailure(failure);
      return this.afterFailure(failure);
    }
  }

  /** An id that the client made has no use before its floor, so that period is whole on any node, however pruned. */
  private period(): object {
    const start = this.tries.isMade ? this.tries.floor : this.periodStart;
    if (start !== undefined) return { DeduplicationOffset: { value: start } };
    return { DeduplicationDuration: { value: { seconds: Math.ceil(this.submission.period / 1000), nanos: 0 } } };
  }

  private afterFailure(failure: unknown): State {
    const { tries, submission } = this;
    const mayShorten = tries.isMade ? submission.isNew : !submission.isPeriodBinding && !this.knownCommit;
    if (isPeriodPruned(failure) && mayShorten) return { name: "shortening", failure };
    if (tries.isOpen) return { name: "searching", failure };
    if (this.maySendAgain(failure)) return { name: "waiting", failure, next: { name: "sending" } };
    // A process that crashed may have sent this id, and the node cannot be asked.
    if (!submission.isNew && isUnreachable(failure)) return this.unknown(failure);
    return this.mayHideCommit(failure) ? { name: "searching", failure } : this.refused(failure);
  }

  /** Something on the way may have sent our own try twice, and passed on the second answer. */
  private mayHideCommit(failure: unknown): boolean {
    const { tries, sender, submission } = this;
    if (isDuplicate(failure))
      return submission.isNew || !!sender.isWallet || tries.sent.has(existingSubmissionOf(failure) ?? "");
    if (!isLedgerError(failure) || failure.kind === "connection" || "rejectedByUser" in failure) return false;
    const isProxysDenial = failure.status === 403 && !failure.detail;
    return (isProxysDenial || !refusesCaller(failure)) && (tries.sent.size > 0 || !submission.isNew);
  }

  /** The node has pruned part of the period. A command that is not known to be a repeat makes do with what is left. */
  private async shortening(failure: unknown): Promise<State> {
    const { tries, submission } = this;
    const prunedUpTo = await prunedOffsetOf(submission, failure).catch(() => NaN);
    const isFurther = prunedUpTo > ((tries.isMade ? tries.floor : this.periodStart) ?? 0);
    if (isFurther) tries.notePruning(prunedUpTo);
    const mayHideTry = tries.mayHaveCommitted && prunedUpTo > (tries.floor ?? 0);
    if (!isFurther || mayHideTry) return { name: "searching", failure };
    if (tries.isMade) tries.floor = prunedUpTo;
    else {
      this.periodStart = prunedUpTo;
      warnOfShortPeriod(tries.ledgerId);
    }
    return { name: "sending" };
  }

  private maySendAgain(failure: unknown): boolean {
    if (!this.hasTried) return true;
    if (this.sender.isWallet || !hasRetryLeft(this.submission.ledger, this.waits + 1)) return false;
    return isTransient(failure) || (this.tries.lost.length > 0 && isAboutConnection(failure));
  }

  private async searching(failure: unknown): Promise<State> {
    const { tries, sender, submission } = this;
    const willSend = this.maySendAgain(failure);
    const again = (cause: unknown): State => ({
      name: "waiting",
      failure: cause,
      next: { name: "searching", failure },
    });
    const send: State = this.hasTried ? { name: "waiting", failure, next: { name: "sending" } } : { name: "sending" };
    const searchedAt = Date.now();
    let finding: Finding;
    try {
      finding = await search(submission, tries, { failure, isAboutPeriod: !willSend || !!sender.isWallet });
    } catch (thrown) {
      if (submission.signal?.aborted) return this.unknown(submission.signal.reason);
      // The node holds a try to its period, with or without a search. A wallet's node does not.
      if (willSend && !sender.isWallet) return send;
      if (!isUnavailable(thrown)) return again(failure ?? thrown);
      if (tries.isOpen && !isDuplicate(failure)) return this.unknown(failure ?? thrown);
      return willSend ? send : this.refused(failure);
    }

    const { commit, rejection, pruned } = finding;
    if (commit) return { name: "comparing", commit };
    if (rejection && this.hasTried) {
      return isPeriodPruned(rejection) ? this.afterFailure(rejection) : { name: "searching", failure: rejection };
    }
    if (pruned === "lost try") return this.unknown(failure, prunedHints.repeat);
    if (willSend && pruned && sender.isWallet) warnOfShortPeriod(tries.ledgerId);
    if (willSend) return this.mayCommitTwice(searchedAt) ? again(failure) : send;
    if (isPeriodPruned(failure)) return this.unknown(failure, prunedHints.period);
    if (isDuplicate(failure)) return this.refused(failure);
    if (tries.mayStillCommit(submission, failure, searchedAt)) return again(failure);
    // A node that is away knows nothing yet of what a process sent under this id before it crashed.
    const isAway = isTransient(failure) && categoryOf(failure) !== categories.contention;
    if (isAway && (!submission.isNew || tries.lost.length > 0)) return this.unknown(failure);
    const lacksHint = pruned && isLedgerError(failure) && !failure.hint;
    return this.refused(lacksHint ? withHint(failure, prunedHints.refusal) : failure);
  }

  /** A wallet's user may approve a second try long after the first has committed, when the node has forgotten that. */
  private mayCommitTwice(searchedAt: number): boolean {
    const { undecided } = this.channel;
    if (undecided) return undecided === "other commands";
    return !!this.sender.isWallet && this.tries.mayStillLand(this.submission, searchedAt);
  }

  private async comparing(commit: Commit): Promise<State> {
    const { tries, submission } = this;
    const { commandId } = submission.envelope;
    const { offset, submissionId = "" } = commit;
    const duplicate = (cause: string): State => ({ name: "failed", error: duplicateAt(offset, cause) });
    // This is what the ledger would say, after a wallet's user had been asked for nothing.
    if (!this.hasTried && !tries.isOpen) return duplicate(`Command ${commandId} has committed already.`);

    const isOurs = submission.isNew || tries.sent.get(submissionId) === this.commandsJson;
    const unsure = `Command ${commandId} has committed at offset ${offset}, but it cannot be shown that these commands ran.`;
    try {
      const transaction = commit.transaction ?? (await transactionOf(submission, { offset }));
      const likeness = isOurs ? "same" : await compareWith(submission, transaction);
      if (likeness === "same") return { name: "committed", transaction };
      return duplicate(likeness === "other" ? `Command ${commandId} committed other commands.` : unsure);
    } catch (thrown) {
      if (isOurs && commit.updateId) return this.leftOpen(unreadableResult(commandId, commit.updateId, thrown));
      // A node can remember an id for longer than it keeps the transaction.
      if (isOurs && codeOf(thrown) === "UPDATE_NOT_FOUND") return this.pruned(offset);
      return isUnavailable(thrown) && !isOurs ? duplicate(unsure) : this.unknown(thrown);
    }
  }

  private async waiting(failure: unknown, next: State): Promise<State> {
    const { ledger, signal } = this.submission;
    if (!hasRetryLeft(ledger, ++this.waits)) return this.unknown(failure);
    try {
      await sleep(waitAfter(ledger, failure, this.waits), signal);
      return next;
    } catch (abort) {
      return this.tries.isOpen || next.name === "searching" ? this.unknown(abort) : { name: "failed", error: abort };
    }
  }

  private pruned(offset: number): State {
    const { commandId } = this.submission.envelope;
    const cause = `Command ${commandId} has committed at offset ${offset}, which the node has pruned.`;
    return { name: "failed", error: duplicateAt(offset, cause) };
  }

  private refused(failure: unknown): State {
    unsettled.delete(keyOf(this.submission));
    return { name: "failed", error: unwrapTokenFailure(failure) };
  }

  private unknown(cause: unknown, hint?: string): State {
    return this.leftOpen(unknownOutcome(this.submission.envelope.commandId, unwrapTokenFailure(cause), hint));
  }

  /** The caller has no result yet, so the next call under this id is to give it. */
  private leftOpen(error: unknown): State {
    this.tries.isOpen = true;
    this.tries.hasOutlivedCall ||= this.tries.firstSentAt !== undefined;
    unsettled.set(keyOf(this.submission), this.tries);
    return { name: "failed", error };
  }
}

/** Gives the command's transaction, or throws why there is none. */
export const settle = (submission: Submission, sender: Sender): Promise<Transaction> =>
  new Outcome(submission, sender).run();
