// Which failures are worth another try, and how long to wait before it.
import { sleep } from "./alarm.js";
import { isLedgerError, type LedgerError } from "./errors.js";
import type { LedgerOptions } from "./options.js";

/** The failure may pass by itself: the ledger says so, no answer came, or a proxy answered for a node that is away. */
export function isTransient(failure: unknown): failure is LedgerError {
  if (!isLedgerError(failure)) return false;
  const { kind, detail, status = 0 } = failure;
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
  // The ledger names the same wait however often it is asked, so that is only the least.
  const retryInfo = (failure as Partial<LedgerError> | undefined)?.detail?.retryInfo ?? "";
  const asked = parseFloat(retryInfo) * (/milli/.test(retryInfo) ? 1 : /min/.test(retryInfo) ? 60_000 : 1000) || 0;
  await sleep(Math.min(Math.max(asked, retryDelay * 2 ** (failures - 1)), 60_000), signal);
}

/** For work that changes nothing, and so can be done twice. */
export async function retrying<T>(ledger: LedgerOptions, attempt: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await attempt();
    } catch (thrown) {
      if (!isTransient(thrown)) throw thrown;
      await backOff(ledger, thrown, failures, signal);
    }
  }
}
