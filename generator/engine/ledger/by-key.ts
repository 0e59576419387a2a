// Finding contracts by their keys.
import type { StoredContract } from "../../runtime/memory/records.js";
import { keyNotFound } from "../../runtime/memory/refusals.js";
import type { Routine } from "../code.js";
import { EngineError } from "../errors.js";
import { uncatchable } from "../exceptions.js";
import type { Template } from "../packages/definitions.js";
import { pair } from "../packages/standard-records.js";
import { listOf, optionalOf, structOf } from "../values/build.js";
import { ContractId, RecordValue, Some, type Value } from "../values/values.js";
import { costOfNode, fetchFound } from "./actions.js";
import { payloadFor } from "./contracts.js";
import { emptyMaintainers } from "./failures.js";
import { type MaintainedKey, maintainedKey } from "./keys.js";
import type { Transaction } from "./transaction.js";

function* wantedKey({ machine }: Transaction, template: Template, value: Value): Routine<MaintainedKey> {
  machine.spend(costOfNode);
  const key = yield* uncatchable(machine, maintainedKey(machine, template, value));
  if (key.maintainers.length === 0) throw emptyMaintainers(template, value);
  return key;
}

export function* contractWithKey(transaction: Transaction, template: Template, value: Value): Routine<StoredContract> {
  const key = yield* wantedKey(transaction, template, value);
  const [contract] = transaction.draft.findByKey(template, key);
  if (!contract) throw keyNotFound(template, key);
  return contract;
}

function withId({ machine }: Transaction, { contractId }: StoredContract, payload: Value): Value {
  return new RecordValue(machine.store.dataType(pair), [new ContractId(contractId), payload]);
}

export function* fetchByKey(transaction: Transaction, template: Template, key: Value): Routine {
  const contract = yield* contractWithKey(transaction, template, key);
  const payload = yield* fetchFound(transaction, template, contract, true);
  return template.package.major === 1
    ? structOf({ contractId: new ContractId(contract.contractId), contract: payload })
    : withId(transaction, contract, payload);
}

export function* lookUpByKey(transaction: Transaction, template: Template, value: Value): Routine {
  const { draft, machine } = transaction;
  const [contract] = draft.lookUp(template, yield* wantedKey(transaction, template, value), 1, machine.location);
  if (contract) yield* payloadFor(transaction, contract, template);
  return optionalOf(contract && new ContractId(contract.contractId));
}

/** Canton gives no more, whatever a query asks for. */
const mostFound = 1_000_000;

export function* queryByKey(transaction: Transaction, template: Template, value: Value, limit: bigint): Routine {
  const { draft, machine } = transaction;
  if (limit < 1n)
    throw new EngineError(
      "unsupported",
      `A query by key asks for ${limit} contracts. Canton stops with an internal error here.`,
    );
  const key = yield* wantedKey(transaction, template, value);
  const pairs: Value[] = [];
  for (const contract of draft.lookUp(template, key, Math.min(Number(limit), mostFound), machine.location))
    pairs.push(withId(transaction, contract, yield* payloadFor(transaction, contract, template)));
  return new Some(listOf(pairs));
}
