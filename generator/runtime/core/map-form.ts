// The two forms that a Map has in memory: an object with methods, or with `--plain` an array of pairs.
import type { AnyCodec } from "./codec.js";
import { type DamlMap, hashedMapOf, type Pairs } from "./hashed-map.js";
import type { Map } from "./map.js";
import { isPlain } from "./settings.js";

/** Kept beside the arrays, so that they hold nothing but JSON. A copy of an array has none. */
const keyCodecs = /* @__PURE__ */ new WeakMap<object, AnyCodec>();

export function withKeyCodec<Plain extends Pairs<unknown, unknown>>(pairs: Plain, keyCodec?: AnyCodec): Plain {
  if (keyCodec) keyCodecs.set(pairs, keyCodec);
  return pairs;
}

/** The key codec that a map was made with. A map from `@daml/types` has none. */
export function keyCodecOf(map: object): AnyCodec | undefined {
  return keyCodecs.get(map) ?? (map as { keyCodec?: AnyCodec }).keyCodec;
}

/** Builds a map in one step. Of two equal keys the later wins, and `onDuplicate` hears of it. */
export function mapOf<K, V>(
  keyCodec: AnyCodec | undefined,
  pairs: Pairs<K, V>,
  onDuplicate?: (index: number) => void,
): Map<K, V> {
  const map = hashedMapOf(keyCodec, pairs, onDuplicate);
  return (isPlain ? withKeyCodec(map.entriesArray(), keyCodec) : map) as Map<K, V>;
}

/** The entries of a map in either form, as new arrays. */
export function entriesOf<K, V>(map: DamlMap<K, V> | Pairs<K, V>): [K, V][] {
  return "entriesArray" in map ? map.entriesArray() : map.map(([key, value]) => [key, value]);
}
