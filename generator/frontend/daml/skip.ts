// Skips what no ledger type depends on, having made sure that nothing else hides in it.
import type { Place, TokenCursor, Watcher } from "./cursor.js";
import type { Token } from "./lexer.js";
import { refuseMisplaced } from "./misplaced.js";

/** In tokens. It keeps the time linear. */
const searchLength = 500;

const beforeOperand = new Set(["if", "then", "else", "in", "case", "controller", "observer", "authority", "signatory"]);

/** Whether an expression must go on after this token. */
const expectsOperand = ({ kind, text }: Token): boolean => kind === "operator" || beforeOperand.has(text);

/** Whether a line is `name : Type` and no more, with no definition below it. An argument is seldom written so. */
export function startsLikeField(cursor: TokenCursor, place: Place): boolean {
  if (cursor.at(1).text !== ":" || cursor.at(0).kind !== "lower" || place === "brackets") return false;
  const [before, name] = [cursor.at(-1), cursor.at(0)];
  const isFirst = name.startsLine || (before.text === "with" && before.startsLine);
  if (!isFirst || expectsOperand(before) || [",", "let", "where"].includes(before.text)) return false;
  let ahead = 2;
  for (; !cursor.at(ahead).startsLine; ahead++) if (["lower", "operator"].includes(cursor.at(ahead).kind)) return false;
  const below = cursor.at(ahead);
  return ahead > 2 && below.kind !== "operator" && !isDefinedNear(cursor, name);
}

/** A local signature starts at the same column as its definition. */
function isDefinedNear(cursor: TokenCursor, { text, indent }: Token): boolean {
  for (const step of [1, -1]) {
    for (let ahead = step; Math.abs(ahead) < searchLength && cursor.index + ahead >= 0; ahead += step) {
      const token = cursor.at(ahead);
      if (token.indent === indent && (token.text === text || token.text === "(")) return true;
      if (token.startsLine && token.indent < indent) break;
    }
  }
  return false;
}

/**
 * Skips expressions and bindings to the end of the item, or until `watch` says to stop.
 * `allowed` lists the keywords of declarations that may stand among them, and `:` for signatures with no definition.
 */
export function skipCode(cursor: TokenCursor, watch?: Watcher, allowed: readonly string[] = []): void {
  cursor.walk((token, place) => {
    if (watch?.(token, place) && place !== "brackets") return true;
    if (token.kind !== "lower") return false;
    refuseMisplaced(cursor, place, allowed);
    if (startsLikeField(cursor, place) && !allowed.includes(":")) {
      const hint = "If it is a field, move it next to the other fields. If it is an expression, put it in parentheses.";
      cursor.warn(`${token.text} looks like a field, but is skipped as part of the code before it`, token, hint);
    }
    return false;
  });
}

const notInTypes = new Set(["=", ":", "|", "<-", ",", "with", "where", "do", "let", "of", "controller"]);

/** Skips a type, which may use any extension, to the end of the item or to one of `limits`. */
export function skipType(cursor: TokenCursor, limits: readonly string[] = []): void {
  const start = cursor.index;
  skipCode(cursor, (token, place) => {
    if (place === "brackets") return false;
    if (limits.includes(token.text)) return true;
    // `?name : Type` is an implicit parameter.
    if (notInTypes.has(token.text) && cursor.at(-2).text !== "?")
      cursor.expected("the end of the type", "Check the indentation: this line continues the type before it.");
    return false;
  });
  if (cursor.index === start) cursor.expected("a type");
}
