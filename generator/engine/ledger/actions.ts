// Creating, fetching, and `try`.
import type { StoredContract } from "../../runtime/memory/records.js";
import type { Routine } from "../code.js";
import { Thrown } from "../exceptions.js";
import type { Interface, Template } from "../packages/definitions.js";
import { typeOf } from "../packages/types.js";
import { asOptional } from "../values/expect.js";
import { AnyValue, ContractId, unit, type Value } from "../values/values.js";
import { payloadFor, rolesOf } from "./contracts.js";
import { emptyMaintainers } from "./failures.js";
import { implementerOf } from "./implementers.js";
import { ledgerValue, valueOf } from "./ledger-value.js";
import type { Transaction } from "./transaction.js";

/** A node takes time and memory, so an endless loop of them must reach the limit of steps sooner than one of sums. */
export const costOfNode = 200;

export function* create(
  { machine, draft, checked }: Transaction,
  template: Template,
  payload: Value,
): Routine<ContractId> {
  const { location } = machine;
  machine.spend(costOfNode);
  const { signatories, observers, key } = yield* rolesOf(machine, template, payload);
  const value = ledgerValue(machine, typeOf(template), payload);
  if (key?.maintainers.length === 0) throw emptyMaintainers(template, valueOf(key.value), payload);
  const contract = draft.create({ template, value, signatories, observers, key, location });
  checked.set(contract, new Map([[template, payload]]));
  return new ContractId(contract.contractId);
}

export function* fetchFound(
  transaction: Transaction,
  template: Template,
  contract: StoredContract,
  byKey: boolean,
): Routine {
  const { machine, draft } = transaction;
  machine.spend(costOfNode);
  const payload = yield* payloadFor(transaction, contract, template);
  draft.fetch(contract, { template, byKey, location: machine.location });
  return payload;
}

export const fetch = (transaction: Transaction, template: Template, contractId: string): Routine =>
  fetchFound(transaction, template, transaction.draft.find(contractId), false);

export function* fetchInterface(transaction: Transaction, implemented: Interface, contractId: string): Routine {
  const { machine, draft } = transaction;
  machine.spend(costOfNode);
  const contract = draft.find(contractId);
  const { template, payload } = yield* implementerOf(transaction, contract, implemented);
  draft.fetch(contract, { template, viaInterface: implemented, location: machine.location });
  return new AnyValue(typeOf(template), payload);
}

/** The handler gives None for an exception that it does not catch. The block is undone before it is asked. */
export function* tryCatch({ draft }: Transaction, attempt: Value, handler: Value): Routine {
  draft.beginTry();
  try {
    const result = yield [attempt, unit];
    draft.endTry();
    return result;
  } catch (thrown) {
    if (!(thrown instanceof Thrown)) throw thrown;
    draft.rollbackTry();
    const recovery = asOptional(yield [handler, thrown.exception]);
    if (recovery === undefined) throw thrown;
    return yield [recovery, unit];
  }
}
