// A persistent hash trie: a change copies one path and shares the rest.

/** A branch of 16 slots, or a bucket. A bucket of any size is a valid trie: it splits when it is next changed. */
export type Trie<T> = undefined | readonly Trie<T>[] | ReadonlyMap<string, T>;

const bitsPerLevel = 4;
const slotMask = 15;
const bucketSize = 8;

/** FNV-1a. */
function hashOf(id: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < id.length; index++) hash = Math.imul(hash ^ id.charCodeAt(index), 0x01000193);
  return hash;
}

const slotOf = (hash: number, shift: number): number => (hash >>> (32 - bitsPerLevel - shift)) & slotMask;

function isBranch<T>(trie: Trie<T>): trie is readonly Trie<T>[] {
  return Array.isArray(trie);
}

export function find<T>(trie: Trie<T>, id: string): T | undefined {
  const hash = isBranch(trie) ? hashOf(id) : 0;
  for (let shift = 0; isBranch(trie); shift += bitsPerLevel) trie = trie[slotOf(hash, shift)];
  return trie?.get(id);
}

/** Stores `value` under `id`. `undefined` removes the id. */
export function put<T>(trie: Trie<T>, id: string, value: T | undefined, shift = 0, hash = hashOf(id)): Trie<T> {
  if (isBranch(trie)) {
    const branch = trie.slice();
    const slot = slotOf(hash, shift);
    branch[slot] = put(branch[slot], id, value, shift + bitsPerLevel, hash);
    return branch;
  }
  const bucket = new Map(trie);
  if (value === undefined) bucket.delete(id);
  else bucket.set(id, value);
  return split(bucket, shift);
}

function split<T>(bucket: ReadonlyMap<string, T>, shift: number): Trie<T> {
  if (bucket.size <= bucketSize || shift >= 32) return bucket;
  const slots: Map<string, T>[] = [];
  for (const [id, value] of bucket) (slots[slotOf(hashOf(id), shift)] ??= new Map()).set(id, value);
  return slots;
}

export function valuesOf<T>(trie: Trie<T>): T[] {
  return isBranch(trie) ? trie.flatMap(valuesOf) : [...(trie?.values() ?? [])];
}
