// The functions of DA.Set, with their arguments in Daml's order. Import them as a namespace.
import type { Codec } from "./core/codec.js";
import type { Given } from "./core/given.js";
import type { Map, Set } from "./core/map.js";
import type { Unit } from "./core/scalars.js";
import * as maps from "./map.js";

/**
 * A set of these elements.
 * @example const guests = DamlSet.fromList(Party, ["alice::1", "bob::1"]);
 */
export function fromList<K>(element: Codec<K>, elements: Iterable<Given<K>>): Set<K> {
  return {
    map: maps.fromList(
      element,
      Array.from(elements, (key) => [key, {}] as const),
    ),
  };
}

/**
 * A set with no elements.
 * @example DamlSet.empty(Party)
 */
export const empty = <K>(element: Codec<K>): Set<K> => fromList(element, []);

/**
 * A set with one element.
 * @example DamlSet.singleton(Party, "alice::1")
 */
export const singleton = <K>(codec: Codec<K>, element: Given<K>): Set<K> => fromList(codec, [element]);

/**
 * The set of a map's keys, where every value is Unit.
 * @example DamlSet.fromMap(DamlMap.mapValues(() => ({}), stock))
 */
export const fromMap = <K>(map: Map<K, Unit>): Set<K> => ({ map });

/**
 * A map from each element to Unit.
 * @example DamlMap.mapValues(() => "0", DamlSet.toMap(guests))
 */
export const toMap = <K>(set: Set<K>): Map<K, Unit> => set.map;

/**
 * The elements, in Daml's order.
 * @example DamlSet.toList(guests) // ["alice::1", "bob::1"]
 */
export const toList = <K>(set: Set<K>): K[] => maps.keys(set.map);

/**
 * The number of elements.
 * @example DamlSet.size(guests) // 2
 */
export const size = <K>(set: Set<K>): number => maps.size(set.map);

/**
 * Whether the set has no elements.
 * @example DamlSet.null(guests) // false
 */
const isEmpty = <K>(set: Set<K>): boolean => size(set) === 0;
export { isEmpty as null };

/**
 * Whether the set has the element.
 * @example DamlSet.member("alice::1", guests) // true
 */
export const member = <K>(element: Given<K>, set: Set<K>): boolean => maps.member(element, set.map);

/**
 * Whether the set lacks the element.
 * @example DamlSet.notMember("carol::1", guests) // true
 */
export const notMember = <K>(element: Given<K>, set: Set<K>): boolean => !member(element, set);

/**
 * The set with the element.
 * @example DamlSet.insert("carol::1", guests)
 */
export const insert = <K>(element: Given<K>, set: Set<K>): Set<K> => fromMap(maps.insert(element, {}, set.map));

/**
 * The set without the element.
 * @example DamlSet.delete("bob::1", guests)
 */
const remove = <K>(element: Given<K>, set: Set<K>): Set<K> => fromMap(maps.delete(element, set.map));
export { remove as delete };

/**
 * The elements that pass a test.
 * @example DamlSet.filter((party) => party.startsWith("a"), guests)
 */
export const filter = <K>(keep: (element: K) => boolean, set: Set<K>): Set<K> =>
  fromMap(maps.filterWithKey((element) => keep(element), set.map));

/**
 * The elements of either set.
 * @example DamlSet.union(guests, hosts)
 */
export const union = <K>(left: Set<K>, right: Set<K>): Set<K> => fromMap(maps.union(left.map, right.map));

const keep = (): Unit => ({});
const drop = (): null => null;

/**
 * The elements of both sets.
 * @example DamlSet.intersection(guests, hosts)
 */
export const intersection = <K>(left: Set<K>, right: Set<K>): Set<K> =>
  fromMap(maps.merge(drop, drop, keep, left.map, right.map));

/**
 * The elements of the left set that the right one lacks.
 * @example DamlSet.difference(guests, hosts)
 */
export const difference = <K>(left: Set<K>, right: Set<K>): Set<K> =>
  fromMap(maps.merge(keep, drop, drop, left.map, right.map));

/**
 * Whether `whole` has every element of `part`.
 * @example DamlSet.isSubsetOf(hosts, guests)
 */
export const isSubsetOf = <K>(part: Set<K>, whole: Set<K>): boolean => isEmpty(difference(part, whole));

/**
 * Whether `whole` has every element of `part`, and more.
 * @example DamlSet.isProperSubsetOf(hosts, guests)
 */
export const isProperSubsetOf = <K>(part: Set<K>, whole: Set<K>): boolean =>
  isSubsetOf(part, whole) && !isSubsetOf(whole, part);
