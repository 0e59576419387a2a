// One request over any transport, with its token, its time-out and its hint.
import { patienceOf, transportOf } from "./connection.js";
import { isLedgerError, type LedgerError, ledgerError, refusal } from "./errors.js";
import { type Hint, urlHint } from "./hints.js";
import type { LedgerOptions } from "./options.js";
import { retrying } from "./retry.js";
import { renewedToken, tokenOf } from "./tokens.js";
import type { TransportRequest } from "./transport.js";
import { timeIsUp, within } from "./waiting.js";

export interface Call extends Pick<TransportRequest, "bytes" | "signal"> {
  /** The path below `/v2/`. */
  readonly route: string;
  /** The default is POST for a call with a body, and else GET. */
  readonly method?: TransportRequest["method"] | undefined;
  readonly query?: Readonly<Record<string, string | number | boolean | undefined>> | undefined;
  readonly body?: object | undefined;
  readonly hints?: readonly Hint[] | undefined;
  /** It is called once nothing but the network is left to fail. */
  readonly onSend?: (() => void) | undefined;
}

/** A transport that knows more of its failure throws a `LedgerError` of its own. */
export function noAnswer(ledger: LedgerOptions, address: string, cause?: unknown): LedgerError {
  if (isLedgerError(cause)) return cause;
  const hint = ledger.transport ? undefined : urlHint;
  return ledgerError(`No usable answer came from ${address}.`, { kind: "connection", hint }, cause);
}

function queryOf({ query }: Call): Record<string, string> | undefined {
  const given = Object.entries(query ?? {}).filter(([, value]) => value !== undefined);
  return given.length > 0 ? Object.fromEntries(given.map(([name, value]) => [name, String(value)])) : undefined;
}

export async function requestWithToken<T>(ledger: LedgerOptions, call: Call, token: string | undefined): Promise<T> {
  const { route, body, bytes, signal, hints, method = body || bytes ? "POST" : "GET" } = call;
  const transport = transportOf(ledger);
  const path = `/v2/${route}`;
  const address = transport.id + path;
  const waiting = new AbortController();
  signal?.throwIfAborted();
  call.onSend?.();

  let answer;
  try {
    const answering = transport.request({
      method,
      path,
      query: queryOf(call),
      body,
      bytes,
      token,
      signal: waiting.signal,
    });
    answer = await within(patienceOf(ledger), answering, signal);
    if (answer === timeIsUp) throw new Error(`The \`timeout\` of ${patienceOf(ledger)} ms has passed`);
  } catch (thrown) {
    waiting.abort();
    signal?.throwIfAborted();
    throw noAnswer(ledger, address, thrown);
  }
  if (!answer.ok) throw refusal(answer.body ?? "", answer.status, { address, token, body, hints });
  return answer.body as T;
}

/** One try. A request whose token was refused has done nothing, so it is repeated if there is a new token. */
export async function request<T>(ledger: LedgerOptions, call: Call): Promise<T> {
  const token = await tokenOf(ledger, call.signal);
  try {
    return await requestWithToken(ledger, call, token);
  } catch (thrown) {
    return requestWithToken(ledger, call, await renewedToken(ledger, token, thrown, call.signal));
  }
}

/** A request that changes nothing, tried again while its failure may pass. */
export const read = <T>(ledger: LedgerOptions, call: Call): Promise<T> =>
  retrying(ledger, () => request<T>(ledger, call), call.signal);

export async function ledgerEnd(ledger: LedgerOptions, signal?: AbortSignal): Promise<number> {
  return (await read<{ offset?: number }>(ledger, { route: "state/ledger-end", signal })).offset ?? 0;
}

/** The node's release has no such route. A wallet passes that on with neither a status nor an error of the ledger's. */
export function isMissingRoute(thrown: unknown): boolean {
  if (!isLedgerError(thrown)) return false;
  const { kind, status, detail } = thrown;
  return status ? status === 404 || status === 405 : kind === "refused" && !detail;
}
