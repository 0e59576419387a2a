// Works out which fields the clauses of a module name. What it cannot be sure of stays unknown.
import type { Choice, Clause, Interface, Module, PartyField, Template } from "../../ir/model.js";
import { mangle } from "../../ir/names.js";
import type { Lookup } from "../../ir/traverse.js";
import { builtin, reference, type Type } from "../../ir/types.js";
import type { LfVersion } from "../../ir/versions.js";
import { anyName } from "./parse-roles.js";
import { type LibraryName, libraryName } from "./role-library.js";
import { elementsOf, isParty, isPlace, joined, partyFieldsOf, select, toParties, type Value } from "./role-values.js";
import type { Import } from "./scope.js";
import type { ClauseSyntax, Expression, FieldSyntax, InterfaceSyntax, ModuleSyntax, TemplateSyntax } from "./syntax.js";

export interface RoleContext {
  readonly packageKey: string;
  readonly lf: LfVersion;
  readonly imports: readonly Import[];
  /** It finds the module's own types too. */
  readonly lookup: Lookup;
}

interface Names {
  /** The fields, `this`, `arg`, and the parameters of lambdas. */
  readonly values: ReadonlyMap<string, Value>;
  /** Whether a `let`, a `where` or a top-level definition may bind the name. */
  readonly isBound: (name: string) => boolean;
  /** What `signatory this`, `observer this` and `view this` give. */
  readonly ofThis: Partial<Record<LibraryName, Value>>;
}

const isEmptyList = (expression: Expression): boolean => expression.kind === "list" && expression.items.length === 0;

/** `f` is `\x -> f x`. No Daml name is a dot, so the parameter hides none. */
function asLambda(mapper: Expression): { readonly param: string; readonly body: Expression } | undefined {
  if (mapper.kind !== "name") return mapper.kind === "lambda" ? mapper : undefined;
  return { param: ".", body: { ...mapper, args: [...mapper.args, { kind: "name", name: ".", args: [] }] } };
}

export const textOf = (clauses: readonly ClauseSyntax[]): string =>
  [...new Set(clauses.map(({ text }) => text))].join(", ");

const asValue = (fields: readonly PartyField[] | undefined): Value =>
  fields?.map((path) => ({ path, type: builtin("Party") }));

class RoleLowering {
  constructor(
    private readonly syntax: ModuleSyntax,
    private readonly context: RoleContext,
  ) {}

  private functionOf(expression: Expression, names: Names): LibraryName | undefined {
    if (expression.kind !== "name") return undefined;
    const isLocal = !expression.qualifier && (names.values.has(expression.name) || names.isBound(expression.name));
    return isLocal ? undefined : libraryName(expression, this.context.imports, this.context.lf);
  }

  private evaluate(expression: Expression, names: Names): Value {
    if (expression.kind === "lambda") return undefined;
    if (expression.kind === "list") return expression.items.map((item) => this.evaluate(item, names));
    if (expression.kind === "select") {
      const record = this.evaluate(expression.record, names);
      return expression.fields.reduce<Value>((value, field) => select(value, field, this.context.lookup), record);
    }
    const { name, qualifier, args } = expression;
    if (args.length > 0) return this.call(this.functionOf(expression, names), args, names);
    return qualifier || names.isBound(name) ? undefined : names.values.get(name);
  }

  /** The lambda may use only its parameter. Another field would count only while the collection is not empty. */
  private map(mapper: Expression, collection: Value, names: Names): Value {
    const hidden = [...names.values.keys()].map((name) => [name, undefined] as const);
    const lambda = asLambda(mapper);
    if (!lambda) return undefined;
    return elementsOf(collection)?.map((element) => {
      const values = new Map([...hidden, [lambda.param, element]]);
      return this.evaluate(lambda.body, { ...names, values, ofThis: {} });
    });
  }

