// Asks for the token, and asks again when the ledger refuses it.
import { patienceOf } from "./connection.js";
import { isLedgerError, ledgerError } from "./errors.js";
import type { LedgerOptions, TokenRefusal } from "./options.js";
import { timeIsUp, within } from "./waiting.js";

/** An issuer is as easily out of reach as the ledger, so its failure counts as a lost connection. */
const tokenFailures = /* @__PURE__ */ new WeakSet<object>();

/** Once the retries are over, the caller gets what its own token function threw. */
export const unwrapTokenFailure = (failure: unknown): unknown =>
  tokenFailures.has(failure as object) ? (failure as Error).cause : failure;

async function ask(ledger: LedgerOptions, signal?: AbortSignal, ...refusal: [TokenRefusal?]): Promise<unknown> {
  const { token } = ledger;
  if (typeof token !== "function") return token;
  let answer;
  try {
    answer = await within(patienceOf(ledger), token(...refusal), signal);
  } catch (thrown) {
    signal?.throwIfAborted();
    const failure = ledgerError("The `token` function failed.", { kind: "connection" }, thrown);
    tokenFailures.add(failure);
    throw failure;
  }
  if (answer === timeIsUp) throw ledgerError("The `token` function did not answer in time.", { kind: "connection" });
  return answer;
}

/** `fetch` and WebSocket would refuse such a token with a message that shows it. */
function checked(token: unknown): string | undefined {
  if (!token) return undefined;
  const trimmed = String(token).trim();
  if (/[^!-~]/.test(trimmed))
    throw new TypeError("The token has a space or a character that no header can carry. Pass the token alone.");
  return trimmed;
}

export const tokenOf = async (ledger: LedgerOptions, signal?: AbortSignal): Promise<string | undefined> =>
  checked(await ask(ledger, signal));

/** Gives another token if the ledger has refused this one and the token function has another. Else it throws `failure`. */
export async function renewedToken(
  ledger: LedgerOptions,
  refused: string | undefined,
  failure: unknown,
  signal?: AbortSignal,
): Promise<string> {
  if (!refused || !isLedgerError(failure) || failure.kind !== "token-expired") throw failure;
  const token = checked(await ask(ledger, signal, { refused }));
  if (!token || token === refused) throw failure;
  return token;
}
