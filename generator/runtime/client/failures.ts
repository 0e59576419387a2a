// What the failure of a try says about its command, and the errors with which a command can end.
import { codeOf, isLedgerError, type LedgerError, ledgerError, refusal } from "./errors.js";
import { categories, categoryOf, isTransient } from "./retry.js";

/** CANCELLED, UNKNOWN, DEADLINE_EXCEEDED, INTERNAL, UNAVAILABLE and DATA_LOSS, which HTTP gives as 499 and above. */
const indefiniteGrpcCodes = [1, 2, 4, 13, 14, 15];

/** Whether the request might have taken effect, or still might, despite this failure. */
export function leavesDoubt(failure: unknown): boolean {
  if (!isLedgerError(failure) || failure.kind === "connection") return true;
  const { detail, status = 0 } = failure;
  // Canton calls a value of the wrong JSON kind an internal error, but finds it before it submits anything.
  if (detail?.definiteAnswer || detail?.cause.includes("Expected ujson")) return false;
  const category = categoryOf(failure);
  if (category === categories.serverFailure || category === categories.outcomeUnknown) return true;
  return status >= 499 || status === 408 || indefiniteGrpcCodes.includes(detail?.grpcCodeValue ?? 0);
}

/** The ledger did not look at the command, because of who sent it. It would refuse a search in the same way. */
export const refusesCaller = (failure: unknown): boolean =>
  isLedgerError(failure) &&
  (failure.kind === "token-expired" || failure.kind === "permission-denied" || codeOf(failure) === "INVALID_TOKEN");

/** A node that is reconnecting to a synchronizer refuses in these ways what it took a moment ago. */
export const isAboutConnection = (failure: unknown): boolean =>
  /SYNCHRONIZER|^UNKNOWN_(INFORMEES|SUBMITTERS)|^PACKAGE_SELECTION/.test(codeOf(failure) ?? "");

/** The command itself was judged, so an earlier try met the same fate or is the cause. */
export const isVerdict = (failure: unknown): boolean =>
  (categoryOf(failure) >= categories.invalidRequest || (!!codeOf(failure) && !leavesDoubt(failure))) &&
  !isTransient(failure) &&
  !refusesCaller(failure) &&
  !isAboutConnection(failure);

export const isDuplicate = (failure: unknown): boolean =>
  isLedgerError(failure) && failure.kind === "duplicate-command";

export const isPeriodPruned = (failure: unknown): boolean => codeOf(failure) === "INVALID_DEDUPLICATION_PERIOD";

export const contextOf = (failure: unknown): Readonly<Record<string, string | undefined>> =>
  (isLedgerError(failure) && failure.detail?.context) || {};

/** The other submission that a duplicate or a rival names. The ledger writes it as `Some(id)`. */
export const existingSubmissionOf = (failure: unknown): string | undefined =>
  /^Some\((.*)\)$/.exec(contextOf(failure).existingSubmissionId ?? "")?.[1];

export const duplicateAt = (offset: number, cause: string): LedgerError =>
  refusal({ code: "DUPLICATE_COMMAND", cause, context: { completion_offset: String(offset) } });

export const unreadableResult = (commandId: string, updateId: string, cause: unknown): LedgerError =>
  ledgerError(
    `Command ${commandId} committed, but its result cannot be read`,
    { kind: "unreadable-result", commandId, updateId },
    cause,
  );

export function unknownOutcome(commandId: string, cause: unknown, hint?: string): LedgerError {
  const detail = isLedgerError(cause) ? cause.detail : undefined;
  hint ??=
    "Submit the same commands again with this `commandId`, as the same user and parties. That is safe, and gives their outcome.";
  const fields = { kind: "unknown-outcome", commandId, detail, hint } as const;
  return ledgerError(`Command ${commandId} may or may not have committed`, fields, cause);
}

export const prunedHints = {
  repeat:
    "The node has pruned the history that would tell, so the command was not sent again. " +
    "Look for its effect among the active contracts before you submit it under a new id.",
  period:
    "The node has pruned part of the deduplication period, so it cannot tell whether this id was used, and ran nothing. " +
    "If the id is newer than that, pass a `deduplicationPeriod` that is shorter than the history that the node keeps.",
  refusal: "The node has pruned its older history, so a commit of this `commandId` before that would not be seen.",
};

const warnedOf = /* @__PURE__ */ new Set<string>();

export function warnOfShortPeriod(ledgerId: string): void {
  if (warnedOf.has(ledgerId)) return;
  warnedOf.add(ledgerId);
  console.warn(
    `${ledgerId} has pruned its older history, so a \`commandId\` that was used before that can commit again. ` +
      "Repeat an id only within the history that the node keeps, and name that time as the `deduplicationPeriod`.",
  );
}
