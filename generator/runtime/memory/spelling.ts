// A node stores values, not their JSON, so it answers in one spelling whatever it was sent.
import { microsecondsOf } from "../core/calendar.js";
import type { AnyCodec, Codec, Members, OptionalShape } from "../core/codec.js";
import { compare } from "../core/compare.js";
import { parseDecimal } from "../core/decimal.js";
import { startPass } from "../core/pass.js";
import { timeText } from "./clock.js";
import { checkContractId } from "./identifiers.js";
import { invalidArgument, Rejection } from "./rejection.js";

type Fields = Record<string, unknown>;

/** With every place of its scale, and a point even where it has none. */
function numericText(text: string, scale: number): string {
  const { negative, digits, exponent } = parseDecimal(text)!;
  const units = (digits + "0".repeat(exponent + scale)).padStart(scale + 1, "0");
  const point = units.length - scale;
  return `${negative ? "-" : ""}${units.slice(0, point)}.${units.slice(point)}`;
}

/** Whether the wire writes this Optional as `[]` or `[value]`. */
export const isBoxed = ({ item, viaParameter }: OptionalShape): boolean =>
  item.shape.kind === "optional" && !(viaParameter && startPass(false).dialect === "v2");

function spellOptional(shape: OptionalShape, json: unknown, isInBox = false): unknown {
  const { item } = shape;
  const spellItem = (value: unknown): unknown =>
    item.shape.kind === "optional" ? spellOptional(item.shape, value, isBoxed(shape)) : spell(item, value);
  if (isInBox || isBoxed(shape)) return ((json ?? []) as unknown[]).map(spellItem);
  return json === null || json === undefined ? null : spellItem(json);
}

function spellRecord(members: Members, json: Fields): Fields {
  const extra = Object.keys(json).filter((name) => !Object.hasOwn(members, name));
  if (extra.length > 0) throw invalidArgument(`Unexpected fields: ${extra}`);
  const given = (name: string): unknown => (Object.hasOwn(json, name) ? json[name] : undefined);
  const fields = Object.keys(members).map((name) => [name, spell(members[name], given(name))] as const);
  const isNone = ([name, value]: (typeof fields)[number]): boolean => {
    const { shape } = members[name];
    return shape.kind === "optional" && (isBoxed(shape) ? (value as unknown[]).length === 0 : value === null);
  };
  while (fields.length > 0 && isNone(fields.at(-1)!)) fields.pop();
  return Object.fromEntries(fields);
}

function spellMap(key: AnyCodec, item: AnyCodec, entries: [unknown, unknown][]): unknown[] {
  return entries
    .map((entry) => ({ entry, rank: (key as Codec<unknown>).decode(entry[0]) }))
    .sort((one, other) => compare(key, one.rank, other.rank))
    .map(({ entry }) => [spell(key, entry[0]), spell(item, entry[1])]);
}

function spell({ shape }: AnyCodec, json: unknown): unknown {
  switch (shape.kind) {
    case "unit":
      return {};
    case "int":
      return String(BigInt(json as string));
    case "numeric":
      return numericText(json as string, shape.scale);
    case "time":
      // Unlike the times of an event, one in a value has no trailing zeros.
      return timeText(microsecondsOf(json as string)).replace(/(\.\d*[1-9])0+Z$/, "$1Z");
    case "contractId":
      checkContractId(json as string);
      return json;
    case "optional":
      return spellOptional(shape, json);
    case "list":
      return (json as unknown[]).map((item) => spell(shape.item, item));
    case "textMap":
      return Object.fromEntries(
        Object.keys(json as Fields)
          .sort()
          .map((name) => [name, spell(shape.item, (json as Fields)[name])]),
      );
    case "map":
      return spellMap(shape.key, shape.item, json as [unknown, unknown][]);
    case "record":
      return spellRecord(shape.members(), json as Fields);
    case "variant": {
      const { tag, value } = json as { tag: string; value: unknown };
      return { tag, value: spell(shape.members()[tag], value) };
    }
    default:
      return json;
  }
}

function missingFields({ shape }: AnyCodec, json: unknown): string[] {
  if (shape.kind !== "record" || typeof json !== "object" || !json) return [];
  const members = Object.entries(shape.members());
  return members.filter(([name, member]) => member.shape.kind !== "optional" && !(name in json)).map(([name]) => name);
}

/** Wire JSON as Canton would write it. It refuses JSON that does not fit the type. */
export function asNodeSpells(codec: Codec<unknown>, json: unknown): unknown {
  try {
    // Some text can be read and not written.
    codec.encode(codec.decode(json));
  } catch (thrown) {
    const missing = missingFields(codec, json);
    if (missing.length === 0) throw invalidArgument((thrown as Error).message);
    throw new Rejection("COMMAND_PREPROCESSING_FAILED", 8, `Missing non-optional fields: Set(${missing.join(", ")})`);
  }
  return spell(codec, json);
}
