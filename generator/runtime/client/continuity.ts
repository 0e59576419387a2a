// A ledger that was reset or restored uses its offsets anew. So a stream that resumes reads again what it read last.
import { isLedgerError, type LedgerError, ledgerError } from "./errors.js";
import { rewoundHint } from "./hints.js";
import { listActive } from "./list.js";
import { offsetOf, type Update } from "./messages.js";
import type { LedgerOptions } from "./options.js";
import { listedUpdates, type UpdatesRequest } from "./polling.js";
import { ledgerEnd } from "./requests.js";
import { isTransient } from "./retry.js";

/** What a stream knows of the ledger's history. Nothing else that it reads has happened since. */
export type Landmark =
  | { readonly kind: "start"; readonly offset: number }
  | { readonly kind: "list"; readonly eventFormat: object; readonly contractIds: readonly string[] }
  | { readonly kind: "update"; readonly offset: number; readonly updateId: string | undefined };

interface Resumption {
  /** With the offset that the stream has reached, which checkpoints may have moved past the landmark. */
  readonly request: UpdatesRequest;
  readonly landmark: Landmark;
  /** The last connection was not lost, but had nothing to say. */
  readonly wasQuiet: boolean;
  readonly signal: AbortSignal | undefined;
}

/** What follows the caller's offset now is another history. */
export const isRewound = (thrown: unknown): boolean => isLedgerError(thrown) && thrown.hint === rewoundHint;

/** A checkpoint is no landmark, as it cannot be asked for again. */
export function landmarkOf(update: Update): (Landmark & { readonly kind: "update" }) | undefined {
  const value = (update.Transaction ?? update.Reassignment)?.value;
  return value && { kind: "update", offset: offsetOf(update), updateId: value.updateId };
}

async function isStillThere(ledger: LedgerOptions, resumption: Resumption): Promise<boolean> {
  const { request, landmark, wasQuiet, signal } = resumption;
  const offset = request.beginExclusive;
  if (landmark.kind === "list") {
    // A list may be long, and a quiet ledger would have it read after each silence.
    if (wasQuiet && (await ledgerEnd(ledger, signal)) === offset) return true;
    const { active } = await listActive(ledger, landmark.eventFormat, { activeAtOffset: offset, signal });
    return active.size === landmark.contractIds.length && landmark.contractIds.every((id) => active.has(id));
  }

  const isUpdate = landmark.kind === "update";
  const since = { ...request, beginExclusive: isUpdate ? landmark.offset - 1 : landmark.offset, endInclusive: offset };
  let isFound = !isUpdate;
  for await (const update of listedUpdates(ledger, since, signal)) {
    const found = landmarkOf(update);
    if (!found) continue;
    if (!isUpdate || found.offset !== landmark.offset || found.updateId !== landmark.updateId) return false;
    isFound = true;
  }
  return isFound;
}

const otherHistory = (offset: number): LedgerError =>
  ledgerError(`The ledger's history up to offset ${offset} is no longer the one that this stream has read.`, {
    kind: "refused",
    hint: rewoundHint,
  });

/** Throws if the ledger has another history now. A failure that may pass is thrown too, for the stream to try again. */
export async function checkSameHistory(ledger: LedgerOptions, resumption: Resumption): Promise<void> {
  const isSame = await isStillThere({ ...ledger, retries: 0 }, resumption).catch((thrown: unknown) => {
    // A node that has pruned the landmark cannot tell, and must not end a stream that has missed nothing.
    if (isLedgerError(thrown) && !isTransient(thrown)) return true;
    throw thrown;
  });
  if (!isSame) throw otherHistory(resumption.request.beginExclusive);
}
