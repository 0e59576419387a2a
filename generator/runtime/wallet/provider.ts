// Requests to a CIP-0103 wallet, and its many forms of failure as `LedgerError`s.
import { isErrorBody, isLedgerError, type LedgerError, ledgerError, refusal } from "../client/errors.js";
import type { Hint } from "../client/hints.js";
import { timeIsUp, within } from "../client/waiting.js";

/** A wallet, such as `getConnectedProvider()` of `@canton-network/dapp-sdk` gives. */
export interface WalletProvider {
  request(args: { method: string; params?: unknown }): Promise<unknown>;
}

/** The user said no. Nothing was sent to the ledger. */
export type UserRejection = LedgerError & { readonly kind: "refused"; readonly rejectedByUser: true };

/**
 * Whether a command ended because the user declined it in the wallet, which is no failure to report.
 * @example await ledger.submit(command).catch((thrown) => isUserRejection(thrown) || showError(thrown));
 */
export function isUserRejection(thrown: unknown): thrown is UserRejection {
  return isLedgerError(thrown) && "rejectedByUser" in thrown;
}

interface Layer {
  readonly code?: unknown;
  readonly message?: unknown;
  readonly status?: unknown;
  readonly details?: unknown;
  readonly error?: unknown;
  readonly data?: unknown;
  readonly cause?: unknown;
}

/** Each transport wraps the error of the one behind it, at times as JSON text. The innermost comes first. */
function layersOf(thrown: unknown, depth = 0): Layer[] {
  if (typeof thrown === "string") {
    try {
      return thrown[0] === "{" ? layersOf(JSON.parse(thrown), depth) : [];
    } catch {
      return [];
    }
  }
  if (typeof thrown !== "object" || !thrown || depth > 8) return [];
  const { error, data, cause, message } = thrown as Layer;
  return [...[error, data, cause, message].flatMap((inner) => layersOf(inner, depth + 1)), thrown];
}

/** The codes of EIP-1193 and EIP-1474, which CIP-0103 adopts, those of the SDK's `ErrorCode`, of WalletConnect and of HTTP. */
const codes = {
  rejected: [4001, "sdk 1", 5000],
  notAllowed: [4100, 401, 403],
  disconnected: [4900, 4901, "sdk 0", 6000],
  unsupported: [4200, -32601, -32004, 5101, 10001],
  declined: [-32700, -32600, -32602, -32000, -32003, -32005, 429, "sdk 3"],
};

type Meaning = keyof typeof codes;

export function meaningOf(thrown: unknown): Meaning | undefined {
  const layers = layersOf(thrown);
  // The sample wallet for WalletConnect gives this code to every failure, so only its words tell.
  if (layers.some(({ code, message }) => code === 5001 && /^User rejected/.test(String(message)))) return "rejected";
  const found = layers.map(({ code, status, error }) => (status === "error" && !code ? `sdk ${error}` : code));
  return (Object.keys(codes) as Meaning[]).find((meaning) => codes[meaning].some((code) => found.includes(code)));
}

/** A gateway wraps a node's refusal in plain text as its own internal error, with that text as the data. */
export const isPlainRefusal = (thrown: unknown): boolean =>
  layersOf(thrown).some(({ code, data }) => code === -32603 && typeof data === "string" && data[0] !== "{");

export const connectHint = "Connect the wallet again, and let it give this app access to the account.";

const hints: readonly Hint[] = [
  { kind: "token-expired", text: connectHint },
  { kind: "permission-denied", text: connectHint },
  { cause: /missing a user-id/, text: "Pass `userId` to createWalletLedger, as the wallet's token names no user." },
];

export function errorOf(thrown: unknown, method: string): LedgerError {
  const layers = layersOf(thrown);
  const detail = layers.find(isErrorBody);
  if (detail) return Object.assign(refusal(detail, undefined, { hints }), { cause: thrown });
  const texts = [...layers.flatMap(({ message, details }) => [message, details]), thrown];
  const reason = texts.find((text) => text && typeof text === "string") ?? "it gave no reason";
  const message = `The wallet did not complete ${method}: ${reason}`;
  switch (meaningOf(thrown)) {
    case "rejected":
      return Object.assign(ledgerError("The user rejected the request", { kind: "refused" }, thrown), {
        rejectedByUser: true,
      });
    case "notAllowed":
      return ledgerError(message, { kind: "permission-denied", hint: connectHint }, thrown);
    case "disconnected":
      return ledgerError(message, { kind: "connection", hint: connectHint }, thrown);
    case "unsupported":
      return ledgerError(message, { kind: "refused", hint: `Use a wallet that offers \`${method}\`.` }, thrown);
    case "declined":
      return ledgerError(message, { kind: "refused" }, thrown);
    default:
      return ledgerError(message, { kind: "connection" }, thrown);
  }
}

export async function call<T>(provider: WalletProvider, method: string, params?: object): Promise<T> {
  // A message to an extension is cloned, which would keep the members that are undefined.
  const args = JSON.parse(JSON.stringify({ method, params }));
  try {
    return (await provider.request(args)) as T;
  } catch (thrown) {
    throw errorOf(thrown, method);
  }
}

/** As `call`, for a request that no person has to decide on. */
export async function callWithin<T>(
  provider: WalletProvider,
  method: string,
  milliseconds: number,
  signal?: AbortSignal,
): Promise<T> {
  const answer = await within(milliseconds, call<T>(provider, method), signal);
  if (answer === timeIsUp) throw noAnswerInTime();
  return answer;
}

export const noAnswerInTime = (): LedgerError =>
  ledgerError("The wallet did not answer in time", { kind: "connection" });
