import { type AnyCodec, type Codec, createCodec } from "./codec.js";
import { record } from "./data.js";
import { checkKeys, type DamlMap, hashedMapOf } from "./hashed-map.js";
import { entriesIn } from "./key-identity.js";
import { mapOf, withKeyCodec } from "./map-form.js";
import { nestIssues, refuse, report } from "./pass.js";
import { Unit } from "./scalars.js";
import { isPlain } from "./settings.js";

/** A Daml Map: an immutable object with `get` and `set`, or with `--plain` an array of `[key, value]`. */
export type Map<K, V> = typeof isPlain extends true ? [K, V][] : DamlMap<K, V>;

/**
 * A Map with no entries. Pass the key's codec to have keys compared and sorted as in Daml,
 * so that `"1.5"` and `"1.50"` are one Numeric.
 * @example const prices = emptyMap<Decimal, Text>(Decimal);
 */
export function emptyMap<K, V>(key?: Codec<K>): Map<K, V> {
  return mapOf<K, V>(key, []);
}

/**
 * The codec of `Map k v`. It refuses two keys that Daml holds equal.
 * @example Map(Text, Int).decode([["figs", "3"]])
 */
export function Map<K, V>(keyCodec: Codec<K>, item: Codec<V>): Codec<Map<K, V>> {
  return mapCodec(keyCodec, item, isPlain ? plainMapOf : hashedMapOf);
}

/** Makes a Map of decoded pairs, and tells `onDuplicate` of each key that repeats an earlier one. */
type BuildMap = (keyCodec: AnyCodec, pairs: [unknown, unknown][], onDuplicate: (index: number) => void) => unknown;

const plainMapOf: BuildMap = (keyCodec, pairs, onDuplicate) => {
  checkKeys(keyCodec, pairs, onDuplicate);
  return withKeyCodec(pairs, keyCodec);
};

export function mapCodec<T>(keyCodec: AnyCodec, item: AnyCodec, build: BuildMap): Codec<T> {
  return createCodec({ kind: "map", key: keyCodec, item }, (from, pass, key) => {
    const takesArray = isPlain || !pass.encoding;
    const pairs = takesArray && Array.isArray(from) ? from : entriesIn(from);
    if (!pairs) {
      const expected = takesArray ? "an array of pairs" : "a Daml Map, as emptyMap or fromList of runtime/map makes";
      return refuse(pass, key, expected, from);
    }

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
    const onDuplicate = (index: number): void => report(pass, index, "duplicate key");
    let result: unknown = converted;
    if (sound && pass.encoding) checkKeys(keyCodec, pairs, onDuplicate);
    else if (sound) result = build(keyCodec, converted, onDuplicate);
    nestIssues(pass, mark, key);
    return result;
  });
}

/** The shape of `DA.Set.Set`. */
export type Set<K> = { map: Map<K, Unit> };

/**
 * The codec of `Set k`.
 * @example Set(Party).decode({ map: [["alice::1", {}]] })
 */
export function Set<K>(element: Codec<K>): Codec<Set<K>> {
  return record({
    name: "daml-stdlib:DA.Set.Types:Set",
    fields: () => ({ map: Map(element, Unit) }),
    convert: (fields, from, pass) => ({ map: fields.map.convert(from.map, pass, "map") }),
  });
}
