import { sleep } from "./alarm.js";
import { isErrorBody, type LedgerError, ledgerError, refusal } from "./errors.js";
import { patienceOf, request, routeUrl, tokenOf } from "./http.js";
import type { LedgerOptions, SocketClass } from "./options.js";

export function socketClassOf({ WebSocket }: LedgerOptions): SocketClass {
  const found = WebSocket ?? (globalThis.WebSocket as SocketClass | undefined);
  if (!found) throw new TypeError("Pass `WebSocket` to createLedger, such as the class from `ws`");
  return found;
}

export const dropped = (hint?: string): LedgerError => ledgerError("No connection", { kind: "connection", hint });

/**
 * Sends one request and yields each frame. It returns when the server ends the stream,
 * and throws if the connection drops or goes silent.
 */
export async function* frames<T>(
  ledger: LedgerOptions,
  route: string,
  body: object,
  signal?: AbortSignal,
  onOpen?: () => void,
): AsyncGenerator<T> {
  const token = await tokenOf(ledger);
  signal?.throwIfAborted();
  const url = new URL(routeUrl(ledger, route), globalThis.location?.href).href.replace(/^http/, "ws");
  // The server splits the header without trimming it, so the token must come first.
  const socket = new (socketClassOf(ledger))(url, [...(token ? [`jwt.token.${token}`] : []), "daml.ws.auth"]);

  const inbox: unknown[] = [];
  let wasOpen = false;
  let closeCode: number | undefined;
  let wake: (() => void) | undefined;
  const end = (code = 0): void => ((closeCode ??= code), wake?.());
  socket.addEventListener("open", () => ((wasOpen = true), socket.send(JSON.stringify(body)), onOpen?.()));
  socket.addEventListener("message", ({ data }) => (inbox.push(data), wake?.()));
  socket.addEventListener("close", ({ code }) => end(code));
  socket.addEventListener("error", () => end());

  try {
    while (inbox.length > 0 || closeCode === undefined) {
      for (const data of inbox.splice(0)) {
        signal?.throwIfAborted();
        const frame: unknown = JSON.parse(String(data));
        if (isErrorBody(frame)) throw refusal(frame, undefined, { token, body });
        yield frame as T;
      }
      if (inbox.length === 0 && closeCode === undefined) {
        await sleep(patienceOf(ledger), signal, (resolve) => (wake = resolve));
        // Only the end of the wait wakes it with nothing to show.
        if (inbox.length === 0) end();
      }
    }
  } finally {
    socket.close();
  }
  if (!wasOpen) {
    // A browser hides why a handshake was refused, but a plain request gets the same refusal.
    await request(ledger, "state/ledger-end", undefined, signal);
    throw dropped("Check that the proxy passes WebSockets.");
  }
  // 1005 is a proper close that gave no code.
  if (closeCode !== 1000 && closeCode !== 1005) throw dropped();
}
