// What the ledger in memory holds.

/** A Daml value. The ledger reads `json` only to answer a reader, so a getter may work it out late. */
export interface StoredValue {
  readonly json: unknown;
}

/** One version of a template or an interface. */
export interface TypeName {
  /** The id that all of its versions share: `#name:Module:Entity` wherever the package can be upgraded. */
  readonly id: string;
  /** The id that events carry. */
  readonly idWithPackageId: string;
  readonly packageName: string;
}

export interface ContractKey {
  readonly value: StoredValue;
  /** Text that equal keys of one template share. */
  readonly identity: string;
  /** Absent where the rules do not say who they are. */
  readonly maintainers?: readonly string[] | undefined;
  /** As in Daml-LF 1, no two active contracts may have this key. */
  readonly isUnique?: boolean | undefined;
}

/** A node of a committed transaction. */
export interface Place {
  readonly offset: number;
  readonly nodeId: number;
}

/** A creation, an unassignment or an assignment. */
export interface Step extends Place {
  /** Where the contract is after this step, or where it left from. */
  readonly synchronizerId: string;
  readonly reassignmentCounter: number;
  readonly source?: string;
  readonly target?: string;
  readonly isUnassignment?: boolean;
}

export interface StoredContract {
  readonly contractId: string;
  /** It rises in the order of creation. */
  readonly serial: number;
  readonly template: TypeName;
  readonly value: StoredValue;
  readonly key: ContractKey | undefined;
  readonly signatories: readonly string[];
  /** No signatory is among them. */
  readonly observers: readonly string[];
  readonly stakeholders: readonly string[];
  /** Who saw the create. */
  readonly witnesses: readonly string[];
  /** Who did not see the create, but saw a later use. */
  divulgedTo: readonly string[];
  /** In microseconds since 1970. */
  readonly createdAt: bigint;
  /** It is empty until the transaction commits. */
  readonly steps: Step[];
  /** The consuming exercise, with the version of the template that ran it. */
  archived: (Place & { readonly template: TypeName }) | undefined;
}

interface NodeBase {
  /** Its index among the nodes of its transaction. */
  nodeId: number;
  /** The parties that see it, as its informees or as those of a node above it. */
  readonly witnesses: readonly string[];
  /** A caught exception undid it. */
  isRolledBack: boolean;
  /** Where the model asked for it. The ledger never reads this. */
  readonly location?: unknown;
}

export interface CreateNode extends NodeBase {
  readonly kind: "create";
  readonly contract: StoredContract;
}

/** How a choice or a fetch reached its contract. */
export interface Access {
  /** The version whose code ran. The default is the one that created the contract. */
  readonly template?: TypeName | undefined;
  readonly viaInterface?: TypeName | undefined;
  readonly byKey?: boolean | undefined;
  readonly location?: unknown;
}

export interface ChoiceCall extends Access {
  readonly choice: string;
  readonly argument: StoredValue;
  readonly consuming: boolean;
  readonly controllers: readonly string[];
  readonly observers?: readonly string[] | undefined;
  /** If they are given, the choice runs with their authority alone. */
  readonly authorizers?: readonly string[] | undefined;
}

export interface ExerciseNode extends NodeBase {
  readonly kind: "exercise";
  readonly contract: StoredContract;
  readonly call: ChoiceCall;
  /** The controllers, each once. */
  readonly actingParties: readonly string[];
  readonly children: TransactionNode[];
  lastDescendantNodeId: number;
  /** Absent where the choice did not return. */
  result: StoredValue | undefined;
}

export interface FetchNode extends NodeBase {
  readonly kind: "fetch";
  readonly contract: StoredContract;
  readonly access: Access;
  /** The stakeholders that authorized it. */
  readonly actingParties: readonly string[];
}

export interface LookUpNode extends NodeBase {
  readonly kind: "lookUp";
  readonly template: TypeName;
  readonly key: ContractKey;
  readonly found: readonly StoredContract[];
}

export interface RollbackNode extends NodeBase {
  readonly kind: "rollback";
  readonly children: TransactionNode[];
}

export type TransactionNode = CreateNode | ExerciseNode | FetchNode | LookUpNode | RollbackNode;

interface UpdateBase {
  readonly updateId: string;
  readonly offset: number;
  /** The record time, in microseconds since 1970. */
  readonly time: bigint;
  readonly synchronizerId: string;
  readonly commandId: string;
  readonly actAs: readonly string[];
}

export interface StoredTransaction extends UpdateBase {
  /** The ledger time, which `getTime` gave. */
  readonly effectiveAt: bigint;
  readonly workflowId?: string | undefined;
  /** What an outside key signed. */
  readonly externalTransactionHash?: string | undefined;
  /** Where a script submitted it. The ledger never reads this. */
  readonly location?: unknown;
  readonly roots: readonly TransactionNode[];
  /** Every node, each before its children. */
  readonly nodes: readonly TransactionNode[];
}

export interface StoredReassignment extends UpdateBase {
  readonly contract: StoredContract;
  readonly step: Step;
}

export type StoredUpdate = StoredTransaction | StoredReassignment;

export const hexOf = (number: number, digits = 64): string => number.toString(16).padStart(digits, "0");
