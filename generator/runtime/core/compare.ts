// Daml's built-in order of values.
import { microsecondsOf } from "./calendar.js";
import type { AnyCodec } from "./codec.js";
import { parseDecimal } from "./decimal.js";
import type { Pairs } from "./hashed-map.js";
import { entriesIn } from "./key-identity.js";
import { unwrapSome } from "./optional.js";

type Pair = readonly [unknown, unknown];

const natural = <T>(left: T, right: T): number => (left < right ? -1 : left > right ? 1 : 0);

/** The number times 10^37, which is whole for every Numeric. */
function scaled(text: string): bigint {
  const parts = parseDecimal(text);
  if (!parts || parts.exponent < -37) throw new RangeError(`${JSON.stringify(text)} is no Daml number`);
  return BigInt(`${parts.negative ? "-" : ""}0${parts.digits}`) * 10n ** BigInt(parts.exponent + 37);
}

function lexicographic<T>(
  left: readonly T[],
  right: readonly T[],
  compareItems: (left: T, right: T) => number,
): number {
  for (let index = 0; index < left.length && index < right.length; index++) {
    const order = compareItems(left[index], right[index]);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

/** By code point. `<` goes by UTF-16 unit, which puts emoji before some letters. */
function compareText(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left[index] === right[index]) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

function compareEntries(
  left: Pair[],
  right: Pair[],
  compareKeys: (left: unknown, right: unknown) => number,
  item: AnyCodec,
): number {
  const sorted = (entries: Pair[]): Pair[] => entries.sort(([first], [second]) => compareKeys(first, second));
  return lexicographic(
    sorted(left),
    sorted(right),
    (first, second) => compareKeys(first[0], second[0]) || compare(item, first[1], second[1]),
  );
}

export function compare({ shape }: AnyCodec, left: unknown, right: unknown): number {
  const [leftFields, rightFields] = [left, right] as Record<string, unknown>[];
  switch (shape.kind) {
    case "unit":
      return 0;
    case "bool":
      return natural(left, right);
    case "int":
    case "numeric":
      return natural(scaled(left as string), scaled(right as string));
    case "time":
      return natural(microsecondsOf(left as string), microsecondsOf(right as string));
    case "enum":
      return shape.keys.indexOf(left as string) - shape.keys.indexOf(right as string);
    case "optional":
      if (left === null || right === null) return natural(left !== null, right !== null);
      return compare(shape.item, unwrapSome(shape, left), unwrapSome(shape, right));
    case "list":
      return lexicographic(left as unknown[], right as unknown[], (first, second) =>
        compare(shape.item, first, second),
      );
    case "textMap":
      return compareEntries(
        Object.entries(leftFields),
        Object.entries(rightFields),
        compareText as (left: unknown, right: unknown) => number,
        shape.item,
      );
    case "map": {
      const [leftEntries, rightEntries] = [left, right].map(
        (map) => entriesIn(map) ?? [...(map as Pairs<unknown, unknown>)],
      );
      return compareEntries(
        leftEntries,
        rightEntries,
        (first, second) => compare(shape.key, first, second),
        shape.item,
      );
    }
    case "record":
      return Object.entries(shape.members()).reduce(
        (order, [name, codec]) => order || compare(codec, leftFields[name], rightFields[name]),
        0,
      );
    case "variant": {
      const [tags, tag] = [Object.keys(shape.members()), leftFields.tag as string];
      return (
        tags.indexOf(tag) - tags.indexOf(rightFields.tag as string) ||
        compare(shape.members()[tag], leftFields.value, rightFields.value)
      );
    }
    default:
      return compareText(left as string, right as string);
  }
}
