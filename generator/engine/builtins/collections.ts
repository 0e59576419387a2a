// Comparisons, lists and maps.
import type { Machine } from "../machine.js";
import { listOf, optionalOf } from "../values/build.js";
import { asBool, asList, asMap, itemsOf } from "../values/expect.js";
import { MapValue } from "../values/map.js";
import { Cons, StructValue, type Value } from "../values/values.js";
import { type Primitive, type Primitives, pure } from "./primitive.js";
import { costOfItem } from "./text.js";

/** A key that holds a function is refused even by an empty map. */
function comparable(machine: Machine, key: Value): Value {
  if (typeof key === "object") machine.order(key, key);
  return key;
}

function listFrom(machine: Machine, map: Value, itemOf: (entry: [Value, Value]) => Value): Value {
  machine.spend(asMap(map).size * costOfItem);
  return listOf(asMap(map).entries().map(itemOf));
}

const entryNames = ["key", "value"];

const maps = pure({
  INSERT(machine, key, value, map) {
    // It copies a path of the tree.
    machine.spend(costOfItem * Math.ceil(Math.log2(asMap(map).size + 2)));
    return asMap(map).with(comparable(machine, key), value, machine.order);
  },
  LOOKUP: (machine, key, map) => optionalOf(asMap(map).get(comparable(machine, key), machine.order)),
  DELETE: (machine, key, map) => asMap(map).without(comparable(machine, key), machine.order),
  SIZE: (_, map) => BigInt(asMap(map).size),
});

export const collectionBuiltins: Primitives = {
  ...Object.fromEntries(
    ["GENMAP", "TEXTMAP"].flatMap((kind) => Object.entries(maps).map(([name, one]) => [`${kind}_${name}`, one])),
  ),
  GENMAP_EMPTY: { value: new MapValue(false) },
  TEXTMAP_EMPTY: { value: new MapValue(true) },
  ...pure({
    GENMAP_KEYS: (machine, map) => listFrom(machine, map, ([key]) => key),
    GENMAP_VALUES: (machine, map) => listFrom(machine, map, ([, value]) => value),
    TEXTMAP_TO_LIST: (machine, map) => listFrom(machine, map, (entry) => new StructValue(entryNames, entry)),
    EQUAL: (machine, left, right) => machine.order(left, right) === 0,
    LESS: (machine, left, right) => machine.order(left, right) < 0,
    LESS_EQ: (machine, left, right) => machine.order(left, right) <= 0,
    GREATER: (machine, left, right) => machine.order(left, right) > 0,
    GREATER_EQ: (machine, left, right) => machine.order(left, right) >= 0,
  }),
  FOLDL: {
    *start(_, step, initial, list) {
      let result = initial;
      for (let rest = asList(list); rest instanceof Cons; rest = rest.tail) result = yield [step, result, rest.head];
      return result;
    },
  },
  FOLDR: {
    *start(_, step, initial, list) {
      const items = itemsOf(list);
      let result = initial;
      for (let index = items.length - 1; index >= 0; index--) result = yield [step, items[index], result];
      return result;
    },
  },
  EQUAL_LIST: {
    *start(_, areEqual, first, second) {
      let [left, right] = [asList(first), asList(second)];
      // Canton swaps the two lists before each item. That shows where `areEqual` is not symmetric.
      for (; left instanceof Cons && right instanceof Cons; [left, right] = [right.tail, left.tail])
        if (!asBool(yield [areEqual, right.head, left.head])) return false;
      return left === right;
    },
  },
};

/** Daml-LF 1 gives the function each item, from the left, before it folds from the right. */
export const foldRightInLf1: Primitive = {
  *start(_, step, initial, list) {
    const steps: Value[] = [];
    for (const item of itemsOf(list)) steps.push(yield [step, item]);
    let result = initial;
    for (const partial of steps.reverse()) result = yield [partial, result];
    return result;
  },
};
