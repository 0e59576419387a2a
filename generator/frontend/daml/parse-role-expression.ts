// The small part of Daml's expressions in which plain signatory, observer and controller clauses are written.
import type { Token } from "./lexer.js";
import type { Expression } from "./syntax.js";

const deepest = 60;
const joins = ["::", "++", "<>"];
const reserved = new Set(["if", "then", "else", "case", "of", "let", "in", "do", "with", "where", "try", "catch"]);

export const spellingOf = ({ qualifier, text }: Token): string => (qualifier ? `${qualifier}.${text}` : text);

export const touches = (left: Token, right: Token | undefined): boolean =>
  left.line === right?.line && left.column + spellingOf(left).length === right.column;

/** Each method gives `undefined` at the first token that it does not know. */
class ExpressionParser {
  private index = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  private is(text: string, ahead = 0): boolean {
    return this.tokens[this.index + ahead]?.text === text;
  }

  private accept(text: string): boolean {
    return this.is(text) && ++this.index > 0;
  }

  /** Expressions between commas, up to `closer` or else to the end. */
  sequence(closer?: string): Expression[] | undefined {
    const items: Expression[] = [];
    do {
      const item = this.expression();
      if (!item) return undefined;
      items.push(item);
    } while (this.accept(","));
    return (closer ? this.accept(closer) : this.index === this.tokens.length) ? items : undefined;
  }

  private expression(): Expression | undefined {
    if (this.depth >= deepest) return undefined;
    this.depth++;
    const expression = this.accept("\\") ? this.lambda() : this.operation();
    this.depth--;
    return expression;
  }

  private lambda(): Expression | undefined {
    const param = this.tokens[this.index++];
    const body = param?.kind === "lower" && this.accept("->") ? this.expression() : undefined;
    return body && { kind: "lambda", param: param.text, body };
  }

  /** All the operators that it knows group to the right. */
  private operation(): Expression | undefined {
    const left = this.application();
    const operator = ["$", ...joins].find((text) => this.accept(text));
    if (!left || !operator) return left;
    const right = this.expression();
    if (!right) return undefined;
    if (operator !== "$") return { kind: "name", name: operator, args: [left, right] };
    return left.kind === "name" ? { ...left, args: [...left.args, right] } : undefined;
  }

  private startsAtom(): boolean {
    const token = this.tokens[this.index];
    return this.is("(") || this.is("[") || (["lower", "upper"].includes(token?.kind) && !reserved.has(token.text));
  }

  private application(): Expression | undefined {
    const atoms: Expression[] = [];
    while (this.startsAtom()) {
      const atom = this.atom();
      if (!atom) return undefined;
      atoms.push(this.selections(atom));
    }
    const [head, ...args] = atoms;
    if (args.length === 0) return head;
    return head.kind === "name" ? { ...head, args: [...head.args, ...args] } : undefined;
  }

  /** With a space on either side, a dot composes functions. */
  private selections(record: Expression): Expression {
    const fields: string[] = [];
    for (; this.is("."); this.index += 2) {
      const [before, dot, field] = this.tokens.slice(this.index - 1, this.index + 2);
      if (!touches(before, dot) || !touches(dot, field) || field.kind !== "lower" || field.qualifier) break;
      fields.push(field.text);
    }
    return fields.length > 0 ? { kind: "select", record, fields } : record;
  }

  private atom(): Expression | undefined {
    const { text, qualifier } = this.tokens[this.index++];
    if (text === "(") return this.parenthesized();
    if (text !== "[") return { kind: "name", name: text, qualifier, args: [] };
    const items = this.accept("]") ? [] : this.sequence("]");
    // An empty list needs a type, which adds no party.
    if (items?.length === 0 && [":", "[", "Party", "]"].every((word, ahead) => this.is(word, ahead))) this.index += 4;
    return items && { kind: "list", items };
  }

  private parenthesized(): Expression | undefined {
    const inner: Expression | undefined = this.is(".")
      ? { kind: "lambda", param: ".", body: this.selections({ kind: "name", name: ".", args: [] }) }
      : this.expression();
    return this.accept(")") ? inner : undefined;
  }
}

/** The expressions between a clause's commas, or `undefined` if one uses more of the language. */
export const parseRoleExpressions = (tokens: readonly Token[]): Expression[] | undefined =>
  new ExpressionParser(tokens).sequence();
