// The contracts, updates, parties and time of the ledger in memory. It does not know what runs the commands.
import { ActiveContracts, firstIndex, oldestFirst } from "./active.js";
import { Clock } from "./clock.js";
import { Draft, isWrite, type Submitters } from "./draft.js";
import { Journal, type Snapshot } from "./journal.js";
import { union } from "./parties.js";
import {
  hexOf,
  type Step,
  type StoredContract,
  type StoredReassignment,
  type StoredTransaction,
  type StoredUpdate,
  type TransactionNode,
} from "./records.js";
import { absent, inactiveInputs } from "./refusals.js";

/** The few rules in which Daml's ledgers differ. Each is off by default. */
export interface Policy {
  /** Every submitter and informee must have been allocated. */
  readonly checksParties?: boolean | undefined;
  /** A contract cannot be used at a ledger time before that of its create. */
  readonly refusesFutureContracts?: boolean | undefined;
  /** A caught exception cannot undo a create or an archive, as on Canton 3.5. */
  readonly refusesEffectfulRollback?: boolean | undefined;
  /** A party can use a contract that it has merely seen, as in the scripts of Daml 2. */
  readonly usesDivulged?: boolean | undefined;
}

export interface StateOptions extends Policy {
  readonly synchronizers?: readonly string[] | undefined;
  /** The wall's clock. */
  readonly now?: (() => Date) | undefined;
  /**
   * Up to 16 hex digits. They go into each contract id and update id, so that two ledgers share none.
   * With them, a contract id also has the suffix that Canton demands.
   */
  readonly idSeed?: string | undefined;
}

export interface CommitDetails extends Pick<StoredTransaction, "workflowId" | "location" | "externalTransactionHash"> {
  readonly commandId?: string | undefined;
  readonly synchronizerId?: string | undefined;
}

export class LedgerState {
  /** Whatever else is changed through it is part of each snapshot too. */
  readonly journal = new Journal();
  readonly clock: Clock;
  readonly policy: Policy;
  readonly synchronizers: readonly string[];
  end = 0;
  /** The archived ones too, in the order of their creation. */
  readonly contracts = new Map<string, StoredContract>();
  readonly active = new ActiveContracts();
  readonly updates: StoredUpdate[] = [];
  /** In the order of their allocation. */
  readonly parties = new Set<string>();
  readonly followers = new Set<(update: StoredUpdate) => void>();
  /** They are called after each restore. */
  readonly restoreListeners = new Set<() => void>();
  // A restore does not turn these three back, so that an id never names two things.
  restores = 0;
  nextSerial = 0;
  revision = 0;
  private readonly idSeed: string;
  private readonly idSuffix: string;

  constructor({ synchronizers = ["test::1220"], now, idSeed, ...policy }: StateOptions = {}) {
    this.clock = new Clock(this.journal, now);
    this.policy = policy;
    this.synchronizers = synchronizers;
    this.idSeed = (idSeed ?? "").padStart(16, "0");
    this.idSuffix = idSeed === undefined ? "" : `ca121220${this.idSeed.repeat(4)}`;
  }

  snapshot(): Snapshot {
    return this.journal.snapshot();
  }

  restore(snapshot: Snapshot): void {
    this.journal.restore(snapshot);
    this.restores++;
    this.revision++;
    for (const listener of [...this.restoreListeners]) listener();
  }

  /** It gives false for a party that exists. */
  allocateParty(party: string): boolean {
    if (this.parties.has(party)) return false;
    this.journal.change(() => void (this.parties.delete(party) || this.parties.add(party)));
    return true;
  }

  contractIdOf(serial: number): string {
    return `00${this.idSeed}${hexOf(serial, 48)}${this.idSuffix}`;
  }

  nextOffset(): number {
    this.journal.assign(this, "end", this.end + 1);
    return this.end;
  }

  begin(submitters: Submitters): Draft {
    return new Draft(this, submitters);
  }

  commit(draft: Draft, { commandId = "", ...details }: CommitDetails = {}): StoredTransaction {
    if (draft.revision !== this.revision) throw new Error("The ledger has changed since this transaction began.");
    draft.finish();
    const { nodes, roots, actAs, effectiveAt } = draft;
    const inputs = draft.inputs();
    if (inputs.some(({ archived }) => archived)) throw inactiveInputs(inputs.filter(({ archived }) => archived));
    const synchronizerId = details.synchronizerId || inputs[0]?.steps.at(-1)!.synchronizerId || this.synchronizers[0];
    const base = this.nextUpdate();
    for (const node of nodes) this.apply(node, base.offset, synchronizerId);
    return this.publish({ ...details, ...base, effectiveAt, synchronizerId, commandId, actAs, roots, nodes });
  }

