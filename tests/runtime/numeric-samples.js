import { Random } from "../../dist/runtime/core/random.js";

/** Seeded Numeric strings. Few distinct digits make ties and carries common, and long runs reach the limits. */
export function numerics(seed) {
  const random = new Random(seed);
  const below = (bound) => random.below(bound);
  const length = (most) => random.pick([0, Math.min(1, most), below(most + 1), below(most + 1), most]);
  return {
    below,
    scale: () => random.pick([0, 2, 10, 37, below(38), below(38)]),
    value(scale) {
      const alphabet = random.pick(["0123456789", "0123456789", "05", "0025", "9"]);
      const [whole, fraction] = [38 - scale, scale].map((most) => random.text(alphabet, length(most)));
      return random.pick(["", "-"]) + (whole || "0") + (fraction && `.${fraction}`);
    },
  };
}

export function orFailure(compute) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof RangeError) return "fails";
    throw error;
  }
}
