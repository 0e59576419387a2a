// Checks the expressions that build and take apart records, variants and lists.
import { expectType, extended, type Checker, type Scope, type Write } from "./checker.js";
import type { Encoder } from "./encoder.js";
import { constants, patternCases } from "./schema.js";
import {
  fail,
  partsOf,
  type Alternative,
  type DefinitionOf,
  type Expression,
  type Fields,
  type Reference,
  type Type,
} from "./syntax.js";
import { builtin, hole, named, show, spineOf } from "./types.js";
import { repeated, type FieldValue, type Message } from "./wire.js";

type Of<Form extends Expression["form"]> = Expression & { readonly form: Form };

export interface Constructor {
  readonly name: string;
  readonly data: DefinitionOf<"variant" | "enum">;
  readonly type: Type;
  readonly argument: Type;
}

const withHoles = ({ reference, params }: { reference: Reference; params: readonly string[] }): Type =>
  named(reference, ...params.map(() => hole()));

/** A data type with its arguments, as the nodes of records and variants hold it. */
function appliedName(out: Encoder, type: Type): Message {
  const { head, args } = spineOf(type);
  if (head.form !== "named") return fail(undefined, `${show(type)} is not a data type.`);
  return [
    [1, out.reference(head.reference)],
    [2, repeated(args.map((argument) => out.type(argument)))],
  ];
}

/** Where two types have a constructor of one name, the expected type decides, or a module before the name. */
export function constructorOf({ catalog, module }: Checker, written: string, expected: Type): Constructor | undefined {
  const [name, qualifier] = written.split(":").reverse();
  const candidates = catalog
    .all(module, "variant", "enum")
    .filter(
      ({ reference, fields }) => new Map(fields).has(name) && (!qualifier || partsOf(reference).module === qualifier),
    );
  const data = candidates.find((each) => each === catalog.behind(expected, "variant", "enum")) ?? candidates[0];
  const type = data && withHoles(data);
  return data && { name, data, type, argument: catalog.membersOf(type).get(name)! };
}

export const writeConstructor = (out: Encoder, { name, data, type }: Constructor, argument: Message): Message =>
  data.form === "enum"
    ? out.expression("enum", out.reference(data.reference), out.text(name))
    : out.expression("variant", appliedName(out, type), out.text(name), argument);

function checkFields(checker: Checker, given: Fields<Expression>, type: Type, scope: Scope): () => FieldValue {
  const [members, values] = [checker.catalog.membersOf(type), new Map(given)];
  for (const [name] of given) if (!members.has(name)) fail(undefined, `${show(type)} has no field ${name}.`);
  const writes = [...members].map(([name, member]) => {
    const value = values.get(name) ?? fail(undefined, `the field ${name} is missing.`);
    return { name, write: checker.check(value, member, scope) };
  });
  return () =>
    repeated(
      writes.map(({ name, write }): Message => [
        [3, checker.out.text(name)],
        [2, write()],
      ]),
    );
}

export function checkRecord(checker: Checker, { name, fields }: Of<"record">, expected: Type, scope: Scope): Write {
  const { out, catalog, module } = checker;
  const record = catalog.behind(expected, "variant") ? undefined : catalog.find(name, module, "record");
  const constructor = record
    ? undefined
    : (constructorOf(checker, name, expected) ?? fail(undefined, `${name} is not defined.`));
  const type = record ? withHoles(record) : constructor!.argument;
  expectType(constructor?.type ?? type, expected);
  const writeFields = checkFields(checker, fields, type, scope);
  return () => {
    const value = out.expression("record", appliedName(out, type), writeFields());
    return constructor ? writeConstructor(out, constructor, value) : value;
  };
}

export function checkStruct(checker: Checker, { fields }: Of<"struct">, expected: Type, scope: Scope): Write {
  const type: Type = { form: "struct", fields: fields.map(([name]) => [name, hole()]) };
  expectType(type, expected);
  const writeFields = checkFields(checker, fields, type, scope);
  return () => checker.out.expression("struct", writeFields());
}

