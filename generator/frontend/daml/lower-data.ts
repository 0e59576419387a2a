// Gives each declaration the shape that the compiler gives it in Daml-LF.
import type { DataType, Member } from "../../ir/model.js";
import { mangle } from "../../ir/names.js";
import { reference, type Type, unit, variable } from "../../ir/types.js";
import { unresolved } from "../exports.js";
import type { TypeResolver } from "./resolve-types.js";
import type { ConstructorSyntax, DataSyntax, Declared, FieldSyntax } from "./syntax.js";

function member({ name, position, doc }: Declared, type: Type): Member {
  return { name: mangle(name), type, position, doc };
}

function define(
  resolver: TypeResolver,
  kind: DataType["kind"],
  { name, position, doc }: Declared,
  params: readonly string[],
  members: Member[],
): DataType {
  const seen = new Set<string>();
  for (const { name: memberName, position: at } of members) {
    if (seen.has(memberName))
      resolver.report("DUPLICATE_NAME", `${name} has two members named ${memberName}`, at!, "Rename one.");
    seen.add(memberName);
  }
  if (new Set(params).size < params.length)
    resolver.report("DUPLICATE_NAME", `${name} repeats a type parameter`, position, "Rename one.");
  return { kind, name: mangle(name), params: params.map(mangle), members, position, doc };
}

export function lowerRecord(
  resolver: TypeResolver,
  declared: Declared,
  fields: readonly FieldSyntax[],
  params: readonly string[] = [],
): DataType {
  const members = fields.map((field) => member(field, resolver.resolve(field.type, params, field.position)));
  return define(resolver, "record", declared, params, members);
}

const isNullary = ({ fields, args }: ConstructorSyntax): boolean => !fields?.length && args.length === 0;

/** The type itself, and for a variant the record of each constructor that has fields. */
export function lowerData(resolver: TypeResolver, syntax: DataSyntax): DataType[] {
  const { name, params, constructors } = syntax;
  const [first] = constructors;
  if (!first || syntax.exotic) return [];

  if (constructors.length === 1 && first.fields) {
    return [lowerRecord(resolver, { ...syntax, doc: syntax.doc ?? first.doc }, first.fields, params)];
  }
  if (syntax.kind === "newtype" && first.args.length === 1) {
    return [lowerRecord(resolver, syntax, [{ name: "unpack", position: first.position, type: first.args[0] }], params)];
  }
  if (params.length === 0 && constructors.every(isNullary)) {
    return [
      define(
        resolver,
        "enum",
        syntax,
        [],
        constructors.map((constructor) => member(constructor, unit)),
      ),
    ];
  }

  const records: DataType[] = [];
  const payloadOf = (constructor: ConstructorSyntax): Type => {
    const refuse = (message: string, hint: string): Type =>
      unresolved(resolver.report("BAD_DECLARATION", message, constructor.position, hint));
    if (isNullary(constructor)) {
      return constructors.length > 1
        ? unit
        : refuse(
            `${name} has type parameters and a single constructor without fields, so it could be a record or a variant`,
            `Write \`${constructor.name} {}\` for a record, or \`${constructor.name} ()\` for a variant.`,
          );
    }
    if (constructor.args.length > 1) {
      return refuse(
        `constructor ${constructor.name} has more than one unnamed field`,
        "Name the fields after `with`, or make them a tuple.",
      );
    }
    if (!constructor.fields) return resolver.resolve(constructor.args[0], params, constructor.position);
    const recordName = `${name}.${constructor.name}`;
    records.push(lowerRecord(resolver, { ...constructor, name: recordName }, constructor.fields, params));
    return reference(
      resolver.nameFor(recordName),
      params.map((param) => variable(mangle(param))),
    );
  };
  const members = constructors.map((constructor) => member(constructor, payloadOf(constructor)));
  return [define(resolver, "variant", syntax, params, members), ...records];
}
