import type { AnyCodec } from "./codec.js";
import { identityOf } from "./key-identity.js";
import { find, put, type Trie, valuesOf } from "./trie.js";

/** An immutable map with structural keys. It has the methods of the Map in `@daml/types`. */
export interface DamlMap<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  /** Returns a new map. */
  set(key: K, value: V): DamlMap<K, V>;
  /** Returns a new map. */
  delete(key: K): DamlMap<K, V>;
  keys(): IterableIterator<K>;
  values(): IterableIterator<V>;
  entries(): IterableIterator<[K, V]>;
  /** The entries, in the order in which they were added. */
  entriesArray(): [K, V][];
  forEach<This, Result>(visit: (this: This, value: V, key: K, map: DamlMap<K, V>) => Result, self?: This): void;
}

export interface Entry<K, V> {
  readonly key: K;
  readonly value: V;
  readonly order: number;
}

interface State<K, V> {
  readonly keyCodec: AnyCodec | undefined;
  readonly trie: Trie<Entry<K, V>>;
  readonly nextOrder: number;
}

function pairsOf<K, V>(trie: Trie<Entry<K, V>>): [K, V][] {
  return valuesOf(trie)
    .sort((left, right) => left.order - right.order)
    .map(({ key, value }) => [key, value]);
}

export class HashedMap<K, V> implements DamlMap<K, V> {
  /** The one enumerable property, so that deep equality, cloning and logs see the entries and nothing else. */
  declare readonly pairs: readonly (readonly [K, V])[];
  readonly #state: State<K, V>;

  constructor(state: State<K, V>, pairs?: readonly (readonly [K, V])[]) {
    this.#state = state;
    if (pairs) this.pairs = pairs;
    // Listing the entries after every insertion would make building a map quadratic.
    else Object.defineProperty(this, "pairs", { enumerable: true, get: () => (pairs ??= pairsOf(state.trie)) });
  }

  get keyCodec(): AnyCodec | undefined {
    return this.#state.keyCodec;
  }

  /** Also keeps Vue from wrapping the map in a proxy, which private fields do not survive. */
  get [Symbol.toStringTag](): string {
    return "DamlMap";
  }

  #find(key: K): Entry<K, V> | undefined {
    return find(this.#state.trie, identityOf(key, this.keyCodec));
  }

  get(key: K): V | undefined {
    return this.#find(key)?.value;
  }

  has(key: K): boolean {
    return this.#find(key) !== undefined;
  }

  set(key: K, value: V): DamlMap<K, V> {
    const { keyCodec, trie, nextOrder } = this.#state;
    const id = identityOf(key, keyCodec);
    const order = find(trie, id)?.order ?? nextOrder;
    return new HashedMap({ keyCodec, trie: put(trie, id, { key, value, order }), nextOrder: nextOrder + 1 });
  }

  delete(key: K): DamlMap<K, V> {
    return new HashedMap({ ...this.#state, trie: put(this.#state.trie, identityOf(key, this.keyCodec), undefined) });
  }

  keys(): IterableIterator<K> {
    return this.pairs.map(([key]) => key).values();
  }

  values(): IterableIterator<V> {
    return this.pairs.map(([, value]) => value).values();
  }

  entries(): IterableIterator<[K, V]> {
    return this.entriesArray().values();
  }

  entriesArray(): [K, V][] {
    return this.pairs.map(([key, value]) => [key, value]);
  }

  forEach<This, Result>(visit: (this: This, value: V, key: K, map: DamlMap<K, V>) => Result, self?: This): void {
    for (const [key, value] of this.pairs) visit.call(self as This, value, key, this);
  }

  toJSON(): [K, V][] {
    return this.entriesArray();
  }
}

/** Builds a map in one step. Of two equal keys the later wins, and `onDuplicate` hears of it. */
export function mapOf<K, V>(
  keyCodec: AnyCodec | undefined,
  pairs: readonly (readonly [K, V])[],
  onDuplicate?: (index: number) => void,
): HashedMap<K, V> {
  const trie = new Map<string, Entry<K, V>>();
  pairs.forEach(([key, value], index) => {
    const id = identityOf(key, keyCodec);
    const earlier = trie.get(id);
    if (earlier) onDuplicate?.(index);
    trie.set(id, { key, value, order: earlier?.order ?? index });
  });
  return new HashedMap({ keyCodec, trie, nextOrder: pairs.length }, trie.size === pairs.length ? pairs : undefined);
}

/** The key codec that a map was made with. A map from `@daml/types` has none. */
export function keyCodecOf(map: object): AnyCodec | undefined {
  return (map as { keyCodec?: AnyCodec }).keyCodec;
}
