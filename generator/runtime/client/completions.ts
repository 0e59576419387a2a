// Reads the completions of one command id.
import { codeOf, type LedgerError, refusal } from "./errors.js";
import { contextOf } from "./failures.js";
import { readersOf } from "./formats.js";
import { type Completion, offsetOf } from "./messages.js";
import { pagesBetween } from "./paging.js";
import { read, request } from "./requests.js";
import type { Submission } from "./submission.js";

interface Item {
  readonly Completion?: { readonly value: Completion };
  readonly OffsetCheckpoint?: { readonly value: { readonly synchronizerTimes?: readonly { recordTime?: string }[] } };
}

export const isSuccess = ({ status }: Completion): boolean => !status?.code;

/** A completion's message has the form `CODE(category,correlation): cause`. */
export function rejectionOf({ status }: Completion): LedgerError {
  const message = status?.message ?? "";
  const [, code = "REJECTED", category, cause = message] = /^(\w+)\((-?\d+),[^)]*\): (.*)$/s.exec(message) ?? [];
  return refusal({ code, cause, errorCategory: category ? Number(category) : undefined });
}

/** How far the node has pruned. Its refusal usually says so. */
export async function prunedOffsetOf({ ledger, signal }: Submission, refusal?: unknown): Promise<number> {
  const named = Number(contextOf(refusal).earliest_offset);
  if (named > 0) return named;
  const call = { route: "state/latest-pruned-offsets", signal };
  return (await read<{ participantPrunedUpToInclusive: number }>(ledger, call)).participantPrunedUpToInclusive;
}

function timeOf({ Completion, OffsetCheckpoint }: Item): number {
  const stamp = Completion?.value.synchronizerTime ?? OffsetCheckpoint?.value.synchronizerTimes?.[0];
  return Date.parse(stamp?.recordTime ?? "");
}

/** How many offsets the first step of a search backwards covers. Each step covers twice as many as the last. */
const firstStep = 5000;

/** A list of completions ends when the node has been silent for a while. Its default is too short for a busy node. */
const carefulIdleTime = 2000;

/** One search. Ages are told by the ledger's own clock, as a test's or a sandbox's may be far from ours. */
export class CompletionSearch {
  /** Those of the command, in order. */
  readonly found: Completion[] = [];
  /** Set if the search was to go back further than this offset, up to which the node has pruned. */
  prunedUpTo: number | undefined;
  private oldest = Infinity;
  private newest = -Infinity;
  private pagesRead = 0;

  constructor(
    private readonly submission: Submission,
    private readonly end: number,
    /** Whether to wait longer for a slow node, as it would be costly to miss a completion. */
    private readonly isCareful: boolean,
  ) {}

  /** The search has seen all completions of at least this many milliseconds. */
  get reach(): number {
    return Math.max(this.newest - this.oldest, 0);
  }

  /** It is never more than the true age, and is 0 where that is not known. */
  ageOf(completion: Completion): number {
    return this.newest - timeOf({ Completion: { value: completion } }) || 0;
  }

  async after(offset: number): Promise<void> {
    // One more than the end, so that a list is asked for even if the end has not moved yet.
    for await (const page of this.pages(offset, this.end + 1)) this.note(page, Infinity);
  }

  /** Goes back from the end until it finds a success, or has covered so many milliseconds. */
  async back(milliseconds: number): Promise<void> {
    // Most users have few completions, and then one list holds them all.
    const fromStart = this.pages(0, this.end + 1);
    const first = await fromStart.next();
    const second = await fromStart.next();
    const start = this.prunedUpTo ?? 0;
    if (second.done) this.note(first.value ?? [], Infinity);
    else {
      for (let until = Infinity, step = firstStep; until > start; step *= 2) {
        const after = Math.max(start, Math.min(until, this.end) - step);
        for await (const page of this.pages(after, Math.min(until, this.end + 1))) this.note(page, until);
        if (this.found.some(isSuccess) || this.reach > milliseconds) break;
        until = after;
      }
    }
    if (this.reach > milliseconds) this.prunedUpTo = undefined;
  }

  private note(page: readonly Item[], until: number): void {
    const { commandId, actAs } = this.submission.envelope;
    const parties = readersOf({ actAs }, {}).join();
    for (const item of page.filter((item) => offsetOf(item) <= until)) {
      const time = timeOf(item);
      // A checkpoint's time may be much older than its offset.
      if (item.Completion && time < this.oldest) this.oldest = time;
      if (time > this.newest) this.newest = time;
      const completion = item.Completion?.value;
      if (completion?.commandId === commandId && readersOf({ actAs }, { actAs: completion.actAs }).join() === parties)
        this.found.push(completion);
    }
    this.found.sort((left, right) => left.offset - right.offset);
  }

  private async *pages(after: number, until: number): AsyncGenerator<Item[], void> {
    const { ledger, envelope, signal } = this.submission;
    const ask = async (beginExclusive: number, limit: number): Promise<Record<string, Item>[]> => {
      const query = { limit, stream_idle_timeout_ms: this.isCareful ? carefulIdleTime : undefined };
      const body = { userId: ledger.userId, parties: envelope.actAs, beginExclusive };
      // The caller repeats a search that fails at once, but a long one should not have to begin anew.
      const send = this.pagesRead > 0 ? read : request;
      const page = await send<Record<string, Item>[]>(ledger, { route: "commands/completions", query, body, signal });
      this.pagesRead++;
      return page;
    };
    try {
      yield* pagesBetween(ask, after, until);
    } catch (thrown) {
      if (codeOf(thrown) !== "PARTICIPANT_PRUNED_DATA_ACCESSED") throw thrown;
      const prunedUpTo = await prunedOffsetOf(this.submission, thrown);
      if (!(prunedUpTo > after)) throw thrown;
      this.prunedUpTo = prunedUpTo;
      yield* this.pages(prunedUpTo, until);
    }
  }
}
