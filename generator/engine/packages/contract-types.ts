// Decodes templates and interfaces.
import type { Message } from "../../lf/message.js";
import type { TypeName } from "../../runtime/memory/records.js";
import { type FunctionValue, hostFunction } from "../code.js";
import { clauseOf } from "../compile/definition.js";
import { damaged, type SourceLocation } from "../errors.js";
import { recordOf } from "../values/build.js";
import { fieldOf } from "../values/expect.js";
import type { Value } from "../values/values.js";
import type { Choice, Interface, InterfaceInstance, Template, TemplateKey } from "./definitions.js";
import type { Module } from "./module.js";
import { binderName } from "./schema.js";
import { idOf, qualifiedName, type Reference } from "./types.js";

interface Clauses {
  required(field: number, ...moreParams: string[]): FunctionValue;
  optional(field: number): FunctionValue | undefined;
}

/** The clauses of one definition, whose expressions see `params`. */
function clausesIn(
  module: Module,
  message: Message,
  params: readonly string[],
  location: SourceLocation | undefined,
): Clauses {
  const required = (field: number, ...more: string[]): FunctionValue =>
    clauseOf(module, [...params, ...more], message.message(field), location);
  const optional = (field: number): FunctionValue | undefined => message.bytes(field) && required(field);
  return { required, optional };
}

function readChoices(module: Module, messages: readonly Message[], param: string): Map<string, Choice> {
  const { reader } = module.package;
  const fields = reader.schema.choice;
  const choices = messages.map((message): Choice => {
    const argument = message.message(fields.argument);
    const name = reader.name(message, fields.name);
    // The compiler gives no location to a choice or to its body, but the instance of Show that it derives has one.
    const location = module.locationIn(message, fields.location) ?? module.values.get(`$$fShow${name}`)?.location;
    const clauses = clausesIn(module, message, [param, reader.name(argument, binderName)], location);
    return {
      name,
      consuming: message.number(fields.consuming) !== 0,
      argumentType: reader.type(argument.message(2)),
      resultType: reader.type(message.message(fields.resultType)),
      location,
      controllers: clauses.required(fields.controllers),
      observers: clauses.optional(fields.observers),
      authorizers: clauses.optional(fields.authorizers),
      update: clauses.required(fields.update, reader.name(message, fields.self)),
    };
  });
  return new Map(choices.map((choice) => [choice.name, choice]));
}

function readInstances(
  module: Module,
  messages: readonly Message[],
  param: string,
  declarer: Reference,
  isTemplate: boolean,
): Map<string, InterfaceInstance> {
  const { reader } = module.package;
  const entries = messages.map((message): [string, InterfaceInstance] => {
    const other = reader.typeReference(message.message(1));
    const body = message.message(2);
    const location = module.locationIn(message, 3);
    const clause = (holder: Message): FunctionValue => clauseOf(module, [param], holder.message(2), location);
    const methods = new Map(body.messages(1).map((method) => [reader.text(method.number(1)), clause(method)]));
    const [template, implemented] = isTemplate ? [declarer, other] : [other, declarer];
    return [idOf(other), { template, interface: implemented, view: clause(body), methods }];
  });
  return new Map(entries);
}

/** Daml-LF 1 can give a key as projections of the payload, and records of those. */
function projectKey(module: Module, message: Message, payload: Value, depth = 0): Value {
  const { reader, store } = module.package;
  const record = message.optional(2);
  if (depth > 100) throw damaged("a key is nested too deeply");
  if (!record) {
    const path = message.message(1).messages(2);
    return path.reduce((value, step) => fieldOf(value, reader.name(step, [2, 3])), payload);
  }
  const fields = record
    .messages(2)
    .map((field) => [reader.name(field, binderName), projectKey(module, field.message(2), payload, depth + 1)]);
  return recordOf(store.dataType(reader.typeReference(record.message(1).message(1))), Object.fromEntries(fields));
}

function readKey(module: Module, message: Message, param: string, location: SourceLocation | undefined): TemplateKey {
  const projections = message.optional(2);
  return {
    type: module.package.reader.type(message.message(1)),
    of: projections
      ? hostFunction(1, (payload) => projectKey(module, projections, payload))
      : clauseOf(module, [param], message.message(4), location),
    maintainers: clauseOf(module, [""], message.message(3), location),
  };
}

function namesOf(module: Module, name: string): Reference & TypeName & Pick<Template, "package"> {
  const { id: packageId, name: packageName = "", isUpgradable } = module.package;
  const ref = { packageId, module: module.name, name };
  const id = isUpgradable ? `#${packageName}:${qualifiedName(ref)}` : idOf(ref);
  return { ...ref, id, idWithPackageId: idOf(ref), packageName, package: module.package };
}

export function readTemplate(module: Module, message: Message): Template {
  const { reader, store } = module.package;
  const fields = reader.schema.template;
  const names = namesOf(module, reader.dottedName(message, fields.name));
  const param = reader.name(message, fields.param);
  const location = module.locationIn(message, fields.location);
  const clauses = clausesIn(module, message, [param], location);
  const key = message.optional(fields.key);
  return {
    kind: "template",
    ...names,
    location,
    dataType: store.dataType(names),
    choices: readChoices(module, message.messages(fields.choices), param),
    instances: readInstances(module, message.messages(fields.implements), param, names, true),
    precondition: clauses.optional(fields.precondition),
    agreement: clauses.optional(fields.agreement),
    signatories: clauses.required(fields.signatories),
    observers: clauses.optional(fields.observers),
    key: key && readKey(module, key, param, location),
  };
}

const interfaceFields = { location: 1, name: 2, param: 4, choices: 5 };

export function readInterface(module: Module, message: Message): Interface {
  const { reader } = module.package;
  const fields = { ...interfaceFields, ...reader.schema.interface };
  const names = namesOf(module, reader.dottedText(message.number(fields.name)));
  const param = reader.text(message.number(fields.param));
  return {
    kind: "interface",
    ...names,
    location: module.locationIn(message, fields.location),
    choices: readChoices(module, message.messages(fields.choices), param),
    instances: readInstances(module, message.messages(fields.coImplements), param, names, false),
    viewType: reader.type(message.message(fields.view)),
    requires: message.messages(fields.requires).map((required) => reader.typeReference(required)),
  };
}
