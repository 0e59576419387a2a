import { isLedgerError, type LedgerError, ledgerError, refusal } from "./errors.js";
import type { LedgerOptions } from "./options.js";

export const routeUrl = ({ url }: LedgerOptions, route: string): string => `${url.replace(/\/$/, "")}/v2/${route}`;

export const tokenOf = async ({ token }: LedgerOptions): Promise<string | undefined> =>
  typeof token === "function" ? token() : token;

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
  const init = { method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body), signal };
  signal?.throwIfAborted();
  onSend?.();

  let response, answer: unknown;
  try {
    response = await (ledger.fetch ?? fetch)(routeUrl(ledger, route), init);
    answer = await response.text();
    answer = JSON.parse(answer as string);
  } catch (thrown) {
    signal?.throwIfAborted();
    // An error may be plain text.
    if (response?.ok !== false) throw ledgerError(`No usable answer to ${route}`, { kind: "connection" }, thrown);
  }
  if (!response.ok) throw refusal(answer ?? "", response.status);
  return answer as T;
}

/** The categories that the ledger documents as retryable. */
export const isRetryable = ({ detail }: LedgerError): boolean => [1, 2, 3, 12].includes(detail?.errorCategory ?? 0);

/** Waits before try number `failures + 1`, or throws `failure` if there is to be none. */
export async function backOff(
  ledger: LedgerOptions,
  failure: LedgerError,
  failures: number,
  signal?: AbortSignal,
): Promise<void> {
  if (failures > (ledger.retries ?? 6)) throw failure;
  signal?.throwIfAborted();
  const [, amount, unit] = /^([\d.]+) ?(milli|second|minute)/.exec(failure.detail?.retryInfo ?? "") ?? [];
  const asked = unit && +amount * (unit === "milli" ? 1 : unit === "second" ? 1000 : 60_000);
  await new Promise<void>((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", finish);
      resolve();
    };
    const timer = setTimeout(finish, Math.min(asked || (ledger.retryDelay ?? 250) * 2 ** (failures - 1), 60_000));
    signal?.addEventListener("abort", finish);
  });
  signal?.throwIfAborted();
}

export async function retrying<T>(
  ledger: LedgerOptions,
  attempt: () => Promise<T>,
  signal?: AbortSignal,
  mayRetry: ({ detail }: LedgerError) => boolean = isRetryable,
): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await attempt();
    } catch (thrown) {
      if (!isLedgerError(thrown) || !mayRetry(thrown)) throw thrown;
      await backOff(ledger, thrown, failures, signal);
    }
  }
}

/** A request that changes nothing, tried again where the ledger says that it may be. */
export function read<T>(ledger: LedgerOptions, route: string, body?: object, signal?: AbortSignal): Promise<T> {
  return retrying(ledger, () => request<T>(ledger, route, body, signal), signal);
}
