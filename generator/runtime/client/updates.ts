// The ledger's updates in order, each once, whatever happens to the connection.
import { patienceOf, transportOf } from "./connection.js";
import { codeOf, isRoutineLoss, type LedgerError, ledgerError, withHint } from "./errors.js";
import { frames } from "./frames.js";
import { offsetOf, type Update } from "./messages.js";
import { checkOffsets } from "./offsets.js";
import type { LedgerOptions, RangeOptions } from "./options.js";
import { listedUpdates, type UpdatesRequest } from "./polling.js";
import { backOff, isTransient } from "./retry.js";

interface Frame {
  readonly update?: Update;
}

/** With the default delay these take five minutes, in which a node can restart. */
const retriesOnceConnected = 12;

const rewoundHint =
  "The ledger may have been reset or restored from a backup, which uses its offsets anew. " +
  "Start again from a new list of the active contracts.";

/** The ledger ends before an offset that it once served, so what follows that offset now is another history. */
export const isRewound = (thrown: unknown): boolean => codeOf(thrown) === "OFFSET_AFTER_LEDGER_END";

async function* liveUpdates(
  ledger: LedgerOptions,
  request: UpdatesRequest,
  { signal, onConnection }: RangeOptions,
): AsyncGenerator<Update, void> {
  let offset = request.beginExclusive;
  let retries: number | undefined;
  let isLive = false;
  let failures = 0;
  while (true) {
    let openedAt = Infinity;
    const onOpen = (): void => {
      openedAt = Date.now();
      retries = retriesOnceConnected;
      if (!isLive) onConnection?.("live");
      isLive = true;
    };
    let failure;
    try {
      const body = { ...request, beginExclusive: offset };
      for await (const { update } of frames<Frame>(ledger, { route: "updates", body, signal, onOpen })) {
        failures = 0;
        if (offsetOf(update) <= offset) continue;
        offset = offsetOf(update);
        yield update!;
      }
      failure = ledgerError(`The ledger at ${transportOf(ledger).id} has ended the stream.`, { kind: "connection" });
    } catch (thrown) {
      if (isRewound(thrown)) throw withHint(thrown as LedgerError, rewoundHint);
      if (!isTransient(thrown)) throw thrown;
      failure = thrown as LedgerError;
    }
    // A connection that held for half a minute, by default, was sound even if the ledger had nothing to say.
    if (Date.now() - openedAt > patienceOf(ledger) / 6) failures = 0;
    if (isRoutineLoss(failure)) continue;
    isLive = false;
    onConnection?.("reconnecting", failure);
    await backOff(ledger, failure, ++failures, signal, retries);
  }
}

export function updates(
  ledger: LedgerOptions,
  updateFormat: object,
  range: RangeOptions,
): AsyncGenerator<Update, void> {
  const { after = 0, until, signal } = range;
  checkOffsets({ after, until });
  const request = { beginExclusive: after, verbose: false, updateFormat } as const;
  if (until === undefined) return liveUpdates(ledger, request, range);
  if (after > until) throw new RangeError(`\`after\` (${after}) is past \`until\` (${until}). ${rewoundHint}`);
  return listedUpdates(ledger, { ...request, endInclusive: until }, signal);
}
