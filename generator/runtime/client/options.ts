import type { CodecOptions } from "../core/pass.js";
import type { Transport } from "./transport.js";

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
  readonly actAs?: readonly string[] | undefined;
  readonly readAs?: readonly string[] | undefined;
}

/** A contract that a read had to leave out. */
export interface Unreadable {
  readonly contractId: string;
  readonly templateId: string;
  readonly reason: string;
  /** What the codec threw. */
  readonly cause: Error;
}

export interface Listening {
  /**
   * Hears of each contract that cannot be read, which is then left out.
   * Without it, a view that the ledger failed to compute is a console warning, and a payload that does not decode throws.
   */
  readonly onUnreadable?: ((contract: Unreadable) => void) | undefined;
}

export interface Deduplicating {
  /**
   * For how many milliseconds a `commandId` of your own commits at most once, whatever the node's own setting.
   * The default is 7 days, or all that a node has left if it has pruned part of them.
   * If you name a period and the node has pruned part of it, nothing commits and the outcome is `unknown-outcome`.
   */
  readonly deduplicationPeriod?: number | undefined;
}

type Token = string | undefined | Promise<string | undefined>;

/** What a token function is given after the ledger has refused its token. At other times it is given nothing. */
export interface TokenRefusal {
  /** The token that was refused, which a cache should drop. */
  readonly refused: string;
}

export interface LedgerOptions extends Parties, Listening, Deduplicating {
  /** Where the JSON Ledger API is, with or without `/v2`. In a browser it may be relative to the page. */
  readonly url: string;
  /** It takes the place of `url`, `fetch` and `WebSocket`. */
  readonly transport?: Transport | undefined;
  /** A function is asked before each request and each connection, and once more if the ledger refuses its token. */
  readonly token?: string | (() => Token) | ((refusal?: TokenRefusal) => Token) | undefined;
  /** Needed when the token names no user. */
  readonly userId?: string | undefined;
  readonly fetch?: Fetch | undefined;
  /** Node 20 has none of its own: pass the class from `ws`. */
  readonly WebSocket?: SocketClass | undefined;
  readonly dialect?: Exclude<CodecOptions["dialect"], "v1"> | undefined;
  /** How often in a row to try again. The default is 6, and 12 for a stream that was connected. */
  readonly retries?: number | undefined;
  /** The first wait in milliseconds. It doubles each time. The default is 250. */
  readonly retryDelay?: number | undefined;
  /** After how many milliseconds of silence a token function, a request or a stream counts as lost. The default is three minutes. */
  readonly timeout?: number | undefined;
}

export interface TransportOptions extends Omit<LedgerOptions, "url"> {
  readonly transport: Transport;
}

export interface CallOptions extends Parties {
  readonly signal?: AbortSignal | undefined;
}

export interface ReadOptions extends CallOptions, Listening {
  /** Asks for each contract's `createdEventBlob`, with which it can be disclosed. */
  readonly includeCreatedEventBlob?: boolean | undefined;
}

export interface ListOptions extends ReadOptions {
  /** Reads the ledger as it was at this offset. The default is its end. */
  readonly activeAtOffset?: number | undefined;
}

export interface RangeOptions extends ReadOptions {
  /** Starts after this offset. */
  readonly after?: number | undefined;
  /** Ends at this offset, and needs no WebSocket. Without it, the updates go on live. */
  readonly until?: number | undefined;
  /** Hears when the socket opens, and when it is lost and will be opened again. */
  readonly onConnection?: ((state: "live" | "reconnecting", cause?: Error) => void) | undefined;
}

/** A contract read with `includeCreatedEventBlob` is one. */
export interface DisclosedContract {
  readonly createdEventBlob?: string | undefined;
  readonly templateId?: string | undefined;
  readonly contractId?: string | undefined;
  readonly synchronizerId?: string | undefined;
}

export interface SubmitOptions extends CallOptions, Deduplicating {
  /** One id commits at most once within the `deduplicationPeriod`. The default is a new one. */
  readonly commandId?: string | undefined;
  readonly workflowId?: string | undefined;
  readonly synchronizerId?: string | undefined;
  readonly disclosedContracts?: readonly DisclosedContract[] | undefined;
  /** Package ids, which decide the version where a command names its package. */
  readonly packageIdSelectionPreference?: readonly string[] | undefined;
  /** Asks for the `createdEventBlob` of each contract that is created, with which it can be disclosed. */
  readonly includeCreatedEventBlob?: boolean | undefined;
}
