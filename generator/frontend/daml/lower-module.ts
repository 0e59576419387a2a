import type { Choice, DataType, Interface, Module, Position, Synonym, Template } from "../../ir/model.js";
import { mangle, sortedBy, sortedByName, unmangle } from "../../ir/names.js";
import { definitionsOf, type Lookup } from "../../ir/traverse.js";
import { qualifiedName, reference, type Type, type TypeName, unit } from "../../ir/types.js";
import { isAtLeast } from "../../ir/versions.js";
import { type ModuleExports, type Problem, problemOf } from "../exports.js";
import { archiveArgument } from "../standard/packages.js";
import { type Need, reportFaults } from "./faults.js";
import { Inference, type KnownTypes } from "./inference.js";
import { lowerData, lowerRecord } from "./lower-data.js";
import { lowerRoles } from "./lower-roles.js";
import { type Link, type Omission, Omissions } from "./omissions.js";
import { type ResolverContext, TypeResolver } from "./resolve-types.js";
import type { Import } from "./scope.js";
import type {
  ChoiceSyntax,
  DataSyntax,
  Declared,
  InterfaceSyntax,
  ModuleSyntax,
  Name,
  TemplateSyntax,
} from "./syntax.js";

export interface LoweringContext extends ResolverContext {
  readonly known: KnownTypes;
  /** When false, a data type is serializable only if it says so. */
  readonly infersSerializable: boolean;
  readonly onDisk: boolean;
}

export interface LoweredModule {
  readonly module: Module;
  readonly exports: ModuleExports;
  /** By qualified name. */
  readonly leftOut: ReadonlyMap<string, Problem>;
  readonly omissions: readonly Omission[];
}

const annotations = ({ name, position, doc }: Declared): Declared => ({ name: mangle(name), position, doc });

class ModuleLowering {
  readonly types: DataType[] = [];
  readonly templates: Template[] = [];
  readonly interfaces: Interface[] = [];
  readonly synonyms: Synonym[] = [];
  readonly exceptions: string[] = [];
  readonly needs: Need[] = [];

  constructor(
    private readonly syntax: ModuleSyntax,
    private readonly resolver: TypeResolver,
    private readonly context: LoweringContext,
  ) {
    for (const declaration of syntax.declarations) {
      if (declaration.kind === "template") this.addTemplate(declaration);
      else if (declaration.kind === "interface") this.addInterface(declaration);
      else if (declaration.kind === "data" || declaration.kind === "newtype") this.addData(declaration);
      else if (declaration.kind === "exception") {
        this.types.push(lowerRecord(resolver, declaration, declaration.fields));
        this.exceptions.push(mangle(declaration.name));
      } else if (declaration.kind === "synonym") {
        const { params, type } = resolver.entities.get(declaration.name)!;
        this.synonyms.push({ ...annotations(declaration), params, type });
      }
    }
  }

  private addData(syntax: DataSyntax): void {
    const isMarked = syntax.derivesSerializable || this.syntax.serializableInstances.includes(syntax.name);
    if (this.context.infersSerializable || isMarked)
      for (const type of lowerData(this.resolver, syntax)) this.types.push(type);
  }

  private need(type: Type, position: Position, user: string): Type {
    this.needs.push({ type, position, user });
    return type;
  }

  private addNeededRecord(syntax: TemplateSyntax | ChoiceSyntax, user: string): void {
    const record = lowerRecord(this.resolver, syntax, syntax.fields);
    this.types.push(record);
    for (const { type, position } of record.members) this.need(type, position!, user);
  }

  private lowerChoices(choices: readonly ChoiceSyntax[]): Choice[] {
    const declared = choices.map((choice): Choice => {
      const user = `choice ${choice.name}`;
      this.addNeededRecord(choice, user);
      return {
        ...annotations(choice),
        consuming: choice.kind === "consuming",
        kind: choice.kind,
        argument: reference(this.resolver.nameFor(choice.name)),
        result: this.need(this.resolver.resolve(choice.result, [], choice.position), choice.position, user),
      };
    });
    const archive: Choice = {
      name: "Archive",
      consuming: true,
      kind: "consuming",
      argument: archiveArgument(this.context.lf),
      result: unit,
    };
    return sortedByName([...declared, archive]);
  }

