import { type Codec, createCodec } from "./codec.js";
import { isObject, nestIssues, refuse } from "./pass.js";
import { Text } from "./scalars.js";

export type List<T> = T[];

/**
 * The codec of `[a]`.
 * @example List(Int).decode(["1", "2"])
 */
export function List<T>(item: Codec<T>): Codec<List<T>> {
  return createCodec({ kind: "list", item }, (from, pass, key) => {
    if (!Array.isArray(from)) return refuse(pass, key, "a list", from);
    const mark = pass.issues.length;
    const items = new Array<unknown>(from.length);
    for (let index = 0; index < from.length; index++) items[index] = item.convert(from[index], pass, index);
    nestIssues(pass, mark, key);
    return items;
  });
}

export type TextMap<T> = { [key: string]: T };

/**
 * The codec of `TextMap a`.
 * @example TextMap(Int).decode({ figs: "3" })
 */
export function TextMap<T>(item: Codec<T>): Codec<TextMap<T>> {
  return createCodec({ kind: "textMap", item }, (from, pass, key) => {
    if (!isObject(from)) return refuse(pass, key, "a TextMap (an object)", from);
    const mark = pass.issues.length;
    // Starting from a copy keeps a key named __proto__, which assignment alone would lose.
    const entries = { ...from };
    for (const name of Object.keys(entries)) {
      Text.convert(name, pass, name);
      const converted = item.convert(entries[name], pass, name);
      if (converted !== entries[name]) entries[name] = converted;
    }
    nestIssues(pass, mark, key);
    return entries;
  });
}
