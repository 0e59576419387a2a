// What a process knows of the tries under one command id. It outlives a call that ends in an unknown outcome.
import { parseCommandId } from "./command-ids.js";
import { ledgerIdOf } from "./connection.js";
import { codeOf, isLedgerError } from "./errors.js";
import { existingSubmissionOf, isVerdict, leavesDoubt } from "./failures.js";
import type { Completion } from "./messages.js";
import { bodyOf } from "./results.js";
import { categories, categoryOf, firstWaitOf, isTransient, lastWaitOf } from "./retry.js";
import type { Submission } from "./submission.js";

/** With Canton's default time-outs, a submission has committed or failed long before this. */
const longestFlight = 300_000;

/** A try that went unanswered for this long has probably reached a ledger that is slow. */
const slowAnswer = 10_000;

/** A node prunes nothing younger than its `max-deduplication-duration`, which Canton's own images set to this. */
const shortestHistory = 30_000;

/** By ledger, the offset of this process's last commit. It bounds the next command's tries, and costs no request. */
export const lastCommits = /* @__PURE__ */ new Map<string, number>();

/** How a try's completion is known: by its submission id or, for a wallet's, by coming after an offset. */
export interface Trace {
  readonly submissionId?: string | undefined;
  readonly after?: number | undefined;
}

interface LostTry extends Trace {
  readonly lostAt: number;
  /** It is thought to have got past interpretation, so a later refusal does not show that it failed. */
  readonly isInFlight: boolean;
}

export const isTraceOf = ({ submissionId, after = Infinity }: Trace, completion: Completion): boolean =>
  submissionId ? completion.submissionId === submissionId : completion.offset > after;

/** A ledger deduplicates an id only among the commands of one user with the same parties. */
interface Submitter {
  readonly parties: string;
  /** Where the token names the user, the client does not know it. */
  readonly userId: string | undefined;
}

const submitterOf = ({ envelope: { actAs, userId } }: Submission): Submitter => ({
  parties: [...new Set(actAs)].sort().join(", "),
  userId,
});

const isOther = (left: Submitter, right: Submitter): boolean =>
  left.parties !== right.parties || (!!left.userId && !!right.userId && left.userId !== right.userId);

/** A contract that is found by its key does not count, as another try may have found its successor. */
function namesGoneContract({ envelope }: Submission, failure: unknown): boolean {
  if (!isLedgerError(failure) || failure.kind !== "contract-not-found") return false;
  const { cause, resources = [] } = failure.detail;
  const isGone = (id: string): boolean => cause.includes(id) || resources.some(([, named]) => named === id);
  return envelope.commands.map(bodyOf).some(({ contractId }) => !!contractId && isGone(contractId));
}

export class Tries {
  /** No try completed at or before this offset. */
  floor: number | undefined;
  /** The client made the id, so `floor` holds for every use of it. */
  isMade = false;
  /** A try has gone unanswered, or a call has ended unknown, so a commit may be waiting to be reported. */
  isOpen = false;
  /** A call that sent something has ended, and the outcome is still open. */
  hasOutlivedCall = false;
  firstSentAt: number | undefined;
  /** The tries that have had no answer and no completion. */
  lost: LostTry[] = [];
  /** The JSON of the commands that were sent, by submission id. */
  readonly sent = new Map<string, string>();

  constructor(
    readonly ledgerId: string,
    readonly submitter: Submitter,
  ) {}

  /**
   * What a node has pruned by now was there before a first try that is only seconds old.
   * A sandbox's clock may jump between two calls, so only the first call goes by this.
   */
  notePruning(prunedUpTo: number): void {
    if (this.isMade || this.hasOutlivedCall || this.age >= shortestHistory) return;
    this.floor = Math.max(this.floor ?? 0, prunedUpTo);
  }

  /** A try that was answered counts too while the outcome is open, as its answer may have hidden a commit. */
  get mayHaveCommitted(): boolean {
    return this.lost.length > 0 || (this.isOpen && this.firstSentAt !== undefined);
  }

