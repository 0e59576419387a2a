// The contracts, updates and completions of the ledger in memory.
import type { Envelope } from "../client/submit.js";
import { Draft, type World } from "./draft.js";
import {
  type Step,
  type StoredContract,
  type StoredReassignment,
  type StoredTransaction,
  type StoredUpdate,
  type TemplateRules,
} from "./records.js";
import { contractNotFound, Rejection } from "./rejection.js";

export type Submission = Envelope & { readonly submissionId?: string };

export interface StoredCompletion extends Pick<Submission, "commandId" | "actAs" | "userId" | "submissionId"> {
  readonly offset: number;
  readonly time: string;
  readonly rejection?: Rejection;
}

export interface StateOptions {
  rulesOf(templateId: string): TemplateRules;
  /** It may refuse a transaction that has passed interpretation, as routing does. */
  checkParties?(informees: readonly string[]): void;
  readonly synchronizers?: readonly string[];
  readonly now?: (() => Date) | undefined;
}

export class LedgerState implements World {
  end = 0;
  readonly contracts = new Map<string, StoredContract>();
  readonly updates: StoredUpdate[] = [];
  readonly completions: StoredCompletion[] = [];
  readonly followers = new Set<(update: StoredUpdate) => void>();
  readonly synchronizers: readonly string[];
  /** The offset of each command that has committed, by its user, parties and id. */
  private readonly committed = new Map<string, number>();

  constructor(private readonly options: StateOptions) {
    this.synchronizers = options.synchronizers ?? ["test::1220"];
  }

  rulesOf(templateId: string): TemplateRules {
    return this.options.rulesOf(templateId);
  }

  private now(): string {
    return (this.options.now?.() ?? new Date()).toISOString();
  }

  private publish<Update extends StoredUpdate>(update: Update): Update {
    this.updates.push(update);
    for (const follow of this.followers) follow(update);
    return update;
  }

  commit(submission: Submission): StoredTransaction {
    const { commandId, actAs, userId, submissionId, workflowId } = submission;
    const time = this.now();
    const { nodes } = new Draft(this, submission, time);
    this.options.checkParties?.([...new Set(nodes.flatMap(({ witnesses }) => witnesses))]);
    const offset = ++this.end;
    const completion = { commandId, actAs, userId, submissionId, offset, time };

    // As on Canton, a command is interpreted before it is found to be a duplicate.
    const changeId = JSON.stringify([userId, commandId, [...new Set(actAs)].sort()]);
    const earlier = this.committed.get(changeId);
    if (earlier) {
      const context = { completion_offset: String(earlier) };
      const rejection = new Rejection("DUPLICATE_COMMAND", 10, "Command submission already exists.", { context });
      this.completions.push({ ...completion, rejection });
      throw rejection;
    }
    this.committed.set(changeId, offset);
    this.completions.push(completion);

    const ofInputs = nodes.find(({ contract }) => contract.steps.length > 0)?.contract.steps.at(-1)?.synchronizerId;
    const synchronizerId = submission.synchronizerId || ofInputs || this.synchronizers[0];
    for (const { contract, nodeId, exercise } of nodes) {
      if (exercise?.consuming) contract.archived = { offset, nodeId };
      if (exercise) continue;
      contract.steps.push({ offset, nodeId, synchronizerId, reassignmentCounter: 0 });
      this.contracts.set(contract.contractId, contract);
    }
    return this.publish({ offset, time, synchronizerId, commandId, workflowId, actAs, nodes });
  }

  /** Takes a contract off its synchronizer, on its way to `target`. Without `target` it completes that move. */
  reassign(contractId: string, commandId: string, submitter: string, target?: string): StoredReassignment {
    const contract = this.contracts.get(contractId);
    const last = contract?.steps.at(-1);
    if (!contract || !last || contract.archived || !target === !last.isUnassignment) throw contractNotFound(contractId);
    const place = { offset: ++this.end, nodeId: 0, source: last.synchronizerId };
    const step: Step = target
      ? { ...last, ...place, target, reassignmentCounter: last.reassignmentCounter + 1, isUnassignment: true }
      : { ...last, ...place, synchronizerId: last.target!, isUnassignment: false };
    contract.steps.push(step);
    const { offset, synchronizerId } = step;
    return this.publish({ offset, time: this.now(), synchronizerId, commandId, actAs: [submitter], contract, step });
  }
}
