import type { AnyCodec } from "./codec.js";
import { clonedEntries, entriesProperty, identityOf } from "./key-identity.js";
import { find, put, type Trie, valuesOf } from "./trie.js";

/** An immutable map with structural keys. It has the methods of the Map in `@daml/types`, and iterates as `entries` does. */
export interface DamlMap<K, V> extends Iterable<[K, V]> {
  readonly size: number;
  /**
   * The value under a key, or `undefined`.
   * @example const balance = balances.get(alice) ?? "0";
   */
  get(key: K): V | undefined;
  /**
   * Whether the map has a key.
   * @example if (balances.has(alice)) show(alice);
   */
  has(key: K): boolean;
  /**
   * Returns a new map, with this value under the key.
   * @example balances = balances.set(alice, "10");
   */
  set(key: K, value: V): DamlMap<K, V>;
  /**
   * Returns a new map, without the key.
   * @example balances = balances.delete(alice);
   */
  delete(key: K): DamlMap<K, V>;
  /**
   * The keys, in the order of `entries`.
   * @example const owners = [...balances.keys()];
   */
  keys(): IterableIterator<K>;
  /**
   * The values, in the order of `entries`.
   * @example const amounts = [...balances.values()];
   */
  values(): IterableIterator<V>;
  /**
   * The entries, in the order in which they were added.
   * @example for (const [owner, amount] of balances.entries()) show(owner, amount);
   */
  entries(): IterableIterator<[K, V]>;
  /**
   * The same entries, as an array.
   * @example const [[owner, amount]] = balances.entriesArray();
   */
  entriesArray(): [K, V][];
  /**
   * Calls a function with each value and its key.
   * @example balances.forEach((amount, owner) => show(owner, amount));
   */
  forEach<This, Result>(visit: (this: This, value: V, key: K, map: DamlMap<K, V>) => Result, self?: This): void;
}

export type Pairs<K, V> = readonly (readonly [K, V])[];

interface Entry<K, V> {
  readonly key: K;
  readonly value: V;
  readonly order: number;
}

/** The entries by the identity of their keys. */
interface Index<K, V> {
  readonly trie: Trie<Entry<K, V>>;
  readonly size: number;
  readonly nextOrder: number;
}

function indexOf<K, V>(
  keyCodec: AnyCodec | undefined,
  pairs: Pairs<K, V>,
  onDuplicate?: (index: number) => void,
): Index<K, V> {
  const trie = new Map<string, Entry<K, V>>();
  pairs.forEach(([key, value], index) => {
    const id = identityOf(key, keyCodec);
    const earlier = trie.get(id);
    if (earlier) onDuplicate?.(index);
    trie.set(id, { key, value, order: earlier?.order ?? index });
  });
  return { trie, size: trie.size, nextOrder: pairs.length };
}

function pairsOf<K, V>({ trie }: Index<K, V>): Pairs<K, V> {
  return valuesOf(trie)
    .sort((left, right) => left.order - right.order)
    .map(({ key, value }) => [key, value]);
}

/**
 * A map's one enumerable property, for whatever reads objects by their properties. As an object of its entries,
 * it survives `structuredClone` in order, and deep equality ignores that order.
 */
const visibleEntries: PropertyDescriptor = {
  enumerable: true,
  get(this: DamlMap<unknown, unknown>): object {
    return Object.fromEntries(this.entriesArray().map((pair) => [identityOf(pair[0]), pair]));
  },
};

/** It starts from its pairs or from its index, and makes the other when that is first needed. */
class HashedMap<K, V> implements DamlMap<K, V> {
  readonly #keyCodec: AnyCodec | undefined;
  #index: Index<K, V> | undefined;
  #pairs: Pairs<K, V> | undefined;

  constructor(keyCodec: AnyCodec | undefined, index?: Index<K, V>, pairs?: Pairs<K, V>) {
    this.#keyCodec = keyCodec;
    this.#index = index;
    this.#pairs = pairs;
    Object.defineProperty(this, entriesProperty, visibleEntries);
  }

  get keyCodec(): AnyCodec | undefined {
    return this.#keyCodec;
  }

  get size(): number {
    return this.#pairs?.length ?? this.#index!.size;
  }

  #indexed(): Index<K, V> {
    return (this.#index ??= indexOf(this.#keyCodec, this.#pairs!));
  }

  #find(key: K): Entry<K, V> | undefined {
    return find(this.#indexed().trie, identityOf(key, this.#keyCodec));
  }

