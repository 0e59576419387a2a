// The file that an `#include` names is not read. This works out which declarations that leaves in doubt.
import type { Diagnostic } from "../../diagnostics/diagnostics.js";
import { asWarning, type Describe } from "./cursor.js";
import type { Item } from "./parse-body.js";
import type { Preprocessed, UnknownLines } from "./preprocess.js";
import type { Declaration } from "./syntax.js";

const hint = "Put the included text in its place, or move its declarations into a module.";

export function includeWarnings({ includes }: Preprocessed, describe: Describe): Diagnostic[] {
  return includes.map(({ file, first }) => {
    const message = `#include ${file} is not read, so all that it declares is left out`;
    return asWarning(describe("SYNTAX", message, { line: first, column: 1 }, hint));
  });
}

/** The item's declaration, or a broken one if an included file may change it. */
export function unlessInDoubt(
  item: Item,
  { includes, guesses }: Preprocessed,
  describe: Describe,
): Declaration | undefined {
  const { declaration, firstLine, lastLine, openFields } = item;
  const touches = ({ first, last }: UnknownLines): boolean =>
    last >= firstLine && first <= lastLine + (openFields ? 1 : 0);
  const unknown = includes.find(touches) ?? guesses.find(touches);
  if (!declaration || !unknown || declaration.kind === "other" || declaration.kind === "broken") return declaration;
  const { name, position, kind } = declaration;
  const message = `${name} depends on #include ${unknown.file}, which is not read`;
  const diagnostic = describe("SYNTAX", message, position, hint);
  return { kind: "broken", name, position, diagnostic, tolerable: kind !== "template" && kind !== "interface" };
}
