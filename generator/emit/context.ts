import type { Conventions } from "./conventions.js";
import type { ModuleNames } from "./module-names.js";
import type { EmitOptions, Target } from "./options.js";

/** What all emitters share. */
export interface EmitContext {
  readonly options: EmitOptions;
  readonly conventions: Conventions;
}

/** What the emitters of one module's files share. */
export interface ModuleContext extends EmitContext {
  readonly names: ModuleNames;
  /** The module's own path. */
  readonly path: string;
  readonly header: string;
  readonly target: Target;
}
