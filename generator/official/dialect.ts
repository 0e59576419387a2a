// The output has its own form of this module, generated from `--dialect`.
import type { Dialect } from "../runtime/index.js";

export const dialect: Dialect = "v1";
