// The functions of DA.Map, with their arguments in Daml's order. Import them as a namespace.
// A map takes its key's codec when it is made, because only the type can say that "1.5" and "1.50" are one key.
import type { Codec } from "./core/codec.js";
import { compare } from "./core/compare.js";
import type { Given } from "./core/given.js";
import { type DamlMap, keyCodecOf, mapOf } from "./core/hashed-map.js";
import type { NotOptional } from "./optional.js";

type Entries<K, V> = Iterable<readonly [K, V]>;

/** A new map that compares keys as `model` does. */
const like = <K, V>(model: object, entries: (readonly [K, V])[]): DamlMap<K, V> => mapOf(keyCodecOf(model), entries);

export function empty<K, V>(key: Codec<K>): DamlMap<K, V> {
  return mapOf(key, []);
}

/** Of two equal keys, the later wins. */
export function fromList<K, V>(key: Codec<K>, entries: Entries<Given<K>, V>): DamlMap<K, V> {
  return mapOf(
    key,
    Array.from(entries, ([name, value]) => [name, value] as const),
  );
}

/** `combine` gets the later value first. */
export function fromListWith<K, V>(
  key: Codec<K>,
  combine: (added: V, existing: V) => V,
  entries: Entries<Given<K>, V>,
): DamlMap<K, V> {
  return [...entries].reduce(
    (result, [name, value]) => insertWith<K, V>(combine, name, value as Given<V>, result),
    empty<K, V>(key),
  );
}

/** In the order of the keys, as in Daml. A map made without a key codec keeps the order of insertion. */
export function toList<K, V>(map: DamlMap<K, V>): [K, V][] {
  const key = keyCodecOf(map);
  return key ? map.entriesArray().sort(([left], [right]) => compare(key, left, right)) : map.entriesArray();
}

export const keys = <K, V>(map: DamlMap<K, V>): K[] => toList(map).map(([key]) => key);

export const values = <K, V>(map: DamlMap<K, V>): V[] => toList(map).map(([, value]) => value);

export const size = <K, V>(map: DamlMap<K, V>): number => map.entriesArray().length;

export const member = <K, V>(key: Given<K>, map: DamlMap<K, V>): boolean => map.has(key);

/** For a map of Optionals use `map.get`, which tells a missing key from None. */
export function lookup<K, V>(key: Given<K>, map: DamlMap<K, V> & NotOptional<V>): V | null {
  return map.get(key) ?? null;
}

export function insert<K, V>(key: Given<K>, value: Given<V>, map: DamlMap<K, V>): DamlMap<K, V> {
  return map.set(key, value);
}

/** @example insertWith((added, existing) => [...existing, ...added], "fruit", ["fig"], shelves) */
export function insertWith<K, V>(
  combine: (added: V, existing: V) => V,
  key: Given<K>,
  value: Given<V>,
  map: DamlMap<K, V>,
): DamlMap<K, V> {
  const existing = map.get(key);
  return map.set(key, existing === undefined ? value : combine(value, existing));
}

/** Adds an item to the end of a key's list, starting the list if there is none. */
export function append<K, Item>(key: Given<K>, item: Given<Item>, map: DamlMap<K, Item[]>): DamlMap<K, Item[]> {
  return map.set(key, [...(map.get(key) ?? []), item]);
}

/** `change` gets `null` for a missing key, and returns `null` to remove it. */
export function alter<K, V>(
  change: (value: V | null) => Given<V> | null,
  key: Given<K>,
  map: DamlMap<K, V> & NotOptional<V>,
): DamlMap<K, V> {
  const value = change(map.get(key) ?? null);
  return value === null ? map.delete(key) : map.set(key, value);
}

function remove<K, V>(key: Given<K>, map: DamlMap<K, V>): DamlMap<K, V> {
  return map.delete(key);
}
export { remove as delete };

export function filterWithKey<K, V>(keep: (key: K, value: V) => boolean, map: DamlMap<K, V>): DamlMap<K, V> {
  return like(
    map,
    map.entriesArray().filter(([key, value]) => keep(key, value)),
  );
}

export function filter<K, V>(keep: (value: V) => boolean, map: DamlMap<K, V>): DamlMap<K, V> {
  return filterWithKey((_key, value) => keep(value), map);
}

/** Daml's `fmap`: changes the values and keeps the keys. */
export function mapValues<K, V, W>(change: (value: V, key: K) => W, map: DamlMap<K, V>): DamlMap<K, W> {
  return like(
    map,
    map.entriesArray().map(([key, value]) => [key, change(value, key)]),
  );
}

/** Visits each key of either map once. A value of `undefined` is absent, and a result of `undefined` is dropped. */
function join<K, A, B, C>(
  left: DamlMap<K, A>,
  right: DamlMap<K, B>,
  decide: (key: K, left?: A, right?: B) => C | undefined,
): DamlMap<K, C> {
  const model = keyCodecOf(left) ? left : right;
  const [lefts, rights] = [like(model, left.entriesArray()), like(model, right.entriesArray())];
  const allKeys = [...lefts.keys(), ...[...rights.keys()].filter((key) => !lefts.has(key))];
  const entries = allKeys.map((key) => [key, decide(key, lefts.get(key), rights.get(key))] as const);
  return like(
    model,
    entries.filter((entry): entry is [K, C] => entry[1] !== undefined),
  );
}

export function unionWith<K, V>(
  combine: (left: V, right: V) => V,
  left: DamlMap<K, V>,
  right: DamlMap<K, V>,
): DamlMap<K, V> {
  return join(left, right, (_key, first, second) =>
    first === undefined ? second : second === undefined ? first : combine(first, second),
  );
}

/** Where both have a key, the left value wins. */
export function union<K, V>(left: DamlMap<K, V>, right: DamlMap<K, V>): DamlMap<K, V> {
  return unionWith((first) => first, left, right);
}

/** Each function returns the key's new value, or `null` to leave the key out. */
export function merge<K, A, B, C>(
  onlyLeft: (key: K, left: A) => C | null,
  onlyRight: (key: K, right: B) => C | null,
  both: (key: K, left: A, right: B) => C | null,
  left: DamlMap<K, A>,
  right: DamlMap<K, B>,
): DamlMap<K, C> {
  const decide = (key: K, first?: A, second?: B): C | null =>
    first === undefined
      ? onlyRight(key, second as B)
      : second === undefined
        ? onlyLeft(key, first)
        : both(key, first, second);
  return join(left, right, (key, first, second) => decide(key, first, second) ?? undefined);
}
