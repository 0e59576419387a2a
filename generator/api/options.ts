import type { Progress } from "../load/context.js";
import type { GivenSettings } from "../project/settings.js";

export interface Options extends GivenSettings {
  /** What relative paths are relative to. The default is the current folder. */
  readonly cwd?: string;
  /** A daml-codegen.yaml, or false to read none. The default is the one in `cwd`, or else in the one input folder. */
  readonly config?: string | false;
  readonly onProgress?: (progress: Progress) => void;
}
