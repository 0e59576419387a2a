// Each run generates this module, in emit/official/dialect-files.ts.
import type { Dialect } from "../runtime/index.js";

export declare const dialect: Dialect;
