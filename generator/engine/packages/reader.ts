// Reads the names, types and locations of one package, most of which are indexes into its tables.
import type { Dalf } from "../../lf/dalf.js";
import type { Message } from "../../lf/message.js";
import { damaged, EngineError, type SourceLocation, unsupported } from "../errors.js";
import { binderName, type NameFields, type Schema, schemas } from "./schema.js";
import type { Reference, Type } from "./types.js";

const tables = { dottedNames: 3, types: 5, expressions: 7, imports: 9 };

/** It also ends a circle of interned types. */
const maxTypeDepth = 500;

const tooDeep = (): EngineError => new EngineError("limit", `A type is nested deeper than ${maxTypeDepth} levels.`);

export class Reader {
  readonly major: 1 | 2;
  readonly schema: Schema;
  readonly text: (index: number) => string;
  readonly dottedText: (index: number) => string;
  readonly internedExpression: (index: number) => Message;
  private readonly internedType: (index: number) => Message;
  private readonly importedId: (index: number) => string;
  private readonly types = new Map<number, Type>();

  constructor(private readonly dalf: Dalf) {
    const { body, strings, lf } = dalf;
    this.major = lf.startsWith("1") ? 1 : 2;
    this.schema = schemas[this.major];
    this.text = strings;
    this.dottedText = body.messageTable(tables.dottedNames, (name) => name.numbers(1).map(strings).join("."));
    this.internedExpression = body.messageTable(tables.expressions, (expression) => expression);
    this.internedType = body.messageTable(tables.types, (type) => type);
    this.importedId = body.message(tables.imports).stringTable(1);
  }

  name(message: Message, [plain, interned]: NameFields): string {
    return message.string(plain) ?? this.text(message.number(interned) || message.number(plain));
  }

  dottedName(message: Message, [plain, interned]: NameFields): string {
    return (
      message.optional(plain)?.strings(1).join(".") ??
      this.dottedText(message.number(interned) || message.number(plain))
    );
  }

  /** Daml-LF 1.6 repeats the field for each part of a value's name. */
  valueName(message: Message, [plain, interned]: NameFields): string {
    return message.strings(plain).join(".") || this.dottedText(message.number(interned) || message.number(plain));
  }

  private packageId(message: Message): string {
    const form = message.case;
    if (form === 1) return this.dalf.id;
    if (form === 4) return this.importedId(message.number(4));
    if (form === 2 || form === 3) return this.name(message, [2, 3]);
    throw damaged("a reference names no package");
  }

  private inModule(module: Message, name: string): Reference {
    return { packageId: this.packageId(module.message(1)), module: this.dottedName(module, [2, 3]), name };
  }

  typeReference(message: Message): Reference {
    return this.inModule(message.message(1), this.dottedName(message, [2, 3]));
  }

  valueReference(message: Message): Reference {
    return this.inModule(message.message(1), this.valueName(message, [2, 3]));
  }

  location(message: Message | undefined, currentModule: string): SourceLocation | undefined {
    if (!message) return undefined;
    const named = message.optional(1);
    const { packageId, module } = named ? this.inModule(named, "") : { packageId: this.dalf.id, module: currentModule };
    const range = message.message(2);
    const [line, column] = [range.number(1) + 1, range.number(2) + 1];
    return { packageId, module, line, column, endLine: range.number(3) + 1, endColumn: range.number(4) + 1 };
  }

  /** A type's message, with its parts unread. */
  outermostOf(type: Message): Message {
    const { interned } = this.schema.type;
    for (let depth = 0; type.case === interned; depth++) {
      if (depth > maxTypeDepth) throw tooDeep();
      type = this.internedType(type.number(interned));
    }
    return type;
  }

  type(message: Message, depth = 0): Type {
    if (depth > maxTypeDepth) throw tooDeep();
    const forms = this.schema.type;
    const form = message.case ?? -1;
    const body = message.message(form);
    const part = (inner: Message): Type => this.type(inner, depth + 1);
    const args = (): Type[] => body.messages(2).map(part);
    switch (form) {
      case forms.interned: {
        const index = message.number(form);
        if (!this.types.has(index)) this.types.set(index, part(this.internedType(index)));
        return this.types.get(index)!;
      }
      case forms.var:
        return { kind: "var", name: this.name(body, binderName), args: args() };
      case forms.con:
        return { kind: "con", ref: this.typeReference(body.message(1)), args: args() };
      case forms.synonym:
        return { kind: "synonym", ref: this.typeReference(body.message(1)), args: args() };
      case forms.builtin: {
        const name = this.schema.builtinTypes[body.number(1)];
        if (!name) throw unsupported(`the builtin type number ${body.number(1)} of Daml-LF ${this.dalf.lf}`);
        return { kind: "builtin", name, args: args() };
      }
      case forms.nat:
        return { kind: "nat", value: this.scale(message) };
      case forms.forall:
        return { kind: "forall", body: part(body.message(2)) };
      case forms.struct: {
        const fields = new Map(body.messages(1).map((field) => [this.name(field, binderName), field.message(2)]));
        const names = [...fields.keys()].sort();
        return { kind: "struct", names, types: names.map((name) => part(fields.get(name)!)) };
      }
      case forms.application: {
        const head = part(body.message(1));
        if (!("args" in head)) throw damaged("it applies a type that takes no argument");
        return { ...head, args: [...head.args, part(body.message(2))] };
      }
      default:
        throw damaged("a type has no known form");
    }
  }

  /** The value of a type that is a number. */
  scale(type: Message): number {
    const scale = Number(type.sint64(this.schema.type.nat));
    if (scale < 0 || scale > 37) throw damaged(`a Numeric has the scale ${scale}`);
    return scale;
  }
}
