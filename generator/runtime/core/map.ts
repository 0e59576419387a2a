import { type Codec, createCodec } from "./codec.js";
import { record } from "./data.js";
import { type DamlMap, mapOf } from "./hashed-map.js";
import { hasEntries } from "./key-identity.js";
import { nestIssues, refuse, report } from "./pass.js";
import { Unit } from "./scalars.js";

export type Map<K, V> = DamlMap<K, V>;

/** Pass the key's codec to have keys compared as Daml compares them, so that `"1.5"` and `"1.50"` are one Numeric. */
export function emptyMap<K, V>(key?: Codec<K>): Map<K, V> {
  return mapOf<K, V>(key, []);
}

export function Map<K, V>(keyCodec: Codec<K>, item: Codec<V>): Codec<Map<K, V>> {
  return createCodec({ kind: "map", key: keyCodec, item }, (from, pass, key) => {
    const pairs = pass.encoding ? hasEntries(from) && from.entriesArray() : from;
    if (!Array.isArray(pairs)) return refuse(pass, key, pass.encoding ? "a Daml Map" : "an array of pairs", from);

    const mark = pass.issues.length;
    const converted: [unknown, unknown][] = [];
    for (let index = 0; index < pairs.length; index++) {
      const pair: unknown = pairs[index];
      if (Array.isArray(pair) && pair.length === 2) {
        const pairMark = pass.issues.length;
        converted.push([keyCodec.convert(pair[0], pass, 0), item.convert(pair[1], pass, 1)]);
        nestIssues(pass, pairMark, index);
      } else refuse(pass, index, "a [key, value] pair", pair);
    }

    // Of two equal keys, a map would keep one value and lose the other.
    const sound = pass.issues.length === mark && pass.depth !== Infinity;
    const map =
      sound && mapOf(keyCodec, pass.encoding ? pairs : converted, (index) => report(pass, index, "duplicate key"));
    nestIssues(pass, mark, key);
    return pass.encoding ? converted : map;
  });
}

/** The shape of `DA.Set.Set`. */
export type Set<K> = { map: Map<K, Unit> };

export function Set<K>(element: Codec<K>): Codec<Set<K>> {
  return record({
    name: "daml-stdlib:DA.Set.Types:Set",
    fields: () => ({ map: Map(element, Unit) }),
    convert: (fields, from, pass) => ({ map: fields.map.convert(from.map, pass, "map") }),
  });
}
