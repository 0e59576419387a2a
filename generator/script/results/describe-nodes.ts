// Names the nodes of a ledger's transactions, and works out how they refer to each other.
import type { SourceLocation } from "../../engine/errors.js";
import type { PackageStore } from "../../engine/packages/store.js";
import { isWrite } from "../../runtime/memory/draft.js";
import type { Access, StoredContract, TransactionNode } from "../../runtime/memory/records.js";
import { placeOf } from "../places.js";
import { sourceName } from "../scripts.js";
import { fieldsOf, type Labeller, linkedStored, partiesText, typeText } from "./show.js";
import type { LinkedText, NodeView } from "./views.js";

interface History {
  readonly id: string;
  readonly since: Map<string, number>;
  readonly referencedBy: string[];
  consumedBy?: string;
}

const contractsUsedBy = (node: TransactionNode): readonly StoredContract[] =>
  node.kind === "lookUp" ? node.found : node.kind === "exercise" || node.kind === "fetch" ? [node.contract] : [];

const does = (parties: readonly string[], one: string, several: string): string =>
  `${partiesText(parties) || "nobody"} ${parties.length > 1 ? several : one} `;

export class NodeIndex {
  /** By contract id. */
  private readonly histories = new Map<string, History>();

  /** `earlier` names the contracts of transactions that are not added. */
  constructor(
    private readonly store?: PackageStore,
    private readonly earlier?: Labeller,
  ) {}

  readonly labelOf: Labeller = (contractId) => this.histories.get(contractId)?.id ?? this.earlier?.(contractId);

  /** The id of the committed exercise that consumed a contract. */
  consumerOf(contractId: string): string | undefined {
    return this.histories.get(contractId)?.consumedBy;
  }

  /** Add every transaction before describing any. One that did not commit leaves no mark on other contracts. */
  add(index: number, nodes: readonly TransactionNode[], isCommitted = true): void {
    for (const node of nodes) {
      const id = `#${index}:${node.nodeId}`;
      if (node.kind === "create") {
        const since = new Map(node.witnesses.map((party) => [party, index]));
        this.histories.set(node.contract.contractId, { id, since, referencedBy: [] });
      }
      for (const { contractId } of isCommitted ? contractsUsedBy(node) : []) {
        const history = this.histories.get(contractId);
        if (!history) continue;
        history.referencedBy.push(id);
        if (node.kind === "lookUp") continue;
        for (const party of node.witnesses) if (!history.since.has(party)) history.since.set(party, index);
        if (isWrite(node)) history.consumedBy = id;
      }
    }
  }

  describe(index: number, nodes: readonly TransactionNode[], isCommitted = true): NodeView[] {
    const depths = new Map<TransactionNode, number>();
    return nodes.map((node) => {
      const depth = depths.get(node) ?? 0;
      for (const child of "children" in node ? node.children : []) depths.set(child, depth + 1);
      const history = node.kind === "create" ? this.histories.get(node.contract.contractId) : undefined;
      const since = history ? [...history.since] : node.witnesses.map((party) => [party, index] as const);
      return {
        id: `#${index}:${node.nodeId}`,
        kind: node.kind,
        depth,
        fields: [],
        ...this.contentOf(node),
        disclosedTo: isCommitted ? since.map(([party, first]) => ({ party, since: first })) : [],
        consumedBy: history?.consumedBy,
        referencedBy: history?.referencedBy ?? [],
        isRolledBack: node.isRolledBack,
        place: node.location ? placeOf(node.location as SourceLocation, this.store) : undefined,
      };
    });
  }

  private link({ contractId }: StoredContract): LinkedText[number] {
    const node = this.labelOf(contractId);
    return node === undefined ? contractId : { node };
  }

  private target(contract: StoredContract, { viaInterface, byKey }: Access): LinkedText {
    const how = `${viaInterface ? ` as ${typeText(viaInterface)}` : ""}${byKey ? ", by key" : ""}`;
    return [this.link(contract), ` (${typeText(contract.template)}${how})`];
  }

  private contentOf(node: TransactionNode): Pick<NodeView, "action"> & Partial<NodeView> {
    const { labelOf } = this;
    switch (node.kind) {
      case "create": {
        const { signatories, template, value, key } = node.contract;
        const action = [does(signatories, "creates", "create") + typeText(template)];
        return { action, fields: fieldsOf(value, labelOf), key: key && linkedStored(key.value, labelOf) };
      }
      case "exercise": {
        const { actingParties, call, contract, result } = node;
        const choice = `${does(actingParties, "exercises", "exercise")}${sourceName(call.choice)} on `;
        const action = [choice, ...this.target(contract, call)];
        return { action, fields: fieldsOf(call.argument, labelOf), result: result && linkedStored(result, labelOf) };
      }
      case "fetch":
        return { action: [does(node.actingParties, "fetches", "fetch"), ...this.target(node.contract, node.access)] };
      case "lookUp": {
        const found = node.found.flatMap((contract, index) => [index > 0 ? ", " : "found ", this.link(contract)]);
        const action = [`lookup by key of ${typeText(node.template)}: `, ...(found.length > 0 ? found : ["not found"])];
        return { action, key: linkedStored(node.key.value, labelOf) };
      }
      case "rollback":
        return { action: ["rollback"] };
    }
  }
}
