// A `case` is a table from a constructor's rank to its arm. An arm is compiled when it is first taken.
import type { Message } from "../../lf/message.js";
import { type Frame, Step } from "../code.js";
import { damaged, illTyped } from "../errors.js";
import type { DataType } from "../packages/definitions.js";
import type { NameFields } from "../packages/schema.js";
import { rankIn } from "../values/build.js";
import { asBool, asEnum, asList, asOptional, asVariant, unexpected } from "../values/expect.js";
import { Cons, type EnumValue, unit, type Value, type VariantValue } from "../values/values.js";
import type { Block, Translate } from "./block.js";
import { dataTypeNamed } from "./data.js";
import { constants } from "./literals.js";

interface Family {
  /** What all the patterns of one case must share. */
  readonly type: DataType | string;
  readonly parts: number;
  /** Gives a value's rank. It stores the value's parts from `slot` on, for an arm that binds them. */
  inspect(value: Value, frame: Frame, slot: number): number;
}

const units: Family = { type: "Unit", parts: 0, inspect: () => 0 };

const bools: Family = { type: "Bool", parts: 0, inspect: (value) => Number(asBool(value)) };

const optionals: Family = {
  type: "Optional",
  parts: 1,
  inspect: (value, frame, slot) => ((frame[slot] = asOptional(value)) === undefined ? 0 : 1),
};

const lists: Family = {
  type: "List",
  parts: 2,
  inspect(value, frame, slot) {
    const list = asList(value);
    if (!(list instanceof Cons)) return 0;
    frame[slot] = list.head;
    frame[slot + 1] = list.tail;
    return 1;
  },
};

const rankAs = (type: DataType, value: VariantValue | EnumValue): number =>
  value.type === type || type.names[value.rank] === value.name ? value.rank : unexpected(`a ${type.name}`, value);

const enumsOf = (type: DataType): Family => ({ type, parts: 0, inspect: (value) => rankAs(type, asEnum(value)) });

const variantsOf = (type: DataType): Family => ({
  type,
  parts: 1,
  inspect(value, frame, slot) {
    const variant = asVariant(value);
    frame[slot] = variant.value;
    return rankAs(type, variant);
  },
});

interface Pattern {
  readonly family: Family;
  readonly rank: number;
  readonly binders?: readonly string[];
}

/** Undefined for the pattern that matches anything. */
function patternOf(block: Block, alternative: Message): Pattern | undefined {
  const { forms } = block.source;
  const field = alternative.caseBeside(forms.arm);
  const body = alternative.message(field ?? 0);
  const name = (fields: NameFields): string => block.reader.name(body, fields);
  switch (forms.pattern.get(field)) {
    case "default":
      return undefined;
    case "variant": {
      const type = dataTypeNamed(block, body.message(1), "variant");
      return { family: variantsOf(type), rank: rankIn(type, name([2, 4])), binders: [name([3, 5])] };
    }
    case "enum": {
      const type = dataTypeNamed(block, body.message(1), "enum");
      return { family: enumsOf(type), rank: rankIn(type, name([2, 3])) };
    }
    case "nil":
      return { family: lists, rank: 0 };
    case "cons":
      return { family: lists, rank: 1, binders: [name([1, 3]), name([2, 4])] };
    case "none":
      return { family: optionals, rank: 0 };
    case "some":
      return { family: optionals, rank: 1, binders: [name([1, 2])] };
    case "constant": {
      const value = constants[alternative.number(field!)];
      if (value === unit) return { family: units, rank: 0 };
      if (value !== undefined) return { family: bools, rank: Number(value) };
    }
  }
  throw damaged("a pattern has no known form");
}

const noMatch = (): never => {
  throw illTyped("no pattern of a case matches");
};

export const translateCase: Translate = (block, { body, scope }) => {
  const scrutinee = block.compile(body.message(1), scope);
  const alternatives = body.messages(2);
  const patterns = alternatives.map((alternative) => patternOf(block, alternative));
  const family = patterns[0]?.family ?? units;
  const slot = block.newSlots(family.parts);

  const arms: ((() => Step) | undefined)[] = [];
  let otherwise: () => Step = noMatch;
  for (const [index, pattern] of patterns.entries()) {
    const inner = (pattern?.binders ?? []).reduce(
      (outer, name, part) => outer.with(name, block.level, slot + part),
      scope,
    );
    const arm = block.later(inner, (rest) => rest.compile(alternatives[index].message(block.source.forms.arm), inner));
    if (!pattern) {
      otherwise = arm;
      break;
    }
    if (pattern.family.type !== family.type) throw illTyped("the patterns of a case are of different types");
    arms[pattern.rank] ??= arm;
  }

  const { inspect } = family;
  const taken: (Step | undefined)[] = new Array(arms.length + 1).fill(undefined);
  const choose: Step["choose"] = (frame, machine) => {
    const rank = inspect(scrutinee(frame, machine), frame, slot);
    return (taken[rank] ??= (arms[rank] ?? otherwise)());
  };
  return block.emit(Step.branch(choose), scope);
};
