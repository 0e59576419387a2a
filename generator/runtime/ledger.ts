// A client for the JSON Ledger API v2, for browsers and Node.
import { withUrl } from "./client/connection.js";
import { type Ledger, ledgerWith } from "./client/ledger.js";
import type { LedgerOptions, TransportOptions } from "./client/options.js";
import { sendToNode } from "./client/submit.js";

export { asParty } from "./client/as-party.js";
export { disclose, type Disclosure } from "./client/disclosure.js";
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
export { type AnyCommand, type Committed, createdContracts } from "./client/results.js";
export { applyEvent, type StreamEvent, type StreamOptions } from "./client/stream.js";
export { transactionById, type WholeTransaction } from "./client/transaction-by-id.js";
export type { Transport } from "./client/transport.js";

/**
 * A client of the ledger that a transport leads to.
 * @example const ledger = createLedger({ transport: sandbox.transport, actAs: [party] });
 */
export function createLedger(options: TransportOptions): Ledger;
/**
 * A client of one node. It connects only when it is asked for something.
 * @example const ledger = createLedger({ url: "http://localhost:7575", token, actAs: [party] });
 */
export function createLedger(options: LedgerOptions): Ledger;
export function createLedger(options: LedgerOptions | TransportOptions): Ledger {
  return ledgerWith(withUrl(options), sendToNode);
}
