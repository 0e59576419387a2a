import type { DataType, Module, Package } from "../ir/model.js";
import { sortedBy } from "../ir/names.js";
import { definitionsOf, referencesOf } from "../ir/traverse.js";
import { qualifiedName, type TypeName } from "../ir/types.js";
import type { Code } from "./code.js";

/** Words that a Daml type parameter may be, and a JavaScript parameter or a TypeScript type may not. */
const reserved = new Set(
  `abstract any arguments as asserts await bigint boolean break case catch class const continue daml debugger declare
  default delete do else enum eval export exports extends false finally for function if implements import in infer
  instanceof interface intrinsic keyof let never new null number object out package packageId private protected public
  readonly require return self static string super switch symbol this throw true try typeof undefined unique unknown var
  void while with yield`.split(/\s+/),
);

const outerName = (name: string): string => name.split(".")[0];

/** Settles what everything is called in one generated module. A clash is escaped with `$`, which ends no mangled name. */
export class ModuleNames {
  private readonly taken = new Set<string>();
  private readonly bindings = new Map<string, string>();

  constructor(
    readonly pkg: Package,
    readonly module: Module,
  ) {
    // Inside a variant's namespace, a constructor's record would hide an import of its name.
    for (const { name } of [...module.types, ...module.interfaces, ...module.synonyms]) {
      for (const part of name.split(".")) this.taken.add(part);
    }
    for (const { params } of [...module.types, ...module.synonyms])
      for (const param of params) this.taken.add(this.parameter(param));

    const foreign = referencesOf(module)
      .filter((target) => !this.isOwn(target))
      .map((target) => ({ ...target, name: outerName(target.name) }));
    const imported = new Map(sortedBy(foreign, qualifiedName).map((target) => [qualifiedName(target), target]));
    const claimants = new Map<string, number>();
    for (const { name } of imported.values()) claimants.set(name, (claimants.get(name) ?? 0) + 1);
    for (const [key, target] of imported) {
      const qualified = `${this.qualifierOf(target)}$${target.name}`;
      this.bindings.set(key, this.claim(claimants.get(target.name) === 1 ? target.name : qualified, qualified));
    }
    for (const { name } of module.types)
      if (name.includes(".")) this.bindings.set(name, this.claim(name.replaceAll(".", "$")));
  }

  /** The prefix that the Daml source uses, or else the last part of the module's name. */
  private qualifierOf(target: TypeName): string {
    const renamed = this.pkg.aliases.find(
      (entry) => entry.package === target.package && entry.module === target.module,
    );
    return (renamed?.alias.replace(`.${target.module}`, "") ?? target.module).split(".").at(-1)!;
  }

  /** The first free name among `preferred` and `fallback`, or else the fallback with a number. */
  claim(preferred: string, fallback = preferred): string {
    let name = this.taken.has(preferred) ? fallback : preferred;
    for (let serial = 2; this.taken.has(name); serial++) name = `${fallback}$${serial}`;
    this.taken.add(name);
    return name;
  }

  parameter(name: string): string {
    return reserved.has(name) || definitionsOf(this.module).has(name) ? `${name}$` : name;
  }

  parameters(names: readonly string[]): string[] {
    return names.map((name) => this.parameter(name));
  }

  /** One of the module's own names as the ledger spells it, less the package. */
  entity(name: string): string {
    return `${this.module.name}:${name}`;
  }

  isOwn(target: TypeName): boolean {
    return target.package === this.pkg.key && target.module === this.module.name;
  }

  /** How the module refers to a type. */
  reference(target: TypeName): Code {
    if (this.isOwn(target)) return { text: target.name, imports: [] };
    const outer = { package: target.package, module: target.module, name: outerName(target.name) };
    return { text: this.bindings.get(qualifiedName(outer))! + target.name.slice(outer.name.length), imports: [outer] };
  }

  /** The constant that holds the codec of one of the module's own types. */
  constantFor(name: string): string {
    return this.bindings.get(name) ?? name;
  }

  /** The records of a variant's constructors, each with the constructor's name. */
  constructorRecords({ name, kind, members }: DataType): [constructor: string, record: DataType][] {
    if (kind !== "variant") return [];
    return members.flatMap((member) => {
      const record = definitionsOf(this.module).get(`${name}.${member.name}`)?.data;
      return record ? [[member.name, record]] : [];
    });
  }
}

/** The types that get a name of their own. Constructors' records come with their variants, and templates apart. */
export function plainTypes(module: Module): DataType[] {
  return module.types.filter(({ name }) => !name.includes(".") && definitionsOf(module).get(name)!.role === "data");
}

/** Every name that a module exports as a value. */
export function exportedNames(module: Module): string[] {
  return [...plainTypes(module), ...module.templates, ...module.interfaces, ...module.synonyms]
    .map(({ name }) => name)
    .sort();
}
