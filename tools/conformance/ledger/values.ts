// Walks and compares values. The comparison is not the runtime's, which is under test.
import { deepStrictEqual } from "node:assert";
import type { AnyCodec, Shape } from "../../../dist/runtime/core/codec.js";
import { unwrapSome, wrapSome } from "../../../dist/runtime/core/optional.js";

type Fields = Record<string, unknown>;
type Entries = { entries(): Iterable<[unknown, unknown]> };

/** Gives what takes the place of a part, whose own parts are done already. */
type Change = (part: unknown, shape: Shape) => unknown;

/** A copy with each part changed. A Map reaches `change` as an array of entries. */
export function rebuild({ shape }: AnyCodec, value: unknown, change: Change): unknown {
  const inner = (codec: AnyCodec, part: unknown): unknown => rebuild(codec, part, change);
  const eachField = (codecOf: (name: string) => AnyCodec): Fields =>
    Object.fromEntries(Object.entries(value as Fields).map(([name, part]) => [name, inner(codecOf(name), part)]));
  const copy = (): unknown => {
    switch (shape.kind) {
      case "list":
        return (value as unknown[]).map((item) => inner(shape.item, item));
      case "textMap":
        return eachField(() => shape.item);
      case "record":
        return eachField((name) => shape.members()[name]);
      case "map":
        return [...(value as Entries).entries()].map(([key, item]) => [inner(shape.key, key), inner(shape.item, item)]);
      case "optional":
        return value === null ? null : wrapSome(shape, inner(shape.item, unwrapSome(shape, value)));
      case "variant": {
        const { tag, value: payload } = value as { tag: string; value: unknown };
        return { tag, value: inner(shape.members()[tag], payload) };
      }
      default:
        return value;
    }
  };
  return change(copy(), shape);
}

/** The same data for any two values that Daml holds equal. */
function canonical(codec: AnyCodec, value: unknown): unknown {
  const sorted = (entries: [unknown, unknown][]): unknown =>
    entries.sort(([left], [right]) => (JSON.stringify(left) < JSON.stringify(right) ? -1 : 1));
  return rebuild(codec, value, (part, { kind }) => {
    if (kind === "numeric" || kind === "time") return (part as string).replace(/(?:(\.\d*[1-9])0*|\.0*)(Z?)$/, "$1$2");
    if (kind === "record" || kind === "textMap") return sorted(Object.entries(part as Fields));
    return kind === "map" ? sorted(part as [unknown, unknown][]) : part;
  });
}

export class Difference extends Error {}

export function assertSameValue(codec: AnyCodec, read: unknown, sent: unknown): void {
  const [actual, expected] = [canonical(codec, read), canonical(codec, sent)];
  try {
    deepStrictEqual(actual, expected);
  } catch (thrown) {
    throw new Difference(`it came back changed: ${(thrown as Error).message.replace(/\s+/g, " ")}`);
  }
}
