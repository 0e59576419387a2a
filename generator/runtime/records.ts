// Immutable updates of records. Each function returns a new value and leaves its argument as it was.
import type { Given } from "./core/given.js";
import type { DamlMap } from "./core/hashed-map.js";
import { access } from "./core/map-access.js";
import type { Map } from "./core/map.js";
import type { NotNested } from "./optional.js";

/** The field names of a record. Text, lists, Maps and Optionals have none. */
export type FieldOf<R> = [R] extends [string | boolean | readonly unknown[] | DamlMap<never, unknown>]
  ? never
  : null extends R
    ? never
    : string extends keyof R
      ? never
      : keyof R & string;

type Fields = Readonly<Record<string, unknown>>;

/**
 * The value of a field.
 * @example get(address, "city")
 */
export function get<R, F extends FieldOf<R>>(record: R, field: F): R[F & keyof R] {
  return record[field as F & keyof R];
}

/**
 * A copy of the record with another value in one field.
 * @example set(address, "city", "Oslo")
 */
export function set<R, F extends FieldOf<R>>(record: R, field: F, value: R[F & keyof R]): R {
  return { ...record, [field]: value };
}

/**
 * A copy of the record with one field changed by a function.
 * @example update(address, "city", (city) => city.trim())
 */
export function update<R, F extends FieldOf<R>>(
  record: R,
  field: F,
  change: (value: R[F & keyof R]) => R[F & keyof R],
): R {
  return set(record, field, change(get(record, field)));
}

/** The type at the end of a path of field names. */
export type ValueAt<R, Path> = Path extends readonly [infer Head extends keyof R, ...infer Rest]
  ? ValueAt<R[Head], Rest>
  : R;

/** `Path` itself if each step is a field, and otherwise the path with the first wrong step corrected. */
export type CheckedPath<R, Path> = Path extends readonly [infer Head, ...infer Rest]
  ? Head extends FieldOf<R>
    ? readonly [Head, ...CheckedPath<R[Head & keyof R], Rest>]
    : readonly [FieldOf<R>, ...string[]]
  : Path extends readonly []
    ? readonly []
    : never;

type PathIn<R, Path> = Path & Given<CheckedPath<R, Path>>;

/**
 * The value at the end of a path of fields.
 * @example getIn(order, ["buyer", "address", "city"])
 */
export function getIn<R, const Path extends readonly string[]>(record: R, path: PathIn<R, Path>): ValueAt<R, Path> {
  return (path as readonly string[]).reduce<unknown>((value, field) => (value as Fields)[field], record) as ValueAt<
    R,
    Path
  >;
}

function changeAt(value: unknown, [field, ...rest]: readonly string[], change: (value: never) => unknown): unknown {
  if (field === undefined) return change(value as never);
  return { ...(value as Fields), [field]: changeAt((value as Fields)[field], rest, change) };
}

/**
 * A copy of the record with the end of a path changed by a function.
 * @example updateIn(order, ["buyer", "address", "city"], (city) => city.toUpperCase())
 */
export function updateIn<R, const Path extends readonly string[]>(
  record: R,
  path: PathIn<R, Path>,
  change: (value: ValueAt<R, Path>) => ValueAt<R, Path>,
): R {
  return changeAt(record, path as readonly string[], change) as R;
}

/**
 * A copy of the record with another value at the end of a path.
 * @example setIn(order, ["buyer", "address", "city"], "Oslo")
 */
export function setIn<R, const Path extends readonly string[]>(
  record: R,
  path: PathIn<R, Path>,
  value: ValueAt<R, Path>,
): R {
  return changeAt(record, path as readonly string[], () => value) as R;
}

type KeyOfMap<M> = [M] extends [Map<infer K, infer _V>] ? K : never;
type ValueOfMap<M> = [M] extends [Map<infer _K, infer V>] ? V : never;

/** A way to one part of a value. `Missing` is `undefined` once the way leads through an Optional or a Map. */
export interface Lens<Whole, Part, Missing = never> {
  /**
   * The part, or `undefined` where it is missing.
   * @example lens<Order>().field("buyer").get(order)
   */
  get(whole: Whole): Part | Missing;
  /**
   * A copy with another part. Where the part is missing, the whole comes back as it was.
   * @example lens<Order>().field("buyer").set(order, buyer)
   */
  set(whole: Whole, part: Part): Whole;
  /**
   * A copy with the part changed by a function.
   * @example lens<Address>().field("city").update(address, (city) => city.trim())
   */
  update(whole: Whole, change: (part: Part) => Part): Whole;
  /**
   * Into a field of a record.
   * @example lens<Order>().field("buyer").field("name")
   */
  field<F extends FieldOf<Part>>(name: F): Lens<Whole, Part[F & keyof Part], Missing>;
  /**
   * Into an Optional that is Some. A nested Optional does not compile.
   * @example lens<Order>().field("delivery").some()
   */
  some(this: NotNested<Part>): Lens<Whole, NonNullable<Part>, undefined>;
  /**
   * Into an entry that the Map has.
   * @example lens<Catalogue>().field("shelves").at("birds")
   */
  at(key: KeyOfMap<Part>): Lens<Whole, ValueOfMap<Part>, undefined>;
  /**
   * Onwards along another lens.
   * @example lens<Order>().field("address").compose(lens<Address>().field("city"))
   */
  compose<Inner, AlsoMissing>(inner: Lens<Part, Inner, AlsoMissing>): Lens<Whole, Inner, Missing | AlsoMissing>;
}

interface Accessor {
  get(whole: unknown): unknown;
  update(whole: unknown, change: (part: unknown) => unknown): unknown;
}

function createLens(outer: Accessor): object {
  const compose = (inner: Accessor): object =>
    createLens({
      get(whole) {
        const part = outer.get(whole);
        return part === undefined ? undefined : inner.get(part);
      },
      update: (whole, change) => outer.update(whole, (part) => inner.update(part, change)),
    });
  return {
    ...outer,
    set: (whole: unknown, part: unknown) => outer.update(whole, () => part),
    field: (name: string) =>
      compose({
        get: (record) => (record as Fields)[name],
        update: (record, change) => changeAt(record, [name], change),
      }),
    some: () =>
      compose({
        get: (value) => value ?? undefined,
        update: (value, change) => (value === null ? null : change(value)),
      }),
    at: (key: unknown) =>
      compose({
        get: (map: Map<unknown, unknown>) => access(map).get(key),
        update(map: Map<unknown, unknown>, change) {
          const value = access(map).get(key);
          return value === undefined ? map : access(map).set(key, change(value));
        },
      }),
    compose,
  };
}

/**
 * The start of a way into a value, through fields, Optionals and Maps.
 * @example lens<Order>().field("delivery").some().field("city").set(order, "Oslo")
 */
export function lens<Whole>(): Lens<Whole, Whole> {
  return createLens({ get: (whole) => whole, update: (whole, change) => change(whole) }) as Lens<Whole, Whole>;
}
