import type { Dialect } from "../runtime/index.js";

/** Set by `codegen js --dialect`. */
export const dialect: Dialect = "v1";
