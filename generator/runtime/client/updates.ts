// The ledger's updates in order, each once, whatever happens to the connection.
import { patienceOf, transportOf } from "./connection.js";
import { checkSameHistory, isRewound, type Landmark, landmarkOf } from "./continuity.js";
import { isRoutineLoss, type LedgerError, ledgerError } from "./errors.js";
import { frames } from "./frames.js";
import { rewoundHint } from "./hints.js";
import { offsetOf, type Update } from "./messages.js";
import { offsetOption } from "./offsets.js";
import type { LedgerOptions, RangeOptions } from "./options.js";
import { listedUpdates, type UpdatesRequest } from "./polling.js";
import { backOff, isTransient } from "./retry.js";

interface Frame {
  readonly update?: Update;
}

/** With the default delay these take five minutes, in which a node can restart. */
const retriesOnceConnected = 12;

async function* liveUpdates(
  ledger: LedgerOptions,
  first: UpdatesRequest,
  { signal, onConnection }: RangeOptions,
  landmark: Landmark,
): AsyncGenerator<Update, void> {
  let offset = first.beginExclusive;
  let retries: number | undefined;
  let isLive = false;
  let failure: LedgerError | undefined;
  let failures = 0;
  while (true) {
    const request = { ...first, beginExclusive: offset };
    let liveSince = Infinity;
    const onOpen = async (): Promise<void> => {
      retries = retriesOnceConnected;
      if (failure) await checkSameHistory(ledger, { request, landmark, wasQuiet: isRoutineLoss(failure), signal });
      liveSince = Date.now();
      if (!isLive) onConnection?.("live");
      isLive = true;
    };
    try {
      for await (const { update } of frames<Frame>(ledger, { route: "updates", body: request, signal, onOpen })) {
        failures = 0;
        if (!update || offsetOf(update) <= offset) continue;
        offset = offsetOf(update);
        landmark = landmarkOf(update) ?? landmark;
        yield update;
      }
      failure = ledgerError(`The ledger at ${transportOf(ledger).id} has ended the stream.`, { kind: "connection" });
    } catch (thrown) {
      // Canton calls an offset after its end retryable. To wait until it has grown that far would join two histories.
      if (isRewound(thrown) || !isTransient(thrown)) throw thrown;
      failure = thrown as LedgerError;
    }
    // A connection that held for half a minute, by default, was sound even if the ledger had nothing to say.
    if (Date.now() - liveSince > patienceOf(ledger) / 6) failures = 0;
    if (isRoutineLoss(failure)) continue;
    isLive = false;
    onConnection?.("reconnecting", failure);
    await backOff(ledger, failure, ++failures, signal, retries);
  }
}

/** `listed` is the list of contracts that the caller has read at `after`, if it has one. */
export function updates(
  ledger: LedgerOptions,
  updateFormat: object,
  range: RangeOptions,
  listed?: Landmark,
): AsyncGenerator<Update, void> {
  const after = offsetOption("after", range.after) ?? 0;
  const until = offsetOption("until", range.until);
  const request = { beginExclusive: after, verbose: false, updateFormat } as const;
  if (until === undefined) return liveUpdates(ledger, request, range, listed ?? { kind: "start", offset: after });
  if (after > until) throw new RangeError(`\`after\` (${after}) is past \`until\` (${until}). ${rewoundHint}`);
  return listedUpdates(ledger, { ...request, endInclusive: until }, range.signal);
}
