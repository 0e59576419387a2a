// A stored contract as an interface sees it.
import type { StoredContract } from "../../runtime/memory/records.js";
import type { Routine } from "../code.js";
import { calling, uncatchable } from "../exceptions.js";
import type { Machine } from "../machine.js";
import type { Interface, Template } from "../packages/definitions.js";
import type { Value } from "../values/values.js";
import { payloadAt, payloadFor, templateOf } from "./contracts.js";
import { notImplemented, viewMismatch } from "./failures.js";
import { type LedgerValue, ledgerValue } from "./ledger-value.js";
import type { Transaction } from "./transaction.js";

/** The version whose instance of the interface counts for a contract. Undefined where that version lacks the template. */
function preferredVersion(
  template: Template,
  implemented: Interface,
  preference: readonly string[],
): Template | undefined {
  const { store, isUpgradable } = template.package;
  return isUpgradable && implemented.package.isUpgradable
    ? store.template({ ...template, packageId: store.preferred(template.packageName, preference)!.id })
    : template;
}

export interface Implementer {
  readonly template: Template;
  readonly payload: Value;
}

/** Daml 2 works out the view at each use. It must not fail, and no other version of the template may change it. */
function* checkViews(
  transaction: Transaction,
  contract: StoredContract,
  implemented: Interface,
  used: Template,
): Routine<void> {
  const { machine } = transaction;
  const [source, views] = [templateOf(contract), [] as Value[]];
  for (const template of new Set([source, used])) {
    const instance = machine.store.instanceOf(template, implemented);
    if (!instance) throw notImplemented(contract.contractId, template, implemented);
    views.push(yield* uncatchable(machine, calling(instance.view, yield* payloadFor(transaction, contract, template))));
  }
  if (views.length > 1 && machine.order(views[0], views[1]) !== 0)
    throw viewMismatch(contract.contractId, source, used, implemented, views);
}

export function* implementerOf(
  transaction: Transaction,
  contract: StoredContract,
  implemented: Interface,
): Routine<Implementer> {
  const { machine, preference } = transaction;
  const template = preferredVersion(templateOf(contract), implemented, preference);
  if (!template || !machine.store.instanceOf(template, implemented))
    throw notImplemented(contract.contractId, template ?? templateOf(contract), implemented);
  if (template.package.major === 1) yield* checkViews(transaction, contract, implemented, template);
  return { template, payload: yield* payloadFor(transaction, contract, template) };
}

/** Undefined where the contract has no instance of the interface. */
export function viewOf(
  machine: Machine,
  contract: StoredContract,
  implemented: Interface,
  preference: readonly string[] = [],
): LedgerValue | undefined {
  const template = preferredVersion(templateOf(contract), implemented, preference);
  const instance = template && machine.store.instanceOf(template, implemented);
  if (!instance) return undefined;
  const view = machine.apply(instance.view, payloadAt(contract, template));
  return ledgerValue(machine, implemented.viewType, view);
}
