// The hash that an external party signs, by Canton's hashing schemes 2 and 3.
import { hexToBytes } from "@noble/hashes/utils";
import { type Hashable, hashOf, int32, int64, optional, purposes, repeated, sized, string } from "./hashing.js";
import {
  type Identifier,
  type OnContract,
  type PreparedKey,
  type PreparedNode,
  type PreparedTransaction,
  type TypedValue,
  versionOfNode,
  versionOfTransaction,
} from "./transaction.js";

/** Scheme 3 adds keys and the latest record time, and drops the byte with which each node of scheme 2 starts. */
export type Scheme = 2 | 3;

const strings = (texts: readonly string[]): Hashable => repeated(texts, string);
const contractId = (id: string): Hashable => sized(hexToBytes(id));

function identifier(id: Identifier): Hashable {
  const [packageId, moduleName, name] = id.split(":");
  return [string(packageId), strings(moduleName.split(".")), strings(name.split("."))];
}

function value(typed: TypedValue): Hashable {
  switch (typed.kind) {
    case "unit":
      return 0;
    case "bool":
      return [1, Number(typed.value)];
    case "int64":
      return [2, int64(typed.value)];
    case "numeric":
      return [3, string(typed.value)];
    case "timestamp":
      return [4, int64(typed.value)];
    case "date":
      return [5, int32(Number(typed.value))];
    case "party":
      return [6, string(typed.value)];
    case "text":
      return [7, string(typed.value)];
    case "contractId":
      return [8, contractId(typed.value)];
    case "optional":
      return [9, optional(typed.value, value)];
    case "list":
      return [10, repeated(typed.elements, value)];
    case "textMap":
      return [11, repeated(typed.entries, ([key, entry]) => [string(key), value(entry)])];
    case "record":
      return [
        12,
        optional(typed.id, identifier),
        repeated(typed.fields, ([label, field]) => [optional(label, string), value(field)]),
      ];
    case "variant":
      return [13, optional(typed.id, identifier), string(typed.tag), value(typed.value)];
    case "enum":
      return [14, optional(typed.id, identifier), string(typed.tag)];
    case "genMap":
      return [15, repeated(typed.entries, (entry) => entry.map(value))];
  }
}

const key = ({ packageName, templateId, value: typed, hash, maintainers }: PreparedKey): Hashable => [
  [string(packageName), identifier(templateId)],
  [value(typed), hash, strings(maintainers)],
];

const contract = (node: OnContract): Hashable => [
  contractId(node.contractId),
  string(node.packageName),
  identifier(node.templateId),
];

const parties = (node: OnContract): Hashable => [strings(node.signatories), strings(node.stakeholders)];

function partsOf(node: PreparedNode, scheme: Scheme): Hashable {
  const sinceScheme3 = (...parts: Hashable[]): Hashable => (scheme === 3 ? parts : []);
  const children = "children" in node ? repeated(node.children, (child) => hashOfNode(child, scheme)) : [];
  if (node.kind === "rollback") return [3, children];
  const version = string(versionOfNode(node));
  switch (node.kind) {
    case "create":
      return [
        [version, 0, optional(node.seed, (seed) => seed)],
        [contract(node), value(node.argument), parties(node)],
        sinceScheme3(optional(node.key, key)),
      ];
    case "exercise":
      return [
        [version, 1, node.seed],
        [contract(node), parties(node), strings(node.actingParties), optional(node.interfaceId, identifier)],
        [string(node.choice), value(node.argument), Number(node.consuming), optional(node.result, value)],
        strings(node.choiceObservers),
        sinceScheme3(Number(node.byKey), optional(node.key, key)),
        children,
      ];
    case "fetch":
      return [
        [version, 2],
        [contract(node), parties(node), optional(node.interfaceId, identifier), strings(node.actingParties)],
        sinceScheme3(Number(node.byKey), optional(node.key, key)),
      ];
    case "lookUp":
      return [
        [version, 4, string(node.key.packageName), identifier(node.key.templateId)],
        [Number(node.exhaustive), key(node.key), repeated(node.found, contractId)],
      ];
  }
}

const encodingVersion = (scheme: Scheme): Hashable => (scheme === 2 ? 1 : []);

const hashOfNode = (node: PreparedNode, scheme: Scheme): Uint8Array =>
  hashOf(encodingVersion(scheme), partsOf(node, scheme));

export const hashOfValue = (typed: TypedValue): Uint8Array => hashOf(value(typed));

export function hashOfTransaction(transaction: PreparedTransaction, scheme: Scheme): Uint8Array {
  const purpose = int32(purposes.preparedTransaction);
  const mediatorGroup = 0;
  const nodes = hashOf(
    purpose,
    string(versionOfTransaction(transaction)),
    repeated(transaction.roots, (root) => hashOfNode(root, scheme)),
  );
  const metadata = hashOf(
    [purpose, encodingVersion(scheme)],
    [strings(transaction.actAs), string(transaction.commandId), string(transaction.uuid)],
    [int32(mediatorGroup), string(transaction.synchronizerId)],
    [optional(transaction.minLedgerTime, int64), optional(transaction.maxLedgerTime, int64)],
    int64(transaction.preparationTime),
    repeated(transaction.inputContracts, ({ create, createdAt }) => [int64(createdAt), hashOfNode(create, scheme)]),
    scheme === 3 ? optional(transaction.maxRecordTime, int64) : [],
  );
  return hashOf(purpose, scheme, nodes, metadata);
}
