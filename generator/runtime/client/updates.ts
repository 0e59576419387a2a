// The ledger's updates in order, each once, whatever happens to the connection.
import { isLedgerError } from "./errors.js";
import { patienceOf, read, readStart } from "./http.js";
import { offsetOf, type Update } from "./messages.js";
import type { LedgerOptions, RangeOptions } from "./options.js";
import { backOff, isTransient } from "./retry.js";
import { dropped, frames } from "./socket.js";

interface Frame {
  readonly update?: Update;
}

/** A connection that held this long was sound, even if the ledger had nothing to say. */
const soundMilliseconds = 30_000;

/** With the default delay these take five minutes, in which a node can restart. */
const retriesOnceConnected = 12;

export async function* updates(
  ledger: LedgerOptions,
  updateFormat: object,
  { after: offset = 0, until, signal, onConnection }: RangeOptions,
): AsyncGenerator<Update, void> {
  const body = (): object => ({ beginExclusive: offset, endInclusive: until, verbose: false, updateFormat });
  const isNew = (update?: Update): update is Update => {
    const before = offset;
    offset = Math.max(offset, offsetOf(update));
    return offset > before;
  };

  if (until !== undefined) {
    for (let limit; offset < until;) {
      const page: { items: Frame[]; limit: number } = await readStart(
        (route) => read<Frame[]>(ledger, route, body(), signal),
        "updates",
        limit,
      );
      for (const { update } of page.items) if (isNew(update)) yield update;
      if (page.items.length < (limit = page.limit)) return;
    }
    return;
  }

  for (let failures = 0, retries; ; failures++) {
    let openedAt = Infinity;
    let failure = dropped();
    const onOpen = (): void => {
      [openedAt, retries] = [Date.now(), retriesOnceConnected];
      onConnection?.("live");
    };
    try {
      for await (const { update } of frames<Frame>(ledger, "updates", body(), signal, onOpen)) {
        failures = 0;
        if (isNew(update)) yield update;
      }
    } catch (thrown) {
      if (!isLedgerError(thrown) || !isTransient(thrown)) throw thrown;
      failure = thrown;
    }
    if (Date.now() - openedAt >= Math.min(soundMilliseconds, patienceOf(ledger) * 0.9)) failures = 0;
    onConnection?.("reconnecting", failure);
    await backOff(ledger, failure, failures + 1, signal, retries);
  }
}
