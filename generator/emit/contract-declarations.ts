// The declarations of templates and interfaces.
import type { Choice, Interface, Template } from "../ir/model.js";
import { definitionsOf } from "../ir/traverse.js";
import { reference, type TypeName } from "../ir/types.js";
import { choiceDocs, docs } from "./comments.js";
import { type DataDeclarations, type Property, withMembers } from "./data-declarations.js";
import { templateIdOf } from "./ids.js";
import type { ModuleContext } from "./module-context.js";
import { constant, literal, type Statement, StructureKind } from "./printer.js";
import type { TypeText } from "./type-text.js";

type Role = "template" | "interface";

const generic = (name: string, ...args: (string | undefined)[]): string =>
  `daml.${name}<${args.filter(Boolean).join(", ")}>`;

export class ContractDeclarations {
  constructor(
    private readonly context: ModuleContext,
    private readonly types: TypeText,
    private readonly data: DataDeclarations,
  ) {}

  private entity(name: string): string {
    return `${this.context.names.module.name}:${name}`;
  }

  private idOf(name: string, role: Role): string {
    return literal(templateIdOf(this.context.names.pkg, this.entity(name), role, this.context.options));
  }

  private unionOf(targets: readonly TypeName[]): string {
    return targets.map((target) => this.types.of(reference(target))).join(" | ");
  }

  private choices(owner: string, role: Role, choices: readonly Choice[], key?: string): Property[] {
    const kind = role === "interface" ? "InterfaceChoice" : key ? "KeyedChoice" : "Choice";
    return choices.map((choice) => ({
      name: choice.name,
      isReadonly: true,
      type: generic(kind, owner, this.types.of(choice.argument), this.types.of(choice.result), key),
      docs: choiceDocs(choice, role),
    }));
  }

  private tagged({ name, doc }: Template | Interface, role: Role, properties: Property[]): Statement {
    const tag = generic("Tagged", literal(`${this.context.names.pkg.key}:${this.entity(name)}`));
    return {
      kind: StructureKind.Interface,
      isExported: true,
      name,
      extends: [tag],
      properties,
      docs: docs(doc, this.data.origin(role, name)),
    };
  }

  /** The official generator names the type of the choices, and gives each contract type a namespace of event types. */
  private officialExtras(
    name: string,
    role: Role,
    choices: Property[],
    key: string | undefined,
  ): { choicesName: string; groups: Statement[][] } {
    const choicesName = this.context.names.claim(`${name}Interface`);

    const aliasNames = ["Key", "CreateEvent", "ArchiveEvent", "Event", "QueryResult"];
    const companion = `typeof ${name}`;
    const aliases = aliasNames
      .filter((alias) => alias !== "Key" || key)
      .map((alias): Statement => ({
        kind: StructureKind.TypeAlias,
        isExported: true,
        name: alias,
        type: generic(`${alias}Of`, companion),
      }));
    const groups: Statement[][] = [
      [{ kind: StructureKind.Interface, isExported: true, name: choicesName, properties: choices }],
      [
        {
          kind: StructureKind.Module,
          isExported: true,
          hasDeclareKeyword: true,
          name,
          statements: aliases,
          docs: docs(undefined, this.data.origin(role, name)),
        },
      ],
    ];
    return { choicesName, groups };
  }

  private companion(name: string, role: Role, base: string, choices: Property[], key?: string): Statement[][] {
    const { names, options } = this.context;
    if (options.official) {
      const { choicesName, groups } = this.officialExtras(name, role, choices, key);
      return [...groups, [constant(name, { type: `${base} & ${choicesName}` }, true)]];
    }
    const { id } = names.pkg;
    const pinned: Property[] = id
      ? [{ name: "templateIdWithPackageId", isReadonly: true, type: literal(`${id}:${this.entity(name)}`) }]
      : [];
    return [[constant(name, { type: withMembers(base, [...pinned, ...choices]) }, true)]];
  }

  template(template: Template): Statement[][] {
    const { name } = template;
    const record = definitionsOf(this.context.names.module).get(name)!.data!;
    const key = template.key && this.types.of(template.key);
    const base = generic(
      key ? "KeyedTemplate" : "Template",
      name,
      key,
      this.idOf(name, "template"),
      this.unionOf(template.implements),
    );
    const payload = this.context.options.official
      ? this.data.recordAlias(record)
      : this.tagged(template, "template", this.data.fields(record));
    return [
      [payload],
      ...this.companion(name, "template", base, this.choices(name, "template", template.choices, key), key),
    ];
  }

  interface(definition: Interface): Statement[][] {
    const { name, doc, choices, requires, implementedBy } = definition;
    const [id, view, implementers] = [
      this.idOf(name, "interface"),
      this.types.of(definition.view),
      this.unionOf(implementedBy),
    ];
    const members = this.choices(name, "interface", choices);
    if (this.context.options.official) {
      const type = `${generic("InterfaceTag", id)} & ${view}`;
      const alias: Statement = { kind: StructureKind.TypeAlias, isExported: true, name, type, docs: docs(doc) };
      return [[alias], ...this.companion(name, "interface", generic("Interface", name, id, implementers), members)];
    }
    const base = [
      generic("Interface", name, view, id, this.unionOf(requires)),
      implementers && generic("ImplementedBy", implementers),
    ];
    return [
      [this.tagged(definition, "interface", [])],
      ...this.companion(name, "interface", base.filter(Boolean).join(" & "), members),
    ];
  }
}
