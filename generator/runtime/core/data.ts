// The builders of records, variants and enums that generated modules call.
import { type AnyCodec, type Codec, createCodec, type DataShape, type Members } from "./codec.js";
import { checkSpelling } from "./misspelt-fields.js";
import { descend, isObject, nestIssues, type Pass, refuse } from "./pass.js";

/** Types may refer to each other in any order, so a definition's codecs are looked up on first use. */
export function lazy<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

type ConvertMembers = (members: Members, from: Record<string, unknown>, pass: Pass) => unknown;

function dataCodec<T>(kind: DataShape["kind"], name: string, list: () => Members, convert: ConvertMembers): Codec<T> {
  const members = lazy(list);
  let known: Members | undefined;
  return createCodec({ kind, name, members }, (from, pass, key) => {
    if (!isObject(from)) return refuse(pass, key, `a ${kind} (${shortName(name)})`, from);
    if (!descend(pass, key)) return undefined;
    const mark = pass.issues.length;
    const result = convert((known ??= members()), from, pass);
    // What a ledger sends is not checked: a later version of the package may have added such a field.
    if (pass.encoding && kind === "record") checkSpelling(known, from, pass);
    if (pass.issues.length > mark) nestIssues(pass, mark, key);
    pass.depth--;
    return result;
  });
}

export const shortName = (name: string): string => name.slice(name.lastIndexOf(":") + 1);

export interface RecordDefinition {
  /** `package:Module:Type`. */
  readonly name: string;
  readonly fields: () => Members;
  /** Converts each field in turn. Straight-line code is about twice as fast as a loop over `fields`. */
  readonly convert: ConvertMembers;
}

/**
 * For generated code: the codec of a record.
 * @hidden
 * @example record({ name: "shop:Shop:Jar", fields: () => ({ lid: Bool }),
 *   convert: (fields, from, pass) => ({ lid: fields.lid.convert(from.lid, pass, "lid") }) })
 */
export function record<T>({ name, fields, convert }: RecordDefinition): Codec<T> {
  return dataCodec("record", name, fields, convert);
}

/**
 * For generated code: the codec of a record without fields.
 * @hidden
 * @example emptyRecord("shop:Shop:Close")
 */
export function emptyRecord<T>(name: string): Codec<T> {
  return record({ name, fields: () => ({}), convert: () => ({}) });
}

/**
 * For generated code: reads a field, such as `constructor`, whose name every object inherits.
 * @hidden
 * @example own({}, "constructor") // undefined
 */
export function own(from: Record<string, unknown>, field: string): unknown {
  return Object.hasOwn(from, field) ? from[field] : undefined;
}

export interface VariantDefinition {
  readonly name: string;
  readonly constructors: () => Members;
  /** The codecs of the record constructors, which become members of the variant's codec. */
  readonly records?: object | undefined;
}

/**
 * For generated code: the codec of a variant.
 * @hidden
 * @example variant({ name: "shop:Shop:Fare", constructors: () => ({ Free: Unit, Paid: Decimal }) })
 */
export function variant<T>({ name, constructors, records }: VariantDefinition): Codec<T> {
  const codec = dataCodec<T>("variant", name, constructors, (members, { tag, value }, pass) => {
    if (typeof tag !== "string" || !Object.hasOwn(members, tag)) {
      return refuse(pass, "tag", `one of ${Object.keys(members).join(", ")}`, tag);
    }
    if (value === undefined) return refuse(pass, "value", `the value of ${tag}`, value);
    return { tag, value: members[tag].convert(value, pass, "value") };
  });
  return Object.assign(codec, records);
}

/** The codec of an enum, which also has each constructor as a member. */
export type Enum<T extends string> = Codec<T> & { readonly keys: readonly T[] };

/**
 * For generated code: the codec of an enum.
 * @hidden
 * @example enumeration("shop:Shop:Size", ["Small", "Large"])
 */
export function enumeration<T extends string>(name: string, keys: readonly T[]): Enum<T> {
  const known = new Set<unknown>(keys);
  const codec = createCodec<T>({ kind: "enum", name, keys }, (from, pass, key) =>
    known.has(from) ? from : refuse(pass, key, `one of ${keys.join(", ")}`, from),
  );
  return { ...Object.fromEntries(keys.map((key) => [key, key])), ...codec, keys: Object.freeze(keys) };
}

/** A step for each argument leads to the codec. */
interface Instances extends WeakMap<AnyCodec, Instances> {
  codec?: AnyCodec;
}

export type GenericCodec = (...args: AnyCodec[]) => AnyCodec;

/**
 * For generated code: a type with parameters.
 * The same arguments give the same codec, so a recursive type does not unfold for ever.
 * @hidden
 * @example generic((a) => variant({ name: "shop:Shop:Slot", constructors: () => ({ Free: Unit, Taken: a }) }))
 */
export function generic(build: GenericCodec, records?: object): GenericCodec {
  const root: Instances = new WeakMap();
  const apply = (...args: AnyCodec[]): AnyCodec => {
    if (args.length !== build.length) throw new TypeError(`Expected ${build.length} codecs, got ${args.length}`);
    const node = args.reduce((step, arg) => step.get(arg) ?? step.set(arg, new WeakMap()).get(arg)!, root);
    const codec = (node.codec ??= build(...args));
    (codec.shape as DataShape).args = args;
    return codec;
  };
  return Object.assign(Object.defineProperty(apply, "length", { value: build.length }), records);
}
