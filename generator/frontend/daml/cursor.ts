import { type Diagnostic, type DiagnosticCode, Failure } from "../../diagnostics/diagnostics.js";
import type { Position } from "../../ir/model.js";
import type { Token, TokenKind } from "./lexer.js";

export type Describe = (code: DiagnosticCode, message: string, at: Position, hint?: string) => Diagnostic;

/** Keywords after which an expression has a block of its own. */
const blockOpeners = new Set(["with", "where", "let", "do", "of", "catch"]);
const closerOf: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** The indentation of a block in braces, where layout is off. */
const explicit = 0;

/** A bracket or a layout block that is open inside what is being skipped. */
interface Nesting {
  readonly opener: Token;
  readonly indent?: number;
}

/** Sees each skipped token that is outside all brackets. Returning true stops before it. */
export type Watcher = (token: Token, inBlock: boolean) => boolean | void;

export const positionOf = ({ line, column }: Position): Position => ({ line, column });

/**
 * Reads tokens under the layout rule. The parser drives it, because a block also ends at the first token that
 * cannot continue it, and only the parser knows which that is.
 */
export class TokenCursor {
  /** The next token. */
  index = 0;
  private indent = -1;
  private itemStart = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly describe: Describe,
  ) {}

  /** A token at any distance, whatever the layout says. */
  at(ahead: number): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  /** The next token, unless the current item of the current block has ended. */
  peek(): Token | undefined {
    const token = this.at(0);
    const isOffside = token.startsLine && token.indent <= this.indent && this.index !== this.itemStart;
    return isOffside || token.kind === "end" ? undefined : token;
  }

  next(): Token {
    return this.tokens[this.index++];
  }

  is(text: string): boolean {
    const token = this.peek();
    return token?.text === text && token.qualifier === undefined;
  }

  accept(text: string): Token | undefined {
    return this.is(text) ? this.next() : undefined;
  }

  expect(text: string, hint?: string): Token {
    return this.accept(text) ?? this.expected(`\`${text}\``, hint);
  }

  expectKind(kind: TokenKind, what: string): Token {
    return this.peek()?.kind === kind ? this.next() : this.expected(what);
  }

  fail(message: string, at: Position, hint?: string, code: DiagnosticCode = "SYNTAX"): never {
    throw new Failure(this.describe(code, message, at, hint));
  }

  expected(what: string, hint = "Check the spelling and the indentation here."): never {
    const token = this.peek();
    if (token) this.fail(`expected ${what}, found \`${token.text.slice(0, 40)}\``, token, hint);
    const last = this.index > 0 ? this.at(-1) : this.at(0);
    this.fail(`expected ${what} after this`, last, hint);
  }

  /** The doc comment of what spans from token `start` to here. */
  docSince(start: number): string | undefined {
    let doc = this.tokens[start].docBefore;
    for (let index = start; index < this.index; index++) doc ??= this.tokens[index].docAfter;
    return doc;
  }

  /** Reads a block, in braces or by indentation. `item` returns false where no item can start, which ends the block. */
  block(item: () => boolean): void {
    const { indent: outerIndent, itemStart: outerStart } = this;
    const inBraces = this.accept("{") !== undefined;
    if (!inBraces && this.at(0).indent <= Math.max(outerIndent, 0)) return;
    this.indent = inBraces ? explicit : this.at(0).indent;
    try {
      do {
        this.itemStart = this.index;
        while (this.accept(";")) if (this.at(0).indent >= this.indent) this.itemStart = this.index;
      } while (this.peek() && !this.is("}") && item() && (this.is(";") || this.isAtNextItem()));
      if (inBraces) this.expect("}");
    } finally {
      this.indent = outerIndent;
      this.itemStart = outerStart;
    }
  }

  /** Reads what stands between braces, where lines may start at any column. */
  braces<T>(content: () => T): T {
    const outerIndent = this.indent;
    this.expect("{");
    this.indent = explicit;
    try {
      const result = content();
      this.expect("}");
      return result;
    } finally {
      this.indent = outerIndent;
    }
  }

  private isAtNextItem(): boolean {
    const { startsLine, indent, kind } = this.at(0);
    return startsLine && indent === this.indent && kind !== "end";
  }

  /** After an error, moves on to the line that starts the next item. */
  recover(): void {
    if (this.index === this.itemStart) this.next();
    while (this.peek()) this.next();
  }

  /** Skips the rest of the item, whatever it holds. Nested blocks are tracked so that their `;` does not end it. */
  skip(watch?: Watcher): void {
    const open: Nesting[] = [];
    const brackets: Record<string, number> = { ")": 0, "]": 0, "}": 0 };
    const close = (): Nesting => {
      const nesting = open.pop()!;
      if (nesting.indent === undefined) brackets[closerOf[nesting.opener.text]]--;
      return nesting;
    };

    for (let token = this.at(0); token.kind !== "end"; token = this.at(0)) {
      if (brackets["}"] === 0 && !this.peek()) break;
      let closedLet = false;
      while (token.startsLine && token.indent < (open.at(-1)?.indent ?? 0)) closedLet = close().opener.text === "let";

      const text = token.qualifier === undefined ? token.text : "";
      const isCloser = text === ")" || text === "]" || text === "}";
      if ((text === ";" && open.length === 0) || (isCloser && brackets[text] === 0)) break;
      if (brackets[")"] + brackets["]"] + brackets["}"] === 0 && watch?.(token, open.length > 0)) break;
      this.next();

      if (isCloser) {
        while (closerOf[close().opener.text] !== text);
      } else if (token.kind === "special" && text in closerOf) {
        open.push({ opener: token });
        brackets[closerOf[text]]++;
      } else if (text === "in" && !closedLet) {
        while (open.at(-1)?.indent !== undefined && close().opener.text !== "let");
      } else if (blockOpeners.has(text) || (text === "case" && this.at(-2).text === "\\")) {
        const first = this.at(0);
        const enclosing = open.at(-1)?.indent ?? this.indent;
        if (first.text !== "{" && first.indent > enclosing) open.push({ opener: token, indent: first.indent });
      }
    }

    // An open brace switches layout off, so it has swallowed every declaration after it.
    const brace = open.find(({ opener }) => opener.text === "{");
    if (brace && this.at(0).kind === "end") this.fail("this brace is never closed", brace.opener, "Add the closing }.");
  }
}
