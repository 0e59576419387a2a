import type { Draft } from "../../runtime/memory/draft.js";
import type { StoredContract } from "../../runtime/memory/records.js";
import { illTyped } from "../errors.js";
import type { Machine } from "../machine.js";
import type { Template } from "../packages/definitions.js";
import type { Value } from "../values/values.js";

/** What updates act on. The draft holds the rules of authority and visibility. */
export interface Transaction {
  readonly machine: Machine;
  readonly draft: Draft;
  /** The ids of the package versions to use where only a name is given. */
  readonly preference: readonly string[];
  /** The payload of each contract, at each version at which this transaction has checked it. */
  readonly checked: Map<StoredContract, Map<Template, Value>>;
}

export function transactionOf({ transaction }: Machine): Transaction {
  if (!transaction) throw illTyped("it runs an update outside a transaction");
  return transaction;
}
