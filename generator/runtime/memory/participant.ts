// A node in memory: the ledger's state, what runs its commands, and the way that a submission takes through Canton.
import type { Behaviour, Submission } from "./behaviour.js";
import { timeText } from "./clock.js";
import { CommandHistory } from "./deduplication.js";
import type { Draft } from "./draft.js";
import type { StoredTransaction } from "./records.js";
import { unknownIdVersion } from "./refusals.js";
import { Rejection } from "./rejection.js";
import { checkSize, routeDraft, routeSubmission } from "./routing.js";
import type { LedgerState } from "./state.js";
import { checkDisclosures, checkSubmission, ledgerTimeOf } from "./submission-checks.js";

export interface ParticipantOptions {
  /** It checks requests and writes events as Canton does. */
  readonly strict?: boolean | undefined;
  /** The period of a request that names none. The default is 7 days under `strict`, and else for ever. */
  readonly maxDeduplicationMs?: number | undefined;
  /** It may refuse what `submit` has interpreted, as routing does. */
  readonly accept?: ((draft: Draft) => void) | undefined;
}

// A bundler would keep a product of numbers, even where nothing uses it.
const sevenDaysMs = 604_800_000;

/** How far a synchronizer lets the ledger time be from the record time, by default. */
const timeTolerance = 60_000_000n;

export class Participant {
  readonly isStrict: boolean;
  readonly history: CommandHistory;

  constructor(
    readonly state: LedgerState,
    readonly behaviour: Behaviour,
    private readonly options: ParticipantOptions = {},
  ) {
    const { strict = false, maxDeduplicationMs = strict ? sevenDaysMs : undefined } = options;
    this.isStrict = strict;
    const maxDuration = maxDeduplicationMs === undefined ? undefined : BigInt(maxDeduplicationMs) * 1000n;
    this.history = new CommandHistory(state, maxDuration);
  }

  get prunedUpTo(): number {
    return this.history.pruned?.offset ?? 0;
  }

  timeText(time: bigint): string {
    return timeText(time, this.isStrict ? 0 : 3);
  }

  /** Calls back after each update, completion and restore, until the function that it gives is called. */
  listen(listener: () => void): () => void {
    const sets = [this.state.followers, this.state.restoreListeners, this.history.followers];
    for (const set of sets) set.add(listener);
    return () => sets.forEach((set) => set.delete(listener));
  }

  /** Checks and runs a submission, and commits nothing. */
  interpret(submission: Submission, time?: bigint): Draft {
    const { state, isStrict } = this;
    const { actAs = [], readAs, disclosedContracts = [] } = submission;
    if (isStrict) checkSubmission(submission);
    time ??= ledgerTimeOf(submission, state.clock.now());
    const disclosed = isStrict
      ? checkDisclosures(submission, state.contracts)
      : disclosedContracts.map(({ createdEventBlob }) => atob(createdEventBlob));
    const run = this.behaviour.prepare(submission);
    if (isStrict) routeSubmission(state, submission);
    const draftAt = (ledgerTime: bigint): Draft => {
      const draft = state.begin({ actAs, readAs, disclosed, time: ledgerTime, trustsDisclosed: isStrict });
      try {
        run(draft);
      } catch (thrown) {
        throw (isStrict && unknownIdVersion(thrown)) || thrown;
      }
      // Canton starts again at the time of the newest input, so that no contract is used before it exists.
      const earliest = isStrict ? newestInput(draft) : ledgerTime;
      return earliest === ledgerTime ? draft : draftAt(earliest);
    };
    const draft = draftAt(time);
    if (isStrict) routeDraft(state, submission, draft);
    draft.finish();
    return draft;
  }

  /** As on Canton, a command is interpreted before it is deduplicated. */
  submit(submission: Submission): StoredTransaction {
    const outcome = this.complete(submission);
    if (outcome instanceof Rejection) throw outcome;
    return outcome;
  }

  /** As `submit`, but a refusal that has a completion is returned. */
  complete(submission: Submission): StoredTransaction | Rejection {
    const draft = this.interpret(submission);
    this.options.accept?.(draft);
    return this.sequence(submission, () => draft);
  }

  /** Deduplicates, then commits what `draftOf` gives. Whatever the outcome, it leaves a completion. */
  sequence(
    submission: Submission,
    draftOf: () => Draft,
    externalTransactionHash?: string,
  ): StoredTransaction | Rejection {
    const { state, history } = this;
    const { commandId, actAs = [], userId, submissionId, workflowId, synchronizerId } = submission;
    const origin = { commandId, actAs, userId, submissionId };
    const period = history.periodOf(submission);
    let update: StoredTransaction;
    try {
      history.checkIsNew(submission, period);
      const draft = draftOf();
      if (this.isStrict) checkSize(draft);
      if (this.isStrict) checkLedgerTime(draft.effectiveAt, state.clock.now());
      update = state.commit(draft, { commandId, workflowId, synchronizerId, externalTransactionHash });
    } catch (rejection) {
      if (!(rejection instanceof Rejection)) throw rejection;
      const place = { offset: state.nextOffset(), time: state.clock.now() };
      history.record({ ...origin, ...place, synchronizerId: synchronizerId || state.synchronizers[0], rejection });
      return rejection;
    }
    const { offset, updateId, time } = update;
    history.record({ ...origin, offset, updateId, time, synchronizerId: update.synchronizerId });
    return update;
  }
}

function checkLedgerTime(ledgerTime: bigint, now: bigint): void {
  if (ledgerTime <= now + timeTolerance && ledgerTime >= now - timeTolerance) return;
  const cause = `The ledger time ${timeText(ledgerTime)} is more than a minute from the record time ${timeText(now)}.`;
  throw new Rejection("LOCAL_VERDICT_LEDGER_TIME_OUT_OF_BOUND", 2, cause);
}

const newestInput = (draft: Draft): bigint =>
  draft.inputs().reduce((newest, { createdAt }) => (createdAt > newest ? createdAt : newest), draft.effectiveAt);
