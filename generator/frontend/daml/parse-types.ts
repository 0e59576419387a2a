import { limits, tooDeep } from "../../ir/limits.js";
import { type TokenCursor, positionOf } from "./cursor.js";
import type { Token } from "./lexer.js";
import type { Declared, FieldSyntax, Name, TypeSyntax } from "./syntax.js";

/** Words that end a type, where any other lower-case name would be a type variable. */
const typeEnders = new Set([
  "with",
  "where",
  "deriving",
  "do",
  "controller",
  "observer",
  "authority",
  "of",
  "in",
  "let",
  "data",
  "newtype",
  "type",
  "class",
  "instance",
  "import",
]);
const nonTypeOperators = new Set(["=", "|", ":", "..", "<-"]);

export const unserializable: TypeSyntax = { kind: "unserializable" };

const odd = (token: Token): TypeSyntax => ({ kind: "unserializable", oddity: nameOf(token) });

export function nameOf(token: Token): Name {
  return { qualifier: token.qualifier, name: token.text, position: positionOf(token) };
}

export const fullText = (token: Token): string => (token.qualifier ? `${token.qualifier}.${token.text}` : token.text);

/** The name that a declaration introduces, with the doc comment before token `start` or right after the name. */
export function parseDeclaredName(cursor: TokenCursor, start: number, what: string): Declared {
  if (cursor.peek()?.qualifier !== undefined)
    cursor.expected(what, "Remove the module name: a name that is being declared cannot be qualified.");
  const token = cursor.expectKind("upper", what);
  return { name: token.text, position: positionOf(token), doc: cursor.docSince(start) };
}

const apply = (head: TypeSyntax, args: TypeSyntax[]): TypeSyntax =>
  args.length > 0 ? { kind: "apply", head, args } : head;

export function startsAtom(cursor: TokenCursor): boolean {
  const token = cursor.peek();
  if (!token) return false;
  if (token.kind === "lower") return !typeEnders.has(token.text);
  if (token.kind === "special") return "(['".includes(token.text);
  return token.kind !== "operator" || token.text === "!";
}

function parseParenthesized(cursor: TokenCursor, depth: number): TypeSyntax {
  let commas = 0;
  while (cursor.accept(",")) commas++;
  if (cursor.accept(")")) return { kind: "tuple", size: commas === 0 ? 0 : commas + 1 };
  if (commas > 0) cursor.expected("`)`");
  const parts: TypeSyntax[] = [];
  do {
    parts.push(parseType(cursor, depth + 1));
    if (cursor.accept(":")) parseType(cursor, depth + 1);
  } while (cursor.accept(","));
  cursor.expect(")");
  return parts.length === 1 ? parts[0] : apply({ kind: "tuple", size: parts.length }, parts);
}

export function parseAtom(cursor: TokenCursor, depth = 0): TypeSyntax {
  // Strictness marks and promotion ticks say nothing about the values.
  while (cursor.accept("!") || cursor.accept("'"));
  if (!startsAtom(cursor)) cursor.expected("a type");
  const operator = acceptOperatorName(cursor);
  if (operator) return { kind: "name", ...nameOf(operator) };
  const token = cursor.next();
  if (depth > limits.typeDepth) cursor.fail(tooDeep, token, "Declare some of its parts as separate records.", "LIMIT");

  if (token.kind === "upper") return { kind: "name", ...nameOf(token) };
  if (token.kind === "lower") return { kind: "variable", ...nameOf(token) };
  if (token.kind === "number") return { kind: "number", value: Number(token.text.replaceAll("_", "")) };
  if (token.text === "(") return parseParenthesized(cursor, depth);
  if (token.text !== "[") return odd(token);
  const items: TypeSyntax[] = [];
  if (!cursor.is("]")) {
    do items.push(parseType(cursor, depth + 1));
    while (cursor.accept(","));
  }
  cursor.expect("]");
  return items.length > 1 ? odd({ ...token, text: "[…, …]" }) : apply({ kind: "list" }, items);
}

function parseApplication(cursor: TokenCursor, depth: number): TypeSyntax {
  if (cursor.is("*")) return odd(cursor.next());
  if (cursor.accept("?")) {
    return odd(cursor.expectKind("lower", "the name of an implicit parameter"));
  }
  const head = parseAtom(cursor, depth);
  const args: TypeSyntax[] = [];
  while (startsAtom(cursor)) args.push(parseAtom(cursor, depth));
  return apply(head, args);
}

