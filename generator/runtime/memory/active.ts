// Active contracts by template and by key, so that no command walks the whole ledger.
import type { ContractKey, StoredContract, TypeName } from "./records.js";

const slotOf = (template: TypeName, key: ContractKey): string => `${template.id} ${key.identity}`;

/** The index of the first item that passes, in a list where all those that pass come last. */
export function firstIndex<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const oldestFirst = (one: StoredContract, other: StoredContract): number => one.serial - other.serial;

export class ActiveContracts {
  private readonly byTemplate = new Map<string, Set<StoredContract>>();
  private readonly byKey = new Map<string, StoredContract[]>();

  /** Adds a contract that is not here, and removes one that is. */
  toggle(contract: StoredContract): void {
    const { template, key } = contract;
    const siblings = this.byTemplate.get(template.id) ?? new Set();
    const wasActive = siblings.delete(contract);
    if (!wasActive) this.byTemplate.set(template.id, siblings.add(contract));
    if (!key) return;

    const slot = slotOf(template, key);
    const holders = this.byKey.get(slot) ?? [];
    const index = firstIndex(holders, ({ serial }) => serial >= contract.serial);
    if (wasActive) holders.splice(index, 1);
    else holders.splice(index, 0, contract);
    // An empty list stays. In a large Map, V8 gets slower at finding a key each time that the key is deleted.
    this.byKey.set(slot, holders);
  }

  /** Those of any version of the templates, or of all templates. The oldest comes first. */
  list(templateIds: Iterable<string> = this.byTemplate.keys()): StoredContract[] {
    return [...new Set(templateIds)].flatMap((id) => [...(this.byTemplate.get(id) ?? [])]).sort(oldestFirst);
  }

  /** The newest comes first. */
  *withKey(template: TypeName, key: ContractKey): Generator<StoredContract, void> {
    const holders = this.byKey.get(slotOf(template, key)) ?? [];
    for (let index = holders.length - 1; index >= 0; index--) yield holders[index];
  }
}
