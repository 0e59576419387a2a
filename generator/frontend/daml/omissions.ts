// Takes out of a module whatever rests on a type that could not be worked out, and lists what it took.
import type { Choice, Interface, Module, Synonym, Template } from "../../ir/model.js";
import { unmangle } from "../../ir/names.js";
import { mapTypes } from "../../ir/traverse.js";
import { isBuiltin, opaque, partsOf, qualifiedName, type Type, type TypeName, withArgs } from "../../ir/types.js";
import { type Problem, problemOf } from "../exports.js";
import type { Inference } from "./inference.js";

export interface Omission {
  /** A `contract` omission is a template, an interface or a part of one. A `target` is that of a contract id. */
  readonly kind: "type" | "contract" | "target";
  /** For a message, such as `choice Shop:Till.Open`. */
  readonly name: string;
  readonly problem: Problem;
}

/** An interface or a template that a declaration names. One that did not resolve says why. */
export type Link = TypeName & { readonly problem?: Problem };

export class Omissions {
  readonly all: Omission[] = [];
  /** The types and interfaces that are left out, by qualified name. */
  readonly leftOut: Map<string, Problem>;
  /** Records that need no mention beside their template or choice. */
  private readonly implied = new Set<string>();
  /** What remains. */
  readonly module: Module;

  /** `whole` has every template, interface and synonym, but only the types that stand. */
  constructor(
    private readonly whole: Module,
    private readonly packageKey: string,
    private readonly inference: Inference,
  ) {
    this.leftOut = new Map(inference.leftOut);
    // A link may lead to any of these, so they are settled first.
    const interfaces = whole.interfaces.filter((definition) => this.keepsInterface(definition));
    const templates = whole.templates.filter((template) => this.keepsTemplate(template));
    const remaining = {
      ...whole,
      synonyms: whole.synonyms.filter((synonym) => this.keepsSynonym(synonym)),
      templates: templates.map((template) => this.trimTemplate(template)),
      interfaces: interfaces.map((definition) => this.trimInterface(definition)),
    };
    this.module = mapTypes(remaining, (type) => this.hideTargets(type));

    for (const [key, problem] of inference.leftOut) {
      const name = key.slice(key.lastIndexOf(":") + 1);
      if (!this.implied.has(name) && !name.includes(".")) this.keeps("type", this.show(name), problem);
    }
  }

  private show(name: string): string {
    return unmangle(`${this.whole.name}:${name}`);
  }

  private own(name: string): TypeName {
    return { package: this.packageKey, module: this.whole.name, name };
  }

  private problemIn(...types: Type[]): Problem | undefined {
    return types.flatMap((type) => this.inference.judge(type).problems)[0];
  }

  private keeps(kind: Omission["kind"], name: string, problem: Problem | undefined): boolean {
    if (problem) this.all.push({ kind, name, problem });
    return !problem;
  }

  private keepsInterface({ name, view }: Interface): boolean {
    const problem = this.problemIn(view);
    if (problem) this.leftOut.set(qualifiedName(this.own(name)), problem);
    return this.keeps("contract", `interface ${this.show(name)}`, problem);
  }

  private keepsTemplate({ name }: Template): boolean {
    this.implied.add(name);
    return this.keeps("contract", `template ${this.show(name)}`, this.inference.problemWith(this.own(name)));
  }

  private keepsSynonym({ name, type }: Synonym): boolean {
    const { obstacles, problems } = this.inference.judge(type);
    // Leaving out a type that is not serializable loses nothing.
    if (obstacles.length === 0) this.keeps("type", this.show(name), problems[0]);
    return problems.length === 0;
  }

  private trimChoices(owner: string, choices: readonly Choice[]): Choice[] {
    return choices.filter(({ name, argument, result }) => {
      this.implied.add(name);
      return this.keeps("contract", `choice ${this.show(`${owner}.${name}`)}`, this.problemIn(argument, result));
    });
  }

  private trimLinks(links: readonly Link[], describe: (name: string) => string): TypeName[] {
    return links.filter((link) => {
      const problem = link.problem ?? this.leftOut.get(qualifiedName(link)) ?? this.inference.problemWith(link);
      return this.keeps("contract", describe(unmangle(link.name)), problem);
    });
  }

  private trimTemplate(template: Template): Template {
    const { name, key, choices } = template;
    return {
      ...template,
      key: key && this.keeps("contract", `the key of ${this.show(name)}`, this.problemIn(key)) ? key : undefined,
      choices: this.trimChoices(name, choices),
      implements: this.trimLinks(template.implements, (other) => `instance ${other} for ${this.show(name)}`),
    };
  }

  private trimInterface(definition: Interface): Interface {
    const { name, choices, requires, implementedBy } = definition;
    return {
      ...definition,
      choices: this.trimChoices(name, choices),
      requires: this.trimLinks(requires, (other) => `that ${this.show(name)} requires ${other}`),
      implementedBy: this.trimLinks(implementedBy, (other) => `instance ${this.show(name)} for ${other}`),
    };
  }

  private hideTargets(type: Type): Type {
    if (type.args.length === 0) return type;
    const problems = isBuiltin(type, "ContractId") ? partsOf(type).flatMap((part) => problemOf(part) ?? []) : [];
    for (const problem of problems) if (problem.absence) this.keeps("target", problem.absence.type, problem);
    return withArgs(type, problems.length > 0 ? [opaque] : type.args.map((arg) => this.hideTargets(arg)));
  }
}