/** An operator, or a name in backticks. */
export function acceptOperator(cursor: TokenCursor): Token | undefined {
  if (cursor.accept("`")) {
    const token = cursor.next();
    cursor.expect("`");
    return token;
  }
  const token = cursor.peek();
  return token?.kind === "operator" && !nonTypeOperators.has(token.text) ? cursor.next() : undefined;
}

/** An operator used as a name, such as `(:+:)`. */
export function acceptOperatorName(cursor: TokenCursor): Token | undefined {
  if (!cursor.is("(") || cursor.at(1).kind !== "operator" || cursor.at(2).text !== ")") return undefined;
  cursor.index += 3;
  return cursor.at(-2);
}

/** The `a, (<+>) :` that begins a signature. Where there is none, nothing is read. */
export function acceptSignatureNames(cursor: TokenCursor): Token[] | undefined {
  const start = cursor.index;
  const names: Token[] = [];
  do {
    const name = cursor.peek()?.kind === "lower" ? cursor.next() : acceptOperatorName(cursor);
    if (!name) break;
    names.push(name);
    if (cursor.accept(":")) return names;
  } while (cursor.accept(","));
  cursor.index = start;
  return undefined;
}

export function parseType(cursor: TokenCursor, depth = 0): TypeSyntax {
  const start = cursor.index;
  const operands = [parseApplication(cursor, depth)];
  const operators: Token[] = [];
  for (let operator = acceptOperator(cursor); operator; operator = acceptOperator(cursor)) {
    operators.push(operator);
    operands.push(parseApplication(cursor, depth));
  }
  if (operators.length === 0) return operands[0];
  // An arrow, a context, the dot of a forall, or a type variable that takes arguments.
  const special = operators.find(({ text, kind }) => ["->", "=>", "."].includes(text) || kind === "lower");
  if (special) {
    const hasVariable = cursor.since(start).some(({ kind }) => kind === "lower");
    return special.text === "->" || hasVariable ? unserializable : odd(special);
  }
  if (depth + operators.length > limits.typeDepth) cursor.fail(tooDeep, operators[0], undefined, "LIMIT");
  return { kind: "infix", operands, operators: operators.map(nameOf) };
}

/** `a, b : Int`, which is two fields. */
function parseFieldGroup(cursor: TokenCursor, fields: FieldSyntax[]): void {
  const start = cursor.index;
  const names: Token[] = [];
  do names.push(cursor.expectKind("lower", "a field name"));
  while (cursor.accept(","));
  cursor.expect(":", `A field is written \`${names[0].text} : Type\`, with one colon.`);
  const type = parseType(cursor);
  if (cursor.is(":")) cursor.expected("the end of the field", "Start each field on its own line, at the same column.");
  // The comment may follow the comma that ends the field.
  const doc = cursor.docSince(start) ?? (cursor.is(",") ? cursor.at(0).docAfter : undefined);
  const docBeforeComma =
    cursor.at(start - cursor.index - 1).text === "," ? cursor.at(start - cursor.index - 1).docBefore : undefined;
  for (const name of names)
    fields.push({ name: name.text, position: positionOf(name), doc: doc ?? docBeforeComma, type });
}

function startsField(cursor: TokenCursor): boolean {
  const token = cursor.peek();
  if (token?.kind !== "lower") return false;
  // `observer` and `authority` may name a field, or start a choice's clause.
  return !typeEnders.has(token.text) || [":", ","].includes(cursor.at(1).text);
}

/** The block of fields after `with`. */
export function parseFieldBlock(cursor: TokenCursor): FieldSyntax[] {
  const fields: FieldSyntax[] = [];
  cursor.block(() => {
    cursor.accept(",");
    if (!startsField(cursor)) return false;
    do parseFieldGroup(cursor, fields);
    while (cursor.accept(",") && startsField(cursor));
    return true;
  });
  return fields;
}

export function parseFieldsInBraces(cursor: TokenCursor): FieldSyntax[] {
  return cursor.braces(() => {
    const fields: FieldSyntax[] = [];
    while (!cursor.is("}")) {
      parseFieldGroup(cursor, fields);
      if (!cursor.accept(",") && !cursor.accept(";")) break;
    }
    return fields;
  });
}
