// The `Ledger` of one account in a wallet.
import { ledgerError } from "../client/errors.js";
import { patienceOf } from "../client/http.js";
import { type Ledger, ledgerWith } from "../client/ledger.js";
import type { CallOptions, LedgerOptions, Parties, SubmitOptions } from "../client/options.js";
import { retrying } from "../client/retry.js";
import { sendToWallet, type Wallet } from "./approval.js";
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

async function primaryParty(provider: WalletProvider, reader: LedgerOptions, signal?: AbortSignal): Promise<string> {
  const ask = (): Promise<{ partyId?: string } | null> =>
    within(patienceOf(reader), call(provider, "getPrimaryAccount"), signal);
  const account = await retrying(reader, ask, signal);
  if (account?.partyId) return account.partyId;
  throw ledgerError("The wallet has no account", { kind: "refused", hint: "Choose one in the wallet." });
}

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
  // Each try would ask the user again.
  const sender = { ...reader, retries: 0 };
  const wallet: Wallet = { provider, reader, approvalTimeout, open: new Map() };

  const findAccount = async ({ actAs, signal }: CallOptions = {}): Promise<void> => {
    if (actAs || reader.actAs) return;
    const party = await primaryParty(provider, reader, signal);
    // Another call may have found the account meanwhile, and the first one stays.
    reader.actAs ??= [party];
    sender.actAs = reader.actAs;
  };
  const toRead = async (options?: CallOptions): Promise<Ledger> => {
    await findAccount(options);
    return ledgerWith(reader, sendToWallet(wallet, false));
  };
  const toSubmit = async (options?: SubmitOptions): Promise<Ledger> => {
    await findAccount(options);
    return ledgerWith(sender, sendToWallet(wallet, options?.commandId !== undefined));
  };

  // The arguments are passed on as they are, and `never` fits every overload.
  return {
    options: reader,
    submit: async (commands: never, options?: SubmitOptions) => (await toSubmit(options)).submit(commands, options),
    transact: async (commands: never, options?: SubmitOptions) => (await toSubmit(options)).transact(commands, options),
    activeContracts: async (types: never, options?: CallOptions) =>
      (await toRead(options)).activeContracts(types, options),
    contractById: async (type: never, contractId: never, options?: CallOptions) =>
      (await toRead(options)).contractById(type, contractId, options),
    contractByKey: async (template: never, key: never, options?: CallOptions) =>
      (await toRead(options)).contractByKey(template, key, options),
    ledgerEnd: async (options?: CallOptions) => (await toRead(options)).ledgerEnd(options),
    async *stream(types: never, options?: CallOptions) {
      yield* (await toRead(options)).stream(types, options);
    },
    async *transactions(types: never, options?: CallOptions) {
      yield* (await toRead(options)).transactions(types, options);
    },
  } satisfies Record<keyof Ledger, unknown> as unknown as Ledger;
}
