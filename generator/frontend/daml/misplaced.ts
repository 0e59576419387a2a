// Recognizes a declaration, a clause or a choice in the middle of code that is being skipped, where it would be lost.
// Most of Daml's keywords may also name a variable, so each is known by the tokens that follow it.
import type { Place, TokenCursor } from "./cursor.js";
import type { Token } from "./lexer.js";

export const choiceKinds = ["nonconsuming", "preconsuming", "postconsuming"];

interface Shape {
  readonly what: "declaration" | "clause" | "choice";
  readonly matches: (cursor: TokenCursor, place: Place) => boolean;
}

const isUpper = (cursor: TokenCursor, ahead: number): boolean => cursor.at(ahead).kind === "upper";

const startsOperand = ({ kind, text, startsLine }: Token): boolean =>
  !startsLine && (kind === "special" ? "([".includes(text) : kind !== "operator");

/** `a : ` or `a, b : `, at a distance. */
export function declaresField(cursor: TokenCursor, ahead: number): boolean {
  while (cursor.at(ahead).kind === "lower" && cursor.at(ahead + 1).text === ",") ahead += 2;
  return cursor.at(ahead).kind === "lower" && cursor.at(ahead + 1).text === ":";
}

/** `Name :`, with the choice's kind before it if it has one. */
function namesChoice(cursor: TokenCursor, ahead: number): boolean {
  if (choiceKinds.includes(cursor.at(ahead).text)) ahead++;
  return isUpper(cursor, ahead) && cursor.at(ahead + 1).text === ":";
}

/** `Name` and then one of `words`, or `Name` at the end of a line that the keyword starts. */
function namesType(cursor: TokenCursor, place: Place, words: readonly string[]): boolean {
  const isBare = place === "item" && cursor.at(0).startsLine && cursor.at(2).startsLine;
  return isUpper(cursor, 1) && (words.includes(cursor.at(2).text) || isBare);
}

/** `key expression : Type`, with `maintainer` next. */
function startsKey(cursor: TokenCursor): boolean {
  if (!startsOperand(cursor.at(1))) return false;
  let hasType = false;
  for (let ahead = 1; ; ahead++) {
    const { text, startsLine, indent } = cursor.at(ahead);
    if (text === "maintainer" && hasType) return startsOperand(cursor.at(ahead + 1));
    if (text === "key" || (startsLine && indent <= cursor.at(0).indent)) return false;
    hasType ||= text === ":";
  }
}

const reserved: Shape = {
  what: "declaration",
  matches: (cursor) => isUpper(cursor, 1) || (cursor.at(0).startsLine && startsOperand(cursor.at(1))),
};

/** A `let`, a `where` and a class may have fixities of their own. */
const fixity: Shape = { what: "declaration", matches: (_cursor, place) => place === "item" };

const shapes = new Map<string, Shape>([
  ...["data", "newtype", "type", "class", "instance", "deriving", "import", "module"].map(
    (word) => [word, reserved] as const,
  ),
  ...["infix", "infixl", "infixr"].map((word) => [word, fixity] as const),
  [
    "template",
    {
      what: "declaration",
      matches: (cursor) => isUpper(cursor, 1) && (cursor.at(0).startsLine || cursor.at(2).text === "with"),
    },
  ],
  [
    "exception",
    {
      what: "declaration",
      matches: (cursor, place) =>
        namesType(cursor, place, ["where"]) ||
        (namesType(cursor, place, ["with"]) && (declaresField(cursor, 3) || cursor.at(3).text === "where")),
    },
  ],
  ["interface", { what: "declaration", matches: (cursor, place) => namesType(cursor, place, ["where", "requires"]) }],
  ["interface instance", { what: "clause", matches: () => true }],
  ["implements", { what: "clause", matches: (cursor, place) => namesType(cursor, place, ["where"]) }],
  ["viewtype", { what: "clause", matches: (cursor) => isUpper(cursor, 1) || cursor.at(1).text === "(" }],
  ["key", { what: "clause", matches: (cursor, place) => place !== "brackets" && startsKey(cursor) }],
  [
    "choice",
    {
      what: "choice",
      matches: (cursor, place) => namesChoice(cursor, 1) && (place !== "brackets" || cursor.at(0).startsLine),
    },
  ],
  ["can", { what: "choice", matches: (cursor) => namesChoice(cursor, 1) }],
]);

function refuse(cursor: TokenCursor, what: Shape["what"]): never {
  const token = cursor.at(0);
  if (token.text === "deriving")
    cursor.fail(
      "this `deriving` does not follow a type declaration",
      token,
      "Check the keyword and the indentation of the type above.",
    );
  const others = what === "declaration" ? "other declarations" : "other clauses";
  const hint = token.startsLine
    ? `Start it at the same column as the ${others}. Any kind of space counts, such as a no-break space.`
    : `Start it on a line of its own, at the same column as the ${others}.`;
  cursor.fail(`this ${what} is indented as part of the code before it`, token, hint);
}

/** Fails if the next token begins something that no expression or type holds. `allowed` lists keywords to pass. */
export function refuseMisplaced(cursor: TokenCursor, place: Place, allowed: readonly string[]): void {
  const { text, qualifier } = cursor.at(0);
  const shape = shapes.get(text === "interface" && cursor.at(1).text === "instance" ? "interface instance" : text);
  if (!shape || qualifier !== undefined || allowed.includes(text)) return;
  const before = cursor.at(-1);
  const isSelected =
    before.text === "." && before.line === cursor.at(0).line && before.column + 1 === cursor.at(0).column;
  if (!isSelected && shape.matches(cursor, place)) refuse(cursor, shape.what);
}

/** Under `controller … can` a choice has no keyword. It is `Name : Type` and then `with` or `do`, as no expression is. */
export function refuseBareChoice(cursor: TokenCursor): void {
  if (!namesChoice(cursor, 0)) return;
  for (let ahead = cursor.at(1).text === ":" ? 2 : 3, depth = 0; depth >= 0; ahead++) {
    const { kind, text } = cursor.at(ahead);
    if (text === "with" || text === "do") refuse(cursor, "choice");
    if (text === "(" || text === "[") depth++;
    else if (text === ")" || text === "]") depth--;
    else if (kind !== "upper" && kind !== "number" && !(text === "," && depth > 0)) return;
  }
}
