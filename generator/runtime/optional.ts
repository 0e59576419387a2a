// The functions of DA.Optional, with their arguments in Daml's order.
// A value cannot tell at run time whether it is a nested Optional, so those that would need to know refuse one at compile time.

/** `unknown`, unless `T` is a nested Optional or part of one. */
export type NotNested<T> = [Extract<T, readonly [] | readonly [unknown]>] extends [never]
  ? unknown
  : "A nested Optional is not supported here: compare it with null, [] and [value]";

/** `unknown`, unless `T` is an Optional, which another Optional around it would have to box. */
export type NotOptional<T> = null extends T
  ? "This would make a nested Optional, which is not supported here"
  : unknown;

/**
 * Whether an Optional of any nesting is Some.
 * @example if (isSome(note)) console.log(note.length);
 */
export const isSome = <T>(optional: T): optional is Exclude<T, null> => optional !== null;

/**
 * Whether an Optional of any nesting is None.
 * @example isNone(null) // true
 */
export const isNone = <T>(optional: T | null): optional is null => optional === null;

/** No further arguments, unless the check fails: then one that no caller can give. It leaves inference alone. */
type Only<Check> = unknown extends Check ? [] : [nestedOptionalsAreRefused: never];

/**
 * The value of a Some. For None it throws an error with this message.
 * @example fromSomeNote("the order has no buyer", order.buyer)
 */
export function fromSomeNote<T>(note: string, optional: T | null, ..._flat: Only<NotNested<T>>): T {
  if (optional === null) throw new Error(note);
  return optional;
}

/**
 * The value of a Some. For None it throws.
 * @example fromSome(order.buyer)
 */
export function fromSome<T>(optional: T | null, ...flat: Only<NotNested<T>>): T {
  return fromSomeNote<T>("fromSome: got None", optional, ...flat);
}

/**
 * The value of a Some, or the fallback for None.
 * @example fromOptional("by hand", note)
 */
export function fromOptional<T>(fallback: T, optional: T | null, ..._flat: Only<NotNested<T>>): T {
  return optional ?? fallback;
}

/**
 * The values of those that are Some.
 * @example catOptionals(["a", null, "b"]) // ["a", "b"]
 */
export function catOptionals<T>(optionals: readonly (T | null)[], ..._flat: Only<NotNested<T>>): T[] {
  return optionals.filter((optional): optional is T => optional !== null);
}

/**
 * The list's first item, or None.
 * @example listToOptional(["a", "b"]) // "a"
 */
export function listToOptional<T>(list: readonly T[], ..._flat: Only<NotOptional<T>>): T | null {
  return list.length > 0 ? list[0] : null;
}

/**
 * A list of the value of a Some, or an empty list.
 * @example optionalToList("a") // ["a"]
 */
export function optionalToList<T>(optional: T | null, ..._flat: Only<NotNested<T>>): T[] {
  return optional === null ? [] : [optional];
}

/**
 * Maps a list, and keeps the results that are Some.
 * @example mapOptional((order: Order) => order.note, orders)
 */
export function mapOptional<T, U>(change: (item: T) => U | null, list: readonly T[], ...flat: Only<NotNested<U>>): U[] {
  return catOptionals<U>(
    list.map((item) => change(item)),
    ...flat,
  );
}

/**
 * Runs `action` on a Some. Its result is passed on, so an asynchronous action can be awaited.
 * @example await whenSome(order.note, (note) => send(note));
 */
export function whenSome<T, Result>(
  optional: T | null,
  action: (value: T) => Result,
  ..._flat: Only<NotNested<T>>
): Result | undefined {
  return optional === null ? undefined : action(optional);
}

/**
 * Runs `action` for None, and passes its result on.
 * For a Some it gives `undefined`, where Daml 3 gives the value. To get that, use `fromOptional` or `??`.
 * @example whenNone(order.note, () => console.log("no note"));
 */
export function whenNone<Result>(optional: unknown, action: () => Result): Result | undefined {
  return optional === null ? action() : undefined;
}

/**
 * The first result that is Some, or None.
 * @example findOptional((order: Order) => order.note, orders)
 */
export function findOptional<T, U>(find: (item: T) => U | null, list: readonly T[]): U | null {
  for (const item of list) {
    const found = find(item);
    if (found !== null) return found;
  }
  return null;
}

/**
 * The result of `change` for a Some, or the fallback for None.
 * @example optional(0, (note: string) => note.length, order.note)
 */
export function optional<T, Result>(
  fallback: Result,
  change: (value: T) => Result,
  value: T | null,
  ..._flat: Only<NotNested<T>>
): Result {
  return value === null ? fallback : change(value);
}
