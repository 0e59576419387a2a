// The model that both front ends fill. Names are mangled, as in Daml-LF and on the wire.
import type { Type, TypeName } from "./types.js";
import type { LfVersion } from "./versions.js";

/** Line and column count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** What only source can tell. */
export interface Annotated {
  readonly doc?: string;
  readonly position?: Position;
}

/** A record's field, or a variant's or an enum's constructor. A constructor without a payload carries Unit. */
export interface Member extends Annotated {
  readonly name: string;
  readonly type: Type;
}

/** A serializable type. The record of a variant's constructor is named `Variant.Constructor`. */
export interface DataType extends Annotated {
  readonly kind: "record" | "variant" | "enum";
  readonly name: string;
  readonly params: readonly string[];
  readonly members: readonly Member[];
}

export interface Synonym extends Annotated {
  readonly name: string;
  readonly params: readonly string[];
  readonly type: Type;
}

/**
 * A path from a contract's payload, a choice's argument or an interface's view, such as `this.terms.issuer`.
 * It goes through each element of a list or an Optional, and through each key of a Map.
 */
export type PartyField = `${"this" | "arg" | "view"}.${string}`;

/** Who signs, observes or controls. */
export interface Clause {
  /** The fields that hold the parties. Absent unless the clause is plain, which is to say that it only names fields. */
  readonly fields?: readonly PartyField[];
  /** As written after the keyword, where the source is known. */
  readonly text?: string;
}

export type ChoiceKind = "consuming" | "nonconsuming" | "preconsuming" | "postconsuming";

export interface Choice extends Annotated {
  readonly name: string;
  /** The Daml-LF flag. */
  readonly consuming: boolean;
  /** As declared, where the source is known. */
  readonly kind?: ChoiceKind;
  readonly argument: Type;
  readonly result: Type;
  /** Absent for `Archive`, which the signatories control. */
  readonly controllers?: Clause;
}

/** Its fields are those of the record of the same name. */
export interface Template extends Annotated {
  readonly name: string;
  readonly key?: Type;
  readonly signatories?: Clause;
  readonly observers?: Clause;
  readonly choices: readonly Choice[];
  readonly implements: readonly TypeName[];
}

export interface Interface extends Annotated {
  readonly name: string;
  readonly view: Type;
  readonly choices: readonly Choice[];
  readonly requires: readonly TypeName[];
  /** Templates whose instance the interface itself declares. */
  readonly implementedBy: readonly TypeName[];
}

export interface SourceFile {
  readonly path: string;
  /** False for a file inside an archive, which no editor can open. */
  readonly onDisk: boolean;
}

/** Every list is sorted by name. */
export interface Module {
  readonly name: string;
  readonly doc?: string;
  readonly source?: SourceFile;
  readonly types: readonly DataType[];
  readonly synonyms: readonly Synonym[];
  readonly templates: readonly Template[];
  readonly interfaces: readonly Interface[];
  readonly exceptions: readonly string[];
}

/** A dependency's module, which a package imports under a prefix or another name. */
export interface ModuleAlias {
  readonly alias: string;
  readonly package: string;
  readonly module: string;
}

export interface Package {
  /** What references call it: `name-version`, or the id of a package that has no name or is part of the standard library. */
  readonly key: string;
  readonly name?: string;
  readonly version?: string;
  readonly id?: string;
  readonly lf: LfVersion;
  /** Part of daml-prim or daml-stdlib. */
  readonly standard: boolean;
  readonly modules: readonly Module[];
  readonly aliases: readonly ModuleAlias[];
}

export interface Model {
  /** Sorted by key. Every reference points into them. */
  readonly packages: readonly Package[];
  /** The keys of the packages that were asked for. The others are their dependencies. */
  readonly roots: readonly string[];
}
