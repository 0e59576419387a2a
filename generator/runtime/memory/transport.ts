// The ledger in memory as a `Transport`, so that the real client runs on it.
import type { Transport } from "../client/transport.js";
import { type Feed, feedsOf } from "./feeds.js";
import { routesOf } from "./node.js";
import type { Participant } from "./participant.js";
import { missingRule, Rejection } from "./rejection.js";

/** Neither side may hold on to the other's objects. */
const copyOf = (json: unknown): never => (json === undefined ? json : JSON.parse(JSON.stringify(json))) as never;

/** A fault in a test's own rules must reach the test, and must not look like a lost connection. */
export const asRejection = (thrown: unknown): Rejection =>
  thrown instanceof Rejection
    ? thrown
    : missingRule(`A rule of the test ledger threw ${(thrown as Error)?.stack ?? thrown}`);

function handlerAt<Handler>(handlers: Record<string, Handler>, path: string): Handler {
  const name = path.slice("/v2/".length);
  if (!Object.hasOwn(handlers, name)) throw missingRule(`The test ledger does not serve ${path}`);
  return handlers[name];
}

/** Follows a feed until it ends or the signal aborts. It waits on promises, which fake timers do not hold back. */
export async function* framesOf(
  participant: Participant,
  feed: Feed,
  signal: AbortSignal,
): AsyncGenerator<object, void> {
  let wake = (): void => {};
  const stop = participant.listen(() => wake());
  const abort = (): void => (stop(), wake());
  signal.addEventListener("abort", abort);
  try {
    for (const frame of feed) {
      if (signal.aborted) return;
      if (frame) yield copyOf(frame);
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  } catch (thrown) {
    yield copyOf(asRejection(thrown).body);
  } finally {
    stop();
    signal.removeEventListener("abort", abort);
  }
}

let ledgersMade = 0;

export function transportOf(participant: Participant, id = `ledger-${++ledgersMade}`): Required<Transport> {
  const [routes, feeds] = [routesOf(participant), feedsOf(participant)];
  function* feedAt(path: string, body: never): Feed {
    yield* handlerAt(feeds, path)(body);
  }
  return {
    id,
    async request({ path, query, body }) {
      try {
        const answer = handlerAt(routes, path)(copyOf(body), new URLSearchParams(query));
        return { ok: true, status: 200, body: copyOf(answer) };
      } catch (thrown) {
        const rejection = asRejection(thrown);
        return { ok: false, status: rejection.status, body: copyOf(rejection.body) };
      }
    },
    stream: async ({ path, body, signal }) => framesOf(participant, feedAt(path, copyOf(body)), signal),
  };
}
