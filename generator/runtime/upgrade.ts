// Converts values between versions of one package, as the ledger does. It follows the codecs, so it needs no generated code.
import type { AnyCodec, Codec, Shape } from "./core/codec.js";
import { type PathSegment, ValueError } from "./core/errors.js";
import type { Contract, ContractType } from "./core/events.js";
import { entriesIn } from "./core/key-identity.js";
import { mapOf } from "./core/map-form.js";
import { unwrapSome, wrapSome } from "./core/optional.js";
import type { ContractId } from "./core/scalars.js";

/** A value that the other version cannot hold, or two types that are not versions of one. */
export class ConversionError extends ValueError {
  override readonly name: string = "ConversionError";
}

type Path = readonly PathSegment[];
type Fields = Record<string, unknown>;

function fail(path: Path, message: string): never {
  throw new ConversionError([{ message, path }]);
}

const titleOf = (shape: Shape): string =>
  "name" in shape
    ? `${shape.kind} ${shape.name}`
    : shape.kind === "numeric"
      ? `Numeric ${shape.scale}`
      : shape.kind === "contractId"
        ? `ContractId ${shape.target}`
        : shape.kind;

const memberNamesOf = (shape: Shape): readonly string[] =>
  shape.kind === "enum" ? shape.keys : "members" in shape ? Object.keys(shape.members()) : [];

/** One level of the upgrade rules: the same type, whose members stay in order, and whose new fields are Optional. */
function checkVersions(older: Shape, newer: Shape, path: Path): void {
  if (titleOf(older) !== titleOf(newer)) fail(path, `${titleOf(newer)} is no version of ${titleOf(older)}`);
  const [oldNames, newNames] = [memberNamesOf(older), memberNamesOf(newer)];
  const lost = oldNames.find((name, index) => newNames[index] !== name);
  if (lost) fail(path, `the newer ${titleOf(newer)} has moved or lost ${lost}`);
  const required =
    newer.kind === "record" &&
    newNames.slice(oldNames.length).find((name) => newer.members()[name].shape.kind !== "optional");
  if (required) fail(path, `the newer ${titleOf(newer)} adds ${required}, which is not Optional`);
}

function convert(from: AnyCodec, to: AnyCodec, value: unknown, path: Path, upwards: boolean): unknown {
  if (from === to) return value;
  const source = from.shape;
  checkVersions(upwards ? source : to.shape, upwards ? to.shape : source, path);
  const target = <S extends Shape>(_like: S): S => to.shape as S;
  const inner = (innerFrom: AnyCodec, innerTo: AnyCodec, part: unknown, ...steps: Path): unknown =>
    convert(innerFrom, innerTo, part, [...path, ...steps], upwards);
  const known = (tag: string): string =>
    memberNamesOf(to.shape).includes(tag) ? tag : fail(path, `the older version has no constructor ${tag}`);
  const fields = value as Fields;

  switch (source.kind) {
    case "optional":
      return value === null || value === undefined
        ? null
        : wrapSome(target(source), inner(source.item, target(source).item, unwrapSome(source, value)));
    case "list":
      return (value as unknown[]).map((item, index) => inner(source.item, target(source).item, item, index));
    case "textMap":
      return Object.fromEntries(
        Object.entries(fields).map(([key, item]) => [key, inner(source.item, target(source).item, item, key)]),
      );
    case "map": {
      const { key: keyCodec, item: itemCodec } = target(source);
      const entries = entriesIn(value) ?? (value as [unknown, unknown][]);
      return mapOf(
        keyCodec,
        entries.map(([key, item], index) => [
          inner(source.key, keyCodec, key, index, 0),
          inner(source.item, itemCodec, item, index, 1),
        ]),
      );
    }
    case "enum":
      return known(value as string);
    case "variant": {
      const tag = known(fields.tag as string);
      return { tag, value: inner(source.members()[tag], target(source).members()[tag], fields.value, "value") };
    }
    case "record": {
      const [sourceFields, targetFields] = [source.members(), target(source).members()];
      const read = (name: string): unknown => (Object.hasOwn(fields, name) ? (fields[name] ?? null) : null);
      const dropped = Object.keys(sourceFields).find(
        (name) => !Object.hasOwn(targetFields, name) && read(name) !== null,
      );
      if (dropped) fail([...path, dropped], "the older version has no such field, and its value would be lost");
      const convertField = ([name, codec]: [string, AnyCodec]): [string, unknown] => [
        name,
        Object.hasOwn(sourceFields, name) ? inner(sourceFields[name], codec, read(name), name) : null,
      ];
      return Object.fromEntries(Object.entries(targetFields).map(convertField));
    }
    default:
      return value;
  }
}

function checkAndConvert<From, To>(from: Codec<From>, to: Codec<To>, value: From, upwards: boolean): To {
  // The one dialect that can carry every value.
  from.encode(value, { dialect: "v2-3.4" });
  return convert(from, to, value, [], upwards) as To;
}

/**
 * Fills the new fields with None. The versions need not be neighbours.
 * @example upgrade(v1.Mooring, v2.Mooring, payload)
 */
export function upgrade<Old, New>(from: Codec<Old>, to: Codec<New>, value: Old): New {
  return checkAndConvert(from, to, value, true);
}

/**
 * Gives the value in an older version. Throws a `ConversionError` with the path where it would drop a Some,
 * or meets a constructor that is new.
 * @example downgrade(v2.Mooring, v1.Mooring, payload)
 */
export function downgrade<New, Old>(from: Codec<New>, to: Codec<Old>, value: New): Old {
  return checkAndConvert(from, to, value, false);
}

/** A template, or an interface, which has no codec of its own. */
type Identifiable<T> = Codec<T> | ContractType<Contract<T, unknown>>;

/** An interface's id starts with its package's name, or with a package id, which is one version's alone. */
const titleOfType = (type: Identifiable<unknown>): string =>
  "shape" in type ? titleOf(type.shape) : `interface ${type.templateId}`;

/**
 * A contract keeps its id in every version of its template or interface.
 * From Daml-LF 1.17 on, an id fits every version as it is.
 * @example convertContractId(v1.Mooring, v2.Mooring, id)
 */
export function convertContractId<From, To>(
  from: Identifiable<From>,
  to: Identifiable<To>,
  id: ContractId<From>,
): ContractId<To> {
  const [source, target] = [from, to].map((type) => titleOfType(type as Identifiable<unknown>));
  if (source !== target) fail([], `${target} is no version of ${source}`);
  return id as string as ContractId<To>;
}
