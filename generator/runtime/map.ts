// The functions of DA.Map, with their arguments in Daml's order. Import them as a namespace.
// A map takes its key's codec when it is made, because only the type can say that "1.5" and "1.50" are one key.
import type { AnyCodec, Codec } from "./core/codec.js";
import { compare } from "./core/compare.js";
import type { Given } from "./core/given.js";
import { hashedMapOf, type Pairs } from "./core/hashed-map.js";
import { access, hashedAlike } from "./core/map-access.js";
import { entriesOf, keyCodecOf, mapOf } from "./core/map-form.js";
import type { Map } from "./core/map.js";
import { guessCodec } from "./core/untyped-keys.js";
import type { NotOptional } from "./optional.js";

type Entries<K, V> = Iterable<readonly [K, V]>;

/** A new map that compares keys as `model` does. */
const like = <K, V>(model: object, entries: Pairs<K, V>): Map<K, V> => mapOf(keyCodecOf(model), entries);

/**
 * A map with no entries.
 * @example const stock = DamlMap.empty<Text, Int>(Text);
 */
export function empty<K, V>(key: Codec<K>): Map<K, V> {
  return mapOf(key, []);
}

/**
 * A map with one entry.
 * @example DamlMap.singleton(Text, "figs", "3")
 */
export function singleton<K, V>(keyCodec: Codec<K>, key: Given<K>, value: V): Map<K, V> {
  return mapOf<K, V>(keyCodec, [[key, value]]);
}

/**
 * A map of these entries. Of two equal keys, the later wins.
 * @example DamlMap.fromList(Decimal, [["1.5", "a"], ["1.50", "b"]]) // one entry, with "b"
 */
export function fromList<K, V>(key: Codec<K>, entries: Entries<Given<K>, V>): Map<K, V> {
  return mapOf<K, V>(
    key,
    Array.from(entries, ([name, value]) => [name, value]),
  );
}

/**
 * Combines the values of equal keys. `combine` gets the later value first, and then the value so far.
 * @example DamlMap.fromListWithL(Text, (later, soFar) => later + soFar, [["k", "a"], ["k", "b"]]) // k has "ba"
 */
export function fromListWithL<K, V>(
  key: Codec<K>,
  combine: (added: V, existing: V) => V,
  entries: Entries<Given<K>, V>,
): Map<K, V> {
  // Built hashed whatever the form, as each insertion would copy a whole array.
  let result = hashedMapOf<K, V>(key, []);
  for (const [name, value] of entries) result = insertWith<K, V>(combine, name, value as Given<V>, result);
  return mapOf(key, result.entriesArray());
}

/**
 * Combines the values of equal keys. `combine` gets the value so far first, and then the later value.
 * @example DamlMap.fromListWithR(Text, (soFar, later) => soFar + later, [["k", "a"], ["k", "b"]]) // k has "ab"
 */
export function fromListWithR<K, V>(
  key: Codec<K>,
  combine: (existing: V, added: V) => V,
  entries: Entries<Given<K>, V>,
): Map<K, V> {
  return fromListWithL<K, V>(key, (added, existing) => combine(existing, added), entries);
}

/**
 * Another name for `fromListWithR`, as in Daml.
 * @example DamlMap.fromListWith(Text, (soFar, later) => soFar - later, [["k", 100], ["k", 30]]) // k has 70
 */
export const fromListWith: typeof fromListWithR = fromListWithR;

let hasWarned = false;

function codecForOrder(keys: readonly unknown[]): AnyCodec {
  const { codec, isCertain } = guessCodec(keys);
  if (!isCertain && keys.length > 1 && !hasWarned) {
    hasWarned = true;
    console.warn(
      "A Map that does not know its key type was sorted by the look of its keys, which may not be Daml's order. " +
        "Give the type with emptyMap(codec) or fromList(codec, map).",
    );
  }
  return codec;
}

/**
 * The entries in the order of the keys, as in Daml.
 * A map without a key codec is sorted by the look of its keys, with one warning if that leaves a doubt.
 * @example for (const [fruit, count] of DamlMap.toList(stock)) console.log(fruit, count);
 */
export function toList<K, V>(map: Map<K, V>): [K, V][] {
  const entries = entriesOf(map);
  const key = keyCodecOf(map) ?? codecForOrder(entries.map(([name]) => name));
  return entries.sort(([left], [right]) => compare(key, left, right));
}

/**
 * The keys, in Daml's order.
 * @example DamlMap.keys(stock) // ["dates", "figs"]
 */
export const keys = <K, V>(map: Map<K, V>): K[] => toList(map).map(([key]) => key);

/**
 * The values, in the order of their keys.
 * @example DamlMap.values(stock) // ["12", "3"]
 */
export const values = <K, V>(map: Map<K, V>): V[] => toList(map).map(([, value]) => value);

/**
 * The number of entries.
 * @example DamlMap.size(stock) // 2
 */
export const size = <K, V>(map: Map<K, V>): number =>
  Array.isArray(map) ? map.length : (map.size ?? entriesOf(map).length);

/**
 * Whether the map has no entries.
 * @example DamlMap.null(stock) // false
 */
const isEmpty = <K, V>(map: Map<K, V>): boolean => size(map) === 0;
export { isEmpty as null };

/**
 * Whether the map has the key.
 * @example DamlMap.member("figs", stock) // true
 */
export const member = <K, V>(key: Given<K>, map: Map<K, V>): boolean => access(map).has(key);

/**
 * The key's value, or `undefined`. Unlike `lookup`, it tells a missing key from a value that is None.
 * @example DamlMap.get("plums", stock) // undefined
 */
