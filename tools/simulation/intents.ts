// What the simulated application wants to do.
import type { AnyCommand } from "../../dist/runtime/ledger.js";
import { sample } from "../../dist/runtime/testing.js";
import { assertSameValue } from "../conformance/ledger/values.js";
import type { Exports } from "../models.js";
import type { Dice } from "./dice.js";
import { forbidden, owner } from "./model.js";

/** The commands of each intent carry its reference, so those of two intents always differ. */
export interface Intent {
  readonly commands: readonly AnyCommand[];
  /** They differ in one detail, and a faulty application sends them under the same id. */
  readonly others: readonly AnyCommand[];
}

export interface Setting {
  readonly model: Exports;
  readonly dice: Dice;
  /** Orders that exist, and for which the intents compete. */
  readonly orderIds: readonly string[];
  /** An outside key signs for one root action. */
  readonly allowsBatches: boolean;
  readonly allowsDeadlines: boolean;
}

export const accountNumbers = ["2026.1", "2026.10"];

/** Two values of a record that differ in one field. */
function nearTwins(codec: Exports[string], dice: Dice): [Exports, Exports] {
  const value = sample<Exports>(codec, dice.below(1e9));
  while (true) {
    const name = dice.pick(Object.keys(value));
    const twin = { ...value, [name]: sample<Exports>(codec, dice.below(1e9))[name] };
    try {
      assertSameValue(codec, twin, value);
    } catch {
      return [value, twin];
    }
  }
}

export function intentOf(setting: Setting, reference: string): Intent {
  const { model, dice, orderIds } = setting;
  const { Order, Quote, Account, Terms } = model;
  const [terms, otherTerms] = nearTwins(Terms, dice);
  const note = dice.pick([null, null, "1.50"]);
  const [order, amendment] = [
    { owner, reference, terms, note },
    { reference, terms, note },
  ];
  const [orderId, otherOrderId] = dice.percent(50) ? orderIds : [...orderIds].reverse();
  const booking = { reference, amount: String(dice.pick([-80, -60, 30, 70])), terms };
  const book = (number: string, argument: object): AnyCommand =>
    Account.Book.exerciseByKey({ _1: owner, _2: number }, argument);
  const bid = { reference, deadline: new Date(Date.now() + dice.pick([100, 300, 2000, 60_000])).toISOString(), terms };
  const [create, amend] = [Order.create(order), Order.Amend.exercise(orderId, amendment)];

  const pairs: [AnyCommand[], AnyCommand[]][] = [
    [[create], [Order.create({ ...order, terms: otherTerms })]],
    [[create], [Order.create({ ...order, note: "1.5" })]],
    [[create], [Quote.create(order)]],
    [[Order.create({ ...order, reference: forbidden + reference })], [create]],
    [[amend], [Order.Amend.exercise(orderId, { ...amendment, terms: otherTerms })]],
    [[amend], [Order.Amend.exercise(otherOrderId, amendment)]],
    [[book(accountNumbers[0], booking)], [book(accountNumbers[0], { ...booking, terms: otherTerms })]],
    [[book(accountNumbers[0], booking)], [book(accountNumbers[1], booking)]],
  ];
  if (setting.allowsDeadlines)
    pairs.push([[Order.Bid.exercise(orderId, bid)], [Order.Bid.exercise(orderId, { ...bid, terms: otherTerms })]]);
  if (setting.allowsBatches) {
    const both = (terms: Exports): AnyCommand => Order.Amend.createAndExercise(order, { ...amendment, terms });
    pairs.push([[create, amend], [create]], [[both(terms)], [both(otherTerms)]]);
  }
  const [commands, others] = dice.pick(pairs);
  return { commands, others };
}
