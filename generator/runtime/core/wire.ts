import type { Json } from "./codec.js";

/** The v2 wire JSON of a value of type `T`: contract ids are plain strings, and Maps are arrays of pairs. */
export type Wire<T> = AsJson<[T] extends [symbol] ? unknown : AnyWire<T>>;

// Only `any` passes for a symbol above. It ends as `Json`, as `unknown` does.

/** Lets generic code, where `T` is not known yet, use a `Wire<T>` as `Json`. */
type AsJson<W> = [W] extends [infer Known extends Json] ? Known : Json;

type AnyWire<T> = [Extract<T, []>] extends [never] ? FlatWire<T> : NestedOptionalWire<Exclude<T, null>>;

type FlatWire<T> = T extends string
  ? keyof T extends keyof string
    ? T
    : string
  : T extends { entriesArray(): [infer K, infer V][] }
    ? [AnyWire<K>, AnyWire<V>][]
    : T extends unknown[]
      ? ArrayWire<T>
      : T extends object
        ? { [Field in keyof T]: AnyWire<T[Field]> }
        : T;

/** The inner levels of a nested Optional, an entry of a plain Map, or a list. */
type ArrayWire<T extends unknown[]> = T extends []
  ? []
  : T extends [infer Item]
    ? [FlatWire<Item>]
    : T extends [infer K, infer V]
      ? [AnyWire<K>, AnyWire<V>]
      : AnyWire<T[number]>[];

// On the wire the outermost level is an array too.
type NestedOptionalWire<T> = [] | [FlatWire<T>];
