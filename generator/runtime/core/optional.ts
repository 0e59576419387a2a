import { type Codec, createCodec, type OptionalShape } from "./codec.js";
import { type Key, nestIssues, type Pass, refuse, report } from "./pass.js";

/** None is `null`. Inside another Optional, None is `[]` and Some x is `[x]`. */
export type Optional<T> = null | (null extends T ? [] | [Exclude<T, null>] : T);

/**
 * Each level of an Optional is either bare (`null` or `x`) or boxed (`[]` or `[x]`).
 * In memory and in v1, all levels but the outermost are boxed. In v2, the outermost is boxed too.
 */
function convertLevel(
  { item, viaParameter }: OptionalShape,
  from: unknown,
  pass: Pass,
  key: Key,
  /** Given for all levels but the outermost: whether the wire boxes this one. */
  outerBoxes?: boolean,
): unknown {
  const inside = outerBoxes !== undefined;
  const inner = item.shape.kind === "optional" ? item.shape : undefined;
  // Canton 3.5 looks at the declared type, where a parameter is never an Optional.
  const innerBoxedOnWire = inner !== undefined && !(viaParameter && pass.dialect === "v2");
  const boxedOnWire = outerBoxes || (innerBoxedOnWire && pass.dialect !== "v1");
  const fromBoxed = pass.encoding ? inside : boxedOnWire;
  const toBoxed = pass.encoding ? boxedOnWire : inside;

  const absent = from === undefined && !inside;
  if (fromBoxed && !absent && !(Array.isArray(from) && from.length < 2)) {
    return refuse(pass, key, "a nested Optional ([] or [value])", from);
  }
  if (absent || (fromBoxed ? (from as unknown[]).length === 0 : from === null)) return toBoxed ? [] : null;

  const mark = pass.issues.length;
  const content = fromBoxed ? (from as unknown[])[0] : from;
  const index = fromBoxed ? 0 : undefined;
  const result = inner
    ? convertLevel(inner, content, pass, index, innerBoxedOnWire)
    : item.convert(content, pass, index);
  nestIssues(pass, mark, key);
  if (toBoxed) return [result];
  return result === null ? report(pass, key, "Some None would become None on the v2 wire") : result;
}

function optional<T>(item: Codec<T>, viaParameter: boolean): Codec<Optional<T>> {
  const shape: OptionalShape = { kind: "optional", item, viaParameter };
  return createCodec(
    shape,
    item.shape.kind === "optional"
      ? (from, pass, key) => convertLevel(shape, from, pass, key)
      : (from, pass, key) => (from === null || from === undefined ? null : item.convert(from, pass, key)),
  );
}

/**
 * The codec of `Optional a`.
 * @example Optional(Text).decode(null)
 */
export function Optional<T>(item: Codec<T>): Codec<Optional<T>> {
  return optional(item, false);
}

/**
 * For generated code: a field `Optional a`, where `a` is a parameter of its data type.
 * The v2 wire does not nest it, even when `a` is an Optional.
 * @hidden
 * @example OptionalParameter(Optional(Int)).encode(["1"]) // "1"
 */
export function OptionalParameter<T>(item: Codec<T>): Codec<Optional<T>> {
  return optional(item, true);
}

/** The value inside a Some, in the form that it has on its own. */
export function unwrapSome({ item }: OptionalShape, some: unknown): unknown {
  return item.shape.kind === "optional" ? ((some as unknown[])[0] ?? null) : some;
}

export function wrapSome({ item }: OptionalShape, value: unknown): unknown {
  if (item.shape.kind !== "optional") return value;
  return value === null ? [] : [value];
}
