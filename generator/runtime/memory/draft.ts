// One transaction in the making, and the rules of authority. Nothing is stored until it is committed.
import { DraftContracts } from "./draft-contracts.js";
import { distinct, includesAll, type PartySet, union } from "./parties.js";
import type {
  Access,
  ChoiceCall,
  ContractKey,
  ExerciseNode,
  StoredContract,
  StoredValue,
  TransactionNode,
  TypeName,
} from "./records.js";
import { duplicateKey, effectfulRollback, unauthorized, unknownParties } from "./refusals.js";
import type { LedgerState } from "./state.js";

export interface Submitters {
  readonly actAs: PartySet;
  readonly readAs?: PartySet | undefined;
  /** The ids of contracts that they may use without being stakeholders. */
  readonly disclosed?: Iterable<string> | undefined;
  /** As on Canton, that a disclosed contract has been archived shows only at the commit. */
  readonly trustsDisclosed?: boolean | undefined;
  /** The ledger time. The default is the clock's. */
  readonly time?: bigint | undefined;
}

export interface NewContract extends Pick<StoredContract, "template" | "value" | "signatories" | "observers"> {
  readonly key?: ContractKey | undefined;
  readonly location?: unknown;
}

/** The top of the transaction, the body of a choice, or a `try` block. */
interface Scope {
  readonly authority: PartySet;
  /** They see all that happens in it. */
  readonly witnesses: PartySet;
  readonly children: TransactionNode[];
  readonly exercise?: ExerciseNode;
  /** A `try` block shares `children` with the scope around it. These say where its own nodes start. */
  readonly attempt?: { readonly firstChild: number; readonly firstNode: number };
}

/** Whether a node changes the set of active contracts. */
export const isWrite = (node: TransactionNode): node is Extract<TransactionNode, { kind: "create" | "exercise" }> =>
  !node.isRolledBack && (node.kind === "create" || (node.kind === "exercise" && node.call.consuming));

/** After a `Refusal` it must not go on, and `roots` holds the partial transaction. */
export class Draft {
  readonly roots: TransactionNode[] = [];
  /** Every node, each before its children. */
  readonly nodes: TransactionNode[] = [];
  readonly actAs: PartySet;
  readonly effectiveAt: bigint;
  /** The ledger times at which the model would have got the same answers about time. */
  readonly timeBounds: { earliest?: bigint; latest?: bigint } = {};
  /** It is valid only while the ledger stays at this revision. */
  readonly revision: number;
  private readonly contracts: DraftContracts;
  private readonly outerScopes: Scope[] = [];
  private scope: Scope;

  constructor(
    private readonly state: LedgerState,
    { actAs, readAs, disclosed, trustsDisclosed = false, time = state.clock.now() }: Submitters,
  ) {
    this.actAs = distinct(actAs);
    this.effectiveAt = time;
    this.revision = state.revision;
    this.contracts = new DraftContracts(state, union(this.actAs, readAs), new Set(disclosed), trustsDisclosed, time);
    this.scope = { authority: this.actAs, witnesses: [], children: this.roots };
  }

  /** The ledger time, for the model to read. */
  get time(): bigint {
    return (this.timeBounds.earliest = this.timeBounds.latest = this.effectiveAt);
  }

  /** Whether the ledger time is before a bound. Unlike `time`, it leaves the transaction valid at other times. */
  isBefore(bound: bigint): boolean {
    const { earliest = bound, latest = bound } = this.timeBounds;
    const isBefore = this.effectiveAt < bound;
    if (isBefore && latest >= bound) this.timeBounds.latest = bound - 1n;
    if (!isBefore && earliest <= bound) this.timeBounds.earliest = bound;
    return isBefore;
  }

  /** The parties that authorize the next action. */
  get authority(): PartySet {
    return this.scope.authority;
  }

  /** A contract that is active and visible. It adds no node, and needs no authority. */
  find(contractId: string): StoredContract {
    return this.contracts.find(contractId);
  }

  /** As `find`, by key: this transaction's contracts, newest first, then the disclosed, then the rest, newest first. */
  findByKey(template: TypeName, key: ContractKey, limit = 1): StoredContract[] {
    return this.contracts.findByKey(template, key, limit);
  }

  create({ template, value, key, location, ...parties }: NewContract): StoredContract {
    const nodeId = this.nodes.length;
    const signatories = distinct(parties.signatories);
    const stakeholders = union(signatories, parties.observers);
    const witnesses = union(this.scope.witnesses, stakeholders);
    const serial = this.state.nextSerial + this.contracts.created.size;
    const contract: StoredContract = {
      contractId: this.state.contractIdOf(serial),
      serial,
      template,
      value,
      key,
      signatories,
      observers: stakeholders.slice(signatories.length),
      stakeholders,
      witnesses,
      divulgedTo: [],
      createdAt: this.effectiveAt,
      steps: [],
      archived: undefined,
    };
    // The node comes first, so that the partial transaction shows the create that failed.
    this.add({ kind: "create", nodeId, witnesses, isRolledBack: false, location, contract });

    const given = this.authority;
    if (signatories.length === 0 || !includesAll(given, signatories))
      throw unauthorized(nodeId, { action: "create", template, required: signatories, given });
    if (key?.maintainers && !includesAll(signatories, key.maintainers))
      throw unauthorized(nodeId, { action: "maintainers", template, required: key.maintainers, given: signatories });
    const rival = key?.isUnique && this.contracts.holdersOf(template, key).next().value;
    if (rival) throw duplicateKey(template, key, rival);
    this.contracts.add(contract);
    return contract;
  }

