// Describes types, templates and interfaces at run time, for building forms and tables.
import type { AnyCodec, Codec, Shape } from "./core/codec.js";
import { shortName } from "./core/data.js";

export interface MemberDescription {
  readonly name: string;
  readonly type: TypeDescription;
}

interface Named {
  readonly packageName: string;
  readonly module: string;
  readonly name: string;
}

type Details =
  | { readonly kind: "unit" | "bool" | "int" | "text" | "party" | "date" | "time" }
  | { readonly kind: "numeric"; readonly scale: number }
  /** `target` is `Module:Template`. */
  | { readonly kind: "contractId"; readonly target?: string }
  | { readonly kind: "list" | "optional" | "textMap"; readonly item: TypeDescription }
  | { readonly kind: "map"; readonly key: TypeDescription; readonly item: TypeDescription }
  | (Named & { readonly kind: "enum"; readonly constructors: readonly string[] })
  | (Named & { readonly kind: "record"; readonly fields: readonly MemberDescription[] })
  | (Named & { readonly kind: "variant"; readonly constructors: readonly MemberDescription[] });

export type TypeDescription = Details & {
  /** As Daml source would write it, such as `Optional [Text]`. */
  readonly damlType: string;
  readonly codec: Codec<unknown>;
};

export interface ChoiceDescription {
  readonly name: string;
  readonly consuming: boolean;
  readonly argument: TypeDescription;
  readonly result: TypeDescription;
}

function printType({ shape }: AnyCodec, nested = false): string {
  const applied = (head: string, args: readonly (AnyCodec | string)[] = []): string => {
    const text = [head, ...args.map((arg) => (typeof arg === "string" ? arg : printType(arg, true)))].join(" ");
    return nested && args.length > 0 ? `(${text})` : text;
  };
  const builtinName = shape.kind[0].toUpperCase() + shape.kind.slice(1);
  switch (shape.kind) {
    case "unit":
      return "()";
    case "list":
      return `[${printType(shape.item)}]`;
    case "numeric":
      return shape.scale === 10 ? "Decimal" : applied(builtinName, [String(shape.scale)]);
    case "contractId":
      return applied(builtinName, [shortName(shape.target ?? "_")]);
    case "optional":
    case "textMap":
      return applied(builtinName, [shape.item]);
    case "map":
      return applied(builtinName, [shape.key, shape.item]);
    case "enum":
      return shortName(shape.name);
    case "record":
    case "variant":
      if (/:DA\.Types:Tuple\d+$/.test(shape.name)) return `(${shape.args?.map((arg) => printType(arg)).join(", ")})`;
      return applied(shortName(shape.name), shape.args);
    default:
      return builtinName;
  }
}

function detailsOf(shape: Shape): Details {
  if (shape.kind === "map") return { kind: "map", key: describe(shape.key), item: describe(shape.item) };
  if ("item" in shape) return { kind: shape.kind, item: describe(shape.item) };
  if (!("name" in shape)) return { ...shape };

  const [packageName, module, name] = shape.name.split(":");
  if (shape.kind === "enum") return { kind: "enum", packageName, module, name, constructors: shape.keys };
  // A member's type is described when it is read, because types can be recursive.
  const members = Object.entries(shape.members()).map(([member, codec]) => ({
    name: member,
    get type(): TypeDescription {
      return describe(codec);
    },
  }));
  const named = { packageName, module, name };
  return shape.kind === "record"
    ? { kind: "record", ...named, fields: members }
    : { kind: "variant", ...named, constructors: members };
}

const descriptions = /* @__PURE__ */ new WeakMap<AnyCodec, TypeDescription>();

/**
 * What a type is made of. The same codec always gives the same description.
 * @example describe(List(Text)).damlType // "[Text]"
 */
export function describe(codec: AnyCodec): TypeDescription {
  if (!descriptions.has(codec)) {
    descriptions.set(codec, { ...detailsOf(codec.shape), damlType: printType(codec), codec: codec as Codec<unknown> });
  }
  return descriptions.get(codec)!;
}

/**
 * The fields of a record, a template or a choice's argument, in the order of the source.
 * @example fieldsOf(Shipment).map(({ name, type }) => `${name} : ${type.damlType}`)
 */
export function fieldsOf(codec: AnyCodec): readonly MemberDescription[] {
  const description = describe(codec);
  if (description.kind !== "record") throw new TypeError(`${description.damlType} is no record`);
  return description.fields;
}

interface ChoiceStub {
  readonly choiceName: string;
  readonly consuming: boolean;
  readonly argument: AnyCodec;
  readonly result: AnyCodec;
}

/**
 * The choices of a template or an interface, by name.
 * @example choicesOf(Shipment).map(({ name }) => name)
 */
export function choicesOf(contractType: { readonly templateId: string }): ChoiceDescription[] {
  const members = Object.entries(contractType) as [string, Partial<ChoiceStub> | undefined][];
  const stubs = members.flatMap(([name, member]) => (member?.choiceName === name ? [member as ChoiceStub] : []));
  return stubs.map(({ choiceName, consuming, argument, result }) => ({
    name: choiceName,
    consuming,
    argument: describe(argument),
    result: describe(result),
  }));
}
