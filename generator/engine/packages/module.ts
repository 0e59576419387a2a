// One module of a package. Each kind of definition is indexed when it is first asked for.
import type { Message } from "../../lf/message.js";
import { isPrefixOf } from "../builtins/text.js";
import type { FunctionValue } from "../code.js";
import { clauseOf } from "../compile/definition.js";
import type { SourceLocation } from "../errors.js";
import { readInterface, readTemplate } from "./contract-types.js";
import { type DataType, type Interface, type Template, ValueDefinition } from "./definitions.js";
import type { Package } from "./package.js";
import { binderName } from "./schema.js";
import type { Type } from "./types.js";

function readDataType(module: Module, message: Message): DataType {
  const { reader, id: packageId } = module.package;
  const fields = reader.schema.dataType;
  const kind = (["record", "variant", "enum"] as const).find((form) => message.bytes(fields[form])) ?? "interface";
  const body = kind === "interface" ? undefined : message.message(fields[kind]);
  const members = kind === "enum" ? [] : (body?.messages(1) ?? []);
  let types: Type[] | undefined;
  return {
    packageId,
    module: module.name,
    name: reader.dottedName(message, fields.name),
    kind,
    params: message.messages(fields.params).map((param) => reader.name(param, binderName)),
    serializable: message.number(fields.serializable) !== 0,
    names:
      body && kind === "enum"
        ? [...body.strings(1), ...body.numbers(2).map(reader.text)]
        : members.map((member) => reader.name(member, binderName)),
    get types() {
      return (types ??= members.map((member) => reader.type(member.message(2))));
    },
  };
}

export class Module {
  readonly package: Package;
  private readonly indexes = new Map<number, ReadonlyMap<string, unknown>>();

  constructor(
    owner: Package,
    readonly name: string,
    private readonly message: Message,
  ) {
    this.package = owner;
  }

  get values(): ReadonlyMap<string, ValueDefinition> {
    return this.index("values", readValue);
  }

  get dataTypes(): ReadonlyMap<string, DataType> {
    return this.index("dataTypes", readDataType);
  }

  get templates(): ReadonlyMap<string, Template> {
    return this.index("templates", readTemplate);
  }

  get interfaces(): ReadonlyMap<string, Interface> {
    return this.index("interfaces", readInterface);
  }

  get exceptions(): ReadonlyMap<string, Exception> {
    return this.index("exceptions", readException);
  }

  /** A place in a library would only hide the place in the model that led there, so libraries have none. */
  locationIn(message: Message, field: number): SourceLocation | undefined {
    return this.package.isLibrary ? undefined : this.package.reader.location(message.optional(field), this.name);
  }

  private index<Definition extends { readonly name: string }>(
    kind: "values" | "dataTypes" | "templates" | "interfaces" | "exceptions",
    read: (module: Module, message: Message) => Definition,
  ): ReadonlyMap<string, Definition> {
    const field = this.package.reader.schema.module[kind];
    let index = this.indexes.get(field);
    if (!index) {
      const definitions = this.message.messages(field).map((message) => read(this, message));
      this.indexes.set(field, (index = new Map(definitions.map((definition) => [definition.name, definition]))));
    }
    return index as ReadonlyMap<string, Definition>;
  }
}

function readValue(module: Module, message: Message): ValueDefinition {
  const { reader } = module.package;
  const name = reader.valueName(message.message(reader.schema.value.nameWithType), [1, 3]);
  const definition = new ValueDefinition(module, name, message);
  if (module.package.standard && module.name === "DA.Text" && name === "isPrefixOf") definition.value = isPrefixOf;
  return definition;
}

interface Exception {
  readonly name: string;
  /** It takes a value that it ignores, and then the exception. */
  readonly message: FunctionValue;
}

const readException = (module: Module, message: Message): Exception => ({
  name: module.package.reader.dottedText(message.number(1)),
  message: clauseOf(module, [""], message.message(3), module.locationIn(message, 2)),
});
