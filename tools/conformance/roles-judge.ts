// Runs a DAR's own signatory, observer and controller clauses on the engine.
import { hostFunction } from "../../dist/engine/code.js";
import { partiesIn } from "../../dist/engine/ledger/keys.js";
import { Machine } from "../../dist/engine/machine.js";
import type { Interface, InterfaceInstance, Template } from "../../dist/engine/packages/definitions.js";
import { PackageStore } from "../../dist/engine/packages/store.js";
import { type Reference, typeOf } from "../../dist/engine/packages/types.js";
import { fromJson } from "../../dist/engine/values/from-json.js";
import { AnyValue, type Value } from "../../dist/engine/values/values.js";

/** An interface often comes without a template. So its view stands in for the payload of one that implements it. */
export class JudgingStore extends PackageStore {
  override requireTemplate(ref: Reference): Template {
    return (
      this.template(ref) ?? ({ package: this.package(ref.packageId), instances: new Map() } as unknown as Template)
    );
  }

  override instanceOf(template: Template, implemented: Interface): InterfaceInstance {
    const view = hostFunction(1, (payload) => payload);
    return super.instanceOf(template, implemented) ?? { template, interface: implemented, view, methods: new Map() };
  }
}

/** `clause` is `signatories`, `observers` or the name of a choice. The values are wire JSON. */
export function engineAnswer(
  type: Template | Interface,
  clause: string,
  payload: unknown,
  argument: unknown,
): string[] {
  const { store } = type.package;
  const machine = new Machine(store);
  const self: Value =
    type.kind === "template"
      ? fromJson(store, typeOf(type), payload)
      : new AnyValue(typeOf(type), fromJson(store, type.viewType, payload));
  const choice = type.choices.get(clause);
  if (choice) return partiesIn(machine.apply(choice.controllers, self, fromJson(store, choice.argumentType, argument)));
  const stakeholders = (type as Template)[clause as "signatories" | "observers"];
  return stakeholders ? partiesIn(machine.apply(stakeholders, self)) : [];
}