  private call(name: LibraryName | undefined, args: readonly Expression[], names: Names): Value {
    const [first, second, third] = args.map((arg) => this.evaluate(arg, names));
    switch (`${name}/${args.length}`) {
      case "::/2":
      case "insert/2":
        return joined([[first], second]);
      case "++/2":
      case "union/2":
        return joined([first, second]);
      case "<>/2":
        // Of other elements, such as two Optionals of `First Party`, it need not keep both.
        return joined([first, second])?.map((element) => (isParty(element) ? element : undefined));
      case "Some/1":
      case "pure/1":
      case "singleton/1":
        return [first];
      case "fst/1":
      case "snd/1":
        return select(first, name === "fst" ? "_1" : "_2", this.context.lookup);
      case "toParties/1":
        return toParties(first);
      case "optionalToList/1":
      case "fromList/1":
      case "toList/1":
        return elementsOf(first);
      case "concat/1":
      case "catOptionals/1":
        return joined(first);
      case "fromOptional/2":
        return isEmptyList(args[0]) ? joined(second) : undefined;
      case "optional/3":
        return isEmptyList(args[0]) ? joined(this.map(args[1], third, names)) : undefined;
      case "map/2":
      case "fmap/2":
        return this.map(args[0], second, names);
      case "concatMap/2":
        return joined(this.map(args[0], second, names));
      default:
        return name && args.length === 1 && isPlace(first) && first.path === "this" ? names.ofThis[name] : undefined;
    }
  }

  private clause(clauses: readonly ClauseSyntax[], names: Names): Clause {
    const values = clauses.flatMap(
      ({ parties }) => parties?.map((party) => this.evaluate(party, names)) ?? [undefined],
    );
    return { fields: partyFieldsOf(values), text: textOf(clauses) };
  }

  /** A record and its fields come into scope, and hide the names that were there. */
  private withRecord(outer: Names, root: string, type: Type, fields: readonly FieldSyntax[]): Names {
    const record = { path: root, type };
    const own = fields.map(({ name }) => [name, select(record, name, this.context.lookup)] as const);
    const isRootClear = !outer.values.has(root) && !fields.some(({ name }) => name === root);
    return { ...outer, values: new Map([...outer.values, ...own, [root, isRootClear ? record : undefined]]) };
  }

  private hiding(outer: Names, bound: readonly string[]): Names {
    return { ...outer, isBound: (name) => bound.includes(name) || bound.includes(anyName) || outer.isBound(name) };
  }

  private namesIn(module: Module, owner: TemplateSyntax | InterfaceSyntax): Names {
    const type = reference({ package: this.context.packageKey, module: module.name, name: mangle(owner.name) });
    const top: Names = { values: new Map(), isBound: (name) => this.syntax.definedValues.has(name), ofThis: {} };
    if (owner.kind === "interface") return this.withRecord(top, "this", type, []);
    return this.hiding(this.withRecord(top, "this", type, owner.fields), owner.bound);
  }

  private choices(choices: readonly Choice[], owner: TemplateSyntax | InterfaceSyntax, names: Names): Choice[] {
    const declared = new Map(owner.choices.map((choice) => [mangle(choice.name), choice]));
    return choices.map((choice) => {
      const syntax = declared.get(choice.name);
      if (!syntax?.controller) return choice;
      const inner = syntax.inControllerBlock ? names : this.withRecord(names, "arg", choice.argument, syntax.fields);
      return { ...choice, controllers: this.clause([syntax.controller], this.hiding(inner, syntax.bound)) };
    });
  }

  template(module: Module, template: Template, syntax: TemplateSyntax): Template {
    const names = this.namesIn(module, syntax);
    const signatories = syntax.signatories.length > 0 ? this.clause(syntax.signatories, names) : {};
    const signatory = asValue(signatories.fields);
    const observers = this.clause(syntax.observers, { ...names, ofThis: { signatory } });
    const ofThis = { signatory, observer: asValue(observers.fields) };
    const choices = this.choices(template.choices, syntax, { ...names, ofThis });
    return { ...template, signatories, observers, choices };
  }

  interface(module: Module, definition: Interface, syntax: InterfaceSyntax): Interface {
    const names = { ...this.namesIn(module, syntax), ofThis: { view: { path: "view", type: definition.view } } };
    return { ...definition, choices: this.choices(definition.choices, syntax, names) };
  }
}

export function lowerRoles(module: Module, syntax: ModuleSyntax, context: RoleContext): Module {
  if (module.templates.length + module.interfaces.length === 0) return module;
  const lowering = new RoleLowering(syntax, context);
  const declared = new Map(syntax.declarations.map((declaration) => [mangle(declaration.name), declaration]));
  return {
    ...module,
    templates: module.templates.map((template) => {
      const own = declared.get(template.name);
      return own?.kind === "template" ? lowering.template(module, template, own) : template;
    }),
    interfaces: module.interfaces.map((definition) => {
      const own = declared.get(definition.name);
      return own?.kind === "interface" ? lowering.interface(module, definition, own) : definition;
    }),
  };
}
