// The contracts of a store. A change costs the same however many are held, as no list is made until one is read.
import type { Identified } from "../client/reading.js";

interface Row {
  readonly contract: Identified;
  /** The same contract as another of the store's types. */
  readonly twin: Row | undefined;
  /** The first version of the table that lacks it. */
  removedAt: number | undefined;
}

export class ContractTable {
  /** Rows are only appended or marked, so that every earlier version can still be listed. */
  private rows: Row[] = [];
  private readonly byId = new Map<string, Row>();
  private version = 0;
  private removed = 0;

  /** A created contract replaces any of its id, as happens when it moves between synchronizers. */
  change(created: readonly Identified[], archived: readonly string[]): void {
    this.version++;
    for (const { contractId } of created) this.remove(contractId);
    for (const contract of created) {
      const row = { contract, twin: this.byId.get(contract.contractId), removedAt: undefined };
      this.rows.push(row);
      this.byId.set(contract.contractId, row);
    }
    for (const contractId of archived) this.remove(contractId);
    if (this.removed * 2 > this.rows.length) {
      this.rows = this.rows.filter(({ removedAt }) => removedAt === undefined);
      this.removed = 0;
    }
  }

  get(contractId: string): Identified | undefined {
    return this.byId.get(contractId)?.contract;
  }

  /** A function that lists the contracts as they are now, whenever it is called. */
  lister(): () => Identified[] {
    const { rows, version } = this;
    const { length } = rows;
    return () => {
      const contracts = new Array<Identified>(length);
      let count = 0;
      for (let index = 0; index < length; index++) {
        const { contract, removedAt } = rows[index];
        if (removedAt === undefined || removedAt > version) contracts[count++] = contract;
      }
      contracts.length = count;
      return contracts;
    };
  }

  private remove(contractId: string): void {
    for (let row = this.byId.get(contractId); row; row = row.twin) {
      row.removedAt = this.version;
      this.removed++;
    }
    this.byId.delete(contractId);
  }
}
