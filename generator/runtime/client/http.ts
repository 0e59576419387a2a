import { isLedgerError, ledgerError, refusal } from "./errors.js";
import { urlHint } from "./hints.js";
import type { LedgerOptions } from "./options.js";
import { retrying } from "./retry.js";

export const routeUrl = ({ url }: LedgerOptions, route: string): string =>
  `${url.replace(/(\/v2)?\/*$/, "")}/v2/${route}`;

export const tokenOf = async ({ token }: LedgerOptions): Promise<string | undefined> =>
  typeof token === "function" ? token() : token;

/** The default is past two of the checkpoints that an idle Canton sends. A timer holds no more than 31 bits. */
export const patienceOf = ({ timeout = 180_000 }: LedgerOptions): number => Math.min(timeout, 2 ** 31 - 1);

/** One request. Without a body it is a GET. `onSend` is called once nothing but the network is left to fail. */
export async function request<T>(
  ledger: LedgerOptions,
  route: string,
  body?: object,
  signal?: AbortSignal,
  onSend?: () => void,
): Promise<T> {
  const token = await tokenOf(ledger);
  const headers = {
    ...(body && { "content-type": "application/json" }),
    ...(token && { authorization: `Bearer ${token}` }),
  };
  const controller = new AbortController();
  const init = {
    method: body ? "POST" : "GET",
    headers,
    body: body && JSON.stringify(body),
    signal: controller.signal,
  };
  signal?.throwIfAborted();
  onSend?.();

  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, patienceOf(ledger));
  signal?.addEventListener("abort", abort);
  let response, text;
  try {
    response = await (ledger.fetch ?? fetch)(routeUrl(ledger, route), init);
    text = await response.text();
    const answer: unknown = JSON.parse(text);
    if (response.ok) return answer as T;
    throw refusal(answer, response.status, { token, body });
  } catch (thrown) {
    if (isLedgerError(thrown)) throw thrown;
    signal?.throwIfAborted();
    // An error may be plain text.
    if (response?.ok === false) throw refusal(text ?? "", response.status, { token, body });
    // A web page is the answer of some other server, and has a status so that it is not asked for again.
    const status = /^\s*</.test(text ?? "") ? response?.status : undefined;
    throw ledgerError(`No usable answer to ${route}`, { kind: "connection", status, hint: urlHint }, thrown);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}

/** A request that changes nothing, tried again while its failure may pass. */
export function read<T>(ledger: LedgerOptions, route: string, body?: object, signal?: AbortSignal): Promise<T> {
  return retrying(ledger, () => request<T>(ledger, route, body, signal), signal);
}

/** Handles the answers with one of these statuses, and lets all others through. */
export const onStatus =
  <T>(statuses: readonly number[], recover: () => Promise<T>) =>
  (thrown: unknown): Promise<T> =>
    isLedgerError(thrown) && statuses.includes(thrown.status ?? 0) ? recover() : Promise.reject(thrown);

/** The start of a list, as long as the node allows. The list is whole if it is shorter than `limit`. */
export function readStart<T>(
  ask: (route: string) => Promise<T[]>,
  route: string,
  limit = 200,
): Promise<{ items: T[]; limit: number }> {
  return ask(`${route}?limit=${limit}`).then(
    (items) => ({ items, limit }),
    onStatus(limit > 1 ? [413] : [], () => readStart(ask, route, limit >> 1)),
  );
}

export async function ledgerEnd(ledger: LedgerOptions, signal?: AbortSignal): Promise<number> {
  return (await read<{ offset?: number }>(ledger, "state/ledger-end", undefined, signal)).offset ?? 0;
}
