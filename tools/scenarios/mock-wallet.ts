// A CIP-0103 provider for tests, in front of any node. It holds one party's key, and its user approves unless told otherwise.
import type { AnyCommand, LedgerError, SubmitOptions } from "../../dist/runtime/ledger.js";
import type { WalletProvider } from "../../dist/runtime/wallet.js";
import type { Outsider } from "./outsider.js";

interface ApiRequest {
  readonly requestMethod: string;
  readonly resource: string;
  readonly body?: object;
  readonly query?: Record<string, string>;
}

/** Stands in for one request. `usual` does what the wallet would have done. */
export type Turn = (usual: () => Promise<unknown>) => Promise<unknown>;

export interface Exchange {
  readonly method: string;
  readonly params?: unknown;
  result?: unknown;
}

/** The ledger's error, as a JSON-RPC error. */
const passedOn = (detail: unknown): object => ({ code: -32603, message: "Internal error", data: detail });

export class MockWallet implements WalletProvider {
  /** Hears of each request to any mock wallet, once it has been answered. */
  static onExchange: ((exchange: Exchange) => void) | undefined;
  /** How often the user was asked. */
  prompts = 0;
  isDisconnected = false;
  /** It has only the method of CIP-0103 itself, which answers before the command has run. */
  hasOnlyPrepareExecute = false;
  private readonly turns: Turn[] = [];

  constructor(public account: Outsider) {}

  /** Each turn takes the place of one approval. */
  plan(...turns: Turn[]): this {
    this.turns.push(...turns);
    return this;
  }

  async request({ method, params }: Exchange): Promise<unknown> {
    const exchange: Exchange = { method, params };
    try {
      return (exchange.result = await this.answer(method, params as never));
    } finally {
      MockWallet.onExchange?.(exchange);
    }
  }

  private answer(method: string, params: never): unknown {
    if (this.isDisconnected) throw { code: 4900, message: "Disconnected" };
    if (method === "getPrimaryAccount") return this.primaryAccount();
    if (method === "ledgerApi") return this.forward(params);
    if (method === "prepareExecute" && this.hasOnlyPrepareExecute) {
      this.prompts++;
      this.execute(params).catch(() => {});
      return null;
    }
    if (method !== "prepareExecuteAndWait" || this.hasOnlyPrepareExecute)
      throw { code: 4200, message: "Unsupported method" };
    this.prompts++;
    const usual = (): Promise<unknown> => this.execute(params);
    return this.turns.shift()?.(usual) ?? usual();
  }

  private primaryAccount(): object {
    const partyId = this.account.party;
    const [hint, namespace] = partyId.split("::");
    const keys = { publicKey: "", namespace, signingProviderId: "mock" };
    return { primary: true, partyId, status: "allocated", hint, networkId: "canton:test", ...keys };
  }

  private async forward({ requestMethod, resource, body, query }: ApiRequest): Promise<unknown> {
    const { url, token } = this.account.options;
    const bearer = typeof token === "function" ? await token() : token;
    const response = await fetch(`${url}${resource}?${new URLSearchParams(query)}`, {
      method: requestMethod.toUpperCase(),
      headers: { "content-type": "application/json", ...(bearer && { authorization: `Bearer ${bearer}` }) },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (response.ok) return JSON.parse(text);
    throw passedOn(text.startsWith("{") ? JSON.parse(text) : text);
  }

  private async execute({ commands, ...options }: SubmitOptions & { commands: AnyCommand[] }): Promise<object> {
    const committing = this.account.connect({ retries: 0 }).transact(commands, options);
    const { commandId, updateId, offset } = await committing.catch(({ detail }: LedgerError) =>
      Promise.reject(passedOn(detail)),
    );
    return { tx: { status: "executed", commandId, payload: { updateId, completionOffset: offset } } };
  }
}
