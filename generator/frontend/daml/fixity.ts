// How type operators group.
import type { Fixity } from "../exports.js";
import type { TokenCursor } from "./cursor.js";
import { acceptOperator } from "./parse-types.js";
import type { Name, TypeSyntax } from "./syntax.js";

export const fixityKeywords = ["infix", "infixl", "infixr"];

export const defaultFixity: Fixity = { precedence: 9, groupsRight: false };

/** Reads a declaration such as `infixr 5 :+:, :*:`. */
export function parseFixity(cursor: TokenCursor, fixities: Map<string, Fixity>): void {
  const groupsRight = cursor.next().text === "infixr";
  const precedence = cursor.peek()?.kind === "number" ? Number(cursor.next().text) : defaultFixity.precedence;
  do {
    if (!cursor.is("`") && cursor.peek()?.kind !== "operator") cursor.expected("an operator");
    fixities.set((acceptOperator(cursor) ?? cursor.next()).text, { precedence, groupsRight });
  } while (cursor.accept(","));
}

/** Turns a chain into applications. `fixities` has one entry for each operator. */
export function group(
  operands: readonly TypeSyntax[],
  operators: readonly Name[],
  fixities: readonly Fixity[],
): TypeSyntax {
  let next = 0;
  const climb = (lowest: number): TypeSyntax => {
    let left = operands[next];
    while (next < operators.length && fixities[next].precedence >= lowest) {
      const [operator, { precedence, groupsRight }] = [operators[next], fixities[next++]];
      const right = climb(groupsRight ? precedence : precedence + 1);
      left = { kind: "apply", head: { kind: "name", ...operator }, args: [left, right] };
    }
    return left;
  };
  return climb(-Infinity);
}
