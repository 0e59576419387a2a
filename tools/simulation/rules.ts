// The four rules of a command's outcome. They judge what the application was told by what the node did.
import { type Call, isUnsettled, type LedgerKind, type Story } from "./application.js";
import type { Commit } from "./node.js";

export interface Breach {
  readonly rule: 1 | 2 | 3 | 4;
  readonly what: string;
}

interface Case extends Story {
  readonly kind: LedgerKind;
  /** Those of the intent's commands, and of its others. */
  readonly commits: readonly Commit[];
}

const isPruned = (commit: Commit, { pruned }: Call): boolean => commit.offset <= (pruned?.offset ?? 0);

const callOf = ({ calls }: Case, { sentAt }: Commit): Call => calls.filter((call) => call.startedAt <= sentAt).at(-1)!;

function* commitsAtMostOnce(story: Case): Generator<string> {
  const { commits, period, kind, hasOwnId, namesPeriod } = story;
  for (const [index, later] of commits.slice(1).entries()) {
    const earlier = commits[index];
    // Once a node has pruned an id of the caller's, a repeat looks like a new command to a process that began since.
    // Only a period that the caller names rules it out, and a wallet cannot pass one on.
    const looksNew = hasOwnId && story.crashes.some((at) => at >= earlier.sentAt && at <= later.sentAt);
    const isBound = namesPeriod && !kind.startsWith("wallet");
    if (looksNew && !isBound && isPruned(earlier, callOf(story, later))) continue;
    if (later.at - earlier.at < period) yield `It committed twice, ${later.at - earlier.at} ms apart.`;
  }
}

function* committedOnlyIfTheseRan({ calls, commits }: Case): Generator<string> {
  for (const [index, { receipt, error, commands, endedAt }] of calls.entries()) {
    const updateId = receipt?.updateId ?? (error?.kind === "unreadable-result" ? error.updateId : undefined);
    if (updateId && !commits.some((commit) => commit.updateId === updateId && commit.commands === commands))
      yield `Call ${index} was reported as committed, but its commands did not run in that transaction.`;
    if (error?.kind === "duplicate-command" && !commits.some(({ at }) => at <= endedAt))
      yield `Call ${index} was reported as a duplicate, but nothing had committed.`;
  }
}

function* refusedOnlyIfNotCommitted({ calls, commits, period, hasOwnId }: Case): Generator<string> {
  for (const [index, call] of calls.entries()) {
    const { error, commands, startedAt, endedAt } = call;
    if (!error || isUnsettled(call) || error.kind === "unreadable-result") continue;
    const own = commits.filter((commit) => commit.commands === commands && commit.sentAt <= endedAt);
    if (error.kind === "duplicate-command") {
      const isCalledOther = error.message.includes("other commands") && commits.every((commit) => own.includes(commit));
      // A first call is to give its result, unless the node prunes the transaction before it can be read.
      if (isCalledOther || (index === 0 && own.some((commit) => !isPruned(commit, call))))
        yield `Call ${index} was told "${error.message}", of its own commit.`;
      continue;
    }
    // Under an id of the caller's, a refusal says so where it cannot speak for what the node has pruned.
    // A wallet's user speaks only for the request that they decline.
    const isDisclaimed = (commit: Commit): boolean =>
      hasOwnId && isPruned(commit, call) && (/pruned/.test(error.message) || "rejectedByUser" in error);
    if (own.some((commit) => commit.at > Math.max(startedAt, endedAt) - period && !isDisclaimed(commit)))
      yield `Call ${index} was refused with "${error.message}", but its commands committed.`;
  }
}

function* outcomeBecomesKnown({ calls, hasOwnId }: Case): Generator<string> {
  const last = calls.at(-1)!;
  const { error, pruned } = last;
  if (!error || !isUnsettled(last)) return;
  const hasLostTries = !!pruned && pruned.offset > calls[0].ledgerEnd;
  // Where the client knew no recent offset before the first try, nothing tells whether a pruning came after it.
  const mayLackFloor = !!pruned && (hasOwnId || error.message.includes("codegen-x-"));
  if ((hasLostTries || mayLackFloor) && /pruned/.test(error.message)) return;
  yield `On a sound network it still ends with "${error.message}".`;
}

const rules = [commitsAtMostOnce, committedOnlyIfTheseRan, refusedOnlyIfNotCommitted, outcomeBecomesKnown];

export function commitsOf({ commands, others }: Story, all: readonly Commit[]): Commit[] {
  const versions = [commands, others].map((list) => JSON.stringify(list));
  return all.filter((commit) => versions.includes(commit.commands));
}

export function breachesOf(story: Story, kind: LedgerKind, all: readonly Commit[]): Breach[] {
  const judged = { ...story, kind, commits: commitsOf(story, all) };
  return rules.flatMap((check, index) => [...check(judged)].map((what) => ({ rule: index + 1, what }) as Breach));
}
