// The answers that come in frames. Each keeps its place and no queue, so a slow reader costs no memory.
import { firstIndex } from "./active.js";
import type { StoredCompletion } from "./deduplication.js";
import { contractEntry, statusOf } from "./events.js";
import type { Participant } from "./participant.js";
import { type EventFormat, Reader } from "./reader.js";
import { missingField, Rejection } from "./rejection.js";
import { type UpdateFormat, updateWriter } from "./updates.js";

/** It yields `undefined` whenever it has caught up with the ledger, and throws a `Rejection` to refuse. */
export type Feed<Frame = object> = Generator<Frame | undefined, void>;

export interface ListQuery {
  readonly activeAtOffset?: number;
  readonly eventFormat: EventFormat;
  readonly streamContinuationToken?: string | undefined;
}

export interface UpdatesQuery {
  readonly beginExclusive?: number;
  readonly endInclusive?: number;
  readonly updateFormat: UpdateFormat;
  readonly descendingOrder?: boolean;
}

export interface CompletionsQuery {
  readonly userId?: string;
  readonly parties: readonly string[];
  readonly beginExclusive?: number;
}

function checkOffset({ state }: Participant, field: string, offset: number): void {
  if (offset < 0) throw new Rejection("NEGATIVE_OFFSET", 8, `Offset ${offset} in ${field} is a negative integer`);
  if (offset > state.end)
    throw new Rejection("OFFSET_AFTER_LEDGER_END", 12, `Offset ${offset} is after the ledger end (${state.end})`);
}

function checkNotPruned({ prunedUpTo }: Participant, request: string, offset: number): void {
  if (offset >= prunedUpTo) return;
  const context = { earliest_offset: `${prunedUpTo}` };
  throw new Rejection("PARTICIPANT_PRUNED_DATA_ACCESSED", 9, `${request} precedes pruned offset ${prunedUpTo}`, {
    context,
  });
}

/** Gives a check that fails after a restore, as what the feed has sent may no longer have happened. */
function sameHistory({ state }: Participant): () => void {
  const { restores } = state;
  return () => {
    if (state.restores === restores) return;
    throw new Rejection("OFFSET_AFTER_LEDGER_END", 12, "The ledger was restored to a snapshot during this stream.");
  };
}

/** The offset of a list and the serial of its last contract so far. */
export function placeInList(participant: Participant, token: string, code: string): [offset: number, serial: number] {
  const [restores, offset, serial] =
    /^[A-Za-z\d+/]+={0,2}$/.test(token) && token.length % 4 === 0 ? atob(token).split(" ").map(Number) : [];
  if (restores === participant.state.restores && offset >= 0 && serial >= 0) return [offset, serial];
  throw new Rejection(code, 8, "The token does not come from an earlier answer for this list.");
}

export function* activeContracts(
  participant: Participant,
  { activeAtOffset = 0, eventFormat, streamContinuationToken: token }: ListQuery,
): Feed<{ streamContinuationToken: string }> {
  const { state } = participant;
  const reader = new Reader(participant, eventFormat);
  checkOffset(participant, "active_at_offset", activeAtOffset);
  // The empty list at the very beginning is known whatever was pruned.
  if (activeAtOffset > 0)
    checkNotPruned(participant, `Active contracts request at offset ${activeAtOffset}`, activeAtOffset);
  const [offset, lastSerial] = token
    ? placeInList(participant, token, "INVALID_CONTINUATION_TOKEN")
    : [activeAtOffset, -1];
  if (offset !== activeAtOffset)
    throw new Rejection("INVALID_CONTINUATION_TOKEN", 8, "The token is of another offset.");

  const checkHistory = sameHistory(participant);
  const contracts = state.activeAt(activeAtOffset, reader.templateIds);
  for (const contract of contracts.slice(firstIndex(contracts, ({ serial }) => serial > lastSerial))) {
    const sight = reader.sightOf(contract);
    if (!sight) continue;
    const { workflowId = "" } = state.updateAfter(contract.steps[0].offset - 1) as { workflowId?: string };
    const streamContinuationToken = btoa(`${state.restores} ${activeAtOffset} ${contract.serial}`);
    const entry = { workflowId, contractEntry: contractEntry(reader, contract, sight, activeAtOffset) };
    yield { ...entry, streamContinuationToken };
    checkHistory();
  }
}

export function* updates(participant: Participant, query: UpdatesQuery): Feed {
  const { state } = participant;
  const { beginExclusive = 0, endInclusive, descendingOrder } = query;
  checkOffset(participant, "begin_exclusive", beginExclusive);
  if (descendingOrder && endInclusive === undefined)
    throw new Rejection(
      "DESCENDING_ORDER_MISSING_END",
      8,
      "end_inclusive is not provided when descending_order is true",
    );
  if (participant.isStrict && endInclusive !== undefined && endInclusive < 1)
    throw new Rejection("NON_POSITIVE_OFFSET", 8, `Offset ${endInclusive} in end_inclusive is not a positive integer`);
  checkOffset(participant, "end_inclusive", endInclusive ?? 0);
  if (participant.isStrict && endInclusive !== undefined && endInclusive < beginExclusive)
    throw new Rejection(
      "OFFSET_OUT_OF_RANGE",
      9,
      `End offset ${endInclusive} is before begin offset ${beginExclusive}.`,
    );
  checkNotPruned(participant, `Transactions request from ${beginExclusive + 1}`, beginExclusive);
  const write = updateWriter(participant, query.updateFormat);
  const checkHistory = sameHistory(participant);

  let [after, last] = [beginExclusive, endInclusive ?? Infinity];
  while (after < last) {
    checkHistory();
    const update = descendingOrder ? state.updateUpTo(last) : state.updateAfter(after);
    if (!update || update.offset > last || update.offset <= after) {
      if (endInclusive !== undefined) return;
      yield undefined;
      continue;
    }
    if (descendingOrder) last = update.offset - 1;
    else after = update.offset;
    const frame = write(update);
    if (frame) yield frame;
  }
}

function completionFrame(participant: Participant, stored: StoredCompletion): object {
  const { rejection, time, synchronizerId, userId = "", updateId = "", ...completion } = stored;
  const synchronizerTime = { synchronizerId, recordTime: participant.timeText(time) };
  const value = { ...completion, userId, updateId, status: statusOf(rejection), synchronizerTime };
  return { completionResponse: { Completion: { value } } };
}

export function* completions(participant: Participant, query: CompletionsQuery): Feed {
  const { userId, parties, beginExclusive = 0 } = query;
  if (participant.isStrict && parties.length === 0) throw missingField("parties");
  checkOffset(participant, "begin_exclusive", beginExclusive);
  checkNotPruned(participant, `Command completions request from ${beginExclusive + 1}`, beginExclusive);
  const checkHistory = sameHistory(participant);
  for (let after = beginExclusive; ;) {
    checkHistory();
    const completion = participant.history.completionAfter(after);
    after = completion?.offset ?? after;
    const actAs = completion?.actAs.filter((party) => parties.includes(party)) ?? [];
    if (!completion) yield undefined;
    // Canton shows only those of the submitters that the reader named.
    else if (completion.userId === userId && actAs.length > 0)
      yield completionFrame(participant, { ...completion, actAs });
  }
}

export function feedsOf(participant: Participant): Record<string, (body: never) => Feed> {
  return {
    "state/active-contracts": (body: ListQuery) => activeContracts(participant, body),
    updates: (body: UpdatesQuery) => updates(participant, body),
    "commands/completions": (body: CompletionsQuery) => completions(participant, body),
  };
}
