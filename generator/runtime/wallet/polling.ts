// A wallet has no WebSocket, so this stands in for one and asks for updates again and again.
import { sleep } from "../client/alarm.js";
import { isLedgerError, type LedgerError, type LedgerErrorDetail } from "../client/errors.js";
import { ledgerEnd } from "../client/http.js";
import type { LedgerOptions, SocketClass } from "../client/options.js";
import { isTransient } from "../client/retry.js";
import { updates } from "../client/updates.js";

const tooLong: LedgerErrorDetail = {
  code: "JSON_API_MAXIMUM_LIST_ELEMENTS_NUMBER_REACHED",
  cause: "The list is too long for the wallet's node, which has no pages. Canton has them from 3.5 on.",
};

interface UpdatesRequest {
  readonly beginExclusive: number;
  readonly updateFormat: object;
}

export function pollingSocket(options: LedgerOptions, interval: number): SocketClass {
  // The stream reconnects by itself, and tells its caller when it does.
  const ledger = { ...options, retries: 0 };
  return class {
    private readonly listeners = new Map<string, (event: never) => void>();
    private readonly life = new AbortController();
    private end = 0;

    constructor(private readonly url: string) {
      void ledgerEnd(ledger, this.life.signal).then(
        (end) => {
          this.end = end;
          this.emit("open");
        },
        (thrown) => this.fail(thrown),
      );
    }

    addEventListener(type: string, listener: (event: never) => void): void {
      this.listeners.set(type, listener);
    }

    send(request: string): void {
      // The only other socket that the client opens is for a list that is too long for one request.
      if (this.url.endsWith("/updates")) this.poll(JSON.parse(request)).catch((thrown) => this.fail(thrown));
      else this.deliver(tooLong);
    }

    close(): void {
      this.life.abort();
    }

    private emit(type: string, event?: object): void {
      if (!this.life.signal.aborted) this.listeners.get(type)?.(event as never);
    }

    private deliver(frame: object): void {
      this.emit("message", { data: JSON.stringify(frame) });
    }

    private fail(thrown: unknown): void {
      if (!isLedgerError(thrown) || isTransient(thrown)) return this.emit("error");
      const { kind, detail, message } = thrown as LedgerError;
      const grpcCodeValue = kind === "permission-denied" ? 7 : undefined;
      this.deliver(detail ?? { code: "WALLET", cause: message, grpcCodeValue });
    }

    private async poll({ beginExclusive, updateFormat }: UpdatesRequest): Promise<void> {
      const { signal } = this.life;
      for (let after = beginExclusive, until = this.end; ; until = await ledgerEnd(ledger, signal)) {
        for await (const update of updates(ledger, updateFormat, { after, until, signal })) this.deliver({ update });
        after = Math.max(after, until);
        // Silence would count as a lost connection.
        this.deliver({ update: { OffsetCheckpoint: { value: { offset: after } } } });
        await sleep(interval, signal);
      }
    }
  };
}
