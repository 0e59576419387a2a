// A prepared transaction as the `PreparedTransaction` message of Canton's gRPC API, which wallets decode and show.
import { type Field, message, zigzag } from "./protobuf.js";
import {
  type Identifier,
  type OnContract,
  type PreparedCreate,
  type PreparedKey,
  type PreparedNode,
  type PreparedTransaction,
  type TypedValue,
  versionOfNode,
  versionOfTransaction,
} from "./transaction.js";

function identifier(id: Identifier | undefined): Field {
  if (id === undefined) return undefined;
  const [packageId, moduleName, name] = id.split(":");
  return message({ 1: packageId, 2: moduleName, 3: name });
}

function value(typed: TypedValue | undefined): Field {
  switch (typed?.kind) {
    case undefined:
      return undefined;
    case "unit":
      return message({ 1: message({}) });
    case "bool":
      return message({ 2: typed.value });
    case "int64":
      return message({ 3: zigzag(typed.value) });
    case "date":
      return message({ 4: typed.value });
    case "timestamp":
      return message({ 5: { fixed64: typed.value } });
    case "numeric":
      return message({ 6: typed.value });
    case "party":
      return message({ 7: typed.value });
    case "text":
      return message({ 8: typed.value });
    case "contractId":
      return message({ 9: typed.value });
    case "optional":
      return message({ 10: message({ 1: value(typed.value) }) });
    case "list":
      return message({ 11: message({ 1: typed.elements.map(value) }) });
    case "textMap":
      return message({ 12: message({ 1: typed.entries.map(([key, entry]) => pair(key, entry)) }) });
    case "genMap":
      return message({ 13: message({ 1: typed.entries.map(([key, entry]) => pair(value(key), entry)) }) });
    case "record":
      return message({ 14: message({ 1: identifier(typed.id), 2: typed.fields.map((field) => pair(...field)) }) });
    case "variant":
      return message({ 15: message({ 1: identifier(typed.id), 2: typed.tag, 3: value(typed.value) }) });
    case "enum":
      return message({ 16: message({ 1: identifier(typed.id), 2: typed.tag }) });
  }
}

const pair = (key: Field, entry: TypedValue): Field => message({ 1: key, 2: value(entry) });

const key = (given: PreparedKey | undefined): Field =>
  given &&
  message({
    1: message({ 1: identifier(given.templateId), 2: given.packageName, 3: value(given.value), 4: given.hash }),
    2: given.maintainers,
  });

const contract = (node: OnContract): Record<number, Field> => ({
  1: versionOfNode(node),
  2: node.contractId,
  3: node.packageName,
  4: identifier(node.templateId),
});

const create = (node: PreparedCreate): Field =>
  message({ ...contract(node), 5: value(node.argument), 6: node.signatories, 7: node.stakeholders, 8: key(node.key) });

function nodeMessage(node: PreparedNode, children: readonly string[]): Field {
  if (node.kind === "create") return message({ 1: create(node) });
  if (node.kind === "rollback") return message({ 4: message({ 1: children }) });
  if (node.kind === "lookUp") {
    const template = { 1: versionOfNode(node), 2: node.key.packageName, 3: identifier(node.key.templateId) };
    return message({ 5: message({ ...template, 4: node.exhaustive, 5: key(node.key), 6: node.found }) });
  }
  const parties = { 5: node.signatories, 6: node.stakeholders, 7: node.actingParties };
  const use = { ...contract(node), ...parties, 8: identifier(node.interfaceId) };
  if (node.kind === "fetch") return message({ 2: message({ ...use, 9: key(node.key), 10: node.byKey }) });
  const choice = { 9: node.choice, 10: value(node.argument), 11: node.consuming, 12: children, 13: value(node.result) };
  return message({ 3: message({ ...use, ...choice, 14: node.choiceObservers, 15: key(node.key), 16: node.byKey }) });
}

function treeMessage(transaction: PreparedTransaction): Field {
  const [nodes, seeds]: Field[][] = [[], []];
  let nextId = 0;
  const add = (node: PreparedNode): string => {
    const id = nextId++;
    const children = "children" in node ? node.children.map(add) : [];
    nodes[id] = message({ 1: String(id), 1000: nodeMessage(node, children) });
    if ("seed" in node) seeds.push(message({ 1: id, 2: node.seed }));
    return String(id);
  };
  const roots = transaction.roots.map(add);
  return message({ 1: versionOfTransaction(transaction), 2: roots, 3: nodes, 4: seeds });
}

export function transactionMessage(transaction: PreparedTransaction): Uint8Array {
  const metadata = message({
    2: message({ 1: transaction.actAs, 2: transaction.commandId }),
    3: transaction.synchronizerId,
    5: transaction.uuid,
    6: transaction.preparationTime,
    7: transaction.inputContracts.map((input) =>
      message({ 1: create(input.create), 1000: input.createdAt, 1002: input.eventBlob }),
    ),
    9: transaction.minLedgerTime,
    10: transaction.maxLedgerTime,
    11: transaction.maxRecordTime,
  });
  return message({ 1: treeMessage(transaction), 2: metadata });
}
