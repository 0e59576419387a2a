import { isErrorBody, type LedgerError, ledgerError, refusal } from "./errors.js";
import { isRetryable, routeUrl, tokenOf } from "./http.js";
import type { LedgerOptions, SocketClass } from "./options.js";

export function socketClassOf({ WebSocket }: LedgerOptions): SocketClass {
  const found = WebSocket ?? (globalThis.WebSocket as SocketClass | undefined);
  if (!found)
    throw new TypeError("This call needs a WebSocket. Pass one to createLedger, such as the class from `ws`.");
  return found;
}

/** Reading again changes nothing, so a lost connection is worth another try too. */
export const mayReconnect = (failure: LedgerError): boolean => failure.kind === "connection" || isRetryable(failure);

export const dropped = (): LedgerError => ledgerError("The stream's connection was lost", { kind: "connection" });

/** Sends one request and yields each frame. It returns when the server ends the stream, and throws if the connection drops. */
export async function* frames<T>(
  ledger: LedgerOptions,
  route: string,
  body: object,
  signal?: AbortSignal,
): AsyncGenerator<T> {
  const token = await tokenOf(ledger);
  signal?.throwIfAborted();
  const url = new URL(routeUrl(ledger, route), globalThis.location?.href).href.replace(/^http/, "ws");
  // The server splits the header without trimming it, so the token must come first.
  const socket = new (socketClassOf(ledger))(url, [...(token ? [`jwt.token.${token}`] : []), "daml.ws.auth"]);

  const inbox: unknown[] = [];
  let closeCode: number | undefined;
  let wake: (() => void) | undefined;
  const notify = (): void => wake?.();
  socket.addEventListener("open", () => socket.send(JSON.stringify(body)));
  socket.addEventListener("message", ({ data }) => (inbox.push(data), notify()));
  socket.addEventListener("close", ({ code }) => ((closeCode ??= code), notify()));
  socket.addEventListener("error", () => ((closeCode ??= 0), notify()));
  signal?.addEventListener("abort", notify);

  try {
    while (inbox.length > 0 || closeCode === undefined) {
      for (const data of inbox.splice(0)) {
        signal?.throwIfAborted();
        const frame: unknown = JSON.parse(String(data));
        if (isErrorBody(frame)) throw refusal(frame);
        yield frame as T;
      }
      if (inbox.length === 0 && closeCode === undefined && !signal?.aborted)
        await new Promise<void>((resolve) => (wake = resolve));
      signal?.throwIfAborted();
    }
    // 1005 is a proper close that gave no code.
    if (closeCode !== 1000 && closeCode !== 1005) throw dropped();
  } finally {
    signal?.removeEventListener("abort", notify);
    socket.close();
  }
}
