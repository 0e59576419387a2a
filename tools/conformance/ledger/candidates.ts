// Random values that a ledger can take, and that a model has a chance to like.
import type { Codec, Shape } from "../../../dist/runtime/core/codec.js";
import { emptyMap } from "../../../dist/runtime/index.js";
import type { Generated } from "../../models.js";
import { rebuild } from "./values.js";

/** How a random value is made plausible. `index` counts the parts of one kind within the value. */
interface Manner {
  readonly party: (index: number) => number;
  readonly number: (index: number) => number;
  readonly days: (index: number) => number;
  /** Leaves every list, map and Optional empty. */
  readonly isBare?: boolean;
}

const [same, counting] = [() => 0, (index: number) => index];
const [one, rising, falling] = [() => 1, (index: number) => index + 1, (index: number) => Math.max(1, 50 - index)];
const [past, future, aroundNow] = [
  (index: number) => index - 400,
  (index: number) => index + 1,
  (index: number) => 2 * index - 1,
];

const manners: readonly Manner[] = [
  { party: same, number: one, days: future },
  { party: same, number: one, days: past, isBare: true },
  { party: counting, number: rising, days: aroundNow },
  { party: same, number: rising, days: aroundNow, isBare: true },
  { party: same, number: falling, days: past },
  { party: counting, number: one, days: future, isBare: true },
  { party: same, number: () => 0.5, days: aroundNow },
  { party: counting, number: falling, days: future },
];

export interface Surroundings {
  readonly samples: Generated["samples"];
  readonly parties: readonly string[];
  /** An active contract of `Module:Name`, if there is one. */
  contractOf(target: string): string | undefined;
}

function plausible(part: unknown, shape: Shape, manner: Manner, index: number): unknown {
  const time = (): string => new Date(Date.now() + manner.days(index) * 86_400_000).toISOString();
  switch (shape.kind) {
    case "int":
      return String(Math.ceil(manner.number(index)));
    case "numeric":
      // The largest scale leaves room for one digit before the point.
      return shape.scale === 0 || shape.scale > 35 ? "1" : String(manner.number(index));
    case "text":
      return `text${index}`;
    case "time":
      return time();
    case "date":
      return time().slice(0, 10);
    case "list":
    case "map":
      return manner.isBare ? [] : part;
    case "textMap":
      return manner.isBare ? {} : part;
    case "optional":
      return manner.isBare ? null : part;
    default:
      return part;
  }
}

function fitted(codec: Codec<unknown>, seed: number, around: Surroundings, manner?: Manner): unknown {
  const counts = new Map<string, number>();
  return rebuild(codec, around.samples(codec, 1, seed)[0], (sampled, shape) => {
    const index = counts.get(shape.kind) ?? 0;
    counts.set(shape.kind, index + 1);
    if (shape.kind === "party") return around.parties[(manner?.party ?? counting)(index) % around.parties.length];
    if (shape.kind === "contractId") return (shape.target && around.contractOf(shape.target)) ?? sampled;
    const part = manner ? plausible(sampled, shape, manner, index) : sampled;
    if (shape.kind !== "map") return part;
    const empty = emptyMap<unknown, unknown>(shape.key as Codec<unknown>);
    return (part as [unknown, unknown][]).reduce((map, [key, item]) => map.set(key, item), empty);
  });
}

/** Values as random as `runtime/testing` makes them, extremes included, but with real parties and contracts. */
export function* wildValues(codec: Codec<unknown>, around: Surroundings, count: number): Generator<unknown> {
  for (let seed = 0; seed < count; seed++) yield fitted(codec, seed, around);
}

/** Values with small positive numbers and times near today, which most preconditions ask for. */
export function* tameValues(codec: Codec<unknown>, around: Surroundings, count: number): Generator<unknown> {
  for (let seed = 0; seed < count; seed++) yield fitted(codec, 1000 + seed, around, manners[seed % manners.length]);
}