export const get = <K, V>(key: Given<K>, map: Map<K, V>): V | undefined => access(map).get(key);

/**
 * The key's value, or None. For a map of Optionals, use `get`.
 * @example DamlMap.lookup("plums", stock) // null
 */
export function lookup<K, V>(key: Given<K>, map: Map<K, V> & NotOptional<V>): V | null {
  return get<K, V>(key, map) ?? null;
}

/**
 * Adds an entry, or replaces the key's value.
 * @example DamlMap.insert("plums", "40", stock)
 */
export function insert<K, V>(key: Given<K>, value: Given<V>, map: Map<K, V>): Map<K, V> {
  return access(map).set(key, value);
}

/**
 * Adds an entry. If the key has a value, `combine` gets the added value first, and then that one.
 * @example DamlMap.insertWith((added, existing) => [...existing, ...added], "fruit", ["fig"], shelves)
 */
export function insertWith<K, V>(
  combine: (added: V, existing: V) => V,
  key: Given<K>,
  value: Given<V>,
  map: Map<K, V>,
): Map<K, V> {
  const existing = get(key, map);
  return access(map).set(key, existing === undefined ? value : combine(value, existing));
}

/**
 * Adds an item to the end of a key's list, starting the list if there is none.
 * @example DamlMap.append("fruit", "fig", shelves)
 */
export function append<K, Item>(key: Given<K>, item: Given<Item>, map: Map<K, Item[]>): Map<K, Item[]> {
  return insert<K, Item[]>(key, [...(get(key, map) ?? []), item], map);
}

/**
 * Adds, changes or removes an entry. `change` gets `null` for a missing key, and returns `null` to remove it.
 * @example DamlMap.alter((count) => (count === "0" ? null : count), "figs", stock)
 */
export function alter<K, V>(
  change: (value: V | null) => Given<V> | null,
  key: Given<K>,
  map: Map<K, V> & NotOptional<V>,
): Map<K, V> {
  const value = change(lookup<K, V>(key, map));
  return value === null ? remove<K, V>(key, map) : insert<K, V>(key, value, map);
}

/**
 * The map without the key.
 * @example DamlMap.delete("figs", stock)
 */
function remove<K, V>(key: Given<K>, map: Map<K, V>): Map<K, V> {
  return access(map).delete(key);
}
export { remove as delete };

/**
 * The entries that pass a test of their key and value.
 * @example DamlMap.filterWithKey((fruit, count) => fruit !== "figs" && count !== "0", stock)
 */
export function filterWithKey<K, V>(keep: (key: K, value: V) => boolean, map: Map<K, V>): Map<K, V> {
  return like(
    map,
    entriesOf(map).filter(([key, value]) => keep(key, value)),
  );
}

/**
 * The entries whose value passes a test.
 * @example DamlMap.filter((count) => count !== "0", stock)
 */
export function filter<K, V>(keep: (value: V) => boolean, map: Map<K, V>): Map<K, V> {
  return filterWithKey((_key, value) => keep(value), map);
}

/**
 * Daml's `fmap`: changes the values and keeps the keys.
 * @example DamlMap.mapValues((titles) => titles.length, shelves)
 */
export function mapValues<K, V, W>(change: (value: V, key: K) => W, map: Map<K, V>): Map<K, W> {
  return like(
    map,
    entriesOf(map).map(([key, value]) => [key, change(value, key)]),
  );
}

/** Visits each key of either map once. A value of `undefined` is absent, and a result of `undefined` is dropped. */
function join<K, A, B, C>(
  left: Map<K, A>,
  right: Map<K, B>,
  decide: (key: K, left?: A, right?: B) => C | undefined,
): Map<K, C> {
  const [lefts, rights] = hashedAlike(left, right);
  const allKeys = [...lefts.keys(), ...[...rights.keys()].filter((key) => !lefts.has(key))];
  const entries = allKeys.map((key) => [key, decide(key, lefts.get(key), rights.get(key))] as const);
  return like(
    lefts,
    entries.filter((entry): entry is [K, C] => entry[1] !== undefined),
  );
}

/**
 * The entries of both maps. Where both have a key, `combine` gets the left value and the right one.
 * @example DamlMap.unionWith((left, right) => [...left, ...right], shelves, deliveries)
 */
export function unionWith<K, V>(combine: (left: V, right: V) => V, left: Map<K, V>, right: Map<K, V>): Map<K, V> {
  return join(left, right, (_key, first, second) =>
    first === undefined ? second : second === undefined ? first : combine(first, second),
  );
}

/**
 * The entries of both maps. Where both have a key, the left value wins.
 * @example DamlMap.union(overrides, defaults)
 */
export function union<K, V>(left: Map<K, V>, right: Map<K, V>): Map<K, V> {
  return unionWith((first) => first, left, right);
}

/**
 * Combines two maps key by key. Each function returns the key's new value, or `null` to leave the key out.
 * @example DamlMap.merge(() => null, () => null, (_fruit, count, price) => ({ count, price }), stock, prices)
 */
export function merge<K, A, B, C>(
  onlyLeft: (key: K, left: A) => C | null,
  onlyRight: (key: K, right: B) => C | null,
  both: (key: K, left: A, right: B) => C | null,
  left: Map<K, A>,
  right: Map<K, B>,
): Map<K, C> {
  const decide = (key: K, first?: A, second?: B): C | null =>
    first === undefined
      ? onlyRight(key, second as B)
      : second === undefined
        ? onlyLeft(key, first)
        : both(key, first, second);
  return join(left, right, (key, first, second) => decide(key, first, second) ?? undefined);
}
