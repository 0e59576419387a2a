// Completions, deduplication and pruning, which share one history.
import { firstIndex } from "./active.js";
import type { Submission } from "./behaviour.js";
import { invalidField, Rejection } from "./rejection.js";
import type { LedgerState } from "./state.js";
import { microsecondsIn } from "./submission-checks.js";

export interface StoredCompletion extends Pick<Submission, "commandId" | "actAs" | "userId" | "submissionId"> {
  readonly offset: number;
  readonly time: bigint;
  readonly synchronizerId: string;
  /** It has this, or else `rejection`. */
  readonly updateId?: string;
  readonly rejection?: Rejection;
}

/** A repeat is a duplicate of a commit after `offset`, or at or after `since`. With neither, of any commit. */
export interface Period {
  readonly offset?: number;
  readonly since?: bigint;
}

interface Change {
  /** A pruning forgets the change once it has passed this. */
  readonly lastOffset: number;
  readonly accepted: StoredCompletion | undefined;
}

const changeIdOf = ({ userId, commandId, actAs }: Pick<Submission, "userId" | "commandId" | "actAs">): string =>
  JSON.stringify([userId, commandId, [...new Set(actAs)].sort()]);

export class CommandHistory {
  readonly completions: StoredCompletion[] = [];
  readonly followers = new Set<() => void>();
  pruned: { readonly offset: number; readonly time: bigint } | undefined;
  private readonly changes = new Map<string, Change>();

  /** Canton applies its maximum where a request names no period, and lets a request name a longer one. */
  constructor(
    private readonly state: LedgerState,
    private readonly maxDuration: bigint | undefined,
  ) {}

  periodOf({ deduplicationPeriod: period }: Submission): Period {
    const offset = period?.DeduplicationOffset?.value;
    if (offset !== undefined && offset < 0)
      throw new Rejection("NEGATIVE_OFFSET", 8, `Offset ${offset} in deduplication_period is a negative integer`);
    if (offset !== undefined) return { offset };
    const named = period?.DeduplicationDuration?.value;
    const duration = named ? microsecondsIn(named) : this.maxDuration;
    if (duration === undefined) return {};
    if (duration < 0n) throw invalidField("deduplication_period", "Duration must be positive");
    return { since: this.state.clock.now() - duration };
  }

  /** Refuses a submission that has committed within the period, or may have. */
  checkIsNew(submission: Submission, { offset, since }: Period): void {
    const includes = (place: { offset: number; time: bigint }): boolean =>
      offset === undefined ? since === undefined || place.time >= since : place.offset > offset;
    const accepted = this.changeOf(changeIdOf(submission))?.accepted;
    if (accepted && includes(accepted)) throw duplicate(accepted);
    if (!accepted && this.pruned && includes(this.pruned)) throw startsTooEarly(this.pruned.offset);
  }

  record(completion: StoredCompletion): void {
    const changeId = changeIdOf(completion);
    const accepted = completion.rejection ? this.changeOf(changeId)?.accepted : completion;
    this.state.journal.set(this.changes, changeId, { lastOffset: completion.offset, accepted });
    this.state.journal.push(this.completions, completion);
    for (const follow of this.followers) follow();
  }

  completionAfter(offset: number): StoredCompletion | undefined {
    return this.completions[firstIndex(this.completions, (completion) => completion.offset > offset)];
  }

  /** The last offset that may be pruned. Canton keeps what its own deduplication period needs. */
  safeToPrune(): number {
    const since = this.state.clock.now() - (this.maxDuration ?? 0n);
    const needed = this.maxDuration === undefined ? undefined : this.completions.find(({ time }) => time >= since);
    return needed ? needed.offset - 1 : this.state.end;
  }

  /** Readers can no longer ask for anything up to this offset. Active contracts stay. */
  prune(offset: number): void {
    const safe = this.safeToPrune();
    if (offset > safe) throw new Rejection("UNSAFE_TO_PRUNE", 9, `The ledger can be pruned only up to offset ${safe}.`);
    if (offset <= (this.pruned?.offset ?? 0)) return;
    const timeIn = (list: readonly { offset: number; time: bigint }[]): bigint =>
      list[firstIndex(list, (item) => item.offset > offset) - 1]?.time ?? 0n;
    const [ofUpdate, ofCompletion] = [timeIn(this.state.updates), timeIn(this.completions)];
    this.state.journal.assign(this, "pruned", { offset, time: ofUpdate > ofCompletion ? ofUpdate : ofCompletion });
  }

  private changeOf(changeId: string): Change | undefined {
    const change = this.changes.get(changeId);
    return change && change.lastOffset > (this.pruned?.offset ?? 0) ? change : undefined;
  }
}

function duplicate({ offset, submissionId }: StoredCompletion): Rejection {
  const existingSubmissionId = submissionId ? `Some(${submissionId})` : "None";
  const context = { completion_offset: `${offset}`, accepted: "true", definite_answer: "true", existingSubmissionId };
  return new Rejection("DUPLICATE_COMMAND", 10, "Command submission already exists.", { context });
}

function startsTooEarly(prunedUpTo: number): Rejection {
  const cause = `Deduplication period starts too early. The earliest offset that it may start after is ${prunedUpTo}.`;
  const context = { earliest_offset: `${prunedUpTo}`, definite_answer: "true" };
  return new Rejection("INVALID_DEDUPLICATION_PERIOD", 9, cause, { context });
}
