// Requests to the ledger through a wallet, which adds its user's token.
import { randomId } from "../client/command-ids.js";
import { isErrorBody, ledgerError } from "../client/errors.js";
import type { Transport, TransportAnswer, TransportRequest } from "../client/transport.js";
import { call, errorOf, isPlainRefusal, type WalletProvider } from "./provider.js";

async function ask(
  provider: WalletProvider,
  { method, path, query, body }: TransportRequest,
): Promise<TransportAnswer> {
  let answer;
  try {
    const params = { requestMethod: method.toLowerCase(), resource: path, body, query };
    answer = await call<{ response?: unknown } | undefined>(provider, "ledgerApi", params);
  } catch (thrown) {
    // Plain text is also how a node times out, which may pass. For this route it means a release without pages.
    if (path.endsWith("-page") && isPlainRefusal(thrown)) return { ok: false, body: (thrown as Error).message };
    throw thrown;
  }
  // Some wallets give the ledger's answer as text, and so its errors too.
  const json: unknown = typeof answer?.response === "string" ? JSON.parse(answer.response) : answer;
  if (isErrorBody(json)) throw errorOf(json, "ledgerApi");
  // To take anything else for an answer would read as an empty ledger.
  if (typeof json !== "object" || !json) throw ledgerError(`The wallet's answer is ${json}`, { kind: "connection" });
  return { ok: true, body: json };
}

/** Nothing says at once which network and account a wallet has. So the id is new, and no cache takes it for another's. */
export const walletTransport = (provider: WalletProvider): Transport => ({
  id: `wallet-${randomId(8)}`,
  request: (request) => ask(provider, request),
});
