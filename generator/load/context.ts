import type { Diagnostic } from "../diagnostics/diagnostics.js";
import type { Session } from "../project/session.js";
import type { Settings } from "../project/settings.js";
import type { Workspace } from "../project/workspace.js";

export interface Progress {
  readonly stage: "reading" | "generating" | "writing";
  readonly done: number;
  readonly total: number;
}

export interface LoadRequest {
  readonly settings: Settings;
  /** The warnings from reading the settings. */
  readonly warnings: readonly Diagnostic[];
  readonly workspace: Workspace;
  readonly session: Session;
  readonly onProgress?: (progress: Progress) => void;
}

/** What the steps of one load share. */
export interface LoadContext extends LoadRequest {
  readonly diagnostics: Diagnostic[];
}
