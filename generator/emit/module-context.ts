import type { ModuleNames } from "./module-names.js";
import type { EmitOptions, Target } from "./options.js";

/** What the emitters of one module's files share. */
export interface ModuleContext {
  readonly names: ModuleNames;
  /** The module's own path. */
  readonly path: string;
  readonly header: string;
  readonly target: Target;
  readonly options: EmitOptions;
}
