// Programs pass a test ledger's or a wallet's `ledger.options` on, and wrap its `fetch`, so those must lead somewhere.
import type { Fetch, LedgerOptions, SocketClass } from "./options.js";
import type { Transport, TransportRequest } from "./transport.js";

interface ReleasedOptions {
  readonly url: string;
  readonly fetch: Fetch;
  readonly WebSocket: SocketClass;
}

function fetchOver(transport: Transport): Fetch {
  // Programs call it as they would any `fetch`, with no more than they need.
  return async (address, { body, method = body ? "POST" : "GET", headers = {}, signal }) => {
    const { pathname, searchParams } = new URL(address);
    const answer = await transport.request({
      method: method as TransportRequest["method"],
      path: pathname,
      query: Object.fromEntries(searchParams as never),
      ...(typeof body === "string" ? { body: JSON.parse(body) } : { bytes: body }),
      token: headers.authorization?.replace(/^Bearer /, ""),
      signal,
    });
    const { ok, status = ok ? 200 : 400 } = answer;
    return { ok, status, text: async () => JSON.stringify(answer.body) };
  };
}

function socketOver(stream: Transport["stream"]): SocketClass {
  return class {
    private readonly listeners = new Map<string, (event: never) => void>();
    private readonly life = new AbortController();

    constructor(private readonly url: string) {
      // A promise, not a timer, so that a test's fake timers do not hold the event back.
      void Promise.resolve().then(() => this.emit("open"));
    }

    addEventListener(type: string, listener: (event: never) => void): void {
      this.listeners.set(type, listener);
    }

    send(request: string): void {
      this.relay(JSON.parse(request)).then(
        () => this.emit("close", { code: 1000 }),
        () => this.emit("error"),
      );
    }

    close(): void {
      this.life.abort();
    }

    private async relay(body: unknown): Promise<void> {
      const frames = await stream!({ path: new URL(this.url).pathname, body, signal: this.life.signal });
      for await (const frame of frames) this.emit("message", { data: JSON.stringify(frame) });
    }

    private emit(type: string, event?: object): void {
      if (!this.life.signal.aborted) this.listeners.get(type)?.(event as never);
    }
  };
}

const transports = /* @__PURE__ */ new WeakMap<Fetch, ReleasedOptions & { readonly transport: Transport }>();

/** The `url`, `fetch` and `WebSocket` that lead to a transport. Nothing ever connects to the address. */
export function releasedOptions(given: Transport): ReleasedOptions {
  const url = `http://${given.id.replace(/[^a-z\d-]/gi, "-")}.invalid`;
  const options = { url, fetch: fetchOver(given), WebSocket: socketOver(given.stream) };
  // A client whose `fetch` is wrapped knows the ledger by the address, so all its clients must.
  transports.set(options.fetch, { ...options, transport: { ...given, id: url } });
  return options;
}

/** The transport that these options were made for, unless a program has replaced one of them. */
export function transportBehind({ url, fetch, WebSocket }: LedgerOptions): Transport | undefined {
  const made = fetch && transports.get(fetch);
  return made?.url === url && made.WebSocket === WebSocket ? made.transport : undefined;
}
