import type { Transport, TransportAnswer } from "../../runtime/client/transport.js";

/** An answer that is not JSON has text or bytes as its body. */
export interface Answer extends TransportAnswer {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
}

/** What the HTTP server passes its requests to. */
export interface Served {
  request(request: Parameters<Transport["request"]>[0]): Promise<Answer>;
  stream: NonNullable<Transport["stream"]>;
  /** A WebSocket may be refused before it has sent its request. */
  refuseStream(path: string, token: string | undefined): Answer | undefined;
}

export interface Listening {
  readonly url: string;
  /** Does not wait for open connections. */
  close(): Promise<void>;
}

const mebibyte = 1024 * 1024;

/** The first is Canton's default. */
export const requestLimits = { json: 10 * mebibyte, upload: 64 * mebibyte } as const;
