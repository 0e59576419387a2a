import { qualifiedName } from "../../ir/types.js";
import type { Entity, UnreadModule, ModuleExports } from "../exports.js";
import { sdkOrigin } from "../standard/modules.js";
import type { ExportSyntax, ImportSyntax, Name } from "./syntax.js";

export interface Import {
  readonly syntax: ImportSyntax;
  readonly exports: ModuleExports;
}

type Spelling = Pick<Name, "qualifier" | "name">;

const tellingOrder: readonly UnreadModule["kind"][] = ["ambiguous", "missing", "unknown", "included", "sdk"];

const mostTelling = (unreadModules: readonly (UnreadModule | undefined)[]): UnreadModule | undefined =>
  tellingOrder.map((kind) => unreadModules.find((unread) => unread?.kind === kind)).find(Boolean);

function answersTo({ syntax }: Import, qualifier: string | undefined): boolean {
  return qualifier === undefined ? !syntax.qualified : qualifier === (syntax.alias ?? syntax.module);
}

const admits = ({ syntax }: Import, name: string): boolean =>
  !syntax.names || syntax.names.includes(name) !== syntax.hiding;

/** The type names that a module can use. */
export class Scope {
  constructor(
    private readonly moduleName: string,
    private readonly locals: ReadonlyMap<string, Entity>,
    private readonly imports: readonly Import[],
    /** The files that the module takes in with `#include`. */
    private readonly includes: readonly string[],
  ) {}

  private get included(): UnreadModule | undefined {
    return this.includes.length > 0 ? { module: this.moduleName, kind: "included", sources: this.includes } : undefined;
  }

  private importsFor({ qualifier, name }: Spelling): Import[] {
    return this.imports.filter((entry) => answersTo(entry, qualifier) && admits(entry, name));
  }

  private isLocal(qualifier: string | undefined): boolean {
    return qualifier === undefined || qualifier === this.moduleName;
  }

  /** The distinct things that a name could mean. More than one makes it ambiguous. */
  resolve(spelling: Spelling): Entity[] {
    const local = this.isLocal(spelling.qualifier) ? this.locals.get(spelling.name) : undefined;
    const imported = this.importsFor(spelling).map(({ exports }) => exports.entities.get(spelling.name));
    const found = [local, ...imported].filter((entity) => entity !== undefined);
    if (found.length < 2) return found;

    const certain = found.filter(({ uncertain }) => !uncertain);
    const outsideSdk = found.filter(({ origin }) => origin.package !== sdkOrigin);
    const best = [certain, outsideSdk, found].find((entities) => entities.length > 0)!;
    return [...new Map(best.map((entity) => [qualifiedName(entity.origin), entity])).values()];
  }

  /** The unreadable module that an unresolved name might come from. */
  unreadModuleFor(spelling: Spelling): UnreadModule | undefined {
    const own = this.isLocal(spelling.qualifier) ? this.included : undefined;
    const imports = this.importsFor(spelling).filter(({ exports }) => exports.unread);
    const namesakes = imports.filter(({ syntax }) => syntax.module.split(".").at(-1) === spelling.name);
    const likeliest = [...namesakes, ...imports].map(({ exports }) => exports.unread);
    return this.listingModule(spelling) ?? mostTelling([own, ...likeliest]);
  }

  /** The unreadable module whose import lists the name. */
  listingModule(spelling: Spelling): UnreadModule | undefined {
    const listing = this.importsFor(spelling).filter(({ syntax }) => syntax.names && !syntax.hiding);
    return mostTelling(listing.map(({ exports }) => exports.unread));
  }

  hasQualifier(qualifier: string): boolean {
    return this.imports.some((entry) => answersTo(entry, qualifier));
  }

  /** Every name in scope under a qualifier, or under none. */
  namesUnder(qualifier: string | undefined): Set<string> {
    const names = new Set(this.isLocal(qualifier) ? this.locals.keys() : []);
    for (const entry of this.imports.filter((candidate) => answersTo(candidate, qualifier))) {
      for (const name of entry.exports.entities.keys()) if (admits(entry, name)) names.add(name);
    }
    return names;
  }

  /** What the module exports, given its export list. */
  exportsFor(list: readonly ExportSyntax[] | undefined): ModuleExports {
    if (!list) return { entities: this.locals, unread: this.included };

    const entities = new Map<string, Entity>();
    const unreadModules: (UnreadModule | undefined)[] = [];
    for (const entry of list) {
      if (entry.kind === "type") {
        const [entity] = this.resolve(entry);
        if (entity) entities.set(entry.name, entity);
        else unreadModules.push(this.unreadModuleFor(entry));
        continue;
      }
      // `module X` passes on what is in scope both bare and as `X.name`.
      for (const name of this.namesUnder(entry.name)) {
        const [entity] = this.resolve({ qualifier: entry.name, name });
        const origin = qualifiedName(entity.origin);
        const bare = [
          this.locals.get(name),
          ...this.importsFor({ name }).map(({ exports }) => exports.entities.get(name)),
        ];
        const isBare = bare.some((other) => other && qualifiedName(other.origin) === origin);
        if (isBare && !(entity.uncertain && entities.has(name))) entities.set(name, entity);
      }
      const whole = this.imports.filter((candidate) => answersTo(candidate, entry.name) && !candidate.syntax.qualified);
      unreadModules.push(...whole.map(({ exports }) => exports.unread));
    }
    return { entities, unread: mostTelling(unreadModules) };
  }
}