/** Checks the reading of a field, or its update. */
export function checkField(
  checker: Checker,
  expression: Of<"project" | "update">,
  expected: Type,
  scope: Scope,
): Write {
  const { out, catalog } = checker;
  const type = expression.form === "update" ? expected : hole();
  const writeRecord = checker.check(expression.record, type, scope);
  const member =
    catalog.membersOf(type).get(expression.field) ??
    fail(undefined, `${show(type)} is not known to have a field ${expression.field}.`);
  const writeValue = expression.form === "update" ? checker.check(expression.value, member, scope) : undefined;
  if (!writeValue) expectType(member, expected);
  return () => {
    const parts = [out.text(expression.field), writeRecord(), ...(writeValue ? [writeValue()] : [])];
    if (spineOf(type).head.form === "struct")
      return out.expression(writeValue ? "updateStruct" : "projectStruct", ...parts);
    return out.expression(writeValue ? "updateRecord" : "project", appliedName(out, type), ...parts);
  };
}

export function checkList(checker: Checker, { items, tail }: Of<"list">, expected: Type, scope: Scope): Write {
  const { out } = checker;
  const item = hole();
  expectType(builtin("List", item), expected);
  const writes = items.map((each) => checker.check(each, item, scope));
  const writeTail = tail ? checker.check(tail, expected, scope) : (): Message => out.expression("nil", out.type(item));
  if (items.length === 0) return writeTail;
  return () => out.expression("cons", out.type(item), repeated(writes.map((write) => write())), writeTail());
}

interface Pattern {
  readonly type: Type;
  readonly binderTypes: readonly Type[];
  readonly write: (...binders: number[]) => Message;
}

function patternOf(checker: Checker, { pattern }: Alternative, subject: Type): Pattern {
  const { out } = checker;
  const item = hole();
  const [list, optional] = [builtin("List", item), builtin("Optional", item)];
  const plain = (name: keyof typeof patternCases, type: Type, ...binderTypes: Type[]): Pattern => ({
    type,
    binderTypes,
    write: (...binders) => out.oneOf(patternCases, name, ...binders),
  });
  if (pattern === "_") return plain("default", item);
  if (pattern === "[]") return plain("nil", list);
  if (pattern === "::") return plain("cons", list, item, list);
  if (pattern === "None") return plain("none", optional);
  if (pattern === "Some") return plain("some", optional, item);
  if (constants.includes(pattern)) {
    const write = (): Message => out.oneOf(patternCases, "constant", constants.indexOf(pattern));
    return { type: builtin(pattern === "()" ? "Unit" : "Bool"), binderTypes: [], write };
  }
  const { name, data, type, argument } =
    constructorOf(checker, pattern, subject) ?? fail(undefined, `${pattern} is not a constructor.`);
  const write = (...binders: number[]): Message =>
    out.oneOf(patternCases, data.form, out.reference(data.reference), out.text(name), ...binders);
  return { type, binderTypes: data.form === "enum" ? [] : [argument], write };
}

export function checkCase(
  checker: Checker,
  { subject, alternatives }: Of<"case">,
  expected: Type,
  scope: Scope,
): Write {
  const { out } = checker;
  const type = hole();
  const writeSubject = checker.check(subject, type, scope);
  const writes = alternatives.map((alternative): Write => {
    const pattern = patternOf(checker, alternative, type);
    expectType(pattern.type, type);
    const binders = pattern.binderTypes.map(
      (binderType, index) => [alternative.binders[index] ?? "_", binderType] as const,
    );
    const writeBody = checker.check(alternative.body, expected, extended(scope, ...binders));
    return () => [...pattern.write(...binders.map(([name]) => out.text(name))), [out.pick(6, 1), writeBody()]];
  });
  return () => out.expression("case", writeSubject(), repeated(writes.map((write) => write())));
}
