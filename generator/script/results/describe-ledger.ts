// The tables and the transactions of a ledger.
import { timeText } from "../../runtime/memory/clock.js";
import type { Draft } from "../../runtime/memory/draft.js";
import { disclosureOf } from "../../runtime/memory/parties.js";
import type { StoredContract, StoredTransaction } from "../../runtime/memory/records.js";
import type { LedgerState } from "../../runtime/memory/state.js";
import { NodeIndex } from "./describe-nodes.js";
import { fieldsOf, type Labeller, typeText } from "./show.js";
import { nodesText } from "./text.js";
import type { ContractTable, LedgerView, SourcePlace } from "./views.js";

function tableOf(title: string, contracts: readonly StoredContract[], labelOf: Labeller): ContractTable {
  const fields = contracts.map(
    ({ value }) => new Map(fieldsOf(value, labelOf).map((field) => [field.name, field.value])),
  );
  const columns = [...new Set(fields.flatMap((row) => [...row.keys()]))];
  const parties = [...new Set(contracts.flatMap(({ witnesses, divulgedTo }) => [...witnesses, ...divulgedTo]))].sort();
  const rows = contracts.map((contract, index) => ({
    id: labelOf(contract.contractId) ?? contract.contractId,
    isActive: !contract.archived,
    cells: columns.map((column) => fields[index].get(column)),
    disclosures: parties.map((party) => disclosureOf(contract, party)),
  }));
  return { template: title, columns, parties, rows };
}

/** The versions of a template share a table. Of each, the `latest` active and archived contracts are listed. */
export function tablesOf(contracts: Iterable<StoredContract>, labelOf: Labeller, latest = Infinity): ContractTable[] {
  const groups = new Map<string, StoredContract[]>();
  for (const contract of contracts) {
    if (!groups.has(contract.template.id)) groups.set(contract.template.id, []);
    groups.get(contract.template.id)!.push(contract);
  }
  const names = [...groups.values()].map(([{ template }]) => typeText(template));
  const tables = [...groups.values()].map((all, index) => {
    const kept = new Set(
      [true, false].flatMap((state) => all.filter(({ archived }) => !archived === state).slice(-latest)),
    );
    const remarks = [
      names.indexOf(names[index]) !== names.lastIndexOf(names[index]) && all[0].template.packageName,
      kept.size < all.length && `the latest ${kept.size} of ${all.length}`,
    ].filter(Boolean);
    const title = names[index] + (remarks.length > 0 ? ` (${remarks.join(", ")})` : "");
    return tableOf(
      title,
      [...kept].sort((left, right) => left.serial - right.serial),
      labelOf,
    );
  });
  return tables.sort((left, right) => (left.template < right.template ? -1 : 1));
}

/** Outside a script, a transaction's number is its offset. */
const byOffset =
  ({ contracts }: LedgerState): Labeller =>
  (contractId) => {
    const created = contracts.get(contractId)?.steps[0];
    return created && `#${created.offset}:${created.nodeId}`;
  };

export function describeState(state: LedgerState, { latest = Infinity } = {}): LedgerView {
  const transactions = state.updates.slice(-latest).filter((update): update is StoredTransaction => "nodes" in update);
  const index = new NodeIndex(undefined, byOffset(state));
  for (const { offset, nodes } of transactions) index.add(offset, nodes);
  return {
    tables: tablesOf(state.contracts.values(), index.labelOf, latest),
    steps: transactions.map(({ offset, effectiveAt, location, nodes }) => ({
      index: offset,
      time: timeText(effectiveAt),
      place: location as SourcePlace | undefined,
      nodes: index.describe(offset, nodes),
    })),
  };
}

/** What a refused transaction had done until then. */
export function partialTransactionText(state: LedgerState, { nodes }: Draft): string {
  const index = new NodeIndex(undefined, byOffset(state));
  index.add(state.end + 1, nodes, false);
  return nodesText(index.describe(state.end + 1, nodes, false)).join("\n");
}
