import { literal } from "../code.js";
import type { Files, Target } from "../options.js";
import { declaredConstant, importDeclaration, printFile } from "../printer.js";

const note = "Set by `codegen js --dialect`.";

/** The module that tells the layer for `@daml/types` its wire format. The drop-in is always CommonJS. */
export function dialectFiles(dialect: string, target: Target): Files {
  const script = [
    '"use strict";',
    'Object.defineProperty(exports, "__esModule", { value: true });',
    "exports.dialect = void 0;",
    `/** ${note} */`,
    `exports.dialect = ${literal(dialect)};`,
  ];
  const declarations = [
    importDeclaration({ from: `../index${target.script}`, binding: [{ name: "Dialect" }] }, true),
    declaredConstant({ name: "dialect", docs: [note] }, "Dialect"),
  ];
  return new Map([
    [`official/dialect${target.script}`, printFile([script])],
    [`official/dialect${target.declaration}`, printFile([declarations])],
  ]);
}
