import type { Json } from "./codec.js";

/** The v2 wire JSON of a value of type `T`: contract ids are plain strings, and Maps are arrays of pairs. */
export type Wire<T> = [KnownWire<T>] extends [infer Known extends Json] ? Known : Json;
// The check changes no known type. It lets generic code, where `T` is open, use a `Wire<T>` as `Json`.

/** Only `any` passes for a symbol. */
type KnownWire<T> = [T] extends [symbol] ? unknown : AnyWire<T>;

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
