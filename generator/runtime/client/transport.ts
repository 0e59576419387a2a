// The seam between the client and a ledger. Tokens, time-outs, retries, paging and hints are all built above it.

/** One call of the JSON Ledger API v2. */
export interface TransportRequest {
  readonly method: "GET" | "POST" | "PATCH" | "DELETE";
  /** Such as `/v2/state/ledger-end`. An id in it is percent-encoded. */
  readonly path: string;
  readonly query?: Readonly<Record<string, string>> | undefined;
  /** A value for `JSON.stringify`. */
  readonly body?: unknown;
  /** A file to upload, in place of `body`. */
  readonly bytes?: Uint8Array | ArrayBuffer | Blob | undefined;
  readonly token?: string | undefined;
  /** It aborts when nobody waits for the answer any more. */
  readonly signal?: AbortSignal | undefined;
}

/** What came back, whether the ledger agreed or refused. */
export interface TransportAnswer {
  readonly ok: boolean;
  /** The HTTP status, where there is one. */
  readonly status?: number | undefined;
  /** Parsed JSON that the client may keep. For a refusal it is the ledger's error, or a proxy's text. */
  readonly body: unknown;
}

/** A call whose answer comes in frames, as over a WebSocket. */
export interface TransportStreamRequest {
  /** Such as `/v2/updates`. */
  readonly path: string;
  readonly body: unknown;
  readonly token?: string | undefined;
  /** It closes the stream. The client always aborts it in the end. */
  readonly signal: AbortSignal;
}

/**
 * How requests and streams reach one ledger. A transport makes one try at a time, and never repeats one.
 * @example const logged: Transport = { ...transport, request: (call) => (log(call.path), transport.request(call)) };
 */
export interface Transport {
  /** Transports to the same ledger have the same id, and no others do. Stores and caches are keyed by it. */
  readonly id: string;
  /**
   * Resolves with any answer, a refusal included. Rejects if none came.
   * @example const { ok, body } = await transport.request({ method: "GET", path: "/v2/state/ledger-end" });
   */
  readonly request: (request: TransportRequest) => Promise<TransportAnswer>;
  /**
   * Resolves once the stream is open. Each frame is parsed JSON, and a refusal is a frame with the ledger's error.
   * The frames end when the ledger ends the stream, and throw if the connection is lost.
   * Without this member, the client polls with `request`.
   */
  readonly stream?: ((request: TransportStreamRequest) => Promise<AsyncIterable<unknown>>) | undefined;
}
