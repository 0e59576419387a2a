import { exceededLimit, limits, tooDeep } from "../../ir/limits.js";
import { isIdentifier, isPackageId } from "../../ir/names.js";
import {
  applyType,
  builtin,
  decimal,
  opaque,
  reference,
  scale,
  type Type,
  type TypeName,
  variable,
} from "../../ir/types.js";
import { majorOf } from "../../ir/versions.js";
import type { Dalf } from "../../lf/dalf.js";
import type { Message } from "../../lf/message.js";
import { badArchive, quote } from "../../lf/bad-archive.js";
import { memberName, type NameField, type Schema, schemas } from "./schema.js";

/** Gives the model's key for a package id. */
export type KeyOf = (id: string) => string;

/** One level of a type takes a few steps: an interned index, an application, the constructor. */
const mostSteps = 4 * limits.typeDepth + 8;

function identifier(name: string): string {
  if (!isIdentifier(name) || name.length > 1000) throw badArchive(`${quote(name)} is not a valid Daml-LF name`);
  return name;
}

/** Reads the names and types of one package. Every name is checked here, as it will become code or a path. */
export class TypeDecoder {
  readonly schema: Schema;
  readonly dottedNames: (index: number) => string[];
  private readonly internedTypes: (index: number) => Type;
  private readonly internedMessages: (index: number) => Message;
  private readonly importedIds: (index: number) => string;
  private steps = 0;

  constructor(
    readonly dalf: Dalf,
    readonly keyOf: KeyOf,
  ) {
    const { body, strings } = dalf;
    this.schema = schemas[majorOf(dalf.lf)];
    this.dottedNames = body.messageTable(3, (name) => name.numbers(1).map(strings));
    this.internedTypes = body.messageTable(5, (type) => this.type(type));
    this.internedMessages = body.messageTable(5, (type) => type);
    this.importedIds = body.message(9).stringTable(1);
  }

  text(message: Message, field: NameField): string {
    return (field.inline && message.string(field.inline)) || this.dalf.strings(message.number(field.interned));
  }

  name(message: Message, field: NameField): string {
    return identifier(this.text(message, field));
  }

  dottedName(message: Message, field: NameField): string {
    const inline = field.inline && message.optional(field.inline);
    const segments = inline ? inline.strings(1) : this.dottedNames(message.number(field.interned));
    return (segments.length > 0 ? segments : [""]).map(identifier).join(".");
  }

  enumConstructors(message: Message): string[] {
    return [...message.strings(1), ...message.numbers(2).map(this.dalf.strings)].map(identifier);
  }

  private packageKey(message: Message): string {
    if (message.case === 1) return this.dalf.key;
    const index = message.number(message.case ?? 0);
    const id = message.string(2) ?? (message.case === 4 ? this.importedIds(index) : this.dalf.strings(index));
    if (!isPackageId(id)) throw badArchive(`${quote(id)} is not a package id`);
    return this.keyOf(id);
  }

  moduleName(message: Message): Omit<TypeName, "name"> {
    return {
      package: this.packageKey(message.message(1)),
      module: this.dottedName(message, this.schema.referenceName),
    };
  }

  typeName(message: Message): TypeName {
    const { package: key, module } = this.moduleName(message.message(1));
    return { package: key, module, name: this.dottedName(message, this.schema.referenceName) };
  }

  type(message: Message): Type {
    // This also ends a cycle of interned types.
    if (this.steps >= mostSteps) throw badArchive(tooDeep, "LIMIT");
    this.steps++;
    try {
      const type = this.readType(message);
      const excess = exceededLimit(type);
      if (excess) throw badArchive(excess, "LIMIT");
      return type;
    } finally {
      this.steps--;
    }
  }

  private readType(message: Message): Type {
    const field = message.case;
    const cases = this.schema.type;
    if (field === cases.interned) return this.internedTypes(message.number(field));
    // A zigzag-encoded number: the low bit is its sign.
    if (field === cases.scale) return message.number(field) & 1 ? opaque : scale(message.number(field) >>> 1);
    if (field === undefined || (field > 3 && field !== cases.apply)) return opaque;

    const node = message.message(field);
    const head = field === cases.apply ? this.type(node.message(1)) : this.readHead(field, node);
    return head.kind === "opaque"
      ? head
      : applyType(
          head,
          node.messages(2).map((arg) => this.type(arg)),
        );
  }

  private readHead(field: number, node: Message): Type {
    if (field === 1) return variable(this.name(node, memberName));
    if (field === 2) return reference(this.typeName(node.message(1)));
    const name = this.schema.builtins[node.number(1)];
    return name === undefined ? opaque : name === "Decimal" ? decimal : builtin(name);
  }

  /** The fields of a struct type, in which the compiler keeps metadata. Any other type has none. */
  structFields(message: Message): [name: string, type: Message][] {
    const { interned, struct } = this.schema.type;
    const type = message.case === interned ? this.internedMessages(message.number(interned)) : message;
    return type
      .message(struct)
      .messages(1)
      .map((field) => [this.text(field, memberName), field.message(2)]);
  }
}
