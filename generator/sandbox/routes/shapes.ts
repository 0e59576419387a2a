// Reads the JSON of a request. What a shape gives has only the members that it lists, so a route can trust it.
import { parseTime } from "../../runtime/memory/clock.js";
import { fromBase64 } from "../bytes.js";
import { Malformed, unsupported } from "../refusals.js";

/** `path` leads to the value in the request, for messages. An absent member is `undefined`. */
export type Shape<T> = (json: unknown, path: string) => T;

export type Read<S> = S extends Shape<infer T> ? T : never;

type Members = Readonly<Record<string, Shape<unknown>>>;

type ReadEach<M extends Members> = { [Name in keyof M]: Read<M[Name]> };

function fail(json: unknown, path: string, wanted: string): never {
  if (!path && json === undefined) throw new Malformed("body", "exhausted input");
  const fault = json === undefined ? "Missing required field" : `Got a value of the wrong type, expecting ${wanted}`;
  throw new Malformed("body", path ? `${fault} at '${path}'` : fault);
}

const isObject = (json: unknown): json is Record<string, unknown> =>
  typeof json === "object" && json !== null && !Array.isArray(json);

const below = (path: string, name: string): string => (path ? `${path}.${name}` : name);

export const text: Shape<string> = (json, path) => (typeof json === "string" ? json : fail(json, path, "a string"));

export const flag: Shape<boolean> = (json, path) => (typeof json === "boolean" ? json : fail(json, path, "a Boolean"));

/** Canton also takes digits in a string. */
export const integer: Shape<number> = (json, path) => {
  const value = typeof json === "string" && /^-?\d+$/.test(json) ? Number(json) : json;
  return Number.isInteger(value) ? (value as number) : fail(json, path, "an integer");
};

export const time: Shape<string> = (json, path) =>
  typeof json === "string" && parseTime(json) !== undefined ? json : fail(json, path, "a time");

export const bytes: Shape<Uint8Array> = (json, path) => {
  try {
    return fromBase64(text(json, path));
  } catch {
    return fail(json, path, "base64");
  }
};

/** A Daml value, which only its type can judge. */
export const damlValue: Shape<unknown> = (json, path) => (json === undefined ? fail(json, path, "a value") : json);

export const optional =
  <T>(shape: Shape<T>): Shape<T | undefined> =>
  (json, path) =>
    json === undefined || json === null ? undefined : shape(json, path);

/** As in protobuf, an absent member has a default. */
export const orElse =
  <T>(shape: Shape<T>, absent: unknown): Shape<T> =>
  (json, path) =>
    shape(json === undefined ? absent : json, path);

export const list =
  <T>(element: Shape<T>): Shape<T[]> =>
  (json, path) =>
    Array.isArray(json) ? json.map((item, index) => element(item, `${path}[${index}]`)) : fail(json, path, "an array");

export const dictionary =
  <T>(entry: Shape<T>): Shape<Record<string, T>> =>
  (json, path) =>
    isObject(json)
      ? Object.fromEntries(Object.entries(json).map(([key, value]) => [key, entry(value, below(path, key))]))
      : fail(json, path, "an object");

/** As on Canton, a member that the API does not have is dropped. */
export function record<M extends Members>(members: M): Shape<ReadEach<M>> {
  const entries = Object.entries(members);
  return (json, path) => {
    if (!isObject(json)) return fail(json, path, "an object");
    const read: Record<string, unknown> = {};
    for (const [name, shape] of entries) {
      const value = shape(json[name], below(path, name));
      if (value !== undefined) read[name] = value;
    }
    return read as ReadEach<M>;
  };
}

/** An object whose one member names its case. */
export function oneOf<M extends Members>(cases: M): Shape<Partial<ReadEach<M>>> {
  const names = Object.keys(cases);
  return (json, path) => {
    const name = isObject(json) ? names.find((candidate) => Object.hasOwn(json, candidate)) : undefined;
    if (!name) return fail(json, path, `one of ${names.join(", ")}`);
    return { [name]: cases[name]((json as Record<string, unknown>)[name], below(path, name)) } as Partial<ReadEach<M>>;
  };
}

export const named =
  <Name extends string>(...names: Name[]): Shape<Name> =>
  (json, path) =>
    names.includes(json as Name) ? (json as Name) : fail(json, path, `one of ${names.join(", ")}`);

/** Most cases of a union hold their value in a member of this name. */
export const wrapped = <T>(value: Shape<T>): Shape<{ value: T }> => record({ value });

/** A field of the API that the sandbox does not honour. It may only be absent, or hold what protobuf takes for absent. */
export const refused: Shape<undefined> = (json, path) => {
  if (!json || (Array.isArray(json) && json.length === 0)) return undefined;
  throw unsupported(`the field ${path}`);
};

export const empty = record({});
export const someText = orElse(text, "");
export const someFlag = orElse(flag, false);
export const someInteger = orElse(integer, 0);
export const some = <T>(element: Shape<T>): Shape<T[]> => orElse(list(element), []);
