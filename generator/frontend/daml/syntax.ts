// The declarations of one module, as written. Names are not yet mangled or resolved.
import type { Diagnostic } from "../../diagnostics/diagnostics.js";
import type { ChoiceKind, Position } from "../../ir/model.js";
import type { Fixity } from "../exports.js";

export interface Name {
  readonly qualifier?: string;
  readonly name: string;
  readonly position: Position;
}

export type TypeSyntax =
  | ({ readonly kind: "name" | "variable" } & Name)
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "apply"; readonly head: TypeSyntax; readonly args: readonly TypeSyntax[] }
  /** Operators between operands. How they group depends on their fixities, which only name resolution finds. */
  | { readonly kind: "infix"; readonly operands: readonly TypeSyntax[]; readonly operators: readonly Name[] }
  /** The constructors that have a syntax of their own. A tuple of size 0 is Unit. */
  | { readonly kind: "list" }
  | { readonly kind: "tuple"; readonly size: number }
  /**
   * A function, a `forall`, a constraint and the like.
   * `oddity` is what makes it the type of no value at all, which in a field is most likely a slip.
   */
  | { readonly kind: "unserializable"; readonly oddity?: Name };

export interface Declared {
  readonly name: string;
  readonly position: Position;
  readonly doc?: string;
}

export interface FieldSyntax extends Declared {
  readonly type: TypeSyntax;
}

export interface ConstructorSyntax extends Declared {
  /** Present for a record constructor, even one with no fields. */
  readonly fields?: readonly FieldSyntax[];
  readonly args: readonly TypeSyntax[];
}

export interface DataSyntax extends Declared {
  readonly kind: "data" | "newtype";
  readonly params: readonly string[];
  readonly constructors: readonly ConstructorSyntax[];
  /** It has a context, an existential or a parameter of a higher kind. */
  readonly exotic: boolean;
  readonly derivesSerializable: boolean;
}

export interface SynonymSyntax extends Declared {
  readonly kind: "synonym";
  readonly params: readonly string[];
  readonly type: TypeSyntax;
}

/** What a plain clause is made of. A name with arguments is a call, and an operator is a name. */
export type Expression =
  | { readonly kind: "name"; readonly name: string; readonly qualifier?: string; readonly args: readonly Expression[] }
  | { readonly kind: "select"; readonly record: Expression; readonly fields: readonly string[] }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "lambda"; readonly param: string; readonly body: Expression };

/** What follows `signatory`, `observer` or `controller`. */
export interface ClauseSyntax {
  readonly text: string;
  /** Absent where the clause uses more of the language than an `Expression` holds. */
  readonly parties?: readonly Expression[];
}

export interface ChoiceSyntax extends Declared {
  readonly kind: ChoiceKind;
  readonly result: TypeSyntax;
  readonly fields: readonly FieldSyntax[];
  readonly controller?: ClauseSyntax;
  /** It stands under `controller … can`, where the controller does not see the choice's fields. */
  readonly inControllerBlock: boolean;
  /** What a `where` of the choice may bind. */
  readonly bound: readonly string[];
}

export interface TemplateSyntax extends Declared {
  readonly kind: "template";
  readonly fields: readonly FieldSyntax[];
  readonly key?: { readonly type: TypeSyntax; readonly position: Position };
  readonly signatories: readonly ClauseSyntax[];
  readonly observers: readonly ClauseSyntax[];
  /** What the template's `let` may bind. */
  readonly bound: readonly string[];
  readonly choices: readonly ChoiceSyntax[];
  readonly implements: readonly Name[];
}

export interface InterfaceSyntax extends Declared {
  readonly kind: "interface";
  readonly view?: TypeSyntax;
  readonly requires: readonly Name[];
  readonly choices: readonly ChoiceSyntax[];
  readonly implementedBy: readonly Name[];
}

export interface ExceptionSyntax extends Declared {
  readonly kind: "exception";
  readonly fields: readonly FieldSyntax[];
}

/** A class or a type family, which only takes up a name. */
export interface OtherSyntax extends Declared {
  readonly kind: "other";
}

/** A declaration that did not parse. Its name is kept, so that its uses are not reported too. */
export interface BrokenSyntax extends Declared {
  readonly kind: "broken";
  readonly diagnostic: Diagnostic;
  /** It may be sound Daml, so it stops a run only where a contract needs it. */
  readonly tolerable?: boolean;
}

export type Declaration =
  DataSyntax | SynonymSyntax | TemplateSyntax | InterfaceSyntax | ExceptionSyntax | OtherSyntax | BrokenSyntax;

export interface ImportSyntax {
  readonly module: string;
  readonly position: Position;
  readonly package?: string;
  readonly qualified: boolean;
  readonly alias?: string;
  readonly hiding: boolean;
  /** The type names in its list, if it has a list. */
  readonly names?: readonly string[];
  /** Every word and operator in that list. */
  readonly listed?: readonly string[];
}

export interface ExportSyntax extends Name {
  readonly kind: "type" | "module";
}

export interface ModuleSyntax extends Declared {
  readonly file: string;
  readonly text: string;
  readonly extensions: readonly string[];
  readonly exports?: readonly ExportSyntax[];
  readonly imports: readonly ImportSyntax[];
  readonly declarations: readonly Declaration[];
  /** The functions and constants at its top level. */
  readonly definedValues: ReadonlySet<string>;
  readonly fixities: ReadonlyMap<string, Fixity>;
  /** Types given a `Serializable` instance apart from their declaration. */
  readonly serializableInstances: readonly string[];
  /** What each `#include` names. Those files are not read, so any name might come from them. */
  readonly includes: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}
