import type { Annotated, Choice, DataType, Module, Template } from "../ir/model.js";
import { unmangle } from "../ir/names.js";
import { printType } from "../ir/print.js";
import { isBuiltin, type Type, type TypeName } from "../ir/types.js";
import { pairByName, type Report, type Subject } from "./changes.js";
import { carriersOf, contractRoleOf, kindOf } from "./origins.js";
import { changedCarrier, changedException, toleratedException } from "./rules.js";

export interface ModuleRules {
  readonly report: Report;
  /** Whether a reference to the old package may become one to the new. */
  readonly packageUpgrades: (oldKey: string, newKey: string) => boolean;
  readonly isSamePackage: (oldKey: string, newKey: string) => boolean;
  readonly allowsNewInstances: boolean;
  readonly allowsExceptions: boolean;
}

type Named = Annotated & { readonly name: string };

const isSameName = (older: TypeName, newer: TypeName): boolean =>
  older.module === newer.module && older.name === newer.name;

/** The ledger compares the exceptions of a module apart from its other types. */
const typesOf = ({ types, exceptions }: Module, what: "exceptions" | "others"): DataType[] =>
  types.filter(({ name }) => exceptions.includes(name) === (what === "exceptions"));

const withPackage = (target: TypeName): string => `${unmangle(`${target.module}.${target.name}`)} (${target.package})`;

export class ModuleComparison {
  constructor(
    private readonly older: Module,
    private readonly newer: Module,
    private readonly rules: ModuleRules,
  ) {}

  private inOld(declaration: Named, owner?: string): Subject {
    return { ...this.inNew(declaration, owner), module: this.older };
  }

  private inNew(declaration: Named, owner?: string): Subject {
    return { module: this.newer, path: owner ? `${owner}.${declaration.name}` : declaration.name, declaration };
  }

  private typeUpgrades(older: Type, newer: Type, oldParams: readonly string[], newParams: readonly string[]): boolean {
    let sameHead = older.kind === "opaque" && newer.kind === "opaque";
    if (older.kind === "variable" && newer.kind === "variable")
      sameHead = oldParams.indexOf(older.name) === newParams.indexOf(newer.name);
    else if (older.kind === "reference" && newer.kind === "reference")
      sameHead = isSameName(older, newer) && this.rules.packageUpgrades(older.package, newer.package);
    else if (older.kind === "scale" && newer.kind === "scale") sameHead = older.value === newer.value;
    else if (older.kind === "builtin") sameHead = isBuiltin(newer, older.name);
    return (
      sameHead &&
      older.args.length === newer.args.length &&
      older.args.every((arg, index) => this.typeUpgrades(arg, newer.args[index], oldParams, newParams))
    );
  }

  private compareTypes(
    what: string,
    subject: Subject,
    older: Type,
    newer: Type,
    params: readonly (readonly string[])[] = [[], []],
  ): void {
    if (this.typeUpgrades(older, newer, params[0], params[1])) return;
    const nameOf = printType(older) === printType(newer) ? withPackage : undefined;
    this.rules.report(
      "type-changed",
      subject,
      `${what} was ${printType(older, nameOf)}, and is now ${printType(newer, nameOf)}`,
    );
  }

  private compareMembers(older: DataType, newer: DataType): void {
    const { report } = this.rules;
    const what = newer.kind === "record" ? "field" : "constructor";
    const { removed, kept, added } = pairByName(older.members, newer.members);
    for (const member of removed) report("member-removed", this.inOld(member, older.name), `this ${what} was removed`);

    const places = kept.map(([, member]) => newer.members.indexOf(member));
    if (places.some((place, index) => place < places[index - 1]))
      report("members-reordered", this.inNew(newer), `its ${what}s are in another order`);
    for (const [before, after] of kept) {
      this.compareTypes(
        what === "field" ? "this field" : "its payload",
        this.inNew(after, newer.name),
        before.type,
        after.type,
        [older.params, newer.params],
      );
    }

    const lastKept = places.reduce((last, place) => Math.max(last, place), -1);
    for (const member of added) {
      const isLast = newer.members.indexOf(member) > lastKept;
      const where = isLast ? "" : " before existing ones";
      const subject = this.inNew(member, newer.name);
      if (what === "constructor")
        report(isLast ? "constructor-added" : "constructor-inserted", subject, `this constructor was added${where}`);
      else {
        const rule = isLast && isBuiltin(member.type, "Optional") ? "optional-field-added" : "field-added";
        report(rule, subject, `this field of type ${printType(member.type)} was added${where}`);
      }
    }
  }

  private compareRoles(before: DataType, after: DataType): void {
    const [oldRole, newRole] = [contractRoleOf(before, this.older), contractRoleOf(after, this.newer)];
    const [was, is] = [oldRole ?? kindOf(before), newRole ?? kindOf(after)];
    if (was !== is) return this.rules.report("shape-changed", this.inNew(after), `this was ${was}, and is now ${is}`);
    if (oldRole) return;
    const [oldCarriers, newCarriers] = [carriersOf(before, this.older), carriersOf(after, this.newer)].map(
      (carriers) => carriers.join(" and ") || "no constructor",
    );
    const message = `this was the payload of ${oldCarriers}, and is now that of ${newCarriers}`;
    if (oldCarriers !== newCarriers) this.rules.report("shape-changed", this.inNew(after), message, changedCarrier);
  }

