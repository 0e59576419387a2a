import type { Diagnostic } from "../diagnostics/diagnostics.js";
import type { Settings } from "../project/settings.js";
import type { Workspace } from "../project/workspace.js";
import type { Session } from "../run/session.js";

export interface Progress {
  readonly stage: "reading" | "generating" | "writing";
  readonly done: number;
  readonly total: number;
}

/** What the steps of one run share. */
export interface RunContext {
  readonly settings: Settings;
  /** What the inputs are relative to. */
  readonly inputFolder: string;
  readonly workspace: Workspace;
  readonly session: Session;
  readonly diagnostics: Diagnostic[];
  readonly onProgress?: (progress: Progress) => void;
}
