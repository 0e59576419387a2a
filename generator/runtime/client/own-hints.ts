// Hints for the calls that `createLedger` does not make, kept apart so that it does not carry them.
import { isLedgerError, type LedgerError, ledgerError } from "./errors.js";

/** Each pattern is tried on an error's kind and message, as in `refused USER_NOT_FOUND: …`. */
export type Hints = readonly (readonly [RegExp, string])[];

export function withHint(error: LedgerError, hint: string): LedgerError {
  const message = error.hint ? error.message.slice(0, -error.hint.length - 1) : error.message;
  return ledgerError(message, { ...error, hint }, error.cause);
}

/** Throws a failure on, with the first of these hints that fits it. */
export const explaining =
  (hints: Hints) =>
  (thrown: unknown): never => {
    const found = isLedgerError(thrown) && hints.find(([pattern]) => pattern.test(`${thrown.kind} ${thrown.message}`));
    throw found ? withHint(thrown, found[1]) : thrown;
  };