  private howRemoved({ name }: DataType): string {
    if (this.newer.exceptions.includes(name)) return "this type became an exception";
    const owner = this.older.interfaces.find(({ choices }) => choices.some((choice) => choice.name === name));
    return owner
      ? `the record of this choice of ${unmangle(owner.name)} was removed; keep it as a \`data\` type`
      : "this type was removed, or is no longer serializable";
  }

  private compareData(): void {
    const { report } = this.rules;
    const { removed, kept, added } = pairByName(typesOf(this.older, "others"), typesOf(this.newer, "others"));
    // A template, its choice or a constructor is reported as such, and its record not again.
    const standsAlone = (type: DataType, module: Module): boolean =>
      !contractRoleOf(type, module) && !type.name.includes(".");
    for (const type of removed.filter((candidate) => standsAlone(candidate, this.older)))
      report("removed", this.inOld(type), this.howRemoved(type));
    for (const type of added.filter((candidate) => standsAlone(candidate, this.newer)))
      report("added", this.inNew(type), "this type was added");

    for (const [before, after] of kept) {
      this.compareRoles(before, after);
      if (before.params.length !== after.params.length) {
        report(
          "parameters-changed",
          this.inNew(after),
          `it had ${before.params.length} parameters, and now has ${after.params.length}`,
        );
      } else if (before.kind === after.kind) this.compareMembers(before, after);
    }
  }

  private compareChoice(owner: string, before: Choice, after: Choice): void {
    const subject = this.inNew(after, owner);
    this.compareTypes("its result", subject, before.result, after.result);
    const archives = ({ consuming, kind }: Choice): boolean =>
      consuming || (Boolean(before.kind && after.kind) && kind !== "nonconsuming");
    if (archives(before) !== archives(after)) {
      this.rules.report(
        "consuming-changed",
        subject,
        `this choice is now ${after.kind ?? (after.consuming ? "consuming" : "flagged non-consuming")}`,
      );
    }
  }

  private compareTemplate(before: Template, after: Template): void {
    const { report, allowsNewInstances } = this.rules;
    const subject = this.inNew(after);
    const choices = pairByName(before.choices, after.choices);
    for (const choice of choices.removed) report("removed", this.inOld(choice, before.name), "this choice was removed");
    for (const choice of choices.added) report("added", this.inNew(choice, after.name), "this choice was added");
    for (const [older, newer] of choices.kept) this.compareChoice(after.name, older, newer);

    if (before.key && after.key) this.compareTypes("its key", subject, before.key, after.key);
    else if (before.key) report("key-removed", subject, "its key was removed");
    else if (after.key) report("key-added", subject, "it gained a key");

    // An interface is never upgraded, so another version of its package holds another interface.
    const isSame = (older: TypeName, newer: TypeName): boolean =>
      isSameName(older, newer) && this.rules.isSamePackage(older.package, newer.package);
    for (const target of before.implements.filter((older) => !after.implements.some((newer) => isSame(older, newer))))
      report("instance-removed", subject, `it no longer implements ${withPackage(target)}`);
    for (const target of after.implements.filter((newer) => !before.implements.some((older) => isSame(older, newer)))) {
      report(
        allowsNewInstances ? "instance-added" : "instance-added-early",
        subject,
        `it now implements ${withPackage(target)}`,
      );
    }
  }

  private compareInterfaces(): void {
    const { report } = this.rules;
    const { removed, kept, added } = pairByName(this.older.interfaces, this.newer.interfaces);
    for (const item of removed) report("dropped", this.inOld(item), "this interface was dropped");
    for (const [, item] of kept)
      report("interface-redefined", this.inNew(item), "this interface is defined in both versions");
    for (const item of added) report("added", this.inNew(item), "this interface was added");
  }

  private compareExceptions(): void {
    const { report, allowsExceptions } = this.rules;
    const { removed, kept, added } = pairByName(typesOf(this.older, "exceptions"), typesOf(this.newer, "exceptions"));
    const fieldsOf = ({ members }: DataType): string =>
      members.map(({ name, type }) => `${name} ${printType(type)}`).join();
    for (const item of removed) report("dropped", this.inOld(item), "this exception was dropped");
    for (const [before, after] of kept) {
      const hasChanged = fieldsOf(before) !== fieldsOf(after);
      const message = `this exception is defined in both versions${hasChanged ? ", with other fields" : ""}`;
      const verdicts = { ...(allowsExceptions && toleratedException), ...(hasChanged && changedException) };
      report("exception-redefined", this.inNew(after), message, verdicts);
    }
    for (const item of added) report("added", this.inNew(item), "this exception was added");
  }

  private compareSynonyms(): void {
    const { removed, kept } = pairByName(this.older.synonyms, this.newer.synonyms);
    for (const synonym of removed) this.rules.report("dropped", this.inOld(synonym), "this synonym was dropped");
    for (const [before, after] of kept) {
      if (
        printType(before.type) === printType(after.type) ||
        this.typeUpgrades(before.type, after.type, before.params, after.params)
      )
        continue;
      this.rules.report(
        "synonym-changed",
        this.inNew(after),
        `this synonym was ${printType(before.type)}, and is now ${printType(after.type)}`,
      );
    }
  }

  run(): void {
    const { older, newer } = this;
    const { report } = this.rules;
    const templates = pairByName(older.templates, newer.templates);
    for (const template of templates.removed) report("removed", this.inOld(template), "this template was removed");
    for (const template of templates.added) report("added", this.inNew(template), "this template was added");
    for (const [before, after] of templates.kept) this.compareTemplate(before, after);
    this.compareData();
    this.compareInterfaces();
    this.compareExceptions();
    this.compareSynonyms();
  }
}
