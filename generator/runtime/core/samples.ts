// Makes valid values of any type from a seed, for tests and mock-ups. Extreme values come up often.
import type { AnyCodec, Codec, Members } from "./codec.js";
import { mapOf } from "./map-form.js";
import { wrapSome } from "./optional.js";
import { maxValueDepth } from "./pass.js";
import { Random } from "./random.js";

const digits = "0123456789";
const hex = "0123456789abcdef";
/** Past either of these, each part is made as small as its type allows. */
const [usualDepth, usualParts] = [8, 400];

const finishing = /* @__PURE__ */ new WeakMap<AnyCodec, boolean[]>();

/** Whether the type has a value of at most `height` nested records and variants. */
function fitsIn(codec: AnyCodec, height: number): boolean {
  const { shape } = codec;
  if (shape.kind === "enum") return shape.keys.length > 0;
  if (!("members" in shape)) return true;
  if (!finishing.has(codec)) finishing.set(codec, []);
  const members = Object.values(shape.members());
  return (finishing.get(codec)![height] ??=
    height > 0 && members[shape.kind === "record" ? "every" : "some"]((member) => fitsIn(member, height - 1)));
}

/** Infinity for a type with no finite value, such as a record that must hold itself. */
function heightOf(codec: AnyCodec): number {
  for (let height = 0; height < maxValueDepth - usualDepth; height++) if (fitsIn(codec, height)) return height;
  return Infinity;
}

class Sampler {
  private parts = 0;

  constructor(private readonly random: Random) {}

  private int(): string {
    const { random } = this;
    if (random.below(4) === 0)
      return random.pick(["0", "-1", "9007199254740993", "9223372036854775807", "-9223372036854775808"]);
    return String(BigInt(random.pick(["", "-"]) + random.text(digits, 1 + random.below(18))));
  }

  private numeric(scale: number): string {
    const { random } = this;
    const isExtreme = random.below(6) === 0;
    const whole = isExtreme
      ? "9".repeat(38 - scale)
      : String(BigInt(random.text(digits, 1 + random.below(Math.min(38 - scale, 8)))));
    const fraction = isExtreme ? "9".repeat(scale) : random.text(digits, random.below(scale + 1));
    return (/[1-9]/.test(whole + fraction) ? random.pick(["", "-"]) : "") + whole + (fraction && `.${fraction}`);
  }

  private day(): string {
    const { random } = this;
    if (random.below(5) === 0) return random.pick(["0001-01-01", "9999-12-31", "2000-02-29", "1969-12-31"]);
    return new Date(random.below(40_000) * 86_400_000).toISOString().slice(0, 10);
  }

  private time(): string {
    const { random } = this;
    const fraction = random.text(digits, random.pick([0, 3, 6]));
    return `${this.day()}T${new Date(random.below(86_400) * 1000).toISOString().slice(11, 19)}${fraction && `.${fraction}`}Z`;
  }

  private text(): string {
    const { random } = this;
    return random.below(8) === 0
      ? random.pick(["", "__proto__", "null", "1.50"])
      : random.text('abcdefgh XYZ09"\\\n<é中🙂', random.below(12));
  }

  private constructorOf(members: Members, hasRoom: boolean): string {
    const heights = Object.entries(members).map(([tag, codec]) => ({ tag, height: heightOf(codec) }));
    const lowest = Math.min(...heights.map(({ height }) => height));
    return this.random.pick(heights.filter(({ height }) => (hasRoom ? height < Infinity : height === lowest))).tag;
  }

  value({ shape }: AnyCodec, depth: number): unknown {
    const { random } = this;
    const hasRoom = depth < usualDepth && this.parts++ < usualParts;
    const inner = (codec: AnyCodec): unknown => this.value(codec, depth + 1);
    const several = <T>(codecs: readonly AnyCodec[], make: () => T): T[] =>
      Array.from(
        { length: hasRoom && codecs.every((codec) => heightOf(codec) < Infinity) ? random.below(4) : 0 },
        make,
      );

    switch (shape.kind) {
      case "unit":
        return {};
      case "bool":
        return random.below(2) === 0;
      case "int":
        return this.int();
      case "numeric":
        return this.numeric(shape.scale);
      case "text":
        return this.text();
      case "party":
        return `${random.pick(["alice", "bob", "Bank_of-Oz", "sv 1"])}::1220${random.text(hex, 64)}`;
      case "contractId":
        return `00${random.text(hex, 64)}ca111220${random.text(hex, 64)}`;
      case "date":
        return this.day();
      case "time":
        return this.time();
      case "enum":
        return random.pick(shape.keys);
      case "list":
        return several([shape.item], () => inner(shape.item));
      case "textMap":
        return Object.fromEntries(several([shape.item], () => [this.text(), inner(shape.item)]));
      case "map":
        return mapOf(
          shape.key,
          several([shape.key, shape.item], () => [inner(shape.key), inner(shape.item)] as const),
        );
      case "optional": {
        if (!hasRoom || heightOf(shape.item) === Infinity || random.below(3) === 0) return null;
        const item = inner(shape.item);
        // Through a type parameter, the v2 wire cannot carry Some None.
        return item === null && shape.viaParameter ? null : wrapSome(shape, item);
      }
      case "record":
        return Object.fromEntries(Object.entries(shape.members()).map(([name, codec]) => [name, inner(codec)]));
      case "variant": {
        const tag = this.constructorOf(shape.members(), hasRoom);
        return { tag, value: inner(shape.members()[tag]) };
      }
    }
  }
}

/**
 * A valid value of the type. The same seed gives the same value.
 * @example const shipment = sample(Shipment, 7);
 */
export function sample<T>(codec: Codec<T>, seed = 0): T {
  if (heightOf(codec) === Infinity) throw new RangeError("This type has no value that a ledger could hold");
  return new Sampler(new Random(seed)).value(codec, 0) as T;
}

/**
 * The samples of `count` seeds, from `seed` on.
 * @example const shipments = samples(Shipment, 100);
 */
export function samples<T>(codec: Codec<T>, count: number, seed = 0): T[] {
  return Array.from({ length: count }, (_, index) => sample(codec, seed + index));
}
