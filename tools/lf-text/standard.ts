// The types of the standard library that Daml-LF itself refers to. A text can name them, but no DAR of ours holds them.
import { stableIds } from "../../dist/ir/standard-ids.js";
import { Cursor } from "./cursor.js";
import { parseDefinitions } from "./parse-definitions.js";
import { parseType } from "./parse-types.js";
import type { Definition, Type } from "./syntax.js";

const exceptions = ["GeneralError", "ArithmeticError", "AssertionFailed", "PreconditionFailed"];

const modules: Record<string, string> = {
  "DA.Types": "record Tuple2 a b { _1: a, _2: b } variant Either a b = Left a | Right b",
  ...Object.fromEntries(exceptions.map((name) => [`DA.Exception.${name}`, `record ${name} { message: Text }`])),
};

export const standardDefinitions = (major: number): Definition[] =>
  Object.entries(modules).flatMap(([module, text]) =>
    parseDefinitions(new Cursor(`module ${module} ${text}`, (name) => name), stableIds[module][major]),
  );

/** Reads the type of a builtin or a form. `Found a` is what a look-up by key gives. */
export function parseSignature(text: string, major: number): Type {
  const found = major === 1 ? "struct { contractId: ContractId a, contract: a }" : "(Tuple2 (ContractId a) a)";
  return parseType(
    new Cursor(text.replace("Found a", found), (name) => `${stableIds["DA.Types"][major]}:DA.Types:${name}`),
  );
}
