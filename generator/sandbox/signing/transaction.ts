// A prepared transaction as plain data. Its message and its hash are both made from this.

/** As `PACKAGE_ID:Module:Name`. */
export type Identifier = string;

/** A Daml value that names its own type, as in Canton's gRPC API. */
export type TypedValue =
  | { readonly kind: "unit" }
  | { readonly kind: "bool"; readonly value: boolean }
  /** A timestamp counts microseconds, and a date counts days. */
  | { readonly kind: "int64" | "timestamp" | "date"; readonly value: bigint }
  | { readonly kind: "numeric" | "party" | "text" | "contractId"; readonly value: string }
  | { readonly kind: "optional"; readonly value: TypedValue | undefined }
  | { readonly kind: "list"; readonly elements: readonly TypedValue[] }
  | { readonly kind: "textMap"; readonly entries: readonly (readonly [string, TypedValue])[] }
  | { readonly kind: "genMap"; readonly entries: readonly (readonly [TypedValue, TypedValue])[] }
  | { readonly kind: "record"; readonly id?: Identifier; readonly fields: readonly (readonly [string, TypedValue])[] }
  | { readonly kind: "variant"; readonly id?: Identifier; readonly tag: string; readonly value: TypedValue }
  | { readonly kind: "enum"; readonly id?: Identifier; readonly tag: string };

export interface PreparedKey {
  readonly packageName: string;
  readonly templateId: Identifier;
  readonly value: TypedValue;
  readonly hash: Uint8Array;
  readonly maintainers: readonly string[];
}

/** Every list of parties is sorted. */
export interface OnContract {
  readonly contractId: string;
  readonly packageName: string;
  readonly templateId: Identifier;
  readonly signatories: readonly string[];
  readonly stakeholders: readonly string[];
  readonly key: PreparedKey | undefined;
}

interface Use extends OnContract {
  readonly actingParties: readonly string[];
  readonly interfaceId: Identifier | undefined;
  readonly byKey: boolean;
}

export interface PreparedCreate extends OnContract {
  readonly kind: "create";
  readonly argument: TypedValue;
  /** An input contract has none. */
  readonly seed?: Uint8Array;
}

export interface PreparedFetch extends Use {
  readonly kind: "fetch";
}

export interface PreparedExercise extends Use {
  readonly kind: "exercise";
  readonly seed: Uint8Array;
  readonly choice: string;
  readonly argument: TypedValue;
  readonly consuming: boolean;
  readonly result: TypedValue | undefined;
  readonly choiceObservers: readonly string[];
  readonly children: readonly PreparedNode[];
}

export interface PreparedRollback {
  readonly kind: "rollback";
  readonly children: readonly PreparedNode[];
}

export interface PreparedLookUp {
  readonly kind: "lookUp";
  readonly key: PreparedKey;
  /** Whether `found` holds every contract with the key. */
  readonly exhaustive: boolean;
  readonly found: readonly string[];
}

export type PreparedNode = PreparedCreate | PreparedFetch | PreparedExercise | PreparedRollback | PreparedLookUp;

export interface InputContract {
  readonly create: PreparedCreate;
  readonly createdAt: bigint;
  readonly eventBlob: Uint8Array;
}

/** Times count microseconds. */
export interface PreparedTransaction {
  readonly roots: readonly PreparedNode[];
  readonly actAs: readonly string[];
  readonly commandId: string;
  readonly uuid: string;
  readonly synchronizerId: string;
  readonly preparationTime: bigint;
  readonly minLedgerTime?: bigint;
  readonly maxLedgerTime?: bigint;
  readonly maxRecordTime?: bigint;
  /** Sorted by id. */
  readonly inputContracts: readonly InputContract[];
}

/** Canton's names for the two ways to serialize a node. Only the second has keys. */
const [withoutKeys, withKeys] = ["2.1", "2"];

export function hasKeys(node: PreparedNode): boolean {
  return ("key" in node && node.key !== undefined) || ("children" in node && node.children.some(hasKeys));
}

export const versionOfNode = ({ key }: { readonly key: PreparedKey | undefined }): string =>
  key ? withKeys : withoutKeys;

export const versionOfTransaction = ({ roots }: PreparedTransaction): string =>
  roots.some(hasKeys) ? withKeys : withoutKeys;
