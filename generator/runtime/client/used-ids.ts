// The callers' ids that this process has seen commit. Once a node has pruned a commit, nothing else knows of it.
import { ledgerIdOf } from "./connection.js";
import type { Submission } from "./submission.js";
import { keyOf } from "./tries.js";

/** The oldest are forgotten. */
const mostKept = 10_000;

export const usedIds = /* @__PURE__ */ new Map<string, { readonly offset: number; readonly seenAt: number }>();

const useOf = (submission: Submission): string =>
  JSON.stringify([ledgerIdOf(submission.ledger), submission.envelope.userId, keyOf(submission)]);

export function noteCommit(submission: Submission, offset: number): void {
  const use = useOf(submission);
  if (usedIds.get(use)?.offset === offset) return;
  usedIds.delete(use);
  usedIds.set(use, { offset, seenAt: Date.now() });
  if (usedIds.size > mostKept) usedIds.delete(usedIds.keys().next().value!);
}

/** The offset at which the id has committed within its period, as far as this process knows. */
export function knownCommitOf(submission: Submission): number | undefined {
  const known = usedIds.get(useOf(submission));
  return known && Date.now() - known.seenAt <= submission.period ? known.offset : undefined;
}
