// The declarations of records, variants, enums and synonyms.
import type { OptionalKind, PropertySignatureStructure, TypeAliasDeclarationStructure, WriterFunction } from "ts-morph";
import type { DataType, Member, Synonym } from "../ir/model.js";
import { unmangle } from "../ir/names.js";
import { printType } from "../ir/print.js";
import { docs, memberDocs } from "./comments.js";
import type { ModuleContext } from "./module-context.js";
import { constant, flush, literal, type Statement, StructureKind, Writers } from "./printer.js";
import type { TypeText } from "./type-text.js";

export type Property = OptionalKind<PropertySignatureStructure>;

/** A type with members added. */
export function withMembers(base: string, properties: Property[]): string | WriterFunction {
  if (properties.length === 0) return base;
  return (writer) => {
    writer.write(`${base.includes("=>") ? `(${base})` : base} & `);
    Writers.objectType({ properties })(writer);
  };
}

export class DataDeclarations {
  constructor(
    private readonly context: ModuleContext,
    private readonly types: TypeText,
  ) {}

  fields(record: DataType, hidden?: ReadonlySet<string>): Property[] {
    return record.members.map((member) => ({
      name: member.name,
      type: this.types.of(member.type, hidden),
      docs: memberDocs(member),
    }));
  }

  /** Says where a declaration comes from. */
  origin(kind: string, name: string): string {
    return `Daml ${kind} \`${unmangle(`${this.context.names.module.name}.${name}`)}\`.`;
  }

  private alias(type: DataType, body: string | WriterFunction): TypeAliasDeclarationStructure {
    const kind = this.context.names.module.exceptions.includes(type.name) ? "exception" : type.kind;
    return {
      kind: StructureKind.TypeAlias,
      isExported: true,
      name: type.name.split(".").at(-1)!,
      typeParameters: this.types.parameters(type.params),
      type: flush(body, type.name.includes(".") ? "  " : ""),
      docs: docs(type.doc, this.origin(kind, type.name)),
    };
  }

  recordAlias(record: DataType, hidden?: ReadonlySet<string>): TypeAliasDeclarationStructure {
    return this.alias(
      record,
      record.members.length === 0 ? "daml.Unit" : Writers.objectType({ properties: this.fields(record, hidden) }),
    );
  }

  /** The official generator's users pass serializers from `@daml/types` as arguments. */
  private codecOf({ name, params }: DataType | Synonym, extra?: string): string {
    return this.types.codec(name, params, this.context.options.official && "daml.Serializable", extra);
  }

  private union(cases: readonly Member[], writeCase: (member: Member) => string | WriterFunction): WriterFunction {
    return (writer) => {
      if (cases.length === 0) writer.write("never");
      for (const member of cases) {
        const text = writeCase(member);
        writer.write(flush("\n  | ") + flush(text, "    "));
      }
    };
  }

  private variantCase(member: Member): string | WriterFunction {
    const [tag, value] = [literal(member.name), this.types.of(member.type)];
    if (!member.doc) return `{ tag: ${tag}; value: ${value} }`;
    const valueDocs = memberDocs({ ...member, doc: undefined });
    return Writers.objectType({
      properties: [
        { name: "tag", type: tag, docs: docs(member.doc) },
        { name: "value", type: value, docs: valueDocs },
      ],
    });
  }

  private variant(type: DataType): Statement[][] {
    const records = this.context.names.constructorRecords(type);
    const hidden = new Set(records.map(([constructor]) => constructor));
    const members = records.map(([name, record]): Property => ({
      name,
      isReadonly: true,
      type: this.codecOf(record),
      docs: docs(record.doc),
    }));
    const statements = records.map(([, record]) => this.recordAlias(record, hidden));

    // The official generator of Daml 3.5 types a generic variant's constructors on the result of the call.
    const variables = this.types.parameters(type.params).join(", ");
    const applied = records.map(([name, record]) => `readonly ${name}: daml.Codec<${record.name}<${variables}>>`);
    const extra = this.context.options.official && records.length > 0 ? ` & { ${applied.join("; ")} }` : undefined;
    return [
      [
        this.alias(
          type,
          this.union(type.members, (member) => this.variantCase(member)),
        ),
      ],
      records.length > 0
        ? [{ kind: StructureKind.Module, isExported: true, hasDeclareKeyword: true, name: type.name, statements }]
        : [],
      [constant(type.name, { type: withMembers(this.codecOf(type, extra), members) }, true)],
    ];
  }

  private enumeration(type: DataType): Statement[][] {
    const members = type.members.map(({ name, doc }): Property => ({
      name,
      isReadonly: true,
      type: literal(name),
      docs: docs(doc),
    }));
    const line = type.members.map(({ name }) => literal(name)).join(" | ");
    return [
      [this.alias(type, line && line.length <= 80 ? line : this.union(type.members, ({ name }) => literal(name)))],
      [constant(type.name, { type: withMembers(`daml.Enum<${type.name}>`, members) }, true)],
    ];
  }

  data(type: DataType): Statement[][] {
    if (type.kind === "variant") return this.variant(type);
    if (type.kind === "enum") return this.enumeration(type);
    return [[this.recordAlias(type)], [constant(type.name, { type: this.codecOf(type) }, true)]];
  }

  synonym(synonym: Synonym): Statement[][] {
    const { name, params, type, doc } = synonym;
    const text = this.types.of(type);
    const isRenaming = type.kind === "reference" && params.length + type.args.length === 0;
    const alias: Statement = {
      kind: StructureKind.TypeAlias,
      isExported: true,
      name,
      typeParameters: this.types.parameters(params),
      type: text,
      docs: docs(doc, `Daml synonym for \`${printType(type)}\`.`),
    };
    return [[alias], [constant(name, { type: isRenaming ? `typeof ${text}` : this.codecOf(synonym) }, true)]];
  }
}