  /** Takes a contract off its synchronizer, on its way to `target`. Without `target` it completes that move. */
  reassign(contractId: string, commandId: string, submitter: string, target?: string): StoredReassignment {
    const contract = this.contracts.get(contractId);
    const last = contract?.steps.at(-1);
    if (!contract || !last || contract.archived || !target === !last.isUnassignment)
      throw absent("unknown", contractId);
    const base = this.nextUpdate();
    const place = { offset: base.offset, nodeId: 0, source: last.synchronizerId };
    const step: Step = target
      ? { ...last, ...place, target, reassignmentCounter: last.reassignmentCounter + 1, isUnassignment: true }
      : { ...last, ...place, synchronizerId: last.target!, isUnassignment: false };
    this.journal.push(contract.steps, step);
    return this.publish({
      ...base,
      synchronizerId: step.synchronizerId,
      commandId,
      actAs: [submitter],
      contract,
      step,
    });
  }

  /** Those after one offset, and up to another. */
  updatesBetween(after: number, last = this.end): StoredUpdate[] {
    return this.updates.slice(this.countUpTo(after), this.countUpTo(last));
  }

  updateAfter(offset: number): StoredUpdate | undefined {
    return this.updates[this.countUpTo(offset)];
  }

  updateUpTo(offset: number): StoredUpdate | undefined {
    return this.updates[this.countUpTo(offset) - 1];
  }

  updateById(updateId: string): StoredUpdate | undefined {
    const update = this.updateUpTo(parseInt(updateId.slice(-12), 16));
    return update?.updateId === updateId ? update : undefined;
  }

  /** The contracts that were active at an offset, of some templates or of all. The oldest comes first. */
  activeAt(offset: number, templateIds?: readonly string[]): StoredContract[] {
    const archivedSince = this.updatesBetween(offset)
      .flatMap((update) => ("nodes" in update ? update.nodes.filter(isWrite) : []))
      .flatMap(({ kind, contract }) => (kind === "exercise" ? [contract] : []))
      .filter(({ template }) => templateIds?.includes(template.id) ?? true);
    const candidates = this.active.list(templateIds).concat(archivedSince);
    return candidates.filter(({ steps }) => steps[0].offset <= offset).sort(oldestFirst);
  }

  private countUpTo(last: number): number {
    return firstIndex(this.updates, ({ offset }) => offset > last);
  }

  private nextUpdate(): Pick<StoredUpdate, "offset" | "updateId" | "time"> {
    const time = this.clock.now();
    const offset = this.nextOffset();
    this.revision++;
    return { offset, time, updateId: `1220${this.idSeed}${hexOf(this.restores, 36)}${hexOf(offset, 12)}` };
  }

  private apply(node: TransactionNode, offset: number, synchronizerId: string): void {
    if (!("contract" in node)) return;
    const { contract, nodeId } = node;
    if (node.kind === "create") this.nextSerial = contract.serial + 1;
    else this.divulge(contract, node);
    if (!isWrite(node)) return;
    if (node.kind === "create") {
      contract.steps.push({ offset, nodeId, synchronizerId, reassignmentCounter: 0 });
      this.journal.set(this.contracts, contract.contractId, contract);
    } else {
      const { template = contract.template } = node.call;
      this.journal.assign(contract, "archived", { offset, nodeId, template });
    }
    this.journal.change(() => this.active.toggle(contract));
  }

  private divulge(contract: StoredContract, { witnesses }: TransactionNode): void {
    const strangers = witnesses.filter((party) => !contract.witnesses.includes(party));
    const divulgedTo = union(contract.divulgedTo, strangers);
    if (divulgedTo.length > contract.divulgedTo.length) this.journal.assign(contract, "divulgedTo", divulgedTo);
  }

  private publish<Update extends StoredUpdate>(update: Update): Update {
    this.journal.push<StoredUpdate>(this.updates, update);
    for (const follow of this.followers) follow(update);
    return update;
  }
}
