import { type Diagnostic, type DiagnosticCode, Failure } from "../../diagnostics/diagnostics.js";
import type { Position } from "../../ir/model.js";
import type { Token, TokenKind } from "./lexer.js";

export type Describe = (code: DiagnosticCode, message: string, at: Position, hint?: string) => Diagnostic;

/** Past this, a file is hardly Daml, and more messages would not help. */
export const mostDiagnostics = 50;

export const asWarning = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, severity: "warning" });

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

/** Where a skipped token stands: in the item itself, in a block nested in it, or between brackets. */
export type Place = "item" | "block" | "brackets";

/** Sees each token before it is skipped. Returning true stops there, which is possible only outside brackets. */
export type Watcher = (token: Token, place: Place) => boolean | void;

export const positionOf = ({ line, column }: Position): Position => ({ line, column });

/**
 * Reads tokens under the layout rule. The parser drives it, because a block also ends at the first token that
 * cannot continue it, and only the parser knows which that is.
 */
export class TokenCursor {
  /** The next token. */
  index = 0;
  readonly warnings: Diagnostic[] = [];
  private indent = -1;
  private itemStart = 0;
  private lastBrace: number | undefined;

  constructor(
    private readonly tokens: readonly Token[],
    readonly describe: Describe,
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

  warn(message: string, at: Position, hint: string): void {
    if (this.warnings.length < mostDiagnostics)
      this.warnings.push(asWarning(this.describe("SYNTAX", message, at, hint)));
  }

  expected(what: string, hint = "Check the spelling and the indentation here."): never {
    const token = this.peek();
    if (token) this.fail(`expected ${what}, found \`${token.text.slice(0, 40)}\``, token, hint);
    const last = this.index > 0 ? this.at(-1) : this.at(0);
    this.fail(`expected ${what} after this`, last, hint);
  }

  /** The tokens from `start` to here. */
  since(start: number): Token[] {
    return this.tokens.slice(start, this.index);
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

  isAtEndOfItem(): boolean {
    return !this.peek() || this.is(";") || this.is("}");
  }

  /** After an error, moves on to the line that starts the next item. */
  recover(): void {
    if (this.index === this.itemStart) this.next();
    while (this.peek()) this.next();
  }

  /**
   * Moves over the rest of the item, and checks only that its brackets match: skip.ts checks what they hold.
   * Nested blocks are tracked so that their `;` does not end it.
   */
  walk(watch: Watcher): void {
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
      const inBrackets = brackets[")"] + brackets["]"] + brackets["}"] > 0;
      if (watch(token, inBrackets ? "brackets" : open.length > 0 ? "block" : "item") && !inBrackets) return;
      this.next();

      if (isCloser) {
        while (open.at(-1)!.indent !== undefined) close();
        const { opener } = close();
        if (closerOf[opener.text] !== text) this.failUnclosed(opener);
      } else if (token.kind === "special" && text in closerOf) {
        // An open brace switches layout off, so it would swallow every declaration after it.
        if (text === "{" && !this.hasBraceAhead()) this.failUnclosed(token);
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

    const bracket = open.findLast(({ indent }) => indent === undefined);
    if (bracket) this.failUnclosed(bracket.opener);
  }

  private hasBraceAhead(): boolean {
    this.lastBrace ??= this.tokens.findLastIndex(({ text }) => text === "}");
    return this.index <= this.lastBrace;
  }

  private failUnclosed(opener: Token): never {
    const hint = `Add the closing ${closerOf[opener.text]}, or check the indentation of the lines below.`;
    this.fail(`this \`${opener.text}\` is never closed`, opener, hint);
  }
}
