// Some releases of SDK 0.13 had templates with type parameters. Later SDKs removed them, and they are not supported here.
import type { TokenCursor } from "./cursor.js";

/** Whether what stands between `template` and `with` has a constraint, or type parameters after the name. */
function hasParameters(cursor: TokenCursor): boolean {
  const head = [];
  for (let ahead = 1; cursor.at(ahead).text !== "with"; ahead++) {
    const token = cursor.at(ahead);
    if (token.text === "=>") return true;
    if (token.kind === "end" || [":", "=", "where", "template"].includes(token.text)) return false;
    head.push(token);
  }
  const [name, ...parameters] = head;
  return parameters.length > 0 && name.kind === "upper" && parameters.every(({ kind }) => kind === "lower");
}

/** Call it with the cursor at the keyword `template`. */
export function refuseGenericTemplate(cursor: TokenCursor): void {
  if (cursor.at(1).text !== "instance" && !hasParameters(cursor)) return;
  cursor.fail(
    "generic templates are not supported",
    cursor.at(0),
    "Only SDK 0.13 let a template take type parameters. Write one template for each type that it is used with.",
  );
}
