// Exercising a choice: by id, by key, or through an interface.
import type { Access, ChoiceCall, StoredContract } from "../../runtime/memory/records.js";
import type { Routine } from "../code.js";
import { illTyped } from "../errors.js";
import { uncatchable, Thrown } from "../exceptions.js";
import type { Choice, Interface, Template } from "../packages/definitions.js";
import { qualifiedName, typeOf } from "../packages/types.js";
import { asBool } from "../values/expect.js";
import { AnyValue, ContractId, unit, type Value } from "../values/values.js";
import { costOfNode } from "./actions.js";
import { contractWithKey } from "./by-key.js";
import { payloadFor } from "./contracts.js";
import { disallowedExercise, guardFailed } from "./failures.js";
import { implementerOf } from "./implementers.js";
import { partiesIn } from "./keys.js";
import { ledgerValue } from "./ledger-value.js";
import type { Transaction } from "./transaction.js";

export function choiceOf(owner: Template | Interface, name: string): Choice {
  const choice = owner.choices.get(name);
  if (!choice) throw illTyped(`${qualifiedName(owner)} has no choice ${name}`);
  return choice;
}

type ChoiceParties = Pick<ChoiceCall, "controllers" | "observers" | "authorizers">;

function* partiesOf(choice: Choice, self: Value, argument: Value): Routine<ChoiceParties> {
  const controllers = partiesIn(yield [choice.controllers, self, argument]);
  const observers = choice.observers && partiesIn(yield [choice.observers, self, argument]);
  const authorizers = choice.authorizers && partiesIn(yield [choice.authorizers, self, argument]);
  return { controllers, observers, authorizers };
}

/** `self` is what the choice calls `this`: a payload, or the value of an interface. */
function* runChoice(
  { machine, draft }: Transaction,
  contract: StoredContract,
  self: Value,
  choice: Choice,
  argument: Value,
  access: Access,
): Routine {
  const { location } = machine;
  machine.spend(costOfNode);
  const { controllers, observers, authorizers } = yield* uncatchable(machine, partiesOf(choice, self, argument));
  const { template, viaInterface, byKey } = access;
  draft.beginExercise(contract, {
    choice: choice.name,
    argument: ledgerValue(machine, choice.argumentType, argument),
    consuming: choice.consuming,
    controllers,
    observers,
    authorizers,
    template,
    viaInterface,
    byKey,
    location,
  });
  const result = yield [choice.update, self, argument, new ContractId(contract.contractId), unit];
  draft.endExercise(ledgerValue(machine, choice.resultType, result));
  return result;
}

export function* exercise(
  transaction: Transaction,
  template: Template,
  contractId: string,
  choice: string,
  argument: Value,
): Routine {
  const contract = transaction.draft.find(contractId);
  const payload = yield* payloadFor(transaction, contract, template);
  return yield* runChoice(transaction, contract, payload, choiceOf(template, choice), argument, { template });
}

export function* exerciseByKey(
  transaction: Transaction,
  template: Template,
  key: Value,
  choice: string,
  argument: Value,
): Routine {
  const contract = yield* contractWithKey(transaction, template, key);
  const payload = yield* payloadFor(transaction, contract, template);
  return yield* runChoice(transaction, contract, payload, choiceOf(template, choice), argument, {
    template,
    byKey: true,
  });
}

/** A guard that throws has failed. */
function* passes(guard: Value, self: Value): Routine<boolean> {
  try {
    return asBool(yield [guard, self]);
  } catch (thrown) {
    if (thrown instanceof Thrown) return false;
    throw thrown;
  }
}

export function* exerciseInterface(
  transaction: Transaction,
  viaInterface: Interface,
  contractId: string,
  choice: string,
  argument: Value,
  guard?: Value,
): Routine {
  const contract = transaction.draft.find(contractId);
  const { template, payload } = yield* implementerOf(transaction, contract, viaInterface);
  const self = new AnyValue(typeOf(template), payload);
  if (guard !== undefined && !(yield* passes(guard, self))) throw guardFailed(contractId, template, choice);
  if (template.package.isUpgradable && !viaInterface.package.isUpgradable)
    throw disallowedExercise(contractId, template, viaInterface);
  return yield* runChoice(transaction, contract, self, choiceOf(viaInterface, choice), argument, {
    template,
    viaInterface,
  });
}
