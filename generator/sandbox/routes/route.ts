import type { TransportRequest } from "../../runtime/client/transport.js";
import type { Feed } from "../../runtime/memory/feeds.js";
import type { Caller } from "../accounts/caller.js";
import type { Shape } from "./shapes.js";

export interface Call<Body = undefined> {
  readonly body: Body;
  readonly query: Readonly<Record<string, string | undefined>>;
  /** What each `*` of the route stood for. */
  readonly steps: readonly string[];
  readonly caller: Caller;
  readonly request: Pick<TransportRequest, "bytes" | "signal">;
  /** Whether a list that has nothing yet may wait for an update, which takes a timer. */
  readonly mayWait: boolean;
}

/** It gives JSON, text or a `Download`, or throws a `Rejection`. */
export type Route = (call: Call<unknown>) => unknown;

/** By method and path below /v2, as in `GET users/*`. A `*` stands for one step of the path. */
export type Routes = Readonly<Record<string, Route>>;

/** By path below /v2. Each reads a request, and opens the feed that answers it. */
export type Streams = Readonly<Record<string, (body: unknown, caller: Caller) => Feed>>;

export const withBody =
  <Body, Answer>(shape: Shape<Body>, answer: (call: Call<Body>) => Answer): ((call: Call<unknown>) => Answer) =>
  (call) =>
    answer({ ...call, body: shape(call.body, "") });

export const forAdmin =
  (route: Route): Route =>
  (call) => {
    call.caller.require("administer");
    return route(call);
  };

/** An answer that is not JSON. */
export class Download {
  constructor(
    readonly bytes: Uint8Array,
    readonly headers: Readonly<Record<string, string>>,
  ) {}
}
