// A WebSocket as a stream of frames.
import { routineLoss } from "./errors.js";
import type { LedgerOptions, SocketClass } from "./options.js";
import type { TransportStreamRequest } from "./transport.js";

export function socketClassOf({ WebSocket }: LedgerOptions): SocketClass {
  const found = WebSocket ?? (globalThis.WebSocket as SocketClass | undefined);
  if (!found)
    throw new TypeError(
      "This platform has no WebSocket. Pass `WebSocket` to createLedger, such as the class from `ws`.",
    );
  return found;
}

/** A browser's socket cannot be paused. So one that is this many characters ahead of its reader is closed. */
const mostUnread = 8_000_000;

/** 1005 is a proper close that gave no code. */
const properCloseCodes = [1000, 1005];

/** The messages that have arrived and are not yet read. */
class Inbox {
  private messages: string[] = [];
  private unread = 0;
  private ending: { readonly failure?: Error } | undefined;
  private wake: (() => void) | undefined;

  get isFull(): boolean {
    return this.unread > mostUnread;
  }

  add(message: string): void {
    if (this.ending) return;
    this.messages.push(message);
    this.unread += message.length;
    this.wake?.();
  }

  end(failure?: Error): void {
    this.ending ??= { failure };
    this.wake?.();
  }

  async *frames(): AsyncGenerator<unknown, void> {
    while (this.messages.length > 0 || !this.ending) {
      if (this.messages.length === 0) await new Promise<void>((resolve) => (this.wake = resolve));
      for (const message of this.messages.splice(0)) {
        this.unread -= message.length;
        yield JSON.parse(message);
      }
    }
    if (this.ending.failure) throw this.ending.failure;
  }
}

export function openSocket(
  ledger: LedgerOptions,
  address: string,
  { body, token, signal }: TransportStreamRequest,
): Promise<AsyncIterable<unknown>> {
  const url = new URL(address, globalThis.location?.href).href.replace(/^http/, "ws");
  // The server splits the header without trimming it, so the token must come first.
  const socket = new (socketClassOf(ledger))(url, [...(token ? [`jwt.token.${token}`] : []), "daml.ws.auth"]);
  const inbox = new Inbox();
  return new Promise((resolve, reject) => {
    const end = (failure?: Error): void => {
      inbox.end(failure);
      reject(failure ?? new Error("The socket closed before it was open"));
    };
    const close = (failure?: Error): void => {
      end(failure);
      socket.close();
    };
    signal.addEventListener("abort", () => close());
    socket.addEventListener("open", () => {
      socket.send(JSON.stringify(body));
      resolve(inbox.frames());
    });
    socket.addEventListener("message", ({ data }) => {
      if (inbox.isFull) close(routineLoss("The stream was too far ahead of its reader"));
      else inbox.add(String(data));
    });
    socket.addEventListener("close", ({ code }) =>
      end(properCloseCodes.includes(code) ? undefined : new Error(`The socket closed with code ${code}`)),
    );
    socket.addEventListener("error", () => end(new Error("The socket failed")));
  });
}
