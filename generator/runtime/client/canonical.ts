// Whether a value that was sent is the one that the ledger shows, which spells values in its own way.
import { microsecondsOf } from "../core/calendar.js";
import type { AnyCodec, OptionalShape } from "../core/codec.js";
import { parseDecimal } from "../core/decimal.js";
import type { Dialect } from "../core/pass.js";

type Fields = Readonly<Record<string, unknown>>;

const inOrder = (parts: readonly unknown[]): string[] => parts.map((part) => JSON.stringify(part)).sort();

const isTime = (text: string): boolean => /^\d{4}-\d\d-\d\dT/.test(text) && !Number.isNaN(Date.parse(text));

/** None is `null`, and Some is a list of one. On the wire, only nested Optionals are such lists. */
function canonicalOptional(shape: OptionalShape, json: unknown, dialect: Dialect, isInList = false): unknown {
  const inner = shape.item.shape.kind === "optional" ? shape.item.shape : undefined;
  const listsInner = !!inner && !(shape.viaParameter && dialect === "v2");
  const content = (isInList || listsInner) && Array.isArray(json) ? json[0] : json;
  if (content === undefined || content === null) return null;
  return [inner ? canonicalOptional(inner, content, dialect, listsInner) : canonical(shape.item, content, dialect)];
}

/** The same data for each spelling of a value's wire JSON. What the codec does not know is kept as it is. */
function canonical(codec: AnyCodec | undefined, json: unknown, dialect: Dialect): unknown {
  const shape = codec?.shape;
  if (shape?.kind === "optional") return canonicalOptional(shape, json, dialect);
  if (json === undefined || json === null) return null;
  const inner = (item: AnyCodec | undefined, part: unknown): unknown => canonical(item, part, dialect);
  switch (shape?.kind) {
    case "int":
    case "numeric":
      return parseDecimal(String(json)) ?? json;
    case "time":
      return isTime(String(json)) ? String(microsecondsOf(String(json))) : json;
    case "list":
      return (json as unknown[]).map((item) => inner(shape.item, item));
    case "textMap":
      return inOrder(Object.entries(json).map(([name, item]) => [name, inner(shape.item, item)]));
    case "map":
      return inOrder((json as unknown[][]).map(([key, item]) => [inner(shape.key, key), inner(shape.item, item)]));
    case "variant": {
      const { tag, value } = json as Fields;
      return [tag, inner(shape.members()[tag as string], value)];
    }
    case "record": {
      // The ledger leaves out a trailing None, and a newer version of the record may have more fields.
      const members = shape.members();
      const fields = Object.entries(json).map(([name, field]) => [name, inner(members[name], field)]);
      return inOrder(fields.filter(([, field]) => field !== null));
    }
    default:
      return json;
  }
}

/** Without a codec, "1.5" and "1.50" may be two Texts. Hardly any Text ends in ten decimals or in a bare point. */
function isRespelled(sent: unknown, shown: string): boolean {
  if (isTime(shown) && isTime(String(sent))) return microsecondsOf(shown) === microsecondsOf(String(sent));
  const isNumber = typeof sent === "number" || /^-?\d+\.(\d{10,})?$/.test(shown);
  const number = parseDecimal(shown);
  return isNumber && !!number && JSON.stringify(number) === JSON.stringify(parseDecimal(String(sent)));
}

function isSameJson(sent: unknown, shown: unknown): boolean {
  if (typeof shown === "string") return sent === shown || isRespelled(sent, shown);
  if (typeof sent !== "object" || typeof shown !== "object" || !sent || !shown)
    return (sent ?? null) === (shown ?? null);
  if (Array.isArray(sent) !== Array.isArray(shown)) return false;
  if (Array.isArray(sent) && sent.length !== (shown as unknown[]).length) return false;
  return Object.keys({ ...sent, ...shown }).every((name) =>
    isSameJson((sent as Fields)[name], (shown as Fields)[name]),
  );
}

export function isSameValue(
  codec: AnyCodec | undefined,
  sent: unknown,
  shown: unknown,
  dialect: Dialect = "v2",
): boolean {
  if (!codec) return isSameJson(sent, shown);
  try {
    return JSON.stringify(canonical(codec, sent, dialect)) === JSON.stringify(canonical(codec, shown, dialect));
  } catch {
    // What the ledger shows is not even of this type.
    return false;
  }
}
