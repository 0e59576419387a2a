import type { Position } from "../../ir/model.js";

export type TokenKind = "lower" | "upper" | "operator" | "special" | "number" | "string" | "char" | "end";

export interface Token extends Position {
  readonly kind: TokenKind;
  /** Without the qualifier. Strings keep their quotes, so no text is mistaken for a keyword. */
  readonly text: string;
  readonly qualifier: string | undefined;
  /** The column that layout sees, where a tab advances to the next multiple of 8. */
  readonly indent: number;
  readonly startsLine: boolean;
  readonly docBefore: string | undefined;
  docAfter: string | undefined;
}

export type Complain = (message: string, at: Position, hint?: string) => void;

const asciiName = /[A-Za-z_][\w']*#*/y;
/** The Hangul fillers count as letters, but look like spaces. */
const unicodeName = /(?=[\p{L}_])(?:(?![\u115f\u1160\u3164\uffa0])[\p{L}\p{N}\p{Mn}_'])+/uy;
const operator = /(?:[!#$%&*+./<=>?@\\^|~:-]|(?![\0-\x7f])[\p{S}\p{Pc}\p{Pd}\p{Po}])+/uy;
const number = /0[xX][\da-fA-F_]+|0[oObB][\d_]+|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?/y;
const character = /'(?:[^'\\\n]|\\[^\n][^'\n]{0,8})'/uy;
const stringStop = /["\n]|\\\s+\\|\\\^.|\\[^\n]/g;
const commentEdge = /\{-|-\}/g;
/** As in the compiler. JavaScript's `\s` has more, such as a byte-order mark. */
const space = /[\p{Zs}\v\f\r]/u;
const conflictMarker = /^(?:<{7,}|\|{7,}|={7,}|>{7,})$/;
const conflictEnd = /^[ \t]*>{7,}(?= |$)/gm;
const specials = "()[]{},;`'";
const unicodeSyntax: Readonly<Record<string, string>> = { "→": "->", "⇒": "=>", "∷": ":", "∀": "forall" };

const isUpperCase = (name: string): boolean =>
  name < "\x80" ? name >= "A" && name < "[" : /^[\p{Lu}\p{Lt}]/u.test(name);

/** Removes the indentation that a comment's lines share. */
function tidyDoc(lines: readonly string[]): string {
  const [first, ...rest] = lines.map((line) => line.replaceAll("\t", " ").trimEnd());
  const margin = rest.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first.trim(), ...rest.map((line) => line.slice(margin))].join("\n").trim();
}

class Lexer {
  readonly tokens: Token[] = [];
  readonly pragmas: string[] = [];
  private offset = 0;
  private line = 1;
  private lineStart = 0;
  /** How many columns the tabs on this line have added. */
  private tabSlack = 0;
  private startsLine = true;
  private isInConflict = false;
  /** False once a search has found none, so that the text is not searched again. */
  private hasConflictEnd = true;
  private docBefore: string | undefined;
  private openDoc: { readonly follows: boolean; readonly lines: string[]; lastLine: number } | undefined;

  constructor(
    private readonly text: string,
    private readonly complain: Complain,
  ) {}

  run(): void {
    const { text } = this;
    if (text.startsWith("#!")) this.offset = this.endOfLine();
    while (this.offset < text.length) {
      const next = text[this.offset];
      if (next === " ") this.offset++;
      else if (next === "\n") {
        this.beginLine(++this.offset);
        this.startsLine = true;
      } else if (next === "\t") {
        this.tabSlack += 7 - ((this.offset++ - this.lineStart + this.tabSlack) % 8);
      } else if (next === "{" && text[this.offset + 1] === "-") this.blockComment();
      else if (next === '"') this.string();
      else if (!this.name() && !this.literalOrSymbol(next)) this.otherCharacter();
    }
    this.startsLine = true;
    this.push("end", "", 0);
  }

  private otherCharacter(): void {
    const code = this.text.codePointAt(this.offset)!;
    const character = String.fromCodePoint(code);
    if (!space.test(character)) {
      const number = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
      const hint = /[\p{C}\p{Z}\p{DI}]/u.test(character)
        ? "It is invisible, and may have been pasted. Delete it."
        : undefined;
      this.complain(`unexpected character ${hint ? number : `${character} (${number})`}`, this.position(), hint);
    }
    this.offset += character.length;
  }

  /** Reports a conflict once, and reads on in its first side alone, so that nothing seems to be declared twice. */
  private conflict(marker: string): true {
    const opens = marker.startsWith("<");
    if (opens || !this.isInConflict) {
      const hint = "Resolve the conflict, and delete the lines of its markers.";
      this.complain("this is the marker of a merge conflict", this.position(), hint);
    }
    this.isInConflict = opens;
    if (!opens && this.hasConflictEnd) {
      conflictEnd.lastIndex = this.lineStart;
      const end = conflictEnd.exec(this.text);
      this.hasConflictEnd = end !== null;
      this.advanceOverLines(end?.index ?? this.offset);
    }
    this.offset = this.endOfLine();
    return true;
  }

  private position(): Position {
    return { line: this.line, column: this.offset - this.lineStart + 1 };
  }

  private beginLine(start: number): void {
    this.line++;
    this.lineStart = start;
    this.tabSlack = 0;
  }

  private endOfLine(): number {
    const end = this.text.indexOf("\n", this.offset);
    return end < 0 ? this.text.length : end;
  }

  private advanceOverLines(end: number): void {
    for (; this.offset < end; this.offset++) if (this.text[this.offset] === "\n") this.beginLine(this.offset + 1);
  }

  private match(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? this.text.slice(at, pattern.lastIndex) : undefined;
  }

  private push(kind: TokenKind, text: string, length: number, qualifier?: string): true {
    if (this.openDoc) this.closeDoc();
    const column = this.offset - this.lineStart + 1;
    const { line, startsLine, docBefore } = this;
    const indent = kind === "end" ? 0 : column + this.tabSlack;
    this.tokens.push({ kind, text, qualifier, line, column, indent, startsLine, docBefore, docAfter: undefined });
    this.offset += length;
    this.startsLine = false;
    this.docBefore = undefined;
    return true;
  }

  private identifier(at: number): string | undefined {
    const name = this.match(asciiName, at);
    return this.text.charCodeAt(at + (name?.length ?? 0)) > 127 ? this.match(unicodeName, at) : name;
  }

  private name(): boolean {
    let start = this.offset;
    let name = this.identifier(start);
    if (name === undefined) return false;
    while (isUpperCase(name) && this.text[start + name.length] === ".") {
      const next = this.identifier(start + name.length + 1);
      if (next === undefined) break;
      start += name.length + 1;
      name = next;
    }
    const qualifier = start > this.offset ? this.text.slice(this.offset, start - 1) : undefined;
    return this.push(isUpperCase(name) ? "upper" : "lower", name, start + name.length - this.offset, qualifier);
  }

  private literalOrSymbol(next: string): boolean {
    const quoted = next === "'" && this.match(character, this.offset);
    if (quoted) return this.push("char", quoted, quoted.length);
    if (specials.includes(next)) return this.push("special", next, 1);
    const digits = next <= "9" && this.match(number, this.offset);
    if (digits) return this.push("number", digits, digits.length);
    const symbols = this.match(operator, this.offset);
    if (!symbols) return false;
    if (this.startsLine && conflictMarker.test(symbols)) return this.conflict(symbols);
    if (!/^--+$/.test(symbols)) return this.push("operator", unicodeSyntax[symbols] ?? symbols, symbols.length);
    this.lineComment(symbols.length);
    return true;
  }

  private string(): void {
    stringStop.lastIndex = this.offset + 1;
    let stop = stringStop.exec(this.text);
    while (stop && stop[0].length > 1) stop = stringStop.exec(this.text);
    const closed = stop?.[0] === '"';
    if (!closed) this.complain("this string is never closed", this.position(), 'Add the closing ".');
    const end = stop ? stop.index + (closed ? 1 : 0) : this.text.length;
    this.push("string", this.text.slice(this.offset, end), 0);
    this.advanceOverLines(end);
  }

  private lineComment(dashes: number): void {
    const end = this.endOfLine();
    const body = this.text.slice(this.offset + dashes, end);
    this.offset = end;
    const marker = dashes === 2 ? /^\s+([|^])/.exec(body) : null;
    const open = this.openDoc?.lastLine === this.line - 1 && dashes === 2 ? this.openDoc : undefined;
    if (open && (!marker || open.follows === (marker[1] === "^"))) {
      open.lines.push(body.slice(marker?.[0].length));
      open.lastLine = this.line;
    } else if (marker) this.beginDoc(marker[1], [body.slice(marker[0].length)], this.line);
  }

  private blockComment(): void {
    let depth = 0;
    commentEdge.lastIndex = this.offset;
    for (let edge = commentEdge.exec(this.text); edge; edge = commentEdge.exec(this.text)) {
      depth += edge[0] === "{-" ? 1 : -1;
      if (depth > 0) continue;
      const body = this.text.slice(this.offset + 2, edge.index);
      const marker = /^ ?([|^])/.exec(body);
      if (marker) this.beginDoc(marker[1], body.slice(marker[0].length).split("\n"), -1);
      else if (body.startsWith("#")) this.pragmas.push(body.replace(/^#|#$/g, "").trim());
      return this.advanceOverLines(edge.index + 2);
    }
    this.complain("this comment is never closed", this.position(), "Add the closing -}. Comments nest.");
    this.advanceOverLines(this.text.length);
  }

  private beginDoc(marker: string, lines: string[], lastLine: number): void {
    if (this.openDoc) this.closeDoc();
    this.openDoc = { follows: marker === "^", lines, lastLine };
  }

  private closeDoc(): void {
    const { follows, lines } = this.openDoc!;
    const doc = tidyDoc(lines) || undefined;
    const previous = this.tokens.at(-1);
    this.openDoc = undefined;
    if (!follows) this.docBefore = doc;
    else if (previous) previous.docAfter = [previous.docAfter, doc].filter(Boolean).join("\n") || undefined;
  }
}

/** Splits source into tokens, which end with one of kind `end`. Doc comments ride on their neighbours. */
export function tokenize(text: string, complain: Complain): { tokens: Token[]; pragmas: string[] } {
  const lexer = new Lexer(text, complain);
  lexer.run();
  return lexer;
}
