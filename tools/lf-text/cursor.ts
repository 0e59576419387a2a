// Splits a text into tokens, and walks through them.
import { fail, type DefinitionOf, type Fields, type Place, type Reference } from "./syntax.js";

export type TokenKind = "number" | "text" | "upper" | "lower" | "symbol" | "end";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly place: Place;
}

const keywords = new Set(
  `module record variant enum type exception template interface val choice nonconsuming instance requires viewtype method
   signatory observer ensure maintainer controller where with let in if then else case of do try catch struct`.split(
    /\s+/,
  ),
);

const qualifier = String.raw`(?:(?:'[^']+':)?[A-Z][\w.]*:)?`;
const tokenPattern = new RegExp(
  [
    String.raw`(?<space>\s+|--.*)`,
    String.raw`(?<number>-?\d+(?:\.\d+)?)`,
    String.raw`(?<text>"(?:[^"\\]|\\.)*")`,
    String.raw`(?<lower>${qualifier}[a-z_$][\w$]*)`,
    String.raw`(?<upper>${qualifier}[A-Z][\w$]*(?:\.[A-Z][\w$]*)*)`,
    String.raw`(?<symbol>->|<-|::|==|/=|<=|>=|<>|&&|\|\||\S)`,
  ].join("|"),
  "g",
);

function tokensOf(source: string): Token[] {
  const tokens = source.split("\n").flatMap((text, line) =>
    [...text.matchAll(tokenPattern)].flatMap((match): Token[] => {
      const [kind] = Object.entries(match.groups!).find(([, part]) => part !== undefined)!;
      if (kind === "space") return [];
      const place = { line, column: match.index };
      return [{ kind: keywords.has(match[0]) ? "symbol" : (kind as TokenKind), text: match[0], place }];
    }),
  );
  return [...tokens, { kind: "end", text: "the end", place: tokens.at(-1)?.place ?? { line: 0, column: 0 } }];
}

/** Gives the reference of a type's name, as it is written in a module. */
export type TypeResolver = (name: string, module: Reference, place: Place) => Reference;

export class Cursor {
  /** `package:Module` */
  module = "";
  /** Synonyms are expanded as they are read, so each must stand before its uses. */
  readonly synonyms = new Map<string, DefinitionOf<"synonym">>();
  private readonly tokens: Token[];
  private index = 0;

  constructor(
    source: string,
    private readonly resolver: TypeResolver,
  ) {
    this.tokens = tokensOf(source);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  /** Steps over the next token if it has this text. */
  accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.index++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`"${text}"`);
  }

  take(kind: TokenKind): string {
    if (this.peek().kind !== kind)
      this.unexpected(kind === "lower" || kind === "upper" ? `a name in ${kind} case` : `a ${kind}`);
    return this.tokens[this.index++].text;
  }

  unexpected(wanted: string): never {
    return fail(this.peek().place, `expected ${wanted}, but found ${this.peek().text}.`);
  }

  typeName(): Reference {
    const { place } = this.peek();
    return this.resolver(this.take("upper"), this.module, place);
  }

  /** Reads items up to and including `closer`. A separator may follow the last item. */
  list<T>(separator: string, closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(closer)) {
      items.push(item());
      if (this.peek().text !== closer) this.expect(separator);
    }
    return items;
  }

  /** `{ name …, name … }`. A field's name may be a keyword. */
  fields<T>(value: (name: string) => T): Fields<T> {
    this.expect("{");
    return this.list(",", "}", () => {
      const name = this.take(keywords.has(this.peek().text) ? "symbol" : "lower");
      return [name, value(name)] as const;
    });
  }
}
