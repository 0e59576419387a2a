// Building, telling apart and updating the values of variants.
import type { Codec } from "./core/codec.js";
import type { FieldOf } from "./records.js";

export interface Variant {
  readonly tag: string;
  readonly value: unknown;
}

export type CaseOf<V extends Variant, Tag extends V["tag"]> = Extract<V, { tag: Tag }>;

type PayloadArguments<Payload> = [Payload] extends [Record<string, never>] ? [value?: Payload] : [value: Payload];

export type Constructors<V extends Variant> = {
  readonly [Tag in V["tag"]]: (...payload: PayloadArguments<CaseOf<V, Tag>["value"]>) => V;
};

/**
 * A function for each constructor. One without a payload takes no argument.
 * @example const { Paid, Gratis } = constructors(Fare);
 */
export function constructors<V extends Variant>({ shape }: Codec<V>): Constructors<V> {
  if (shape.kind !== "variant") throw new TypeError("constructors needs the codec of a variant");
  const builders = Object.keys(shape.members()).map((tag) => [tag, (value: unknown = {}) => ({ tag, value })]);
  return Object.fromEntries(builders) as Constructors<V>;
}

/**
 * Whether the value has this constructor. It narrows the type.
 * @example if (is(fare, "Paid")) console.log(fare.value.amount);
 */
export function is<V extends Variant, Tag extends V["tag"]>(variant: V, tag: Tag): variant is CaseOf<V, Tag> {
  return variant.tag === tag;
}

export type Handlers<V extends Variant> = { readonly [Tag in V["tag"]]: (value: CaseOf<V, Tag>["value"]) => unknown };

/**
 * Calls the handler of the value's constructor. Leaving one out does not compile.
 * @example match(fare, { Gratis: () => "0", Paid: ({ amount }) => amount })
 */
export function match<V extends Variant, H extends Handlers<V>>(variant: V, handlers: H): ReturnType<H[V["tag"]]> {
  if (!Object.hasOwn(handlers, variant.tag)) throw new TypeError(`match has no handler for ${variant.tag}`);
  const handler = handlers[variant.tag as V["tag"]] as (value: unknown) => ReturnType<H[V["tag"]]>;
  return handler(variant.value);
}

/** Turns a union of functions into the type that all of them accept. */
type AcceptedByAll<Functions> = [Functions] extends [(value: infer Common) => void] ? Common : never;

/** The fields that every constructor has. */
export type SharedField<V extends Variant> = AcceptedByAll<
  V extends Variant ? (field: FieldOf<V["value"]>) => void : never
> &
  string;

export type SharedValue<V extends Variant, F> = V extends Variant ? V["value"][F & keyof V["value"]] : never;

/** What may be written to a shared field: a value that fits it in every constructor. */
export type SharedInput<V extends Variant, F> = AcceptedByAll<
  V extends Variant ? (value: V["value"][F & keyof V["value"]]) => void : never
>;

/**
 * The value of a field that every constructor has.
 * @example getShared(method, "amount")
 */
export function getShared<V extends Variant, F extends SharedField<V>>(variant: V, field: F): SharedValue<V, F> {
  return (variant.value as Record<string, unknown>)[field] as SharedValue<V, F>;
}

/**
 * A copy with another value in a field that every constructor has.
 * @example setShared(method, "amount", "20.0")
 */
export function setShared<V extends Variant, F extends SharedField<V>>(
  variant: V,
  field: F,
  value: SharedInput<V, F>,
): V {
  return { ...variant, value: { ...(variant.value as object), [field]: value } };
}

/**
 * A copy with a field that every constructor has changed by a function.
 * @example updateShared(method, "amount", addFee)
 */
export function updateShared<V extends Variant, F extends SharedField<V>>(
  variant: V,
  field: F,
  change: (value: SharedValue<V, F>) => SharedInput<V, F>,
): V {
  return setShared(variant, field, change(getShared(variant, field)));
}
