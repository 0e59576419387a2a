import { setAlarm } from "./alarm.js";
import { isLedgerError, ledgerError, refusal } from "./errors.js";
import { urlHint } from "./hints.js";
import { offsetOf } from "./messages.js";
import type { LedgerOptions } from "./options.js";
import { retrying } from "./retry.js";

export const routeUrl = ({ url }: LedgerOptions, route: string): string =>
  `${url.replace(/(\/v2)?\/*$/, "")}/v2/${route}`;

export const tokenOf = async ({ token }: LedgerOptions): Promise<string | undefined> =>
  typeof token === "function" ? token() : token;

/** The default is past two of the checkpoints that an idle Canton sends. */
export const patienceOf = ({ timeout = 180_000 }: LedgerOptions): number => timeout;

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

  const turnOff = setAlarm(() => controller.abort(), patienceOf(ledger), signal);
  let response, answer: unknown;
  try {
    response = await (ledger.fetch ?? fetch)(routeUrl(ledger, route), init);
    answer = await response.text();
    answer = JSON.parse(answer as string);
  } catch (thrown) {
    // A wallet's `fetch` knows more of its failure.
    if (isLedgerError(thrown)) throw thrown;
    signal?.throwIfAborted();
    // A web page is the answer of some other server, and has a status so that it is not asked for again.
    const status = /^\s*</.test(answer as string) ? response!.status : undefined;
    // An error may be plain text.
    if (response?.ok !== false)
      throw ledgerError(`No usable answer to ${route}`, { kind: "connection", status, hint: urlHint }, thrown);
  } finally {
    turnOff();
  }
  if (!response.ok) throw refusal(answer ?? "", response.status, { token, body });
  return answer as T;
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

/** Reads a list whose items have offsets, in pages as long as the node allows. */
export async function* itemsBetween<T>(
  ask: (query: string, after: number) => Promise<Record<string, T>[]>,
  after: number,
  until: number,
): AsyncGenerator<T, void> {
  for (let limit = 200; after < until;) {
    const page = await ask(`?limit=${limit}`, after).catch(onStatus(limit > 1 ? [413] : [], async () => undefined));
    if (!page) {
      limit >>= 1;
      continue;
    }
    const items = page.flatMap(Object.values<T>);
    yield* items;
    after = page.length < limit ? until : offsetOf(items.at(-1)!);
  }
}

export async function ledgerEnd(ledger: LedgerOptions, signal?: AbortSignal): Promise<number> {
  return (await read<{ offset?: number }>(ledger, "state/ledger-end", undefined, signal)).offset ?? 0;
}
