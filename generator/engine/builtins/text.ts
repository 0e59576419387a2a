// Text, parties and contract ids.
import { FunctionValue, Lambda, Step } from "../code.js";
import { EngineError } from "../errors.js";
import type { Machine } from "../machine.js";
import { listOf } from "../values/build.js";
import { asContractId, asInt64, asParty, asText, itemsOf } from "../values/expect.js";
import { isPartyId } from "../values/serializable.js";
import { none, Party, Some, type Value } from "../values/values.js";
import { pure } from "./primitive.js";

/** A text that doubles in a loop would reach the longest string that JavaScript has within a few dozen steps. */
const maxTextLength = 2 ** 27;

function joined(left: string, right: string): string {
  if (left.length + right.length <= maxTextLength) return left + right;
  throw new EngineError("limit", `A text passed the limit of ${maxTextLength.toLocaleString("en-US")} characters.`);
}

/** A text that a builtin reads whole, at `cost` steps for each character. */
export function wholeText(machine: Machine, value: Value, cost = 1): string {
  const text = asText(value);
  machine.spend(text.length * cost);
  return text;
}

function wholeList(machine: Machine, list: Value): Value[] {
  const items = itemsOf(list);
  machine.spend(items.length);
  return items;
}

function character(codePoint: bigint): string {
  const isSurrogate = codePoint >= 0xd800n && codePoint <= 0xdfffn;
  if (codePoint >= 0n && codePoint <= 0x10ffffn && !isSurrogate) return String.fromCodePoint(Number(codePoint));
  throw new EngineError("unsupported", `${codePoint} is not a code point. Canton stops with an internal error here.`);
}

/** Building a list takes memory, so each item counts as much as it would in Daml. */
export const costOfItem = 8;

/**
 * The standard library's `DA.Text.isPrefixOf` explodes both texts. Daml Script filters its call stack with it at each
 * request, which would take half of all the steps of a test suite. It has meant the same in every SDK.
 */
export const isPrefixOf = new FunctionValue(
  new Lambda(2, () =>
    Step.compute((frame, machine) => asText(frame[2] as Value).startsWith(wholeText(machine, frame[1] as Value))),
  ),
);

export const textBuiltins = pure({
  APPEND_TEXT(machine, left, right) {
    machine.spend(costOfItem);
    return joined(asText(left), asText(right));
  },
  EXPLODE_TEXT: (machine, text) => listOf([...wholeText(machine, text, costOfItem)]),
  IMPLODE_TEXT: (machine, texts) => wholeList(machine, texts).map(asText).reduce(joined, ""),
  TEXT_TO_CODE_POINTS: (machine, text) =>
    listOf(Array.from(wholeText(machine, text, costOfItem), (one) => BigInt(one.codePointAt(0)!))),
  CODE_POINTS_TO_TEXT: (machine, codePoints) => wholeList(machine, codePoints).map(asInt64).map(character).join(""),
  TEXT_TO_TEXT: (_, text) => asText(text),
  PARTY_TO_TEXT: (_, party) => asParty(party).id,
  PARTY_TO_QUOTED_TEXT: (_, party) => `'${asParty(party).id}'`,
  TEXT_TO_PARTY: (_, text) => (isPartyId(asText(text)) ? new Some(new Party(asText(text))) : none),
  // A contract's final id is not known until its transaction has been built.
  CONTRACT_ID_TO_TEXT: (machine, contractId) => (machine.transaction ? none : new Some(asContractId(contractId).id)),
  COERCE_CONTRACT_ID: (_, contractId) => contractId,
});
