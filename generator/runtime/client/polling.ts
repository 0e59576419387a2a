// The stream of updates for a transport that has only requests.
import { ledgerError } from "./errors.js";
import type { Update } from "./messages.js";
import type { LedgerOptions } from "./options.js";
import { pagesBetween } from "./paging.js";
import { ledgerEnd, read } from "./requests.js";
import type { Transport } from "./transport.js";
import { sleep } from "./waiting.js";

export interface UpdatesRequest {
  readonly beginExclusive: number;
  readonly endInclusive?: number | undefined;
  readonly verbose: false;
  readonly updateFormat: object;
}

/** The updates up to `endInclusive`, by plain requests. */
export async function* listedUpdates(
  ledger: LedgerOptions,
  body: UpdatesRequest & { readonly endInclusive: number },
  signal?: AbortSignal,
): AsyncGenerator<Update, void> {
  const ask = (beginExclusive: number, limit: number): Promise<Record<string, Update>[]> =>
    read(ledger, { route: "updates", query: { limit }, body: { ...body, beginExclusive }, signal });
  for await (const page of pagesBetween(ask, body.beginExclusive, body.endInclusive)) yield* page;
}

export function pollingStream(options: LedgerOptions, interval = 2000): NonNullable<Transport["stream"]> {
  // The stream reconnects by itself, and tells its caller when it does.
  const ledger = { ...options, retries: 0 };

  async function* poll(body: UpdatesRequest, end: number, signal: AbortSignal): AsyncGenerator<object, void> {
    for (let after = body.beginExclusive; end >= after; end = await ledgerEnd(ledger, signal)) {
      const range = { ...body, beginExclusive: after, endInclusive: end };
      for await (const update of listedUpdates(ledger, range, signal)) yield { update };
      after = end;
      yield { update: { OffsetCheckpoint: { value: { offset: after } } } };
      await sleep(interval, signal);
    }
    // A node says this to a stream that begins after its end.
    yield { code: "OFFSET_AFTER_LEDGER_END", cause: `The stream begins after the ledger end (${end})` };
  }

  return async ({ path, body, signal }) => {
    if (path !== "/v2/updates")
      throw ledgerError(`Only updates can be polled for, and not ${path}.`, { kind: "refused" });
    return poll(body as UpdatesRequest, await ledgerEnd(ledger, signal), signal);
  };
}
