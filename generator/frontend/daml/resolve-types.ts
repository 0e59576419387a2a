import { type Diagnostic, type DiagnosticCode, error, locate, type Location } from "../../ir/diagnostics.js";
import { exceededLimit, limits, tooDeep } from "../../ir/limits.js";
import type { Position } from "../../ir/model.js";
import { mangle } from "../../ir/names.js";
import {
  applyType,
  builtin,
  opaque,
  reference,
  scale,
  substitute,
  type Type,
  type TypeName,
  unit,
  variable,
} from "../../ir/types.js";
import type { LfVersion } from "../../ir/versions.js";
import { type Entity, type Problem, unresolved } from "../exports.js";
import { isLikelyPreludeClass } from "../standard/modules.js";
import { largestTuple, standardType } from "../standard/packages.js";
import { ambiguousName, type FindProvider, unknownName } from "./name-problems.js";
import { type Import, Scope } from "./scope.js";
import type { Declaration, Declared, ModuleSyntax, Name, SynonymSyntax, TypeSyntax } from "./syntax.js";

export interface ResolverContext {
  readonly packageKey: string;
  readonly lf: LfVersion;
  readonly findProvider: FindProvider;
  readonly diagnostics: Diagnostic[];
}

/** Synonyms that name synonyms, each nested to the limit, must not exhaust the stack together. */
const deepestExpansion = 5 * limits.typeDepth;

/** Turns the types written in one module into the model's, resolving names and expanding synonyms. */
export class TypeResolver {
  readonly scope: Scope;
  private readonly entities = new Map<string, Entity>();
  private readonly synonyms = new Map<string, SynonymSyntax>();
  private readonly expanding: string[] = [];
  private depth = 0;

  constructor(
    private readonly module: ModuleSyntax,
    imports: readonly Import[],
    private readonly context: ResolverContext,
  ) {
    for (const declaration of module.declarations) this.declare(declaration);
    const names = [...this.entities.keys(), ...this.synonyms.keys()];
    this.scope = new Scope(module.name, { names, get: (name) => this.local(name) }, imports);
  }

  at(position: Position): Location {
    return locate(this.module.file, this.module.text, position);
  }

  nameFor(name: string): TypeName {
    return { package: this.context.packageKey, module: mangle(this.module.name), name: mangle(name) };
  }

  /** Reports an error that no use of the type could make harmless. */
  report(code: DiagnosticCode, message: string, position: Position, hint: string): Problem {
    const diagnostic = error(code, message, this.at(position), hint);
    this.context.diagnostics.push(diagnostic);
    return { diagnostic, tolerable: false };
  }

  private declare(declaration: Declaration): void {
    const claim = ({ name, position }: Declared, type: Type): void => {
      if (this.entities.has(name) || this.synonyms.has(name)) {
        this.report(
          "DUPLICATE_NAME",
          `${name} is declared twice`,
          position,
          "Rename one. A choice declares a type of its own name too.",
        );
      } else if (declaration.kind === "synonym") this.synonyms.set(name, declaration);
      else this.entities.set(name, { origin: this.nameFor(name), params: [], type });
    };
    const own = ({ name }: Declared): Type => reference(this.nameFor(name));
    if (declaration.kind === "broken")
      claim(declaration, unresolved({ diagnostic: declaration.diagnostic, tolerable: false }));
    else claim(declaration, declaration.kind === "other" ? opaque : own(declaration));
    if ("choices" in declaration) for (const choice of declaration.choices) claim(choice, own(choice));
  }

  local(name: string): Entity | undefined {
    const synonym = this.synonyms.get(name);
    if (!synonym || this.entities.has(name)) return this.entities.get(name);

    const origin = this.nameFor(name);
    if (this.expanding.includes(name)) {
      const cycle = [...this.expanding.slice(this.expanding.indexOf(name)), name].join(" → ");
      const problem = this.report(
        "CYCLE",
        `type synonyms form a cycle: ${cycle}`,
        synonym.position,
        "Make one of them a `data` type.",
      );
      this.entities.set(name, { origin, params: [], type: unresolved(problem) });
    } else {
      this.expanding.push(name);
      const type = this.resolve(synonym.type, synonym.params, synonym.position);
      this.expanding.pop();
      if (!this.entities.has(name)) this.entities.set(name, { origin, params: synonym.params.map(mangle), type });
    }
    return this.entities.get(name);
  }

  /** `owner` is the position of the field or declaration, for problems that have no name to point at. */
  resolve(syntax: TypeSyntax, params: readonly string[], owner: Position): Type {
    const tooLarge = (message: string): Type =>
      unresolved(this.report("LIMIT", message, owner, "Name some of its parts as records."));
    if (this.depth >= deepestExpansion) return tooLarge(tooDeep);

    this.depth++;
    const args: Type[] = [];
    let head = syntax;
    for (; head.kind === "apply"; head = head.head)
      args.unshift(...head.args.map((arg) => this.resolve(arg, params, owner)));
    const type = this.applyHead(head, args, params);
    this.depth--;

    const excess = exceededLimit(type);
    return excess ? tooLarge(excess) : type;
  }

  private applyHead(head: Exclude<TypeSyntax, { kind: "apply" }>, args: Type[], params: readonly string[]): Type {
    switch (head.kind) {
      case "unserializable":
        return opaque;
      case "number":
        return scale(head.value);
      case "list":
        return builtin("List", ...args);
      case "tuple":
        if (head.size > largestTuple) return opaque;
        return head.size === 0 ? unit : standardType(this.context.lf, "DA.Types", `Tuple${head.size}`, args);
      case "variable": {
        if (params.includes(head.name)) return applyType(variable(mangle(head.name)), args);
        const hint = "A type's name starts with a capital letter, and a parameter must be declared.";
        const diagnostic = error("UNKNOWN_TYPE", `unknown type variable ${head.name}`, this.at(head.position), hint);
        return unresolved({ diagnostic, tolerable: false });
      }
      case "name":
        return this.applyName(head, args);
    }
  }

  private applyName(name: Name, args: Type[]): Type {
    const candidates = this.scope.resolve(name);
    if (candidates.length > 1) return unresolved(ambiguousName(name, candidates, this.at(name.position)));
    if (candidates.length === 0) {
      if (this.expanding.length > 0 && isLikelyPreludeClass(name.name)) return opaque;
      return unresolved(unknownName(name, this.scope, this.context.findProvider, this.at(name.position)));
    }
    const [{ params, type }] = candidates;
    if (args.length < params.length) return opaque;
    return applyType(substitute(type, params, args), args.slice(params.length));
  }
}
