import { type Codec, createCodec } from "./codec.js";
import { isObject, nestIssues, refuse } from "./pass.js";
import { Text } from "./scalars.js";

export type List<T> = T[];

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

export function TextMap<T>(item: Codec<T>): Codec<TextMap<T>> {
  return createCodec({ kind: "textMap", item }, (from, pass, key) => {
    if (!isObject(from)) return refuse(pass, key, "a TextMap (an object)", from);
    const mark = pass.issues.length;
    const convertEntry = (name: string): [string, unknown] => {
      Text.convert(name, pass, name);
      return [name, item.convert(from[name], pass, name)];
    };
    // Unlike assignment, fromEntries keeps a key named __proto__.
    const entries = Object.fromEntries(Object.keys(from).map(convertEntry));
    nestIssues(pass, mark, key);
    return entries;
  });
}
