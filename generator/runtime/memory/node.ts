// The routes of the JSON Ledger API v2 that the client uses, over a ledger in memory. It knows no transport.
import {
  archivedEvent,
  createdEvent,
  type EventFormat,
  filtersFor,
  listEntryOf,
  type TransactionFormat,
  transactionOf,
  type UpdateFormat,
  updateOf,
} from "./events.js";
import { type StoredUpdate, updateIdAt } from "./records.js";
import { Rejection } from "./rejection.js";
import type { LedgerState, StoredCompletion, Submission } from "./state.js";

/** It answers with JSON, or throws a `Rejection`. */
export type Route = (body: never, query: URLSearchParams) => unknown;

/** It sends frames. If it goes on live, it gives the function that stops it. */
export type Stream = (body: never, send: (frame: object) => void) => (() => void) | void;

interface ListQuery {
  readonly activeAtOffset: number;
  readonly eventFormat: EventFormat;
  readonly pageToken?: string;
}

interface UpdatesQuery {
  readonly beginExclusive: number;
  readonly endInclusive?: number;
  readonly updateFormat: UpdateFormat;
}

const listLimit = 200;
const pageSize = 2000;

function limited(items: object[], query: URLSearchParams): object[] {
  const start = items.slice(0, Number(query.get("limit") ?? Infinity));
  if (start.length <= listLimit) return start;
  const cause = `The number of matching elements is greater than the node limit (${listLimit}).`;
  const more = { retryInfo: "1 second" };
  throw Object.assign(new Rejection("JSON_API_MAXIMUM_LIST_ELEMENTS_NUMBER_REACHED", 2, cause, more), { status: 413 });
}

function checkOffset(state: LedgerState, offset: number): void {
  if (offset > state.end)
    throw new Rejection("OFFSET_AFTER_LEDGER_END", 12, `Offset ${offset} is after the ledger end`);
}

function entriesOf(state: LedgerState, { eventFormat, activeAtOffset }: ListQuery): object[] {
  checkOffset(state, activeAtOffset);
  return [...state.contracts.values()].flatMap((contract) => listEntryOf(contract, eventFormat, activeAtOffset));
}

function updatesOf(state: LedgerState, { beginExclusive, endInclusive, updateFormat }: UpdatesQuery): object[] {
  checkOffset(state, endInclusive ?? beginExclusive);
  return state.updates
    .filter(({ offset }) => offset > beginExclusive && offset <= (endInclusive ?? offset))
    .flatMap((update) => updateOf(update, updateFormat));
}

function completionOf(state: LedgerState, { rejection, time, ...completion }: StoredCompletion): object {
  const { code, errorCategory, cause, grpcCodeValue = 0 } = rejection?.body ?? {};
  const value = {
    ...completion,
    userId: completion.userId ?? "",
    status: { code: grpcCodeValue, message: rejection ? `${code}(${errorCategory},0): ${cause}` : "" },
    updateId: rejection ? "" : updateIdAt(completion.offset),
    synchronizerTime: { synchronizerId: state.synchronizers[0], recordTime: time },
  };
  return { completionResponse: { Completion: { value } } };
}

export function routesOf(state: LedgerState): Record<string, Route> {
  const oneUpdate = (matches: (update: StoredUpdate) => boolean, format: UpdateFormat): object => {
    const [found] = state.updates.filter(matches).flatMap((update) => updateOf(update, format));
    if (!found) throw new Rejection("UPDATE_NOT_FOUND", 11, "Update not found, or not visible.");
    return found;
  };
  return {
    "state/ledger-end": () => ({ offset: state.end }),
    "state/latest-pruned-offsets": () => ({ participantPrunedUpToInclusive: 0 }),
    "state/connected-synchronizers": () => ({
      connectedSynchronizers: state.synchronizers.map((id) => ({
        synchronizerAlias: id.split("::")[0],
        synchronizerId: id,
      })),
    }),
    "state/active-contracts": (body: ListQuery, query) => limited(entriesOf(state, body), query),
    "state/active-contracts-page": (body: ListQuery) => {
      const entries = entriesOf(state, body);
      const start = Number(atob(body.pageToken ?? ""));
      return {
        activeContracts: entries.slice(start, start + pageSize),
        activeAtOffset: body.activeAtOffset,
        nextPageToken: start + pageSize < entries.length ? btoa(String(start + pageSize)) : undefined,
      };
    },
    "commands/submit-and-wait-for-transaction": (body: {
      commands: Submission;
      transactionFormat: TransactionFormat;
    }) => ({ transaction: transactionOf(state.commit(body.commands), body.transactionFormat) }),
    "commands/completions": (body: { userId?: string; parties: string[]; beginExclusive: number }, query) => {
      const isWanted = ({ offset, userId, actAs }: StoredCompletion): boolean =>
        offset > body.beginExclusive && userId === body.userId && actAs.some((party) => body.parties.includes(party));
      const completions = state.completions.filter(isWanted).map((completion) => completionOf(state, completion));
      return limited(completions, query);
    },
    updates: (body: UpdatesQuery, query) => limited(updatesOf(state, body), query),
    "updates/update-by-offset": (body: { offset: number; updateFormat: UpdateFormat }) =>
      oneUpdate(({ offset }) => offset === body.offset, body.updateFormat),
    "updates/update-by-id": (body: { updateId: string; updateFormat: UpdateFormat }) =>
      oneUpdate(({ offset }) => updateIdAt(offset) === body.updateId, body.updateFormat),
    "events/events-by-contract-id": ({ contractId, eventFormat }: { contractId: string; eventFormat: EventFormat }) => {
      const contract = state.contracts.get(contractId);
      const filters = contract ? filtersFor(eventFormat, contract) : [];
      if (!contract || filters.length === 0)
        throw new Rejection("CONTRACT_EVENTS_NOT_FOUND", 11, "Contract events not found, or not visible.");
      const { steps } = contract;
      return {
        // As on Canton, this names where the contract was created, wherever it is now.
        created: { createdEvent: createdEvent(contract, filters), synchronizerId: steps[0].synchronizerId },
        archived: contract.archived && {
          archivedEvent: archivedEvent(contract),
          synchronizerId: steps.at(-1)!.synchronizerId,
        },
      };
    },
  };
}

export function streamsOf(state: LedgerState): Record<string, Stream> {
  return {
    "state/active-contracts": (body: ListQuery, send) => entriesOf(state, body).forEach((entry) => send(entry)),
    updates: (body: UpdatesQuery, send) => {
      for (const frame of updatesOf(state, body)) send(frame);
      if (body.endInclusive !== undefined) return undefined;
      const follow = (update: StoredUpdate): void =>
        updateOf(update, body.updateFormat).forEach((frame) => send(frame));
      state.followers.add(follow);
      return () => void state.followers.delete(follow);
    },
  };
}
