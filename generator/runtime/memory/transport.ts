// A `fetch` and a WebSocket that lead to the ledger in memory, so that the real client runs on it.
import type { Fetch, LedgerOptions, SocketClass } from "../client/options.js";
import { routesOf, streamsOf } from "./node.js";
import { missingRule, Rejection } from "./rejection.js";
import type { LedgerState } from "./state.js";

const routeOf = ({ pathname }: URL): string => pathname.slice("/v2/".length);

/** A fault in a test's own rules must reach the test, and must not look like a lost connection. */
const asRejection = (thrown: unknown): Rejection =>
  thrown instanceof Rejection
    ? thrown
    : missingRule(`A rule of the test ledger threw ${(thrown as Error)?.stack ?? thrown}`);

function fetchOf(state: LedgerState): Fetch {
  const routes = routesOf(state);
  return async (address, { body }) => {
    const url = new URL(address);
    const route = routeOf(url);
    let status = 200;
    let answer: unknown;
    try {
      if (!Object.hasOwn(routes, route)) throw missingRule(`The test ledger does not serve ${url.pathname}`);
      answer = routes[route]((body && JSON.parse(body)) as never, url.searchParams);
    } catch (thrown) {
      ({ status, body: answer } = asRejection(thrown));
    }
    return { ok: status === 200, status, text: async () => JSON.stringify(answer) };
  };
}

function socketOf(state: LedgerState): SocketClass {
  const streams = streamsOf(state);
  return class {
    private readonly listeners = new Map<string, (event: never) => void>();
    private stop: (() => void) | void = undefined;
    private isClosed = false;

    constructor(private readonly url: string) {
      this.emit("open");
    }

    // Promises, not timers, so that a test's fake timers do not hold events back.
    private emit(type: string, event?: object): void {
      void Promise.resolve().then(() => this.isClosed || this.listeners.get(type)?.(event as never));
    }

    addEventListener(type: string, listener: (event: never) => void): void {
      this.listeners.set(type, listener);
    }

    send(request: string): void {
      const send = (frame: object): void => this.emit("message", { data: JSON.stringify(frame) });
      try {
        this.stop = streams[routeOf(new URL(this.url))](JSON.parse(request) as never, send);
      } catch (thrown) {
        send(asRejection(thrown).body);
      }
      if (!this.stop) this.emit("close", { code: 1000 });
    }

    close(): void {
      this.isClosed = true;
      this.stop?.();
    }
  };
}

export function transportOf(state: LedgerState): Pick<LedgerOptions, "fetch" | "WebSocket"> {
  return { fetch: fetchOf(state), WebSocket: socketOf(state) };
}
