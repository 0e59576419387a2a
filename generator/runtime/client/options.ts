import type { CodecOptions } from "../core/pass.js";

export type Fetch = (
  url: string,
  init: { method: string; headers: Record<string, string>; body?: string; signal?: AbortSignal },
) => Promise<{ readonly ok: boolean; readonly status: number; text(): Promise<string> }>;

export interface Socket {
  addEventListener(type: "message", listener: (event: { readonly data: unknown }) => void): void;
  addEventListener(type: "close", listener: (event: { readonly code: number }) => void): void;
  addEventListener(type: "open", listener: () => void): void;
  addEventListener(type: "error", listener: () => void): void;
  send(data: string): void;
  close(): void;
}

export type SocketClass = new (url: string, protocols: string[]) => Socket;

export interface Parties {
  readonly actAs?: readonly string[];
  readonly readAs?: readonly string[];
}

export interface LedgerOptions extends Parties {
  /** Where the JSON Ledger API is, without `/v2`. In a browser it may be relative to the page. */
  readonly url: string;
  /** A function is asked before each request and each connection, so it can renew the token. */
  readonly token?: string | (() => string | undefined | Promise<string | undefined>);
  /** Needed when the token names no user. */
  readonly userId?: string;
  readonly fetch?: Fetch;
  /** Node 20 has none of its own: pass the class from `ws`. */
  readonly WebSocket?: SocketClass;
  readonly dialect?: Exclude<CodecOptions["dialect"], "v1">;
  /** How often in a row to try again. The default is 6. */
  readonly retries?: number;
  /** The first wait in milliseconds, where the ledger names none. It doubles each time. The default is 250. */
  readonly retryDelay?: number;
}

export interface CallOptions extends Parties {
  readonly signal?: AbortSignal;
}

export interface ReadOptions extends CallOptions {
  /** Asks for each contract's `createdEventBlob`, with which it can be disclosed. */
  readonly includeCreatedEventBlob?: boolean;
}

/** A contract read with `includeCreatedEventBlob` is one. */
export interface DisclosedContract {
  readonly createdEventBlob?: string;
  readonly templateId?: string;
  readonly contractId?: string;
  readonly synchronizerId?: string;
}

export interface SubmitOptions extends CallOptions {
  /** The ledger commits one command of an id at most once. The default is a random one. */
  readonly commandId?: string;
  readonly workflowId?: string;
  readonly synchronizerId?: string;
  readonly disclosedContracts?: readonly DisclosedContract[];
  /** Package ids, which decide the version where a command names its package. */
  readonly packageIdSelectionPreference?: readonly string[];
}
