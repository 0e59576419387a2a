import { microsecondsOf } from "./calendar.js";
import type { AnyCodec } from "./codec.js";
import { parseDecimal } from "./decimal.js";
import { unwrapSome } from "./optional.js";
import { isObject } from "./pass.js";

interface HasEntries {
  entriesArray(): [unknown, unknown][];
}

export function hasEntries(value: unknown): value is HasEntries {
  return typeof (value as Partial<HasEntries> | null)?.entriesArray === "function";
}

/** No Daml field has this name. */
export const entriesProperty = "~entries";

export function clonedEntries(value: unknown): [unknown, unknown][] | undefined {
  const entries = (value as Record<string, unknown> | null)?.[entriesProperty];
  return isObject(entries) ? (Object.values(entries) as [unknown, unknown][]) : undefined;
}

/** The entries of a Map with methods, ours or that of `@daml/types`, or of a `structuredClone` of ours. */
export function entriesIn(value: unknown): [unknown, unknown][] | undefined {
  return hasEntries(value) ? value.entriesArray() : clonedEntries(value);
}

/**
 * Text that two Map keys share exactly when Daml holds them equal.
 * Without a codec, `"1.5"` and `"1.50"` might be Text, so keys are compared as they are spelled.
 */
export function identityOf(key: unknown, codec?: AnyCodec): string {
  const shape = codec?.shape;
  if (key === null || key === undefined) return "~";
  if (shape?.kind === "optional") return `?${identityOf(unwrapSome(shape, key), shape.item)}`;
  if (typeof key !== "object") {
    let text = String(key);
    if (shape?.kind === "int" || shape?.kind === "numeric") text = JSON.stringify(parseDecimal(text)) ?? text;
    else if (shape?.kind === "time" && !Number.isNaN(Date.parse(text))) text = String(microsecondsOf(text));
    // The length keeps text from running into its neighbours, with no need to escape it.
    return `${text.length}:${text}`;
  }

  const item = shape && "item" in shape ? shape.item : undefined;
  const isArray = Array.isArray(key);
  if (isArray && shape?.kind !== "map") return `[${key.map((element) => identityOf(element, item)).join("")}]`;

  const fields = key as Record<string, unknown>;
  let parts: string[];
  const entries: [unknown, unknown][] | undefined = isArray
    ? key
    : shape?.kind === "textMap"
      ? undefined
      : entriesIn(key);
  if (entries) {
    const keyCodec = shape?.kind === "map" ? shape.key : undefined;
    parts = entries.map(([name, value]) => identityOf(name, keyCodec) + identityOf(value, item));
  } else if (shape?.kind === "record") {
    const members = shape.members();
    let text = "";
    for (const name in members) text += identityOf(fields[name], members[name]);
    return `(${text})`;
  } else if (shape?.kind === "variant") {
    parts = [identityOf(fields.tag) + identityOf(fields.value, shape.members()[fields.tag as string])];
  } else {
    parts = Object.keys(key).map((name) => identityOf(name) + identityOf(fields[name], item));
  }
  return `{${parts.sort().join("")}}`;
}
