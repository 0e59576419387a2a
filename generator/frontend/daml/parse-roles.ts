// Finds who signs, observes and controls among tokens that were skipped as code, and the names that may hide a field.
import type { Token } from "./lexer.js";
import { parseRoleExpressions, spellingOf, touches } from "./parse-role-expression.js";
import { namesDefinedBy } from "./parse-values.js";
import type { ClauseSyntax } from "./syntax.js";

/** Among bound names, it stands for a pattern that may bind any name. */
export const anyName = "..";

const nestingOf = ({ kind, text }: Token): number =>
  kind !== "special" ? 0 : "([{".includes(text) ? 1 : ")]}".includes(text) ? -1 : 0;

/** The tokens from `start` to the first that `ends` them outside brackets. */
function takeUntil(tokens: readonly Token[], start: number, ends: (token: Token, index: number) => boolean): Token[] {
  let [end, depth] = [start, 0];
  for (; end < tokens.length && (depth > 0 || !ends(tokens[end], end)); end++) depth += nestingOf(tokens[end]);
  return tokens.slice(start, end);
}

/** `tokens` are those after the keyword. */
export function clauseOf(tokens: readonly Token[]): ClauseSyntax {
  const words = tokens.map((token, index) => spellingOf(token) + (touches(token, tokens[index + 1]) ? "" : " "));
  return { text: words.join("").trim(), parties: parseRoleExpressions(tokens) };
}

/** `head` is what stands between a choice's fields and its body. A field may be named as a clause is. */
export function controllerIn(head: readonly Token[]): ClauseSyntax | undefined {
  const start = head.findIndex(({ text }) => text === "controller");
  if (start < 0) return undefined;
  const startsClause = (token: Token, index: number): boolean =>
    ["observer", "authority"].includes(token.text) &&
    token.startsLine &&
    token.indent <= head[start].indent &&
    index > start + 1 &&
    head[index - 1].text !== "," &&
    head[index - 1].kind !== "operator";
  return clauseOf(
    takeUntil(
      head,
      start + 1,
      (token, index) => [";", "}", "where"].includes(token.text) || startsClause(token, index),
    ),
  );
}

/** What the block of bindings that starts at `start` may bind. Where it errs, it gives a name too many. */
export function namesBoundAt(tokens: readonly Token[], start: number): string[] {
  const names: string[] = [];
  const inBraces = tokens[start]?.text === "{";
  let next = inBraces ? start + 1 : start;
  const margin = inBraces ? 0 : tokens[start]?.indent;
  while (next < tokens.length && tokens[next].indent >= margin) {
    const startsItem = (token: Token, index: number): boolean =>
      token.text === ";" || (index > next && token.startsLine && token.indent <= margin);
    const item = takeUntil(tokens, next, startsItem);
    const left = takeUntil(item, 0, ({ text }) => text === "=" || text === "|");
    if (left.length > 0) names.push(...(left.some(({ text }) => text === "with") ? [anyName] : namesDefinedBy(left)));
    next += item.length;
    if (tokens[next]?.text === ";") next++;
  }
  return names;
}
