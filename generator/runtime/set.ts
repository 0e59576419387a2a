// The functions of DA.Set, with their arguments in Daml's order. Import them as a namespace.
import type { Codec } from "./core/codec.js";
import type { Given } from "./core/given.js";
import type { Set } from "./core/map.js";
import * as maps from "./map.js";

export function fromList<K>(element: Codec<K>, elements: Iterable<Given<K>>): Set<K> {
  return {
    map: maps.fromList(
      element,
      Array.from(elements, (key) => [key, {}] as const),
    ),
  };
}

export const empty = <K>(element: Codec<K>): Set<K> => fromList(element, []);

/** In the order of the elements, as in Daml. */
export const toList = <K>(set: Set<K>): K[] => maps.keys(set.map);

export const size = <K>(set: Set<K>): number => maps.size(set.map);

export const member = <K>(element: Given<K>, set: Set<K>): boolean => set.map.has(element);

export const insert = <K>(element: Given<K>, set: Set<K>): Set<K> => ({ map: set.map.set(element, {}) });

const remove = <K>(element: Given<K>, set: Set<K>): Set<K> => ({ map: set.map.delete(element) });
export { remove as delete };

export const filter = <K>(keep: (element: K) => boolean, set: Set<K>): Set<K> => ({
  map: maps.filterWithKey((element) => keep(element), set.map),
});

export const union = <K>(left: Set<K>, right: Set<K>): Set<K> => ({ map: maps.union(left.map, right.map) });

export const intersection = <K>(left: Set<K>, right: Set<K>): Set<K> =>
  filter((element) => right.map.has(element), left);

export const difference = <K>(left: Set<K>, right: Set<K>): Set<K> =>
  filter((element) => !right.map.has(element), left);

export const isSubsetOf = <K>(part: Set<K>, whole: Set<K>): boolean => size(difference(part, whole)) === 0;
