// Functions and their signatures. They are skipped, once it is clear that they are no mistyped declarations.
import { nearestName } from "../../diagnostics/diagnostics.js";
import type { TokenCursor } from "./cursor.js";
import { fixityKeywords } from "./fixity.js";
import type { Token } from "./lexer.js";
import { choiceKinds, declaresField, refuseBareChoice } from "./misplaced.js";
import { acceptSignatureNames } from "./parse-types.js";
import { skipCode, skipType } from "./skip.js";

export interface Value {
  readonly kind: "signature" | "binding";
  readonly first: Token;
  /** What it declares or defines. */
  readonly names: readonly string[];
  /** It would be a type, with a keyword for its first word or before it. */
  readonly readsAsType?: boolean;
}

const typeKeywords = ["data", "newtype", "type"];
const keywords = [...typeKeywords, "template", "interface", "exception", "import"];
const contractWords = [
  "choice",
  ...choiceKinds,
  "signatory",
  "observer",
  "controller",
  "key",
  "maintainer",
  "viewtype",
];
/** Without one of these, only a binding that begins with a guard has a `|`. */
const bringGuards = new Set(["if", "case", "let", "where", "catch"]);
const notInPatterns = new Set([":", "<-", "where", "do", "let", "of", "in", "deriving"]);

function refuseClause(cursor: TokenCursor, first: Token): never {
  cursor.fail("this clause is outside any template or interface", first, "Indent it like the other clauses.");
}

function refuse(cursor: TokenCursor, first: Token, otherwise = "Check the spelling and the indentation here."): never {
  if (contractWords.includes(first.text)) refuseClause(cursor, first);
  const nearest = keywords.includes(first.text) ? undefined : nearestName(first.text, keywords);
  const message = `expected a declaration, found \`${first.text.slice(0, 40)}\``;
  cursor.fail(message, first, nearest ? `Did you mean \`${nearest}\`?` : otherwise);
}

/** Moves to the `=` or the first guard of a binding, and returns the tokens before it. */
function skipLeftSide(cursor: TokenCursor): Token[] {
  const first = cursor.at(0);
  const isStrict = cursor.is("!") || cursor.is("~");
  if (!isStrict && (first.kind === "operator" || (first.kind === "special" && !"([".includes(first.text))))
    refuse(cursor, first);
  const tokens: Token[] = [];
  skipCode(
    cursor,
    (token, place) => {
      const stops = place !== "brackets" && (token.text === "=" || token.text === "|" || notInPatterns.has(token.text));
      if (!stops) tokens.push(token);
      return stops;
    },
    [first.text],
  );
  if (cursor.accept(":")) skipType(cursor, ["=", "|", "with", "controller", ...notInPatterns]);
  if (!cursor.is("=") && !cursor.is("|")) refuse(cursor, first);
  return tokens;
}

/** `f x` defines `f`, and ``x `f` y`` too. Any variable of a pattern is defined by it. */
export function namesDefinedBy(left: readonly Token[]): string[] {
  const [first, second] = left;
  const isPrefix = first.kind === "lower" && second?.kind !== "operator" && second?.text !== "`";
  return isPrefix ? [first.text] : left.map(({ text }) => text);
}

/** Skips guards and right sides. */
function skipRightSide(cursor: TokenCursor, first: Token): void {
  const keywordHint = "A type's declaration starts with `data`, `newtype` or `type`.";
  const hasFields = cursor.at(1).kind === "upper" && ["with", "{"].includes(cursor.at(2).text);
  if (cursor.is("=") && hasFields && declaresField(cursor, 3)) refuse(cursor, first, keywordHint);

  const start = cursor.index;
  let [hasBody, mayHaveGuards] = [false, cursor.is("|")];
  skipCode(cursor, ({ text, startsLine }, place) => {
    // A line of a template that has slipped to the margin takes all below it along.
    if (startsLine) refuseBareChoice(cursor);
    hasBody ||= text === "=";
    mayHaveGuards ||= bringGuards.has(text);
    if (place !== "item") return;
    if ((text === "|" && !mayHaveGuards) || text === "deriving") refuse(cursor, first, keywordHint);
  });
  if (!hasBody) refuse(cursor, first);
  const last = cursor.at(-1);
  if (last.kind !== "operator" || last.text === ".." || last.text === "*") return;
  if (!cursor.since(start).some(({ text }) => fixityKeywords.includes(text))) cursor.expected("an expression");
}

/** Whether a right side holds only what the definition of a type with these parameters could. */
function endsLikeType([equals, opening, ...rest]: readonly Token[], left: readonly Token[]): boolean {
  const params = new Set(left.slice(1).map(({ text }) => text));
  const fits = ({ kind, text }: Token): boolean =>
    kind === "lower"
      ? text === "with" || params.has(text)
      : kind === "upper" || kind === "number" || kind === "special";
  return equals.text === "=" && (opening.kind === "upper" || ["(", "["].includes(opening.text)) && rest.every(fits);
}

/** Whether this is `Name parameters` after no keyword, or after one with a typo in it. */
function startsLikeType(left: readonly Token[]): boolean {
  const name = left.findIndex(({ kind }) => kind === "upper");
  if (name === 0) return left.every(({ kind }) => kind === "upper" || kind === "lower");
  if (/^(data|newtype|type)\p{Lu}/u.test(left[0].text)) return name < 0;
  if (name < 0) return false;
  const word = left
    .slice(0, name)
    .map(({ text }) => text)
    .join("");
  return typeKeywords.includes(word) || nearestName(word, typeKeywords) !== undefined;
}

function skipBinding(cursor: TokenCursor): Value {
  const first = cursor.at(0);
  const left = skipLeftSide(cursor);
  const start = cursor.index;
  skipRightSide(cursor, first);
  const readsAsType = startsLikeType(left) && endsLikeType(cursor.since(start), left);
  return { kind: "binding", first, names: namesDefinedBy(left), readsAsType };
}

/** Skips a signature, a binding, or one of the rare declarations that have neither `:` nor `=` in their place. */
export function skipValue(cursor: TokenCursor): Value | undefined {
  const first = cursor.at(0);
  const names = acceptSignatureNames(cursor)?.map(({ text }) => text);
  if (names) {
    skipType(cursor, ["="]);
    if (!cursor.is("=")) return { kind: "signature", first, names };
    skipRightSide(cursor, first);
    return { kind: "binding", first, names };
  }
  const { kind, text } = cursor.at(1);
  if (cursor.is("interface") && text === "instance") refuseClause(cursor, first);
  if (cursor.is("foreign") && (text === "import" || text === "export")) return void skipCode(cursor, undefined, [text]);
  if (cursor.is("pattern") && kind !== "operator") return void skipCode(cursor);
  if (cursor.is("default") && text === "(") return void skipCode(cursor);
  return skipBinding(cursor);
}
