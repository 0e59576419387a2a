// Looks for a commit under a command's id.
import { CompletionSearch, isSuccess, rejectionOf } from "./completions.js";
import { isLedgerError, type LedgerError } from "./errors.js";
import { contextOf, existingSubmissionOf, isDuplicate } from "./failures.js";
import { everythingOf } from "./formats.js";
import { eventsOf } from "./look-up.js";
import type { Completion, Transaction, Update } from "./messages.js";
import { ledgerEnd, read } from "./requests.js";
import { type Submission, transactionFormatOf } from "./submission.js";
import { isTraceOf, type Tries } from "./tries.js";
import { knownCommitOf } from "./used-ids.js";

/** Something has committed under the id. It may have been other commands. */
export interface Commit {
  readonly offset: number;
  readonly updateId?: string | undefined;
  readonly submissionId?: string | undefined;
  readonly transaction?: Transaction;
}

export interface Finding {
  readonly commit?: Commit | undefined;
  /** Why a try failed whose answer was lost or gave no reason. */
  readonly rejection?: LedgerError | undefined;
  /** What the node has pruned may hold the commit of a lost try, or else of an earlier use of the id. */
  readonly pruned?: "lost try" | "earlier use" | undefined;
}

export interface Question {
  /** How the last try failed, if there was one. */
  readonly failure?: unknown;
  /** Whether any commit in the deduplication period counts, and not only that of a try which this process knows. */
  readonly isAboutPeriod: boolean;
}

export async function transactionOf(
  submission: Submission,
  which: { readonly offset: number } | { readonly updateId: string },
): Promise<Transaction> {
  const { ledger, signal } = submission;
  const route = "offset" in which ? "updates/update-by-offset" : "updates/update-by-id";
  const body = { ...which, updateFormat: { includeTransactions: transactionFormatOf(submission) } };
  return (await read<{ update: Update }>(ledger, { route, body, signal })).update.Transaction!.value;
}

/** A refusal may point to the commit: as its duplicate, or through a contract that it archived. */
async function commitBehind(submission: Submission, failure: unknown): Promise<Commit | undefined> {
  const { ledger, envelope, signal } = submission;
  const offset = Number(contextOf(failure).completion_offset);
  if (isDuplicate(failure) && offset > 0) return { offset, submissionId: existingSubmissionOf(failure) };

  const contractId =
    isLedgerError(failure) && failure.kind === "contract-not-found" && failure.detail.resources?.[0]?.[1];
  if (!contractId) return undefined;
  // This is a short cut, and the completions have the last word.
  const once = { ...ledger, retries: 0 };
  try {
    const { archived } = await eventsOf(once, contractId, everythingOf(envelope.actAs), signal);
    if (!archived) return undefined;
    const transaction = await transactionOf({ ...submission, ledger: once }, { offset: archived.archivedEvent.offset });
    return transaction.commandId === envelope.commandId ? { offset: transaction.offset, transaction } : undefined;
  } catch {
    return undefined;
  }
}

/** For the time between the client's clock starting and the ledger's record of a try. */
const ageMargin = 60_000;

/** It throws if the ledger could not be asked. It notes in `tries` what it learns of them. */
export async function search(submission: Submission, tries: Tries, question: Question): Promise<Finding> {
  const { ledger, signal, period, startedAfter } = submission;
  const { failure, isAboutPeriod } = question;
  const behind = await commitBehind(submission, failure);
  if (behind) return { commit: behind };

  const end = await ledgerEnd({ ...ledger, retries: 0 }, signal);
  // After a restore the offsets are used anew.
  if (end < (tries.floor ?? 0)) tries.floor = undefined;
  const floor = tries.isMade ? tries.floor : undefined;
  if (end === floor && !tries.isOpen) return {};

  const completions = new CompletionSearch(submission, end, tries.isOpen && isAboutPeriod);
  const sinceFirstTry = tries.age + ageMargin;
  if (floor !== undefined) await completions.after(floor);
  else await completions.back(isAboutPeriod || tries.isMade ? Math.max(period, sinceFirstTry) : sinceFirstTry);

  const isKnownTry = (completion: Completion): boolean =>
    tries.isMade ||
    tries.sent.has(completion.submissionId ?? "") ||
    tries.lost.some((lost) => isTraceOf(lost, completion));
  const counts = (completion: Completion): boolean =>
    isKnownTry(completion) || (isAboutPeriod && completions.ageOf(completion) <= period);
  const commit = completions.found.filter(isSuccess).filter(counts).at(-1);
  if (commit) return { commit };

  let rejection;
  // A wallet may say only that a command failed.
  const lacksReason = isLedgerError(failure) && failure.kind === "refused" && !failure.detail;
  for (const completion of completions.found.filter((completion) => !isSuccess(completion))) {
    const reason = rejectionOf(completion);
    const wasLost = tries.noteRejection(completion, reason);
    const isOfThisCall = isTraceOf({ after: startedAfter }, completion);
    if (wasLost || (lacksReason && isOfThisCall)) rejection = reason;
  }

  const { prunedUpTo, reach } = completions;
  if (prunedUpTo === undefined) return { rejection };
  tries.notePruning(prunedUpTo);
  const coversTries = tries.floor === undefined ? !tries.isMade && reach > sinceFirstTry : tries.floor >= prunedUpTo;
  // A caller can hold an id that the client made only because something was sent under it.
  const hasEarlierTry = tries.mayHaveCommitted || (tries.isMade && !submission.isNew);
  const hasLostCommit = (knownCommitOf(submission) ?? Infinity) <= prunedUpTo;
  if ((hasEarlierTry && !coversTries) || hasLostCommit) return { rejection, pruned: "lost try" };
  return { rejection, pruned: submission.isNew ? undefined : "earlier use" };
}
