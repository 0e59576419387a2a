// From a client's options to the transport that they describe.
import { httpTransport } from "./http.js";
import type { LedgerOptions } from "./options.js";
import { transportBehind } from "./released-options.js";
import type { Transport } from "./transport.js";

/** `ledger.options.url` is always text, so a client that has only a transport shows its id there. */
export function withUrl<Options extends Partial<LedgerOptions>>(options: Options): Options & LedgerOptions {
  if (options.transport) return { ...options, url: options.transport.id };
  if (options.url === undefined) throw new TypeError("Pass the `url` of the JSON Ledger API, or a `transport`.");
  return options as Options & LedgerOptions;
}

export const transportOf = (ledger: LedgerOptions): Transport =>
  ledger.transport ?? transportBehind(ledger) ?? httpTransport(ledger);

/** It is the same for all clients of one ledger. */
export const ledgerIdOf = (ledger: LedgerOptions): string => transportOf(ledger).id;

/** After how many milliseconds of silence a token, an answer or a stream counts as lost. */
export const patienceOf = ({ timeout = 180_000 }: LedgerOptions): number => timeout;
