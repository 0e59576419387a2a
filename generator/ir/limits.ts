// How large a type may be, so that no stage runs out of stack or time on one.
import type { Type } from "./types.js";

export const limits = {
  typeDepth: 200,
  /** Synonyms and interned types share their parts, so a short text can stand for an enormous type. */
  typeParts: 10_000,
} as const;

interface Extent {
  readonly depth: number;
  readonly parts: number;
}

const extents = new WeakMap<Type, Extent>();
const leaf: Extent = { depth: 0, parts: 1 };

function extentOf(type: Type): Extent {
  if (type.args.length === 0) return leaf;
  let extent = extents.get(type);
  if (!extent) {
    let depth = 0;
    let parts = 1;
    for (const arg of type.args) {
      const inner = extentOf(arg);
      depth = Math.max(depth, inner.depth + 1);
      parts += inner.parts;
    }
    extents.set(type, (extent = { depth, parts }));
  }
  return extent;
}

export const tooDeep = `a type is nested deeper than ${limits.typeDepth} levels`;

/** Says which limit a type passes, if any. Call it as each level is built, so that it never recurses far. */
export function exceededLimit(type: Type): string | undefined {
  const { depth, parts } = extentOf(type);
  if (depth > limits.typeDepth) return tooDeep;
  return parts > limits.typeParts ? `a type expands to more than ${limits.typeParts} parts` : undefined;
}
