// Which failures are worth another try, and how long to wait before it.
import { codeOf, isLedgerError, type LedgerError } from "./errors.js";
import type { LedgerOptions } from "./options.js";
import { unwrapTokenFailure } from "./tokens.js";
import { sleep } from "./waiting.js";

/** Canton's error categories, as far as the client acts on them. */
export const categories = {
  serverFailure: 1,
  contention: 2,
  outcomeUnknown: 3,
  /** This and all later ones are refusals of the request itself. */
  invalidRequest: 8,
  afterLedgerEnd: 12,
} as const;

export const categoryOf = (thrown: unknown): number => (isLedgerError(thrown) && thrown.detail?.errorCategory) || 0;

export const isListTooLong = (thrown: unknown): boolean =>
  codeOf(thrown) === "JSON_API_MAXIMUM_LIST_ELEMENTS_NUMBER_REACHED" ||
  (isLedgerError(thrown) && thrown.status === 413);

/** What a proxy answers for a node that is away or busy. */
const passingStatuses = [408, 429, 502, 503, 504];

/** The failure may pass by itself: the ledger says so, no answer came, or a proxy answered for a node that is away. */
export function isTransient(failure: unknown): boolean {
  // Canton calls too long a list retryable, but it stays too long.
  if (!isLedgerError(failure) || isListTooLong(failure)) return false;
  const { kind, detail, status = 0 } = failure;
  if (!detail) return kind === "connection" ? !status : passingStatuses.includes(status);
  const { serverFailure, contention, outcomeUnknown, afterLedgerEnd } = categories;
  const passing: number[] = [serverFailure, contention, outcomeUnknown, afterLedgerEnd];
  // After each start a node takes requests for a while before it has reconnected, and does not call that retryable.
  return passing.includes(categoryOf(failure)) || detail.code === "NOT_CONNECTED_TO_ANY_SYNCHRONIZER";
}

/** The ledger writes it as "1 second" or "500 milliseconds". */
function waitAskedBy(failure: unknown): number {
  const [amount, unit = ""] = ((failure as Partial<LedgerError> | undefined)?.detail?.retryInfo ?? "").split(" ");
  const milliseconds = unit.startsWith("milli") ? 1 : unit.startsWith("min") ? 60_000 : 1000;
  return parseFloat(amount) * milliseconds || 0;
}

const longestWait = 60_000;

export const firstWaitOf = ({ retryDelay = 250 }: LedgerOptions): number => retryDelay;

const usualRetries = 6;

export const hasRetryLeft = ({ retries }: LedgerOptions, failures: number, defaultRetries = usualRetries): boolean =>
  failures <= (retries ?? defaultRetries);

/** The wait before try number `failures + 1`. The ledger names the same one each time, so that is only the least. */
export const waitAfter = (ledger: LedgerOptions, failure: unknown, failures: number): number =>
  Math.min(Math.max(waitAskedBy(failure), firstWaitOf(ledger) * 2 ** (failures - 1)), longestWait);

/** The longest wait of one call, which is about half of them all. */
export const lastWaitOf = (ledger: LedgerOptions): number =>
  waitAfter(ledger, undefined, Math.max(ledger.retries ?? usualRetries, 1));

/** Waits before try number `failures + 1`, or throws `failure` if there is to be none. */
export async function backOff(
  ledger: LedgerOptions,
  failure: unknown,
  failures: number,
  signal?: AbortSignal,
  defaultRetries?: number,
): Promise<void> {
  if (!hasRetryLeft(ledger, failures, defaultRetries)) throw unwrapTokenFailure(failure);
  await sleep(waitAfter(ledger, failure, failures), signal);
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
