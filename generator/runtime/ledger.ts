// A client for the JSON Ledger API v2, for browsers and Node.
import { type Ledger, ledgerWith } from "./client/ledger.js";
import type { LedgerOptions, TransportOptions } from "./client/options.js";
import { releasedOptions } from "./client/released-options.js";
import { sendToNode } from "./client/submit.js";

export { isLedgerError, type LedgerError, type LedgerErrorDetail } from "./client/errors.js";
export type { HistoryEvent, HistoryTransaction } from "./client/history.js";
export type { Ledger, ResultsOf, WithBlob } from "./client/ledger.js";
export type { LedgerEvent } from "./client/messages.js";
export type {
  DisclosedContract,
  Fetch,
  LedgerOptions,
  ListOptions,
  RangeOptions,
  ReadOptions,
  SocketClass,
  SubmitOptions,
  Unreadable,
} from "./client/options.js";
export type { ContractOf } from "./client/reading.js";
export type { AnyCommand, Committed } from "./client/results.js";
export { applyEvent, type StreamEvent, type StreamOptions } from "./client/stream.js";
export { disclose, type Disclosure } from "./client/submit.js";
export type { Transport } from "./client/transport.js";

/**
 * A client of one node. It connects only when it is asked for something.
 * @example const ledger = createLedger({ url: "http://localhost:7575", token, actAs: [party] });
 */
export function createLedger(options: LedgerOptions | TransportOptions): Ledger {
  return ledgerWith(
    "transport" in options ? { ...options, ...releasedOptions(options.transport) } : options,
    sendToNode,
  );
}
