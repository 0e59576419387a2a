// Contracts, updates and completions: each is a stream over a WebSocket, and a list over HTTP.
import { feedsOf } from "../../runtime/memory/feeds.js";
import type { Participant } from "../../runtime/memory/participant.js";
import type { Caller } from "../accounts/caller.js";
import type { Ask } from "./command-routes.js";
import { changesIn, checkVerbose, oneFormat, requireReading, requireUpdates, type UpdateFormat } from "./formats.js";
import { completionsRequest, contractsRequest, updatesRequest } from "./ledger-shapes.js";
import { numberIn } from "./paging.js";
import type { Call, Route, Routes, Streams } from "./route.js";

interface Admitted {
  /** Its name in the ledger in memory. */
  readonly feed: string;
  readonly request: object;
  /** Whether it goes on past the ledger's end. */
  readonly isOpen: boolean;
}

type Admit = (json: unknown, caller: Caller) => Admitted;

const contracts: Admit = (json, caller) => {
  const body = contractsRequest(json, "");
  checkVerbose(body);
  const eventFormat = oneFormat("filter or event_format", body.eventFormat ?? undefined, body.filter as never);
  requireReading(caller, eventFormat);
  return { feed: "state/active-contracts", request: { ...body, eventFormat }, isOpen: false };
};

const updates: Admit = (json, caller) => {
  const { filter, ...body } = updatesRequest(json, "");
  checkVerbose({ ...body, filter });
  const older = filter && { includeTransactions: changesIn(filter), includeReassignments: filter };
  const updateFormat = oneFormat<UpdateFormat>("filter or update_format", body.updateFormat, older);
  requireUpdates(caller, updateFormat);
  return { feed: "updates", request: { ...body, updateFormat }, isOpen: body.endInclusive === undefined };
};

const completions: Admit = (json, caller) => {
  const body = completionsRequest(json, "");
  const userId = caller.userFor(body.userId);
  caller.require("read", body.parties);
  return { feed: "commands/completions", request: { ...body, userId }, isOpen: true };
};

const admitters: Readonly<Record<string, Admit>> = {
  "state/active-contracts": contracts,
  updates,
  "updates/flats": updates,
  "commands/completions": completions,
};

const defaultIdleMilliseconds = 500;
const longestWaitMilliseconds = 20_000;

/** Resolves when something happens on the ledger, when the time is up, or when the caller has gone. */
export function nextChange(participant: Participant, milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      stop();
      clearTimeout(timer);
      signal?.removeEventListener("abort", finish);
      resolve();
    };
    const [stop, timer] = [participant.listen(finish), setTimeout(finish, milliseconds)];
    signal?.addEventListener("abort", finish);
  });
}

export function feedRoutes(participant: Participant, ask: Ask): Routes {
  const list = ({ feed, request, isOpen }: Admitted, call: Call<unknown>): object[] | Promise<object[]> => {
    const limit = numberIn(call, "limit");
    const patience = numberIn(call, "stream_idle_timeout_ms") ?? defaultIdleMilliseconds;
    const waits = isOpen && call.mayWait && limit !== 0;
    const deadline = performance.now() + (waits ? Math.min(patience, longestWaitMilliseconds) : 0);
    // Canton waits until its list has been quiet for a while. Here only an empty list waits.
    const attempt = (): object[] | Promise<object[]> => {
      const items = ask<object[]>(feed, request, limit === undefined ? {} : { limit: String(limit) });
      const left = deadline - performance.now();
      if (items.length > 0 || left <= 0 || call.request.signal?.aborted) return items;
      return nextChange(participant, left, call.request.signal).then(attempt);
    };
    return attempt();
  };
  const entries = Object.entries(admitters).map(([path, admit]): [string, Route] => [
    `POST ${path}`,
    (call) => list(admit(call.body, call.caller), call),
  ]);
  return Object.fromEntries(entries);
}

export function feedStreams(participant: Participant): Streams {
  const feeds = feedsOf(participant);
  const entries = Object.entries(admitters).map(([path, admit]): [string, Streams[string]] => [
    path,
    (body, caller) => {
      const { feed, request } = admit(body, caller);
      return feeds[feed](request as never);
    },
  ]);
  return Object.fromEntries(entries);
}
