// The routes of the JSON Ledger API v2 that read or change the ledger. They know no transport.
import type { Submission } from "./behaviour.js";
import { archivedEvent, createdEvent } from "./events.js";
import { activeContracts, type Feed, feedsOf, type ListQuery, placeInList } from "./feeds.js";
import { checkContractId } from "./identifiers.js";
import type { Participant } from "./participant.js";
import { type EventFormat, everythingOf, Reader } from "./reader.js";
import type { StoredContract, StoredUpdate } from "./records.js";
import { invalidArgument, Rejection } from "./rejection.js";
import { type TransactionFormat, transactionWriter, type UpdateFormat, updateWriter } from "./updates.js";

/** It answers with JSON, or throws a `Rejection`. The answer shares its values with the ledger. */
export type Route = (body: never, query: URLSearchParams) => unknown;

/** It sends frames. If it goes on live, it gives the function that stops it. */
export type Stream = (body: never, send: (frame: object) => void) => (() => void) | void;

const listLimit = 200;

/** The frames that a feed has now, up to a number. */
function take<Frame>(feed: Feed<Frame>, most: number): Frame[] {
  const frames: Frame[] = [];
  for (const frame of feed) {
    if (!frame || frames.length >= most) break;
    frames.push(frame);
  }
  return frames;
}

function listOf(feed: Feed, query: URLSearchParams): object[] {
  const frames = take(feed, Math.min(Number(query.get("limit") ?? Infinity), listLimit + 1));
  if (frames.length <= listLimit) return frames;
  const cause = `The number of matching elements (${frames.length}) is greater than the node limit (${listLimit}).`;
  const more = { retryInfo: "1 second" };
  throw Object.assign(new Rejection("JSON_API_MAXIMUM_LIST_ELEMENTS_NUMBER_REACHED", 2, cause, more), { status: 413 });
}

function pageOf(participant: Participant, body: ListQuery & { maxPageSize?: number; pageToken?: string }): object {
  const { pageToken, maxPageSize = participant.isStrict ? 500 : 2000 } = body;
  if (maxPageSize < 1 || maxPageSize > 10_000)
    throw invalidArgument(`Requested page size must be from 1 to 10000, but got ${maxPageSize}`);
  const [ofToken] = pageToken ? placeInList(participant, pageToken, "INVALID_ACS_PAGE_TOKEN") : [];
  const { activeAtOffset = ofToken ?? participant.state.end } = body;
  const feed = activeContracts(participant, { ...body, activeAtOffset, streamContinuationToken: pageToken });
  const entries = take(feed, maxPageSize + 1);
  const nextPageToken = entries.length > maxPageSize ? entries[maxPageSize - 1].streamContinuationToken : undefined;
  return { activeContracts: entries.slice(0, maxPageSize), activeAtOffset, nextPageToken };
}

function commandRoutes(participant: Participant): Record<string, Route> {
  return {
    "commands/submit-and-wait-for-transaction": (body: {
      commands: Submission;
      transactionFormat?: TransactionFormat;
    }) => {
      const { commands, transactionFormat } = body;
      const eventFormat = everythingOf([...(commands.actAs ?? []), ...(commands.readAs ?? [])]);
      const format = transactionFormat ?? { eventFormat, transactionShape: "TRANSACTION_SHAPE_ACS_DELTA" };
      const transaction = transactionWriter(participant, format)(participant.submit(commands));
      // The submitter is told its own command id, whichever parties the format names.
      return { transaction: Object.assign(transaction, { commandId: commands.commandId }) };
    },
    "commands/submit-and-wait": (body: Submission) => {
      const { updateId, offset } = participant.submit(body);
      return { updateId, completionOffset: offset };
    },
    "commands/async/submit": (body: Submission) => (participant.complete(body), {}),
  };
}

