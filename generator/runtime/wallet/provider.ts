// Requests to a CIP-0103 wallet, and its many forms of failure as `LedgerError`s.
import { isErrorBody, isLedgerError, type LedgerError, ledgerError, refusal } from "../client/errors.js";
import type { Fetch } from "../client/options.js";
import { explaining, type Hints } from "../client/own-hints.js";
import { within } from "./waiting.js";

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

/** The codes of EIP-1193 and EIP-1474, which CIP-0103 adopts, those of the SDK's `ErrorCode`, and of HTTP. */
const codes = {
  rejected: [4001, "sdk 1"],
  notAllowed: [4100, 401, 403],
  disconnected: [4900, 4901, "sdk 0"],
  unsupported: [4200, -32601, -32004],
  declined: [-32700, -32600, -32602, -32003, -32005, 429, "sdk 3"],
};

type Meaning = keyof typeof codes;

export function meaningOf(thrown: unknown): Meaning | undefined {
  const found = layersOf(thrown).map(({ code, status, error }) =>
    status === "error" && !code ? `sdk ${error}` : code,
  );
  return (Object.keys(codes) as Meaning[]).find((meaning) => codes[meaning].some((code) => found.includes(code)));
}

/** A wallet passes on the ledger's error without its HTTP status. These are the statuses that the client acts on. */
const statusByGrpcCode: Readonly<Record<number, number>> = { 1: 499, 2: 500, 4: 504, 13: 500, 14: 503, 15: 500 };

const connectHint = "Connect the wallet again, and let it give this app access to the account.";

const hints: Hints = [
  [/^(token-expired|permission-denied)/, connectHint],
  [/missing a user-id/, "Pass `userId` to createWalletLedger, as the wallet's token names no user."],
];

function errorOf(thrown: unknown, method: string): LedgerError {
  const layers = layersOf(thrown);
  const detail = layers.find(isErrorBody);
  if (isErrorBody(detail)) {
    const isTooLong = detail.code === "JSON_API_MAXIMUM_LIST_ELEMENTS_NUMBER_REACHED";
    return Object.assign(refusal(detail, isTooLong ? 413 : statusByGrpcCode[detail.grpcCodeValue ?? 0]), {
      cause: thrown,
    });
  }
  const texts = [...layers.flatMap(({ message, details }) => [message, details]), thrown];
  const reason = texts.find((text) => text && typeof text === "string") ?? "it gave no reason";
  const message = `The wallet did not complete ${method}: ${reason}`;
  switch (meaningOf(thrown)) {
    case "rejected":
      return Object.assign(ledgerError("The user rejected the request", { kind: "refused" }, thrown), {
        rejectedByUser: true,
      });
    case "notAllowed":
      return ledgerError(message, { kind: "permission-denied" }, thrown);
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
    return explaining(hints)(errorOf(thrown, method));
  }
}

/** A `fetch` that goes through the wallet, which adds its user's token. */
export const fetchThrough =
  (provider: WalletProvider): Fetch =>
  async (address, { method, body, signal }) => {
    const { pathname: resource, search, searchParams } = new URL(address);
    const answering = call<{ response?: unknown } | undefined>(provider, "ledgerApi", {
      requestMethod: method.toLowerCase(),
      resource,
      body: body && JSON.parse(body),
      query: search ? Object.fromEntries(searchParams as never) : undefined,
    });
    const answer = await within(Infinity, answering, signal);
    // Some wallets give the ledger's answer as text, and so its errors too.
    const text = typeof answer?.response === "string" ? answer.response : JSON.stringify(answer);
    const json: unknown = JSON.parse(text);
    if (isErrorBody(json)) explaining(hints)(errorOf(json, "ledgerApi"));
    // To take anything else for an answer would read as an empty ledger.
    if (typeof json !== "object" || !json) throw new TypeError(`The wallet's answer is ${text}`);
    return { ok: true, status: 200, text: async () => text };
  };
