// Which failures are worth another try, and how long to wait before it.
import { isLedgerError, type LedgerError } from "./errors.js";
import type { LedgerOptions } from "./options.js";

/** The failure may pass by itself: the ledger says so, no answer came, or a proxy answered for a node that is away. */
export function isTransient({ kind, detail, status = 0 }: LedgerError): boolean {
  // Canton calls too long a list retryable, but it stays too long.
  if (detail) return status !== 413 && [1, 2, 3, 12].includes(detail.errorCategory ?? 0);
  return kind === "connection" ? !status : [408, 429, 502, 503, 504].includes(status);
}

/** Waits before try number `failures + 1`, or throws `failure` if there is to be none. */
export async function backOff(
  { retries, retryDelay = 250 }: LedgerOptions,
  failure: unknown,
  failures: number,
  signal?: AbortSignal,
  defaultRetries = 6,
): Promise<void> {
  if (failures > (retries ?? defaultRetries)) throw failure;
  signal?.throwIfAborted();
  // The ledger names the same wait however often it is asked, so that is only the least.
  const retryInfo = (failure as Partial<LedgerError>).detail?.retryInfo;
  const [, amount = 0, unit] = /^([\d.]+) ?(milli|second|minute)/.exec(retryInfo ?? "") ?? [];
  const asked = +amount * (unit === "milli" ? 1 : unit === "second" ? 1000 : 60_000);
  await new Promise<void>((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", finish);
      resolve();
    };
    const timer = setTimeout(finish, Math.min(Math.max(asked, retryDelay * 2 ** (failures - 1)), 60_000));
    signal?.addEventListener("abort", finish);
  });
  signal?.throwIfAborted();
}

/** For work that changes nothing, and so can be done twice. */
export async function retrying<T>(ledger: LedgerOptions, attempt: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await attempt();
    } catch (thrown) {
      if (!isLedgerError(thrown) || !isTransient(thrown)) throw thrown;
      await backOff(ledger, thrown, failures, signal);
    }
  }
}
