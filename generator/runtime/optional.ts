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

export const isSome = <T>(optional: T): optional is Exclude<T, null> => optional !== null;

export const isNone = <T>(optional: T | null): optional is null => optional === null;

/** No further arguments, unless the check fails: then one that no caller can give. It leaves inference alone. */
type Only<Check> = unknown extends Check ? [] : [nestedOptionalsAreRefused: never];

export function fromSomeNote<T>(note: string, optional: T | null, ..._flat: Only<NotNested<T>>): T {
  if (optional === null) throw new Error(note);
  return optional;
}

export function fromSome<T>(optional: T | null, ...flat: Only<NotNested<T>>): T {
  return fromSomeNote<T>("fromSome: got None", optional, ...flat);
}

export function fromOptional<T>(fallback: T, optional: T | null, ..._flat: Only<NotNested<T>>): T {
  return optional ?? fallback;
}

export function catOptionals<T>(optionals: readonly (T | null)[], ..._flat: Only<NotNested<T>>): T[] {
  return optionals.filter((optional): optional is T => optional !== null);
}

export function listToOptional<T>(list: readonly T[], ..._flat: Only<NotOptional<T>>): T | null {
  return list.length > 0 ? list[0] : null;
}

export function optionalToList<T>(optional: T | null, ..._flat: Only<NotNested<T>>): T[] {
  return optional === null ? [] : [optional];
}

/** As in Daml: maps a list, and keeps the results that are Some. */
export function mapOptional<T, U>(change: (item: T) => U | null, list: readonly T[], ...flat: Only<NotNested<U>>): U[] {
  return catOptionals<U>(
    list.map((item) => change(item)),
    ...flat,
  );
}

/** Runs `action` on a Some. Its result is passed on, so an asynchronous action can be awaited. */
export function whenSome<T, Result>(
  optional: T | null,
  action: (value: T) => Result,
  ..._flat: Only<NotNested<T>>
): Result | undefined {
  return optional === null ? undefined : action(optional);
}
