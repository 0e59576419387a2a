import { type Diagnostic, type DiagnosticCode, error, locate, type Location } from "../../diagnostics/diagnostics.js";
import { exceededLimit } from "../../ir/limits.js";
import type { Position } from "../../ir/model.js";
import { mangle } from "../../ir/names.js";
import { dependencyOrder } from "../../ir/order.js";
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
import { isLikelyPreludeClass, sdkOrigin } from "../standard/modules.js";
import { largestTuple, standardType } from "../standard/packages.js";
import { defaultFixity, group } from "./fixity.js";
import { ambiguousName, type NameContext, unknownName } from "./name-problems.js";
import { type Import, Scope } from "./scope.js";
import type { Declaration, Declared, ModuleSyntax, Name, SynonymSyntax, TypeSyntax } from "./syntax.js";

export interface ResolverContext extends NameContext {
  readonly packageKey: string;
  readonly lf: LfVersion;
  readonly diagnostics: Diagnostic[];
}

const derivableClasses = ["Eq", "Ord", "Show", "Enum", "Bounded", "Functor", "Serializable"];

function namesIn(syntax: TypeSyntax): Name[] {
  if (syntax.kind === "apply") return [syntax.head, ...syntax.args].flatMap(namesIn);
  if (syntax.kind === "infix") return [...syntax.operators, ...syntax.operands.flatMap(namesIn)];
  return syntax.kind === "name" ? [syntax] : [];
}

/** Turns the types written in one module into the model's, resolving names and expanding synonyms. */
export class TypeResolver {
  readonly scope: Scope;
  /** What the module declares, by name. */
  readonly entities = new Map<string, Entity>();
  private readonly synonyms = new Map<string, SynonymSyntax>();
  private isInSynonyms = true;

