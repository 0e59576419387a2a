// The transport to a node's JSON Ledger API: `fetch` for requests, and a WebSocket for each stream.
import { ledgerError } from "./errors.js";
import { urlHint } from "./hints.js";
import type { LedgerOptions } from "./options.js";
import { openSocket } from "./socket.js";
import type { Transport, TransportAnswer, TransportRequest } from "./transport.js";

const baseOf = (url: string): string => String(url).replace(/(\/v2)?\/*$/, "");

function headersOf({ body, bytes, token }: TransportRequest): Record<string, string> {
  const headers: Record<string, string> = {};
  if (bytes) headers["content-type"] = "application/octet-stream";
  else if (body) headers["content-type"] = "application/json";
  if (token) headers.authorization = `Bearer ${token}`;
  return headers;
}

async function send(ledger: LedgerOptions, id: string, request: TransportRequest): Promise<TransportAnswer> {
  const { method, path, query, body, bytes, signal } = request;
  const search = String(new URLSearchParams(query));
  const response = await (ledger.fetch ?? fetch)(baseOf(ledger.url) + path + (search && `?${search}`), {
    method,
    headers: headersOf(request),
    // The released type of `fetch` names only text, though an upload has always been bytes.
    body: (bytes as never) ?? JSON.stringify(body),
    signal,
  });
  const { ok, status } = response;
  const text = await response.text();
  try {
    return { ok, status, body: JSON.parse(text) };
  } catch (thrown) {
    if (!ok) return { ok, status, body: text };
    if (!text.trimStart().startsWith("<")) throw thrown;
    // Some other server has answered. With a status, the failure is one that no retry mends.
    const message = `${id}${path} gave a web page, and not an answer of the ledger.`;
    throw ledgerError(message, { kind: "connection", status, hint: urlHint }, thrown);
  }
}

export function httpTransport(ledger: LedgerOptions): Transport {
  // Errors show the id, so it leaves out a user and a password.
  const id = baseOf(ledger.url).replace(/\/\/[^/]*@/, "//");
  return {
    id,
    request: (request) => send(ledger, id, request),
    stream: (request) => openSocket(ledger, baseOf(ledger.url) + request.path, request),
  };
}