  /** Records the fetch of a contract that `find` or `findByKey` has just given. */
  fetch(contract: StoredContract, access: Access = {}): void {
    const [nodeId, given] = [this.nodes.length, this.authority];
    const { template = contract.template, location } = access;
    const actingParties = contract.stakeholders.filter((party) => given.includes(party));
    if (actingParties.length === 0)
      throw unauthorized(nodeId, { action: "fetch", template, required: contract.stakeholders, given });
    const witnesses = union(union(this.scope.witnesses, contract.signatories), actingParties);
    this.add({ kind: "fetch", nodeId, witnesses, isRolledBack: false, location, contract, access, actingParties });
  }

  /** As `findByKey`, but the maintainers must authorize it, and it is recorded. */
  lookUp(template: TypeName, key: ContractKey, limit = 1, location?: unknown): StoredContract[] {
    const [nodeId, given, required] = [this.nodes.length, this.authority, key.maintainers ?? []];
    if (!includesAll(given, required)) throw unauthorized(nodeId, { action: "lookUp", template, required, given });
    const found = this.findByKey(template, key, limit);
    const witnesses = union(this.scope.witnesses, required);
    this.add({ kind: "lookUp", nodeId, witnesses, isRolledBack: false, location, template, key, found });
    return found;
  }

  /** Enters a choice on a contract that `find`, `findByKey` or `create` has just given. */
  beginExercise(contract: StoredContract, call: ChoiceCall): void {
    const [nodeId, given] = [this.nodes.length, this.authority];
    const { template = contract.template, choice, consuming, authorizers, location } = call;
    const actingParties = distinct(call.controllers);
    const required = actingParties.length === 0 || authorizers?.length === 0 ? [] : union(actingParties, authorizers);
    if (required.length === 0 || !includesAll(given, required))
      throw unauthorized(nodeId, { action: "exercise", template, choice, required, given });

    const informees = union(actingParties, consuming ? contract.stakeholders : contract.signatories);
    const witnesses = union(this.scope.witnesses, union(informees, call.observers));
    const exercise: ExerciseNode = {
      kind: "exercise",
      nodeId,
      witnesses,
      isRolledBack: false,
      location,
      contract,
      call,
      actingParties,
      children: [],
      lastDescendantNodeId: nodeId,
      result: undefined,
    };
    this.add(exercise);
    if (consuming) this.contracts.consume(contract);
    const authority = authorizers ? distinct(authorizers) : union(actingParties, contract.signatories);
    this.enter({ authority, witnesses, children: exercise.children, exercise });
  }

  endExercise(result: StoredValue): void {
    this.leave().exercise!.result = result;
  }

  beginTry(): void {
    const { authority, witnesses, children } = this.scope;
    const attempt = { firstChild: children.length, firstNode: this.nodes.length };
    this.enter({ authority, witnesses, children, attempt });
  }

  /** Leaves the innermost `try` block, and any choice that an exception left open in it. Its effects stay. */
  endTry(): void {
    this.leaveTry();
  }

  /** As `endTry`, but what the block did is undone, and its nodes go under a rollback node. */
  rollbackTry(): void {
    const { firstChild, firstNode } = this.leaveTry();
    const undone = this.nodes.slice(firstNode);
    if (undone.length === 0) return;
    const writes = undone.filter(isWrite);
    if (writes.length > 0 && this.state.policy.refusesEffectfulRollback) throw effectfulRollback();
    for (const { kind, contract } of writes) {
      if (kind === "create") this.contracts.undoAdd(contract);
      else this.contracts.undoConsume(contract);
    }

    const { witnesses, children: siblings } = this.scope;
    this.nodes.length = firstNode;
    const children = siblings.splice(firstChild);
    this.add({ kind: "rollback", nodeId: firstNode, witnesses, isRolledBack: false, children });
    for (const node of undone) {
      node.nodeId = this.nodes.push(node) - 1;
      node.isRolledBack = true;
      if (node.kind === "exercise") node.lastDescendantNodeId++;
    }
  }

  /** The contracts of earlier transactions that it uses. */
  inputs(): StoredContract[] {
    const used = this.nodes.flatMap((node) =>
      "found" in node ? node.found : "contract" in node ? [node.contract] : [],
    );
    return [...new Set(used)].filter(({ steps }) => steps.length > 0);
  }

  /** The checks that need the whole transaction. A commit makes them too. */
  finish(): void {
    if (this.outerScopes.length > 0) throw new Error("A choice or a try block of the transaction is still open.");
    if (!this.state.policy.checksParties) return;
    const informees = this.nodes.reduce((all, { witnesses }) => union(all, witnesses), this.actAs);
    const unknown = informees.filter((party) => !this.state.parties.has(party));
    if (unknown.length > 0) throw unknownParties(unknown);
  }

  private add(node: TransactionNode): void {
    this.nodes.push(node);
    this.scope.children.push(node);
  }

  private enter(scope: Scope): void {
    this.outerScopes.push(this.scope);
    this.scope = scope;
  }

  private leave(): Scope {
    const left = this.scope;
    if (this.outerScopes.length === 0) throw new Error("The transaction has no open choice or try block.");
    this.scope = this.outerScopes.pop()!;
    if (left.exercise) left.exercise.lastDescendantNodeId = this.nodes.length - 1;
    return left;
  }

  private leaveTry(): NonNullable<Scope["attempt"]> {
    for (;;) {
      const { attempt } = this.leave();
      if (attempt) return attempt;
    }
  }
}
