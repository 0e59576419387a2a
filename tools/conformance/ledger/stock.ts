// Keeps one active contract of each template at hand, for choices and for the contract ids in their arguments.
import type { LedgerEvent } from "../../../dist/runtime/ledger.js";

interface Item {
  readonly packageId: string;
  /** `Module:Name` of the template, and of each interface that it implements. */
  readonly targets: readonly string[];
  contractId: string | undefined;
  /** Gives `undefined` if the model refuses. */
  create(): Promise<string | undefined>;
}

export class Stock {
  private readonly items: Item[] = [];

  add(item: Item): void {
    this.items.unshift(item);
  }

  /** Only of these packages, as another release of a template may not be of use to them. */
  find(target: string, packageIds: readonly string[]): string | undefined {
    return this.items.find(({ packageId, targets }) => targets.includes(target) && packageIds.includes(packageId))
      ?.contractId;
  }

  /** Replaces the contracts that a transaction consumed. */
  async refill(events: readonly LedgerEvent[]): Promise<void> {
    const consumed = events.flatMap(({ ExercisedEvent: event }) => (event?.consuming ? [event.contractId] : []));
    for (const item of this.items)
      if (item.contractId && consumed.includes(item.contractId)) item.contractId = await item.create();
  }
}
