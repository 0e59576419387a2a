// The pure forms of interfaces. A value of an interface is an Any that holds the payload of a template.
import type { Message } from "../../lf/message.js";
import { hostFunction, type Operand, Step } from "../code.js";
import { illTyped } from "../errors.js";
import { calling, uncatchable } from "../exceptions.js";
import { instanceIn, templateIn, translatePayload } from "../ledger/contracts.js";
import { notImplementedRequiring, wronglyTyped } from "../ledger/failures.js";
import { choiceOf } from "../ledger/exercise.js";
import type { Interface, Template } from "../packages/definitions.js";
import { typeOf } from "../packages/types.js";
import { asAny, asContractId, asRecord } from "../values/expect.js";
import { checkSerializable } from "../values/serializable.js";
import { AnyValue, nil, none, Some, TypeRep, type Value } from "../values/values.js";
import type { Block, Translate } from "./block.js";
import type { Form } from "./forms.js";
import type { Scope } from "./scope.js";

export const templateAt = (block: Block, body: Message, field: number): Template =>
  block.store.requireTemplate(block.reader.typeReference(body.message(field)));

export const interfaceAt = (block: Block, body: Message, field: number): Interface =>
  block.store.requireInterface(block.reader.typeReference(body.message(field)));

/** Calls the clause that a contract's own template has for something. */
function dispatch(block: Block, message: Message, scope: Scope, clauseOf: (template: Template) => Value): Operand {
  const { store } = block;
  const contract = block.compute(block.compile(message, scope), scope);
  const payload: Operand = (frame, machine) => asAny(contract(frame, machine)).value;
  return block.call((frame, machine) => clauseOf(templateIn(store, contract(frame, machine))), [payload], scope);
}

const nobody = hostFunction(1, () => nil);

const choiceParties =
  (clause: "controllers" | "observers"): Translate =>
  (block, { body, scope }) => {
    const ref = block.reader.typeReference(body.message(1));
    const parties = choiceOf(
      block.store.template(ref) ?? block.store.requireInterface(ref),
      block.reader.text(body.number(2)),
    )[clause];
    const [contract, argument] = block.compileAll([body.message(3), body.message(4)], scope);
    if (!parties) return () => nil;
    const step = Step.start((frame, machine) =>
      uncatchable(machine, calling(parties, contract(frame, machine), argument(frame, machine))),
    );
    return block.emit(step, scope);
  };

export const interfaceForms: Partial<Record<Form, Translate>> = {
  toInterface(block, { body, scope }) {
    const type = typeOf(block.reader.typeReference(body.message(2)));
    const payload = block.compile(body.message(3), scope);
    return (frame, machine) => new AnyValue(type, asRecord(payload(frame, machine)));
  },
  fromInterface(block, { body, scope }) {
    const wanted = templateAt(block, body, 2);
    const operand = block.compile(body.message(3), scope);
    return block.compute((frame, machine) => {
      const contract = asAny(operand(frame, machine));
      const actual = templateIn(machine.store, contract);
      return actual.id === wanted.id ? new Some(translatePayload(actual, wanted, contract.value)) : none;
    }, scope);
  },
  unsafeFromInterface(block, { body, scope }) {
    const wanted = templateAt(block, body, 2);
    const [contractId, operand] = block.compileAll([body.message(3), body.message(4)], scope);
    return block.compute((frame, machine) => {
      const contract = asAny(operand(frame, machine));
      const actual = templateIn(machine.store, contract);
      if (actual !== wanted) throw wronglyTyped(asContractId(contractId(frame, machine)).id, actual, wanted);
      return contract.value;
    }, scope);
  },
  toRequiredInterface: (block, { body, scope }) => block.compile(body.message(3), scope),
  fromRequiredInterface(block, { body, scope }) {
    const requiring = interfaceAt(block, body, 2);
    const operand = block.compile(body.message(3), scope);
    return (frame, machine) => {
      const contract = operand(frame, machine);
      return machine.store.instanceOf(templateIn(machine.store, contract), requiring) ? new Some(contract) : none;
    };
  },
  unsafeFromRequiredInterface(block, { body, scope }) {
    const [required, requiring] = [interfaceAt(block, body, 1), interfaceAt(block, body, 2)];
    const [contractId, operand] = block.compileAll([body.message(3), body.message(4)], scope);
    return block.compute((frame, machine) => {
      const contract = operand(frame, machine);
      const actual = templateIn(machine.store, contract);
      if (machine.store.instanceOf(actual, requiring)) return contract;
      throw notImplementedRequiring(asContractId(contractId(frame, machine)).id, actual, requiring, required);
    }, scope);
  },
  interfaceTemplateTypeRep(block, { body, scope }) {
    const operand = block.compile(body.message(2), scope);
    return (frame, machine) => new TypeRep(asAny(operand(frame, machine)).type);
  },
  callInterface(block, { body, scope }) {
    const [implemented, name] = [interfaceAt(block, body, 1), block.reader.text(body.number(2))];
    return dispatch(block, body.message(3), scope, (template) => {
      const method = instanceIn(template, implemented).methods.get(name);
      if (!method) throw illTyped(`the instance of ${implemented.name} for ${template.name} has no method ${name}`);
      return method;
    });
  },
  viewInterface(block, { body, scope }) {
    const implemented = interfaceAt(block, body, 1);
    const view = dispatch(block, body.message(2), scope, (template) => instanceIn(template, implemented).view);
    return block.compute((frame, machine) => {
      const value = view(frame, machine);
      checkSerializable(value, machine);
      return value;
    }, scope);
  },
  signatoryInterface: (block, { body, scope }) =>
    dispatch(block, body.message(2), scope, ({ signatories }) => signatories),
  observerInterface: (block, { body, scope }) =>
    dispatch(block, body.message(2), scope, ({ observers }) => observers ?? nobody),
  choiceController: choiceParties("controllers"),
  choiceObserver: choiceParties("observers"),
};
