// The ledger's updates in order, each once, whatever happens to the connection.
import { itemsBetween, patienceOf, read } from "./http.js";
import { offsetOf, type Update } from "./messages.js";
import type { LedgerOptions, RangeOptions } from "./options.js";
import { backOff, isTransient } from "./retry.js";
import { dropped, frames } from "./socket.js";

interface Frame {
  readonly update?: Update;
}

/** With the default delay these take five minutes, in which a node can restart. */
const retriesOnceConnected = 12;

export async function* updates(
  ledger: LedgerOptions,
  updateFormat: object,
  { after: offset = 0, until, signal, onConnection }: RangeOptions,
): AsyncGenerator<Update, void> {
  const body = (beginExclusive: number): object => ({
    beginExclusive,
    endInclusive: until,
    verbose: false,
    updateFormat,
  });
  if (until !== undefined)
    return yield* itemsBetween<Update>(
      (query, after) => read(ledger, `updates${query}`, body(after), signal),
      offset,
      until,
    );

  for (let failures = 0, retries; ; failures++) {
    let openedAt = Infinity;
    let failure = dropped();
    const onOpen = (): void => {
      openedAt = Date.now();
      retries = retriesOnceConnected;
      onConnection?.("live");
    };
    try {
      for await (const { update } of frames<Frame>(ledger, "updates", body(offset), signal, onOpen)) {
        failures = 0;
        if (offsetOf(update) <= offset) continue;
        offset = offsetOf(update);
        yield update!;
      }
    } catch (thrown) {
      if (!isTransient(thrown)) throw thrown;
      failure = thrown;
    }
    // A connection that held for half a minute, by default, was sound even if the ledger had nothing to say.
    if (Date.now() - openedAt > patienceOf(ledger) / 6) failures = 0;
    onConnection?.("reconnecting", failure);
    await backOff(ledger, failure, failures + 1, signal, retries);
  }
}
