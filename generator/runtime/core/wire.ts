/** The v2 wire JSON of a value of type `T`: contract ids are plain strings, and Maps are arrays of pairs. */
export type Wire<T> = [Extract<T, []>] extends [never] ? FlatWire<T> : NestedOptionalWire<Exclude<T, null>>;

type FlatWire<T> = T extends string
  ? keyof T extends keyof string
    ? T
    : string
  : T extends { entriesArray(): [infer K, infer V][] }
    ? [Wire<K>, Wire<V>][]
    : T extends (infer Item)[]
      ? Wire<Item>[]
      : T extends object
        ? { [Field in keyof T]: Wire<T[Field]> }
        : T;

// On the wire the outermost level is an array too.
type NestedOptionalWire<T> = [] | [T extends [infer Item] ? [FlatWire<Item>] : T];
