// Finds and changes one entry of a Map, in either of its forms.
import type { AnyCodec } from "./codec.js";
import { type DamlMap, hashedMapOf, type Pairs } from "./hashed-map.js";
import { identityOf } from "./key-identity.js";
import { entriesOf, keyCodecOf, withKeyCodec } from "./map-form.js";
import type { Map } from "./map.js";
import { guessCodec } from "./untyped-keys.js";

export interface MapAccess<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): Map<K, V>;
  delete(key: K): Map<K, V>;
}

/** The identities of an array's keys under a codec, each beside the key that it was worked out from. */
interface Identities {
  readonly codec: AnyCodec | undefined;
  readonly keys: unknown[];
  readonly ids: string[];
}

const known = /* @__PURE__ */ new WeakMap<object, Identities>();

/** An array can be changed in place, so what is remembered of it is checked on each use. */
function identitiesOf(pairs: Pairs<unknown, unknown>): Identities {
  const codec = keyCodecOf(pairs);
  let found = known.get(pairs);
  if (!found || found.codec !== codec) known.set(pairs, (found = { codec, keys: [], ids: [] }));
  const { keys, ids } = found;
  for (let index = 0; index < pairs.length; index++) {
    const key = pairs[index][0];
    if (keys[index] !== key) [keys[index], ids[index]] = [key, identityOf(key, codec)];
  }
  keys.length = ids.length = pairs.length;
  return found;
}

/** Throws if two of the keys are one key or two, depending on a type that is not known. */
function refuseLookalikes(keys: readonly unknown[]): void {
  const { codec, isCertain } = guessCodec(keys);
  if (isCertain) return;
  const distinct = (keyCodec?: AnyCodec): number => new Set(keys.map((key) => identityOf(key, keyCodec))).size;
  if (distinct(codec) === distinct()) return;
  throw new TypeError(
    'Only its key type can tell whether this Map has keys such as "1.5" and "1.50" once or twice. ' +
      "Give the type with fromList(codec, map), or restore(codec, value) of runtime/convert.",
  );
}

/** A quick test for the commonest keys: a string that is no time has a look-alike only in an equal number. */
function mayBeRespelled(key: unknown, keys: readonly unknown[]): boolean {
  if (typeof key !== "string" || key.includes(":")) return true;
  const number = Number(key);
  return !Number.isNaN(number) && keys.some((other) => typeof other === "string" && Number(other) === number);
}

function positionOf(pairs: Pairs<unknown, unknown>, key: unknown): number {
  const { codec, keys, ids } = identitiesOf(pairs);
  const position = ids.lastIndexOf(identityOf(key, codec));
  if (position < 0 && !codec && mayBeRespelled(key, keys)) refuseLookalikes([key, ...keys]);
  return position;
}

function accessToPairs<K, V>(pairs: Pairs<K, V>): MapAccess<K, V> {
  const splice = (key: K, ...added: [K, V][]): Map<K, V> => {
    const position = positionOf(pairs, key);
    const { codec, keys, ids } = identitiesOf(pairs);
    const changed = pairs.slice();
    const inherited = { codec, keys: keys.slice(), ids: ids.slice() };
    if (position < 0) changed.push(...added);
    else {
      changed.splice(position, 1, ...added);
      if (added.length === 0) for (const list of [inherited.keys, inherited.ids]) list.splice(position, 1);
    }
    known.set(changed, inherited);
    return withKeyCodec(changed, codec) as unknown as Map<K, V>;
  };
  return {
    get: (key) => pairs[positionOf(pairs, key)]?.[1],
    has: (key) => positionOf(pairs, key) >= 0,
    set: (key, value) => splice(key, [key, value]),
    delete: (key) => splice(key),
  };
}

export function access<K, V>(map: Map<K, V>): MapAccess<K, V> {
  return Array.isArray(map) ? accessToPairs(map) : map;
}

/** Two maps, hashed so that they compare keys alike: by the codec of the left one, or else of the right one. */
export function hashedAlike<K, A, B>(left: Map<K, A>, right: Map<K, B>): [DamlMap<K, A>, DamlMap<K, B>] {
  const codec = keyCodecOf(left) ?? keyCodecOf(right);
  const [lefts, rights] = [hashedMapOf(codec, entriesOf(left)), hashedMapOf(codec, entriesOf(right))];
  if (!codec && Array.isArray(left)) refuseLookalikes([...lefts.keys(), ...rights.keys()]);
  return [lefts, rights];
}
