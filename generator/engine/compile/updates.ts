// An update is a function that waits for one more argument. Getting it runs the update, in a frame of its own.
import type { Message } from "../../lf/message.js";
import { type Frame, FunctionValue, Lambda, type Operand, type Routine, Step } from "../code.js";
import { unsupported } from "../errors.js";
import { create, fetch, fetchInterface, tryCatch } from "../ledger/actions.js";
import { templateIn } from "../ledger/contracts.js";
import { exercise, exerciseByKey, exerciseInterface } from "../ledger/exercise.js";
import { fetchByKey, lookUpByKey, queryByKey } from "../ledger/by-key.js";
import { type Transaction, transactionOf } from "../ledger/transaction.js";
import { binderName, type NameFields } from "../packages/schema.js";
import { asAny, asContractId, asInt64, asTimestamp } from "../values/expect.js";
import { Timestamp, unit, type Value } from "../values/values.js";
import type { Block, Translate } from "./block.js";
import { valuesOf } from "./data.js";
import type { UpdateForm } from "./forms.js";
import { interfaceAt, templateAt } from "./interfaces.js";
import { constant, type Scope, slotAt } from "./scope.js";

type Perform = (transaction: Transaction, ...values: Value[]) => Routine;

/** The frame around it holds the values of the operands. */
function updateOf(operands: readonly Operand[], step: Step): Operand {
  const lambda = new Lambda(1, () => step);
  return (frame, machine) => new FunctionValue(lambda, valuesOf(operands, frame, machine), undefined, machine.location);
}

const action = (operands: readonly Operand[], perform: Perform): Operand =>
  updateOf(
    operands,
    Step.start((frame, machine) => perform(transactionOf(machine), ...(frame[0] as Value[]))),
  );

/** An update that the code around it defines. */
function closure(block: Block, scope: Scope, body: (block: Block, scope: Scope) => Operand): Operand {
  const lambda = block.lambda([""], scope, body);
  return (frame, machine) => new FunctionValue(lambda, frame, undefined, machine.location);
}

/** A function that gives an update once it has `arity` arguments. */
function actionFunction(arity: number, perform: Perform): Operand {
  const params = Array.from({ length: arity }, (_, index) => slotAt(0, 1 + index));
  return constant(new FunctionValue(new Lambda(arity, () => Step.compute(action(params, perform)))));
}

const token = [constant(unit)];

const run = (block: Block, update: Message, scope: Scope): Operand =>
  block.call(block.compile(update, scope), token, scope);

const idIn = (contractId: Value): string => asContractId(contractId).id;

const choiceName: NameFields = [2, 6];

const pureStep = Step.compute((frame) => (frame[0] as Frame)[0] as Value);

type TranslateUpdate = (block: Block, body: Message, scope: Scope) => Operand;

