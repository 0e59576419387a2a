// What can be told of a Map's key type from the keys alone, for a map that was made or copied without its codec.
import type { AnyCodec, Shape } from "./codec.js";
import { entriesIn } from "./key-identity.js";

export interface Guess {
  readonly codec: AnyCodec;
  /** Every type that has such values compares them as `codec` does. */
  readonly isCertain: boolean;
}

type Fields = Record<string, unknown>;

const number = /^[+-]?\d{1,38}(\.\d{0,37})?$/;
const time = /^\d{4}-\d\d-\d\dT\d\d:\d\d/;
const constructorName = /^[A-Z$][\w$]*$/;

/** Strings that look like numbers or times are taken for such, and the constructors of a type for alphabetical. */
export function guessCodec(allKeys: readonly unknown[]): Guess {
  let isCertain = true;
  const doubtful = (shape: Shape): Shape => ((isCertain = false), shape);
  const guess = (values: readonly unknown[]): AnyCodec => ({ shape: shapeOf(values), convert: (from) => from });

  function shapeOfTexts(texts: readonly string[]): Shape {
    if (texts.every((text) => number.test(text))) return doubtful({ kind: "numeric", scale: 37 });
    if (texts.every((text) => time.test(text) && !Number.isNaN(Date.parse(text)))) return doubtful({ kind: "time" });
    return texts.every((text) => constructorName.test(text)) ? doubtful({ kind: "text" }) : { kind: "text" };
  }

  function shapeOfObjects(objects: readonly Fields[]): Shape {
    const membersOf = (
      names: readonly string[],
      valuesOf: (name: string) => unknown[],
    ): (() => Record<string, AnyCodec>) => {
      const members = Object.fromEntries(names.map((name) => [name, guess(valuesOf(name))]));
      return () => members;
    };
    const names = Object.keys(objects[0]);
    const haveOnly = (fields: readonly string[]): boolean =>
      objects.every((object) => Object.keys(object).length === fields.length && fields.every((name) => name in object));
    if (haveOnly(["tag", "value"]) && objects.every(({ tag }) => typeof tag === "string")) {
      const tags = [...new Set(objects.map(({ tag }) => tag as string))].sort();
      const members = membersOf(tags, (name) => objects.filter(({ tag }) => tag === name).map(({ value }) => value));
      return doubtful({ kind: "variant", name: "", members });
    }
    if (!haveOnly(names)) return { kind: "textMap", item: guess(objects.flatMap(Object.values)) };
    const isTuple = names.every((name) => /^_\d+$/.test(name));
    if (isTuple) names.sort((left, right) => Number(left.slice(1)) - Number(right.slice(1)));
    const shape: Shape = {
      kind: "record",
      name: "",
      members: membersOf(names, (name) => objects.map((object) => object[name])),
    };
    return isTuple || names.length < 2 ? shape : doubtful(shape);
  }

  function shapeOf(values: readonly unknown[]): Shape {
    const present = values.filter((value) => value !== null);
    if (present.length < values.length) return { kind: "optional", item: guess(present), viaParameter: false };
    if (values.length === 0) return { kind: "unit" };
    if (values.every((value) => typeof value === "string")) return shapeOfTexts(values);
    // A Bool is compared with `<`, which serves for JavaScript's own scalars too.
    if (values.some((value) => typeof value !== "object")) return { kind: "bool" };

    const items = values.flatMap((value) => entriesIn(value) ?? value);
    const arePairs = items.length > 0 && items.every((item) => Array.isArray(item) && item.length === 2);
    if (values.every(entriesIn) || arePairs) {
      const [key, item] = [0, 1].map((side) => guess((items as unknown[][]).map((pair) => pair[side])));
      // Arrays of pairs may be lists of lists as well.
      return values.some(Array.isArray) ? doubtful({ kind: "map", key, item }) : { kind: "map", key, item };
    }
    return values.every(Array.isArray) ? { kind: "list", item: guess(items) } : shapeOfObjects(values as Fields[]);
  }

  const codec = guess(allKeys);
  return { codec, isCertain };
}
