import type { Choice, DataType, Interface, Member, Module, Package, Synonym, Template } from "../../ir/model.js";
import { sortedBy, sortedByName } from "../../ir/names.js";
import { qualifiedName, substitute, type Type, type TypeName, unit, variable, withArgs } from "../../ir/types.js";
import { isAtLeast } from "../../ir/versions.js";
import type { Dalf } from "../../lf/dalf.js";
import { type KeyOf, TypeDecoder } from "./decode-types.js";
import type { Message } from "../../lf/message.js";
import { memberName } from "./schema.js";

const enumField = 7;

function paramsOf(decoder: TypeDecoder, message: Message, field: number): string[] {
  return message.messages(field).map((param) => decoder.name(param, memberName));
}

/** Early SDKs add a serial number to each parameter's name, as in `item_a30h`. */
function withoutSerials(type: DataType): DataType {
  const params = type.params.map((param) => /^(.+)_a[\dA-Za-z]{2,4}$/.exec(param)?.[1] ?? "");
  if (params.length === 0 || params.includes("") || new Set(params).size < params.length) return type;
  const renamed = params.map(variable);
  return {
    ...type,
    params,
    members: type.members.map((member) => ({ ...member, type: substitute(member.type, type.params, renamed) })),
  };
}

function decodeData(decoder: TypeDecoder, message: Message): DataType {
  const { data } = decoder.schema;
  const head = { name: decoder.dottedName(message, data.name), params: paramsOf(decoder, message, data.params) };
  const constructors = message.optional(enumField);
  if (constructors) {
    return {
      kind: "enum",
      ...head,
      members: decoder.enumConstructors(constructors).map((name) => ({ name, type: unit })),
    };
  }
  const kind = message.bytes(data.variant) ? "variant" : "record";
  const members = message
    .message(data[kind])
    .messages(1)
    .map((field): Member => ({ name: decoder.name(field, memberName), type: decoder.type(field.message(2)) }));
  return isAtLeast(decoder.dalf.lf, "1.15") ? { kind, ...head, members } : withoutSerials({ kind, ...head, members });
}

/** The compiler saturates a synonym with made-up parameters, and wraps one that stands for a number. */
function decodeSynonym(decoder: TypeDecoder, message: Message): Synonym {
  const { synonym } = decoder.schema;
  const allParams = paramsOf(decoder, message, synonym.params);
  const params = allParams.filter((param) => !param.startsWith("$$artificial"));
  let type: Type = decoder.type(message.message(synonym.type));
  if (params.length < allParams.length) type = withArgs(type, type.args.slice(0, params.length - allParams.length));
  if (type.kind === "reference" && type.module === "DA.Internal.NatSyn") type = type.args[0] ?? type;
  return { name: decoder.dottedName(message, synonym.name), params, type };
}

function decodeChoices(decoder: TypeDecoder, messages: Message[]): Choice[] {
  const { choice } = decoder.schema;
  return sortedByName(
    messages.map((message) => ({
      name: decoder.name(message, choice.name),
      consuming: message.number(choice.consuming) !== 0,
      argument: decoder.type(message.message(choice.argument).message(2)),
      result: decoder.type(message.message(choice.result)),
    })),
  );
}

function decodeNames(decoder: TypeDecoder, messages: Message[]): TypeName[] {
  return sortedBy(
    messages.map((message) => decoder.typeName(message)),
    qualifiedName,
  );
}

function decodeTemplate(decoder: TypeDecoder, message: Message): Template {
  const { template } = decoder.schema;
  const key = message.optional(template.key);
  return {
    name: decoder.dottedName(message, template.name),
    key: key && decoder.type(key.message(1)),
    choices: decodeChoices(decoder, message.messages(template.choices)),
    implements: decodeNames(
      decoder,
      message.messages(template.implements).map((instance) => instance.message(1)),
    ),
  };
}

function decodeInterface(decoder: TypeDecoder, message: Message): Interface {
  const { view, requires, instances } = decoder.schema.interface;
  const retroactive = instances ? message.messages(instances) : [];
  const viewType = message.optional(view);
  return {
    name: decoder.dottedName(message, { interned: 2 }),
    view: viewType ? decoder.type(viewType) : unit,
    choices: decodeChoices(decoder, message.messages(5)),
    requires: decodeNames(decoder, message.messages(requires)),
    implementedBy: decodeNames(
      decoder,
      retroactive.map((instance) => instance.message(1)),
    ),
  };
}

export function decodeSynonyms(decoder: TypeDecoder, module: Message): Synonym[] {
  return module.messages(decoder.schema.module.synonyms).map((synonym) => decodeSynonym(decoder, synonym));
}

function decodeModule(decoder: TypeDecoder, message: Message): Module {
  const { module, data } = decoder.schema;
  const serializable = message
    .messages(module.types)
    .filter((type) => type.number(data.serializable) && !type.bytes(data.interface));
  return {
    name: decoder.dottedName(message, module.name),
    types: sortedByName(serializable.map((type) => decodeData(decoder, type))),
    synonyms: decoder.dalf.standard
      ? []
      : sortedByName(decodeSynonyms(decoder, message).filter(({ type }) => type.kind !== "opaque")),
    templates: sortedByName(message.messages(module.templates).map((template) => decodeTemplate(decoder, template))),
    interfaces: sortedByName(
      message.messages(module.interfaces).map((definition) => decodeInterface(decoder, definition)),
    ),
    exceptions: message
      .messages(module.exceptions)
      .map((exception) => decoder.dottedName(exception, { interned: 1 }))
      .sort(),
  };
}

/** Decodes the signatures of a package. */
export function decodePackage(dalf: Dalf, keyOf: KeyOf): Package {
  const decoder = new TypeDecoder(dalf, keyOf);
  const { key, name, version, id, lf, standard } = dalf;
  const modules = sortedByName(dalf.body.messages(1).map((module) => decodeModule(decoder, module)));
  return { key, name, version, id, lf, standard, modules, aliases: [] };
}
