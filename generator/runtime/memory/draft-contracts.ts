// The contracts as one transaction sees them: the rules of visibility, and what it has created and consumed so far.
import { ActiveContracts } from "./active.js";
import { includesAny, type PartySet } from "./parties.js";
import type { ContractKey, StoredContract, TypeName } from "./records.js";
import { type Absence, absent, keyNotFound } from "./refusals.js";
import { Rejection } from "./rejection.js";
import type { LedgerState } from "./state.js";

export class DraftContracts {
  /** It keeps those that were rolled back, so that no id is given twice. */
  readonly created = new Map<string, StoredContract>();
  private readonly keyed = new ActiveContracts();
  private readonly consumed = new Set<StoredContract>();
  private readonly undone = new Set<StoredContract>();

  constructor(
    private readonly state: LedgerState,
    private readonly readers: PartySet,
    private readonly disclosed: ReadonlySet<string>,
    private readonly trustsDisclosed: boolean,
    private readonly time: bigint,
  ) {}

  add(contract: StoredContract): void {
    this.created.set(contract.contractId, contract);
    if (contract.key) this.keyed.toggle(contract);
  }

  undoAdd(contract: StoredContract): void {
    this.undone.add(contract);
    if (contract.key) this.keyed.toggle(contract);
  }

  consume(contract: StoredContract): void {
    this.consumed.add(contract);
  }

  undoConsume(contract: StoredContract): void {
    this.consumed.delete(contract);
  }

  private isVisible(contract: StoredContract): boolean {
    if (includesAny(contract.stakeholders, this.readers) || this.disclosed.has(contract.contractId)) return true;
    const { witnesses, divulgedTo } = contract;
    return !!this.state.policy.usesDivulged && includesAny([...witnesses, ...divulgedTo], this.readers);
  }

  private seemsArchived({ archived, contractId }: StoredContract): boolean {
    return !!archived && !(this.trustsDisclosed && this.disclosed.has(contractId));
  }

  private absenceOf(contract: StoredContract): Absence | undefined {
    if (this.consumed.has(contract)) return "consumed";
    if (this.created.has(contract.contractId)) return this.undone.has(contract) ? "unknown" : undefined;
    if (this.state.policy.refusesFutureContracts && contract.createdAt > this.time) return "future";
    if (this.seemsArchived(contract)) return "archived";
    return this.isVisible(contract) ? undefined : "hidden";
  }

  find(contractId: string): StoredContract {
    const contract = this.created.get(contractId) ?? this.state.contracts.get(contractId);
    if (!contract) throw absent("unknown", contractId);
    const absence = this.absenceOf(contract);
    if (absence) throw absent(absence, contractId, contract);
    if (contract.steps.at(-1)?.isUnassignment) {
      const cause = `The synchronizer of ${contractId} is unknown due to ongoing contract reassignments`;
      throw new Rejection("UNKNOWN_CONTRACT_SYNCHRONIZERS", 9, cause);
    }
    return contract;
  }

  /** Whether or not the submitters see them: this transaction's, then the disclosed ones, then the rest. */
  *holdersOf(template: TypeName, key: ContractKey): Generator<StoredContract, void> {
    for (const contract of this.keyed.withKey(template, key)) if (!this.consumed.has(contract)) yield contract;
    for (const contractId of this.disclosed) {
      const contract = this.state.contracts.get(contractId);
      const hasKey = contract?.template.id === template.id && contract.key?.identity === key.identity;
      if (hasKey && !this.seemsArchived(contract) && !this.consumed.has(contract)) yield contract;
    }
    for (const contract of this.state.active.withKey(template, key))
      if (!this.consumed.has(contract) && !this.disclosed.has(contract.contractId)) yield contract;
  }

  findByKey(template: TypeName, key: ContractKey, limit: number): StoredContract[] {
    const found: StoredContract[] = [];
    for (const contract of this.holdersOf(template, key)) {
      if (found.length >= limit) break;
      if (this.absenceOf(contract) !== "hidden") found.push(this.find(contract.contractId));
      // To answer that nobody has a unique key would be false.
      else if (key.isUnique) throw keyNotFound(template, key, contract);
    }
    return found;
  }
}