export const updates: Partial<Record<UpdateForm, TranslateUpdate>> = {
  pure: (block, body, scope) => updateOf([block.compile(body.message(2), scope)], pureStep),
  embed: (block, body, scope) => closure(block, scope, (inner, innerScope) => run(inner, body.message(2), innerScope)),

  block(block, body, scope) {
    const bindings = body.messages(1);
    if (bindings.length === 0) return block.compile(body.message(2), scope);
    // The first update is evaluated with the block, and each of the others when the one before it has run.
    const first = " first";
    return closure(
      block,
      block.bind(first, block.compile(bindings[0].message(2), scope), scope),
      (inner, innerScope) => {
        for (const [index, binding] of bindings.entries()) {
          const result =
            index === 0
              ? inner.call(inner.variable(first, innerScope), token, innerScope)
              : run(inner, binding.message(2), innerScope);
          innerScope = inner.bind(block.reader.name(binding.message(1), binderName), result, innerScope);
        }
        return run(inner, body.message(2), innerScope);
      },
    );
  },

  tryCatch(block, body, scope) {
    const attempt = closure(block, scope, (inner, innerScope) => run(inner, body.message(2), innerScope));
    const handler = block.lambda([block.reader.text(body.number(3))], scope, (inner, innerScope) =>
      inner.compile(body.message(4), innerScope),
    );
    return action([attempt, (frame) => new FunctionValue(handler, frame)], tryCatch);
  },

  getTime: () =>
    updateOf(
      [],
      Step.compute((_, machine) => new Timestamp(transactionOf(machine).draft.time)),
    ),

  ledgerTimeBefore(block, body, scope) {
    const time = slotAt(1, 0);
    const isBefore = Step.compute((frame, machine) =>
      transactionOf(machine).draft.isBefore(asTimestamp(time(frame, machine)).micros),
    );
    return updateOf([block.compile(body, scope)], isBefore);
  },

  create(block, body, scope) {
    const template = templateAt(block, body, 1);
    return action([block.compile(body.message(2), scope)], (transaction, payload) =>
      create(transaction, template, payload),
    );
  },

  createInterface: (block, body, scope) =>
    closure(block, scope, (inner, innerScope) => {
      const update = action([inner.compile(body.message(2), innerScope)], (transaction, contract) =>
        create(transaction, templateIn(block.store, contract), asAny(contract).value),
      );
      return inner.call(update, token, innerScope);
    }),

  fetch(block, body, scope) {
    const template = templateAt(block, body, 1);
    return action([block.compile(body.message(2), scope)], (transaction, id) => fetch(transaction, template, idIn(id)));
  },

  fetchInterface(block, body, scope) {
    const implemented = interfaceAt(block, body, 1);
    return action([block.compile(body.message(2), scope)], (transaction, id) =>
      fetchInterface(transaction, implemented, idIn(id)),
    );
  },

  exercise(block, body, scope) {
    const [template, choice] = [templateAt(block, body, 1), block.reader.name(body, choiceName)];
    return action(block.compileAll([body.message(3), body.message(5)], scope), (transaction, id, argument) =>
      exercise(transaction, template, idIn(id), choice, argument),
    );
  },

  exerciseInterface(block, body, scope) {
    const [implemented, choice] = [interfaceAt(block, body, 1), block.reader.text(body.number(2))];
    const guard = body.optional(5);
    const operands = block.compileAll([...(guard ? [guard] : []), body.message(3), body.message(4)], scope);
    return action(guard ? [operands[1], operands[2], operands[0]] : operands, (transaction, id, argument, isAllowed) =>
      exerciseInterface(transaction, implemented, idIn(id), choice, argument, isAllowed),
    );
  },

  exerciseByKey(block, body, scope) {
    const [template, choice] = [templateAt(block, body, 1), block.reader.text(body.number(2))];
    return action(block.compileAll([body.message(3), body.message(4)], scope), (transaction, key, argument) =>
      exerciseByKey(transaction, template, key, choice, argument),
    );
  },

  /** In Daml-LF 2 it is a function of the key. */
  fetchByKey(block, body, scope) {
    const template = templateAt(block, body, 1);
    const perform: Perform = (transaction, key) => fetchByKey(transaction, template, key);
    return block.reader.major === 1
      ? action([block.compile(body.message(2), scope)], perform)
      : actionFunction(1, perform);
  },

  lookUpByKey(block, body, scope) {
    const template = templateAt(block, body, 1);
    return action([block.compile(body.message(2), scope)], (transaction, key) =>
      lookUpByKey(transaction, template, key),
    );
  },

  queryByKey(block, body) {
    const template = templateAt(block, body, 1);
    return actionFunction(2, (transaction, limit, key) => queryByKey(transaction, template, key, asInt64(limit)));
  },
};

export const translateUpdate: Translate = (block, { body, scope }) => {
  const field = body.case ?? 0;
  const form = body.case && block.source.forms.update.get(field);
  const translation = form && updates[form];
  if (!translation) throw unsupported(`updates of the form ${form ?? field}`);
  return translation(block, body.message(field), scope);
};