  noteSending(submissionId: string, commandsJson: string, ledgerEnd = lastCommits.get(this.ledgerId)): void {
    // Under an id of the caller's, the floor holds only for this process's tries.
    if (!this.isMade && this.firstSentAt === undefined) this.floor ??= ledgerEnd;
    this.firstSentAt ??= Date.now();
    this.sent.set(submissionId, commandsJson);
  }

  noteFailure(trace: Trace, sentAt: number, failure: unknown): void {
    const lostAt = Date.now();
    if (codeOf(failure) === "SUBMISSION_ALREADY_IN_FLIGHT") {
      this.lose({ submissionId: existingSubmissionOf(failure), lostAt, isInFlight: true });
    } else if (leavesDoubt(failure)) {
      const isTimeOut =
        categoryOf(failure) === categories.outcomeUnknown || (isLedgerError(failure) && failure.status === 504);
      this.lose({ ...trace, lostAt, isInFlight: isTimeOut || lostAt - sentAt >= slowAnswer });
    }
  }

  lose(lost: LostTry): void {
    this.lost.push(lost);
    this.isOpen = true;
  }

  /** Notes that a try was rejected, and says whether it was one of the lost. */
  noteRejection(completion: Completion, rejection: unknown): boolean {
    // After a rejection that may pass, a wallet may be trying again.
    const isEnded = (lost: LostTry): boolean =>
      isTraceOf(lost, completion) && (!!lost.submissionId || !isTransient(rejection));
    const wasLost = this.lost.some(isEnded);
    this.lost = this.lost.filter((lost) => !isEnded(lost));
    return wasLost;
  }

  /** The milliseconds since the first try. */
  get age(): number {
    return this.firstSentAt === undefined ? 0 : Date.now() - this.firstSentAt;
  }

  /** Whether a lost try may yet commit, though a later one failed and a search from `searchedAt` found nothing. */
  mayStillCommit(submission: Submission, failure: unknown, searchedAt: number): boolean {
    const isYoungerThan = (time: number): boolean => this.lost.some(({ lostAt }) => searchedAt - lostAt < time);
    if (!isVerdict(failure)) return isYoungerThan(longestFlight);
    // A try may outlive the reason for a refusal, such as a deadline, but cannot use a contract that is gone.
    const isContractGone = namesGoneContract(submission, failure);
    return isContractGone ? isYoungerThan(firstWaitOf(submission.ledger)) : this.mayStillLand(submission, searchedAt);
  }

  /** Most tries that fail at once never arrived, and the others end in seconds, so those are given less time. */
  mayStillLand({ ledger }: Submission, searchedAt: number): boolean {
    return this.lost.some(
      ({ lostAt, isInFlight }) => searchedAt - lostAt < (isInFlight ? longestFlight : lastWaitOf(ledger)),
    );
  }
}

/** Callers may use one id for several parties, but an id that the client made stands for one command. */
export function keyOf(submission: Submission): string {
  const { commandId } = submission.envelope;
  return parseCommandId(commandId) ? commandId : JSON.stringify([commandId, submitterOf(submission).parties]);
}

/** By `keyOf`, for each command whose outcome this process could not learn. */
export const unsettled = /* @__PURE__ */ new Map<string, Tries>();

export function triesOf(submission: Submission): Tries {
  const { commandId } = submission.envelope;
  const [ledgerId, submitter] = [ledgerIdOf(submission.ledger), submitterOf(submission)];
  const made = parseCommandId(commandId);
  const known = unsettled.get(keyOf(submission));
  if (made && known && isOther(known.submitter, submitter))
    throw new TypeError(
      `Command ${commandId} could commit twice under another \`userId\` or \`actAs\`. ` +
        `Submit it with the same user as before, and as ${known.submitter.parties}.`,
    );
  if (known?.ledgerId === ledgerId) return known;

  const tries = new Tries(ledgerId, submitter);
  tries.isMade = !!made;
  tries.floor = made?.floor;
  // The other client may have reached this ledger in another way, so its tries count. Its offsets may not.
  if (known)
    Object.assign(tries, { isOpen: true, hasOutlivedCall: true, lost: known.lost, firstSentAt: known.firstSentAt });
  // A caller holds an id that another process made because that process could not learn its outcome.
  else if (made?.isFromAnotherProcess) tries.lose({ lostAt: 0, isInFlight: false });
  return tries;
}