  constructor(
    private readonly module: ModuleSyntax,
    imports: readonly Import[],
    private readonly context: ResolverContext,
  ) {
    for (const declaration of module.declarations) this.declare(declaration);
    this.scope = new Scope(module.name, this.entities, imports, module.includes);
    this.expandSynonyms();
    this.isInSynonyms = false;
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

  private define(name: string, type: Type, params: readonly string[] = []): void {
    const fixity = this.module.fixities.get(name) ?? defaultFixity;
    this.entities.set(name, { origin: this.nameFor(name), params: params.map(mangle), type, fixity });
  }

  private declare(declaration: Declaration): void {
    const claim = ({ name, position }: Declared, type: Type): void => {
      if (this.entities.has(name) || this.synonyms.has(name)) {
        this.report(
          "DUPLICATE_NAME",
          `${name} is declared twice`,
          position,
          "Rename one. A choice also declares a type with its name.",
        );
      } else if (declaration.kind === "synonym") this.synonyms.set(name, declaration);
      else this.define(name, type);
    };
    const own = ({ name }: Declared): Type => reference(this.nameFor(name));
    if (declaration.kind === "broken")
      claim(declaration, unresolved({ diagnostic: declaration.diagnostic, tolerable: declaration.tolerable ?? false }));
    else claim(declaration, declaration.kind === "other" ? opaque : own(declaration));
    if ("choices" in declaration) for (const choice of declaration.choices) claim(choice, own(choice));
  }

  /** Expands each synonym after those that it names, so that a long chain needs no recursion. */
  private expandSynonyms(): void {
    const isOwn = ({ qualifier }: Name): boolean => qualifier === undefined || qualifier === this.module.name;
    const ordered = dependencyOrder(
      this.synonyms.values(),
      ({ type }) => namesIn(type).flatMap((name) => (isOwn(name) && this.synonyms.get(name.name)) || []),
      (cycle) => {
        const [{ name, position }] = cycle;
        const message = `type synonyms form a cycle: ${[...cycle.map((synonym) => synonym.name), name].join(" → ")}`;
        const problem = this.report("CYCLE", message, position, "Make one of them a `data` type.");
        this.define(name, unresolved(problem));
      },
    );
    for (const { name, params, type, position } of ordered.filter((synonym) => !this.entities.has(synonym.name))) {
      this.define(name, this.resolve(type, params, position), params);
    }
  }

  /** `owner` is the position of the field or declaration, for problems that have no name to point at. */
  resolve(syntax: TypeSyntax, params: readonly string[], owner: Position): Type {
    const args: Type[] = [];
    let head = syntax;
    for (; head.kind === "apply"; head = head.head)
      args.unshift(...head.args.map((arg) => this.resolve(arg, params, owner)));
    const type =
      head.kind === "infix"
        ? applyType(this.resolveInfix(head, params, owner), args)
        : this.applyHead(head, args, params);
    const excess = exceededLimit(type);
    return excess
      ? unresolved(this.report("LIMIT", excess, owner, "Declare some of its parts as separate records."))
      : type;
  }

  private resolveInfix(
    { operands, operators }: TypeSyntax & { kind: "infix" },
    params: readonly string[],
    owner: Position,
  ): Type {
    const fixities = operators.map((operator) => {
      const [entity] = this.scope.resolve(operator);
      return !entity || entity.origin.package === sdkOrigin || operators.length === 1 ? defaultFixity : entity.fixity;
    });
    if (fixities.every((fixity) => fixity !== undefined))
      return this.resolve(group(operands, operators, fixities), params, owner);
    const { name, position } = operators[fixities.indexOf(undefined)];
    const message = `the fixity of ${name} cannot be read from a compiled package`;
    return unresolved({ diagnostic: error("SYNTAX", message, this.at(position), "Add parentheses."), tolerable: true });
  }

  private applyHead(
    head: Exclude<TypeSyntax, { kind: "apply" | "infix" }>,
    args: Type[],
    params: readonly string[],
  ): Type {
    switch (head.kind) {
      case "unserializable":
        return head.oddity ? this.notOfValues(head.oddity) : opaque;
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

  /** A class, a constraint or a literal. A synonym may name one, but in a field it is most likely a mistake. */
  private notOfValues({ name, position }: Name): Type {
    if (this.isInSynonyms) return opaque;
    const hint = /^(--|\/\/|#)/.test(name)
      ? "A comment starts with `--` and a space."
      : "Check the commas and brackets here. Classes follow `deriving`.";
    const diagnostic = error(
      "NOT_SERIALIZABLE",
      `${name.slice(0, 40)} cannot be used as the type of a value`,
      this.at(position),
      hint,
    );
    return unresolved({ diagnostic, tolerable: true });
  }

  /** LiberalTypeSynonyms allows this in places, so it stops a run only where a contract needs it. */
  private lacksArguments({ name, position }: Name, count: number): Type {
    const message = `the synonym ${name} lacks an argument`;
    const diagnostic = error("BAD_DECLARATION", message, this.at(position), `It takes ${count}.`);
    return unresolved({ diagnostic, tolerable: true });
  }

  /**
   * Whether a name that the SDK may have rather comes from a missing dependency. It does if an import lists it, or if
   * it stands alone and the SDK's would be of no use there, as with `Symbol` or `Number`.
   */
  private isLikelyMissing(name: Name, inSdk: Type, args: readonly Type[]): boolean {
    const isUseless = inSdk.kind === "opaque" && args.length === 0;
    return (isUseless ? this.scope.unreadModuleFor(name) : this.scope.listingModule(name))?.kind === "missing";
  }

  private applyName(name: Name, args: Type[]): Type {
    const candidates = this.scope.resolve(name);
    if (candidates.length > 1) return unresolved(ambiguousName(name, candidates, this.at(name.position)));
    if (candidates.length === 0) {
      // The SDK's own operators, such as `~` and `(->)`, make nothing that a ledger holds.
      const isSdkOperator = !/^\p{L}/u.test(name.name) && !name.name.startsWith(":");
      if (name.name === "->" || (this.isInSynonyms && isLikelyPreludeClass(name.name))) return opaque;
      if (isSdkOperator) return this.notOfValues(name);
      return unresolved(unknownName(name, this.scope, this.context, this.at(name.position)));
    }
    const [{ params, type, origin, uncertain }] = candidates;
    if (uncertain && origin.package === sdkOrigin && this.isLikelyMissing(name, type, args))
      return unresolved(unknownName(name, this.scope, this.context, this.at(name.position)));
    if (origin.package === sdkOrigin && derivableClasses.includes(origin.name)) return this.notOfValues(name);
    if (args.length < params.length) return this.lacksArguments(name, params.length);
    return applyType(substitute(type, params, args), args.slice(params.length));
  }
}
