// The `Ledger` of one account in a wallet.
import { ledgerError } from "../client/errors.js";
import { patienceOf } from "../client/http.js";
import { type Ledger, ledgerWith } from "../client/ledger.js";
import type { CallOptions, LedgerOptions, Parties, SubmitOptions } from "../client/options.js";
import { retrying } from "../client/retry.js";
import { sendToWallet } from "./approval.js";
import { pollingSocket } from "./polling.js";
import { call, fetchThrough, type WalletProvider } from "./provider.js";
import { within } from "./waiting.js";

export interface WalletOptions extends Omit<LedgerOptions, "url" | "token" | "fetch" | "WebSocket"> {
  /** The default is the wallet's primary account, as it is at the first call. */
  readonly actAs?: Parties["actAs"];
  /** The milliseconds between two looks for updates. The default is 2000. */
  readonly pollInterval?: number | undefined;
  /** After how many milliseconds the wallet's answer to a command counts as lost. The default is ten minutes. */
  readonly approvalTimeout?: number | undefined;
}

let ledgersMade = 0;

/**
 * A `Ledger` that submits and reads through a CIP-0103 wallet. Make a new one when the wallet's account changes.
 * @example const ledger = createWalletLedger(getConnectedProvider());
 */
export function createWalletLedger(provider: WalletProvider | null | undefined, options: WalletOptions = {}): Ledger {
  if (typeof provider?.request !== "function") throw new TypeError("Connect a wallet first, and pass its provider");
  const { pollInterval = 2000, approvalTimeout = 600_000, ...given } = options;
  // Caches key on the address, and two wallets may differ in account and network. Nothing ever connects to it.
  const direct = { ...given, url: `http://wallet-${++ledgersMade}.invalid`, fetch: fetchThrough(provider) };
  const reader = { ...direct, WebSocket: pollingSocket(direct, pollInterval) };
  const sender = { ...reader, retries: 0 };
  const wallet = { provider, reader, approvalTimeout, open: new Map() };

  const findAccount = async (signal?: AbortSignal): Promise<void> => {
    if (reader.actAs) return;
    const ask = (): Promise<{ partyId?: string } | null> =>
      within(patienceOf(reader), call(provider, "getPrimaryAccount"), signal);
    const partyId = (await retrying(reader, ask, signal))?.partyId;
    if (!partyId)
      throw ledgerError("The wallet has no account", { kind: "refused", hint: "Choose one in the wallet." });
    sender.actAs = reader.actAs ??= [partyId];
  };

  type Method = (...args: unknown[]) => never;
  /** `place` is that of the method's options among its arguments. */
  const ready = async (name: keyof Ledger, place: number, args: unknown[]): Promise<never> => {
    const { signal, actAs, commandId } = (args[place] ?? {}) as CallOptions & SubmitOptions;
    if (!actAs) await findAccount(signal);
    const ledger = ledgerWith(
      /^(submit|transact)$/.test(name) ? sender : reader,
      sendToWallet(wallet, commandId !== undefined),
    );
    return (ledger[name] as Method)(...args);
  };
  const once =
    (name: keyof Ledger, place: number) =>
    (...args: unknown[]) =>
      ready(name, place, args);
  const live = (name: keyof Ledger) =>
    async function* (...args: unknown[]) {
      yield* (await ready(name, 1, args)) as AsyncIterable<never>;
    };
  return {
    options: reader,
    submit: once("submit", 1),
    transact: once("transact", 1),
    activeContracts: once("activeContracts", 1),
    contractById: once("contractById", 2),
    contractByKey: once("contractByKey", 2),
    ledgerEnd: once("ledgerEnd", 0),
    stream: live("stream"),
    transactions: live("transactions"),
  };
}
