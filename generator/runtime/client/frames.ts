// One stream over any transport, with its token, its time-out and its hint.
import { patienceOf, transportOf } from "./connection.js";
import { isErrorBody, isLedgerError, ledgerError, refusal, routineLoss } from "./errors.js";
import type { LedgerOptions } from "./options.js";
import { pollingStream } from "./polling.js";
import { type Call, noAnswer, requestWithToken } from "./requests.js";
import { socketClassOf } from "./socket.js";
import { renewedToken, tokenOf } from "./tokens.js";
import { timeIsUp, within } from "./waiting.js";

interface StreamCall extends Pick<Call, "route" | "body" | "signal"> {
  /** No frame is read until it has resolved. */
  readonly onOpen?: () => Promise<void>;
}

const notInSubprotocol = /[()<>@,;:\\"/[\]?={}]/;

/** Throws if the client has neither a transport nor a WebSocket, which no retry would mend. */
export function checkCanStream(ledger: LedgerOptions): void {
  if (!ledger.transport) socketClassOf(ledger);
}

async function open(
  ledger: LedgerOptions,
  { route, body, signal }: StreamCall,
  token: string | undefined,
  life: AbortSignal,
): Promise<AsyncIterator<unknown>> {
  const { id, stream = pollingStream(ledger) } = transportOf(ledger);
  const path = `/v2/${route}`;
  try {
    const opened = await within(patienceOf(ledger), stream({ path, body, token, signal: life }), signal);
    if (opened !== timeIsUp) return opened[Symbol.asyncIterator]();
  } catch (thrown) {
    signal?.throwIfAborted();
    // Any other failure is left out of the error, as a WebSocket's own message may show the token.
    if (isLedgerError(thrown)) throw thrown;
  }
  // A browser hides why a handshake was refused, but a plain request gets the same refusal.
  await requestWithToken(ledger, { route: "state/ledger-end", signal }, token);
  const hint = notInSubprotocol.test(token ?? "")
    ? "A WebSocket carries the token in a subprotocol, which cannot hold characters such as `=` and `/`. Use a JWT."
    : "The node answers plain requests, so check that the proxy passes WebSockets.";
  throw ledgerError(`The stream from ${id}${path} did not open.`, { kind: "connection", hint });
}

async function* framesWithToken<T>(ledger: LedgerOptions, call: StreamCall, token?: string): AsyncGenerator<T, void> {
  const { route, body, signal } = call;
  const address = `${transportOf(ledger).id}/v2/${route}`;
  const life = new AbortController();
  // The reader may be busy or gone, and an abort must close the stream all the same.
  const close = (): void => life.abort();
  signal?.throwIfAborted();
  signal?.addEventListener("abort", close);
  try {
    const source = await open(ledger, call, token, life.signal);
    await call.onOpen?.();
    while (true) {
      const next = await within(patienceOf(ledger), source.next(), signal).catch((thrown: unknown) => {
        signal?.throwIfAborted();
        throw noAnswer(ledger, address, thrown);
      });
      signal?.throwIfAborted();
      // A ledger with nothing to say is as silent as a dead connection. Only a new stream tells them apart.
      if (next === timeIsUp) throw routineLoss(`The stream from ${address} has gone silent.`);
      if (next.done) return;
      if (isErrorBody(next.value)) throw refusal(next.value, undefined, { address, token, body });
      yield next.value as T;
    }
  } finally {
    signal?.removeEventListener("abort", close);
    close();
  }
}

/** One try: it yields each frame, returns when the ledger ends the stream, and throws if it is lost or silent. */
export async function* frames<T>(ledger: LedgerOptions, call: StreamCall): AsyncGenerator<T, void> {
  checkCanStream(ledger);
  const token = await tokenOf(ledger, call.signal);
  let hasBegun = false;
  try {
    for await (const frame of framesWithToken<T>(ledger, call, token)) {
      hasBegun = true;
      yield frame;
    }
  } catch (thrown) {
    // The same request would give the same frames again, so only the caller can go on from here.
    if (hasBegun) throw thrown;
    yield* framesWithToken<T>(ledger, call, await renewedToken(ledger, token, thrown, call.signal));
  }
}
