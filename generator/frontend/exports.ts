// What a package, compiled or not, offers to the source that imports it.
import type { Diagnostic } from "../diagnostics/diagnostics.js";
import type { Opaque, Type, TypeName } from "../ir/types.js";

export interface Fixity {
  readonly precedence: number;
  readonly groupsRight: boolean;
}

/** What a type name stands for: a synonym's body, or else a type that still awaits its arguments. */
export interface Entity {
  readonly origin: TypeName;
  readonly params: readonly string[];
  readonly type: Type;
  /** Known only for what was read from source. */
  readonly fixity?: Fixity;
  /** The module may not really export it, so any other entity of that name is preferred. */
  readonly uncertain?: boolean;
}

/** A module that was imported but could not be read. Any name might come from it. */
export interface UnreadModule {
  readonly module: string;
  /** `sdk` is a library that ships with the SDK, such as Daml Script, whose types no contract holds. */
  readonly kind: "sdk" | "missing" | "unknown" | "ambiguous" | "included";
  /** The missing dependencies, the packages that all have the module, or the files of its `#include`s. */
  readonly sources: readonly string[];
}

export interface ModuleExports {
  /** By name, as written in source. */
  readonly entities: ReadonlyMap<string, Entity>;
  readonly unread?: UnreadModule;
}

export type PackageExports = ReadonlyMap<string, ModuleExports>;

/** Why a type could not be worked out. */
export interface Problem {
  /** Reported as an error once the type is needed. */
  readonly diagnostic: Diagnostic;
  /** Whether it may do to leave out the plain data types that use it, with a warning. */
  readonly tolerable: boolean;
  /** Set where the type is not at fault, but likely comes from a module that was not found. */
  readonly absence?: Absence;
}

export interface Absence {
  /** As the source spells it. */
  readonly type: string;
  readonly module: string;
  /** The missing dependencies of the package that imports the module. */
  readonly dependencies: readonly string[];
}

/** The placeholder for a type that could not be worked out. It never reaches the model. */
export interface Unresolved extends Opaque {
  readonly problem: Problem;
}

export const unresolved = (problem: Problem): Unresolved => ({ kind: "opaque", args: [], problem });

export const problemOf = (type: Type): Problem | undefined => (type as Partial<Unresolved>).problem;