  get(key: K): V | undefined {
    return this.#find(key)?.value;
  }

  has(key: K): boolean {
    return this.#find(key) !== undefined;
  }

  /** Without an entry, removes the key. */
  #change(key: K, entry?: { readonly value: V }): DamlMap<K, V> {
    const { trie, size, nextOrder } = this.#indexed();
    const id = identityOf(key, this.#keyCodec);
    const earlier = find(trie, id);
    return new InteroperableMap(this.#keyCodec, {
      trie: put(trie, id, entry && { key, value: entry.value, order: earlier?.order ?? nextOrder }),
      size: size + (entry ? 1 : 0) - (earlier ? 1 : 0),
      nextOrder: nextOrder + 1,
    });
  }

  set(key: K, value: V): DamlMap<K, V> {
    return this.#change(key, { value });
  }

  delete(key: K): DamlMap<K, V> {
    return this.#change(key);
  }

  keys(): IterableIterator<K> {
    return this.entriesArray()
      .map(([key]) => key)
      .values();
  }

  values(): IterableIterator<V> {
    return this.entriesArray()
      .map(([, value]) => value)
      .values();
  }

  entries(): IterableIterator<[K, V]> {
    return this.entriesArray().values();
  }

  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries();
  }

  entriesArray(): [K, V][] {
    // To print a difference, Jest copies the map without its private fields.
    const pairs = #pairs in this ? (this.#pairs ??= pairsOf(this.#index!)) : clonedEntries(this)!;
    return pairs.map(([key, value]) => [key, value]) as [K, V][];
  }

  forEach<This, Result>(visit: (this: This, value: V, key: K, map: DamlMap<K, V>) => Result, self?: This): void {
    for (const [key, value] of this) visit.call(self as This, value, key, this);
  }

  toJSON(): [K, V][] {
    return this.entriesArray();
  }

  /** Also keeps Vue from wrapping the map in a proxy, which private fields do not survive. */
  get [Symbol.toStringTag](): string {
    return "DamlMap";
  }
}

/** Members that a class cannot declare, or not without keeping a bundler from dropping it. */
function withInterop(type: typeof HashedMap): typeof HashedMap {
  Object.defineProperties(type.prototype, {
    // Jest and Vitest hold iterables of different classes unequal, and each output folder has a class of its own.
    constructor: { value: Map },
    // They also compare iterables item by item, unless this mark says that the order does not count.
    "@@__IMMUTABLE_KEYED__@@": { value: true },
    [Symbol.for("nodejs.util.inspect.custom")]: {
      value(this: Iterable<[unknown, unknown]>): object {
        return new (class DamlMap extends Map<unknown, unknown> {})(this);
      },
    },
  });
  return type;
}

const InteroperableMap = /* @__PURE__ */ withInterop(HashedMap);

/** Keys of these kinds are equal only if they are the same string. */
const spelledOneWay: readonly unknown[] = ["text", "party", "contractId", "date", "enum"];

/** A quick proof for the commonest keys. Numbers that differ even when rounded are distinct. */
function areSurelyDistinct(kind: string | undefined, pairs: Pairs<unknown, unknown>): boolean {
  const isNumber = kind === "int" || kind === "numeric";
  if (!isNumber && !spelledOneWay.includes(kind)) return false;
  return new Set(pairs.map(([key]) => (isNumber ? Number(key) : key))).size === pairs.length;
}

/** Tells `onDuplicate` of each key that repeats an earlier one. Returns the index, if it took one to find out. */
export function checkKeys<K, V>(
  keyCodec: AnyCodec | undefined,
  pairs: Pairs<K, V>,
  onDuplicate?: (index: number) => void,
): Index<K, V> | undefined {
  const areDistinct = pairs.length < 2 || areSurelyDistinct(keyCodec?.shape.kind, pairs);
  return areDistinct ? undefined : indexOf(keyCodec, pairs, onDuplicate);
}

/** Builds a map in one step, and keeps `pairs`. Of two equal keys the later wins, and `onDuplicate` hears of it. */
export function hashedMapOf<K, V>(
  keyCodec: AnyCodec | undefined,
  pairs: Pairs<K, V>,
  onDuplicate?: (index: number) => void,
): DamlMap<K, V> {
  const index = checkKeys(keyCodec, pairs, onDuplicate);
  return new InteroperableMap(keyCodec, index, index && index.size < pairs.length ? undefined : pairs);
}
