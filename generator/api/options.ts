import type { Progress } from "../load/context.js";
import type { GivenSettings } from "../project/settings.js";

/** For callers under `exactOptionalPropertyTypes`: `undefined` is the same as leaving an option out. */
type OrUndefined<T> = { readonly [Key in keyof T]?: T[Key] | undefined };

export interface Options extends OrUndefined<GivenSettings> {
  /** What relative paths are relative to. The default is the current folder. */
  readonly cwd?: string | undefined;
  /** A daml-codegen.yaml, or false to read none. The default is the one in `cwd`, or else in the one input folder. */
  readonly config?: string | false | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}