function lookUpRoutes(participant: Participant): Record<string, Route> {
  const { state } = participant;
  const oneUpdate = (update: StoredUpdate | undefined, format: UpdateFormat): object => {
    const write = updateWriter(participant, format);
    const found = update && update.offset > participant.prunedUpTo && write(update);
    if (!found) throw new Rejection("UPDATE_NOT_FOUND", 11, "Update not found, or not visible.");
    return found;
  };
  const unpruned = (contractId: string): StoredContract | undefined => {
    if (participant.isStrict) checkContractId(contractId);
    const contract = state.contracts.get(contractId);
    return contract?.archived && contract.archived.offset <= participant.prunedUpTo ? undefined : contract;
  };
  const notFound = (code: string, what: string, contractId: string): Rejection =>
    new Rejection(code, 11, `Contract ${what} not found, or not visible.`, {
      resources: [["ErrorResource(CONTRACT_ID)", contractId]],
    });

  return {
    "updates/update-by-offset": ({ offset, updateFormat }: { offset: number; updateFormat: UpdateFormat }) => {
      if (participant.isStrict && offset < 1)
        throw new Rejection("NON_POSITIVE_OFFSET", 8, `Offset ${offset} in offset is not a positive integer`);
      return oneUpdate(state.updatesBetween(offset - 1, offset)[0], updateFormat);
    },
    "updates/update-by-id": ({ updateId, updateFormat }: { updateId: string; updateFormat: UpdateFormat }) =>
      oneUpdate(state.updateById(updateId), updateFormat),
    "events/events-by-contract-id": ({ contractId, eventFormat }: { contractId: string; eventFormat: EventFormat }) => {
      const [contract, reader] = [unpruned(contractId), new Reader(participant, eventFormat)];
      const sight = contract && reader.sightOf(contract);
      if (!sight) throw notFound("CONTRACT_EVENTS_NOT_FOUND", "events", contractId);
      const { steps } = contract;
      return {
        // As on Canton, this names where the contract was created, wherever it is now.
        created: { createdEvent: createdEvent(reader, contract, sight), synchronizerId: steps[0].synchronizerId },
        archived: contract.archived
          ? { archivedEvent: archivedEvent(reader, contract, sight), synchronizerId: steps.at(-1)!.synchronizerId }
          : null,
      };
    },
    "contracts/contract-by-id": ({
      contractId,
      queryingParties = [],
    }: {
      contractId: string;
      queryingParties?: string[];
    }) => {
      const withBlob = {
        cumulative: [{ identifierFilter: { WildcardFilter: { value: { includeCreatedEventBlob: true } } } }],
      };
      const filtersByParty = Object.fromEntries(queryingParties.map((party) => [party, withBlob]));
      const format = queryingParties.length > 0 ? { filtersByParty } : { filtersForAnyParty: withBlob };
      const [contract, reader] = [unpruned(contractId), new Reader(participant, format)];
      const sight = contract && reader.sightOf(contract);
      if (!sight) throw notFound("CONTRACT_PAYLOAD_NOT_FOUND", "payload", contractId);
      return { createdEvent: { ...createdEvent(reader, contract, sight, { offset: 1, nodeId: 0 }), acsDelta: false } };
    },
  };
}

export function routesOf(participant: Participant): Record<string, Route> {
  const { state } = participant;
  const lists = Object.entries(feedsOf(participant)).map(([name, open]): [string, Route] => [
    name,
    (body, query) => listOf(open(body), query),
  ]);
  return {
    ...Object.fromEntries(lists),
    ...commandRoutes(participant),
    ...lookUpRoutes(participant),
    "state/active-contracts-page": (body) => pageOf(participant, body),
    "state/ledger-end": () => ({ offset: state.end }),
    "state/latest-pruned-offsets": () => ({
      participantPrunedUpToInclusive: participant.prunedUpTo,
      allDivulgedContractsPrunedUpToInclusive: participant.prunedUpTo,
    }),
    "state/connected-synchronizers": () => ({
      connectedSynchronizers: state.synchronizers.map((id) => ({
        synchronizerAlias: id.split("::")[0],
        synchronizerId: id,
      })),
    }),
  };
}

/** The feeds, for a reader that takes each frame as it comes. A refusal after the start is the last frame. */
export function streamsOf(participant: Participant): Record<string, Stream> {
  const streams = Object.entries(feedsOf(participant)).map(([name, open]): [string, Stream] => [
    name,
    (body, send) => {
      const feed = open(body);
      const drain = (): boolean => {
        for (let step = feed.next(); !step.done; step = feed.next()) {
          if (!step.value) return true;
          send(step.value);
        }
        return false;
      };
      if (!drain()) return undefined;
      return participant.listen(() => {
        try {
          drain();
        } catch (thrown) {
          if (!(thrown instanceof Rejection)) throw thrown;
          send(thrown.body);
        }
      });
    },
  ]);
  return Object.fromEntries(streams);
}
