// Values that were copied: through JSON, by `structuredClone`, or by reading them again.
import type { AnyCodec, Codec } from "./codec.js";
import type { Given } from "./given.js";
import { entriesIn, hasEntries } from "./key-identity.js";
import { keyCodecOf, mapOf } from "./map-form.js";
import { unwrapSome, wrapSome } from "./optional.js";
import { isPlain } from "./settings.js";

type Fields = Record<string, unknown>;

/** Maps a list, but returns the list itself if no item changes. */
export function mapKeeping<T>(items: readonly T[], change: (item: T, index: number) => unknown): readonly unknown[] {
  const changed = items.map(change);
  return changed.every((item, index) => item === items[index]) ? items : changed;
}

function mapFieldsKeeping(fields: Fields, change: (value: unknown, name: string) => unknown): Fields {
  const changed = Object.entries(fields).map(([name, value]) => [name, change(value, name)] as const);
  return changed.every(([name, value]) => value === fields[name]) ? fields : Object.fromEntries(changed);
}

function restoreAny({ shape }: AnyCodec, copy: unknown): unknown {
  if (typeof copy !== "object" || copy === null) return copy;
  switch (shape.kind) {
    case "optional": {
      const content = unwrapSome(shape, copy);
      const restored = restoreAny(shape.item, content);
      return restored === content ? copy : wrapSome(shape, restored);
    }
    case "list":
      return mapKeeping(copy as unknown[], (item) => restoreAny(shape.item, item));
    case "textMap":
      return mapFieldsKeeping(copy as Fields, (item) => restoreAny(shape.item, item));
    case "map": {
      const pairs = entriesIn(copy) ?? (copy as [unknown, unknown][]);
      const restored = mapKeeping(pairs, (pair) =>
        mapKeeping(pair, (part, index) => restoreAny(index === 0 ? shape.key : shape.item, part)),
      );
      const isWhole = restored === pairs && Array.isArray(copy) === isPlain && keyCodecOf(copy) !== undefined;
      return isWhole ? copy : mapOf(shape.key, restored as typeof pairs, refuseDuplicate);
    }
    case "record":
    case "variant": {
      const members = shape.members();
      return mapFieldsKeeping(copy as Fields, (value, name) => {
        const member = shape.kind === "record" ? name : name === "value" && String((copy as Fields).tag);
        return member && Object.hasOwn(members, member) ? restoreAny(members[member], value) : value;
      });
    }
    default:
      return copy;
  }
}

function refuseDuplicate(index: number): never {
  throw new TypeError(`Entry ${index} of a Map repeats an earlier key`);
}

/**
 * Gives the Maps in a copy of a value what copying took from them: their methods, and the type of their keys.
 * The copy may come from `JSON.parse`, `structuredClone` or a server component. It is not checked, as `decode` would.
 * @example restore(Catalogue, JSON.parse(JSON.stringify(catalogue)))
 */
export function restore<T>(codec: Codec<T>, copy: Given<T>): T {
  return restoreAny(codec, copy) as T;
}

/** An object literal of any realm. */
function isLiteral(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** As deep as TanStack's own comparison goes, which also ends the walk on a cyclic value. */
const mostSharedDepth = 500;

/** `next`, with each part that equals the part of `previous` in its place replaced by that one. */
export function share(previous: unknown, next: unknown, depth = 0): unknown {
  if (previous === next || depth > mostSharedDepth) return next;
  if (hasEntries(previous) && hasEntries(next)) {
    const entries = previous.entriesArray();
    return share(entries, next.entriesArray(), depth + 1) === entries ? previous : next;
  }
  if (Array.isArray(previous) && Array.isArray(next)) {
    const items = next.map((item, index) => share(previous[index], item, depth + 1));
    const isSame = items.length === previous.length && items.every((item, index) => item === previous[index]);
    // A plain Map must not lose the type of its keys, to a copy of it or to an equal array.
    if (keyCodecOf(next)) return isSame && keyCodecOf(previous) ? previous : next;
    return isSame ? previous : items;
  }
  if (!isLiteral(previous) || !isLiteral(next)) return next;
  const fields = mapFieldsKeeping(next, (value, name) => share(previous[name], value, depth + 1));
  const names = Object.keys(fields);
  const isSame =
    names.length === Object.keys(previous).length &&
    names.every((name) => Object.hasOwn(previous, name) && fields[name] === previous[name]);
  return isSame ? previous : fields;
}
