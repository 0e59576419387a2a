import type { Diagnostic } from "../diagnostics/diagnostics.js";

export interface GenerateResult {
  readonly outputFolder: string;
  /** The folders of the generated packages. */
  readonly packages: readonly string[];
  /** Paths are relative to the output folder. Under `check`, these two lists are empty. */
  readonly written: readonly string[];
  readonly removed: readonly string[];
  readonly unchanged: number;
  /** Under `check`, the files that a run would write or remove. */
  readonly stale: readonly string[];
  /** Lines that say which projects a search found, and which packages were used for dependencies that are not built. */
  readonly notes?: readonly string[];
  readonly warnings: readonly Diagnostic[];
}
