// The `Ledger` of one account in a wallet.
import { patienceOf, withUrl } from "../client/connection.js";
import { ledgerError } from "../client/errors.js";
import { type Ledger, ledgerWith } from "../client/ledger.js";
import type { CallOptions, LedgerOptions, Parties, SubmitOptions } from "../client/options.js";
import { pollingStream } from "../client/polling.js";
import { releasedOptions } from "../client/released-options.js";
import { retrying } from "../client/retry.js";
import { sendToWallet } from "./approval.js";
import { callWithin, type WalletProvider } from "./provider.js";
import { walletTransport } from "./transport.js";

type Reach = "url" | "token" | "fetch" | "WebSocket" | "transport";

export interface WalletOptions extends Omit<LedgerOptions, Reach> {
  /** The default is the wallet's primary account, as it is at the first call. */
  readonly actAs?: Parties["actAs"];
  /** The milliseconds between two looks for updates. The default is 2000. */
  readonly pollInterval?: number | undefined;
  /** After how many milliseconds the wallet's answer to a command counts as lost. The default is ten minutes. */
  readonly approvalTimeout?: number | undefined;
  /** Reads from this node and not through the wallet. `getActiveNetwork` may name it, as `ledgerApi` and `accessToken`. */
  readonly node?: Pick<LedgerOptions, Exclude<Reach, "transport">> | undefined;
}

/** Options that lead through the wallet. Programs pass a ledger's options on, so these have the released form. */
function throughWallet(provider: WalletProvider, options: WalletOptions, pollInterval: number): LedgerOptions {
  const transport = walletTransport(provider);
  const stream = pollingStream(withUrl({ timeout: options.timeout, transport }), pollInterval);
  return releasedOptions({ ...transport, stream });
}

async function primaryParty(provider: WalletProvider, reader: LedgerOptions, signal?: AbortSignal): Promise<string> {
  const ask = (): Promise<{ partyId?: string } | null> =>
    callWithin(provider, "getPrimaryAccount", patienceOf(reader), signal);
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
  const { pollInterval = 2000, approvalTimeout = 600_000, node, ...given } = options;
  const reader = { ...given, transport: undefined, ...(node ?? throughWallet(provider, options, pollInterval)) };
  const ledger = ledgerWith(reader, sendToWallet({ provider, approvalTimeout, pollInterval }));

  const withAccount = async ({ actAs, signal }: CallOptions = {}): Promise<Ledger> => {
    if (!actAs && !reader.actAs) {
      const party = await primaryParty(provider, reader, signal);
      // Another call may have found the account meanwhile, and the first one stays.
      reader.actAs ??= [party];
    }
    return ledger;
  };

  // The arguments are passed on as they are, and `never` fits every overload.
  return {
    options: reader,
    submit: async (commands: never, options?: SubmitOptions) => (await withAccount(options)).submit(commands, options),
    transact: async (commands: never, options?: SubmitOptions) =>
      (await withAccount(options)).transact(commands, options),
    activeContracts: async (types: never, options?: CallOptions) =>
      (await withAccount(options)).activeContracts(types, options),
    contractById: async (type: never, contractId: never, options?: CallOptions) =>
      (await withAccount(options)).contractById(type, contractId, options),
    contractByKey: async (template: never, key: never, options?: CallOptions) =>
      (await withAccount(options)).contractByKey(template, key, options),
    ledgerEnd: async (options?: CallOptions) => (await withAccount(options)).ledgerEnd(options),
    async *stream(types: never, options?: CallOptions) {
      yield* (await withAccount(options)).stream(types, options);
    },
    async *transactions(types: never, options?: CallOptions) {
      yield* (await withAccount(options)).transactions(types, options);
    },
  } satisfies Record<keyof Ledger, unknown> as unknown as Ledger;
}
