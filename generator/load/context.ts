import type { Diagnostic } from "../diagnostics/diagnostics.js";
import type { Settings } from "../project/settings.js";
import type { Workspace } from "../project/workspace.js";

export interface Progress {
  readonly stage: "reading" | "generating" | "writing";
  readonly done: number;
  readonly total: number;
}

export interface Memory {
  /** May give the earlier value under `key`, if all its inputs are the same objects as before. */
  remember<T>(key: string, inputs: readonly unknown[], compute: () => T): T;
  /** The same for plain data that is made from texts alone, which may come from an earlier process. */
  keep<T>(key: string, inputs: readonly string[], compute: () => T): T;
}

export interface LoadRequest {
  readonly settings: Settings;
  /** What resolving the settings had to say. */
  readonly warnings: readonly Diagnostic[];
  readonly workspace: Workspace;
  readonly session: Memory;
  readonly onProgress?: (progress: Progress) => void;
}

/** What the steps of one load share. */
export interface LoadContext extends LoadRequest {
  readonly diagnostics: Diagnostic[];
}
