// The pieces that Canton builds its hashes from.
import { sha256 } from "@noble/hashes/sha2";
import { utf8ToBytes } from "@noble/hashes/utils";

/** A number is one byte. Nothing is joined until the hash is taken. */
export type Hashable = number | Uint8Array | readonly Hashable[];

/** Each hash starts with its purpose, so that a signature for one use is worth nothing for another. */
export const purposes = { topologyTransaction: 11, fingerprint: 12, preparedTransaction: 48, topology: 55 } as const;

export function hashOf(...parts: Hashable[]): Uint8Array {
  const hash = sha256.create();
  const add = (part: Hashable): void => {
    if (typeof part === "number") hash.update(Uint8Array.of(part));
    else if (ArrayBuffer.isView(part)) hash.update(part);
    else part.forEach(add);
  };
  add(parts);
  return hash.digest();
}

/** A hash behind the two bytes that name its algorithm and its length. */
export const multihashOf = (purpose: number, ...parts: Hashable[]): Uint8Array =>
  Uint8Array.of(0x12, 0x20, ...hashOf(int32(purpose), parts));

export const int32 = (value: number): Hashable => [24, 16, 8, 0].map((shift) => (value >> shift) & 0xff);

export const int64 = (value: bigint): Hashable =>
  [value >> 32n, value].map((half) => int32(Number(half & 0xffffffffn)));

export const sized = (bytes: Uint8Array): Hashable => [int32(bytes.length), bytes];

export const string = (text: string): Hashable => sized(utf8ToBytes(text));

export const repeated = <T>(items: readonly T[], encode: (item: T) => Hashable): Hashable => [
  int32(items.length),
  items.map((item) => encode(item)),
];

export const optional = <T>(value: T | undefined, encode: (value: T) => Hashable): Hashable =>
  value === undefined ? 0 : [1, encode(value)];
