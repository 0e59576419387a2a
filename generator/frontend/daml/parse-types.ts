import { limits, tooDeep } from "../../ir/limits.js";
import { type Layout, positionOf } from "./layout.js";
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
]);
const nonTypeOperators = new Set(["=", "|", ":", "..", "<-"]);

export const unserializable: TypeSyntax = { kind: "unserializable" };

export function nameOf(token: Token): Name {
  return { qualifier: token.qualifier, name: token.text, position: positionOf(token) };
}

export const fullText = (token: Token): string => (token.qualifier ? `${token.qualifier}.${token.text}` : token.text);

/** The name that a declaration introduces, with the doc comment before token `start` or right after the name. */
export function parseDeclaredName(layout: Layout, start: number, what: string): Declared {
  if (layout.peek()?.qualifier !== undefined) layout.expected(what, "A declared name has no module before it.");
  const token = layout.expectKind("upper", what);
  return { name: token.text, position: positionOf(token), doc: layout.docSince(start) };
}

const apply = (head: TypeSyntax, args: TypeSyntax[]): TypeSyntax =>
  args.length > 0 ? { kind: "apply", head, args } : head;

export function startsAtom(layout: Layout): boolean {
  const token = layout.peek();
  if (!token) return false;
  if (token.kind === "lower") return !typeEnders.has(token.text);
  if (token.kind === "special") return "(['".includes(token.text);
  return token.kind !== "operator" || token.text === "!";
}

function parseParenthesized(layout: Layout, depth: number): TypeSyntax {
  let commas = 0;
  while (layout.accept(",")) commas++;
  if (layout.accept(")")) return { kind: "tuple", size: commas === 0 ? 0 : commas + 1 };
  if (commas > 0) layout.expected("`)`");
  const parts: TypeSyntax[] = [];
  do {
    parts.push(parseType(layout, depth + 1));
    if (layout.accept(":")) parseType(layout, depth + 1);
  } while (layout.accept(","));
  layout.expect(")");
  return parts.length === 1 ? parts[0] : apply({ kind: "tuple", size: parts.length }, parts);
}

export function parseAtom(layout: Layout, depth = 0): TypeSyntax {
  // Strictness marks and promotion ticks say nothing about the values.
  while (layout.accept("!") || layout.accept("'"));
  if (!startsAtom(layout)) layout.expected("a type");
  const operator = acceptOperatorName(layout);
  if (operator) return { kind: "name", ...nameOf(operator) };
  const token = layout.next();
  if (depth > limits.typeDepth) layout.fail(tooDeep, token, "Name some of its parts as records.", "LIMIT");

  if (token.kind === "upper") return { kind: "name", ...nameOf(token) };
  if (token.kind === "lower") return { kind: "variable", ...nameOf(token) };
  if (token.kind === "number") return { kind: "number", value: Number(token.text.replaceAll("_", "")) };
  if (token.text === "(") return parseParenthesized(layout, depth);
  if (token.text !== "[") return unserializable;
  const items: TypeSyntax[] = [];
  if (!layout.is("]")) {
    do items.push(parseType(layout, depth + 1));
    while (layout.accept(","));
  }
  layout.expect("]");
  return items.length > 1 ? unserializable : apply({ kind: "list" }, items);
}

function parseApplication(layout: Layout, depth: number): TypeSyntax {
  if (layout.accept("*")) return unserializable;
  if (layout.accept("?")) {
    layout.expectKind("lower", "the name of an implicit parameter");
    return unserializable;
  }
  const head = parseAtom(layout, depth);
  const args: TypeSyntax[] = [];
  while (startsAtom(layout)) args.push(parseAtom(layout, depth));
  return apply(head, args);
}

/** An operator, or a name in backticks. */
export function acceptOperator(layout: Layout): Token | undefined {
  if (layout.accept("`")) {
    const token = layout.next();
    layout.expect("`");
    return token;
  }
  const token = layout.peek();
  return token?.kind === "operator" && !nonTypeOperators.has(token.text) ? layout.next() : undefined;
}

/** An operator used as a name, such as `(:+:)`. */
export function acceptOperatorName(layout: Layout): Token | undefined {
  if (!layout.is("(") || layout.at(1).kind !== "operator" || layout.at(2).text !== ")") return undefined;
  layout.index += 3;
  return layout.at(-2);
}

export function parseType(layout: Layout, depth = 0): TypeSyntax {
  const operands = [parseApplication(layout, depth)];
  const operators: Token[] = [];
  for (let operator = acceptOperator(layout); operator; operator = acceptOperator(layout)) {
    operators.push(operator);
    operands.push(parseApplication(layout, depth));
  }
  if (operators.length === 0) return operands[0];
  // An arrow, a context, the dot of a forall, or a type variable that takes arguments.
  if (operators.some(({ text, kind }) => ["->", "=>", "."].includes(text) || kind === "lower")) return unserializable;
  if (depth + operators.length > limits.typeDepth) layout.fail(tooDeep, operators[0], undefined, "LIMIT");
  return { kind: "infix", operands, operators: operators.map(nameOf) };
}

/** `a, b : Int`, which is two fields. */
function parseFieldGroup(layout: Layout, fields: FieldSyntax[]): void {
  const start = layout.index;
  const names: Token[] = [];
  do names.push(layout.expectKind("lower", "a field name"));
  while (layout.accept(","));
  layout.expect(":", `A field is written \`${names[0].text} : Type\`, with one colon.`);
  const type = parseType(layout);
  if (layout.is(":")) layout.expected("the end of the field", "Start each field on its own line, at the same column.");
  // The comment may follow the comma that ends the field.
  const doc = layout.docSince(start) ?? (layout.is(",") ? layout.at(0).docAfter : undefined);
  const docBeforeComma =
    layout.at(start - layout.index - 1).text === "," ? layout.at(start - layout.index - 1).docBefore : undefined;
  for (const name of names)
    fields.push({ name: name.text, position: positionOf(name), doc: doc ?? docBeforeComma, type });
}

function startsField(layout: Layout): boolean {
  const token = layout.peek();
  if (token?.kind !== "lower") return false;
  // `observer` and `authority` may name a field, or start a choice's clause.
  return !typeEnders.has(token.text) || [":", ","].includes(layout.at(1).text);
}

/** The block of fields after `with`. */
export function parseFieldBlock(layout: Layout): FieldSyntax[] {
  const fields: FieldSyntax[] = [];
  layout.block(() => {
    layout.accept(",");
    if (!startsField(layout)) return false;
    do parseFieldGroup(layout, fields);
    while (layout.accept(",") && startsField(layout));
    return true;
  });
  return fields;
}

export function parseFieldsInBraces(layout: Layout): FieldSyntax[] {
  return layout.braces(() => {
    const fields: FieldSyntax[] = [];
    while (!layout.is("}")) {
      parseFieldGroup(layout, fields);
      if (!layout.accept(",") && !layout.accept(";")) break;
    }
    return fields;
  });
}