  private resolveNames(names: readonly Name[], role: "template" | "interface", user: string): Link[] {
    const resolved = names.flatMap((name): Link[] => {
      const type = this.resolver.resolve({ kind: "name", ...name }, [], name.position);
      const problem = problemOf(type);
      if (problem) {
        this.need(type, name.position, user);
        return [{ package: "", module: "", name: problem.absence?.type ?? name.name, problem }];
      }
      if (type.kind === "reference" && (this.roleOf(type) === role || this.context.known.leftOut(type)))
        return [{ package: type.package, module: type.module, name: type.name }];
      this.resolver.report(
        "BAD_DECLARATION",
        `${name.name} is not ${role === "interface" ? "an" : "a"} ${role}`,
        name.position,
        "Check the name and its import.",
      );
      return [];
    });
    return sortedBy(resolved, qualifiedName);
  }

  private roleOf(target: TypeName): string | undefined {
    const isLocal = qualifiedName(target) === qualifiedName(this.resolver.nameFor(unmangle(target.name)));
    if (!isLocal) return this.context.known.lookup(target)?.role;
    return this.syntax.declarations.find(({ name }) => mangle(name) === target.name)?.kind;
  }

  private addTemplate(syntax: TemplateSyntax): void {
    const user = `template ${syntax.name}`;
    const { key } = syntax;
    this.addNeededRecord(syntax, user);
    this.templates.push({
      ...annotations(syntax),
      key: key && this.need(this.resolver.resolve(key.type, [], key.position), key.position, `the key of ${user}`),
      choices: this.lowerChoices(syntax.choices),
      implements: this.resolveNames(syntax.implements, "interface", user),
    });
  }

  private addInterface(syntax: InterfaceSyntax): void {
    const user = `interface ${syntax.name}`;
    const view = syntax.view ? this.resolver.resolve(syntax.view, [], syntax.position) : unit;
    this.interfaces.push({
      ...annotations(syntax),
      view: this.need(view, syntax.position, `the view of ${user}`),
      choices: this.lowerChoices(syntax.choices),
      requires: this.resolveNames(syntax.requires, "interface", user),
      implementedBy: this.resolveNames(syntax.implementedBy, "template", user),
    });
  }
}

export function lowerModule(syntax: ModuleSyntax, imports: readonly Import[], context: LoweringContext): LoweredModule {
  const resolver = new TypeResolver(syntax, imports, context);
  const lowering = new ModuleLowering(syntax, resolver, context);
  const candidates = new Map(
    lowering.types.map((type) => [qualifiedName(resolver.nameFor(unmangle(type.name))), type]),
  );
  const inference = new Inference(candidates, context.known, isAtLeast(context.lf, "1.15"));
  reportFaults(lowering, inference, resolver, context.diagnostics);

  const whole: Module = {
    name: mangle(syntax.name),
    doc: syntax.doc,
    source: { path: syntax.file, onDisk: context.onDisk },
    types: sortedByName(inference.serializable),
    synonyms: sortedByName(lowering.synonyms),
    templates: sortedByName(lowering.templates),
    interfaces: sortedByName(lowering.interfaces),
    exceptions: lowering.exceptions.sort(),
  };
  const { module, leftOut, all: omissions } = new Omissions(whole, context.packageKey, inference);
  const lookup: Lookup = (target) =>
    target.package === context.packageKey && target.module === module.name
      ? definitionsOf(module).get(target.name)
      : context.known.lookup(target);
  const withRoles = lowerRoles(module, syntax, { ...context, imports, lookup });
  return { module: withRoles, exports: resolver.scope.exportsFor(syntax.exports), leftOut, omissions };
}
