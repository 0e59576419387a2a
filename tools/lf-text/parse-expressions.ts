import type { Cursor } from "./cursor.js";
import { parseSimpleType, parseType } from "./parse-types.js";
import { call, type Alternative, type Binding, type Expression, type Fields, type Type } from "./syntax.js";
import { named } from "./types.js";

/** From the weakest to the strongest. */
const operators = [["||"], ["&&"], ["==", "/=", "<", "<=", ">", ">="], ["::"], ["+", "-", "<>"], ["*", "/", "%"]];

const choose = (subject: Expression, ifTrue: Expression, ifFalse: Expression): Expression => ({
  form: "case",
  subject,
  alternatives: [
    { pattern: "True", binders: [], body: ifTrue },
    { pattern: "False", binders: [], body: ifFalse },
  ],
});

function combine(operator: string, left: Expression, right: Expression): Expression {
  if (operator === "||") return choose(left, call("True"), right);
  if (operator === "&&") return choose(left, right, call("False"));
  if (operator === "/=") return choose(call("==", left, right), call("False"), call("True"));
  return operator === "::" ? { form: "list", items: [left], tail: right } : call(operator, left, right);
}

/** `{ owner = party, amount }` */
export const parseFieldValues = (cursor: Cursor): Fields<Expression> =>
  cursor.fields((name) => (cursor.accept("=") ? parseExpression(cursor) : call(name)));

function parseBracketed(cursor: Cursor): Expression {
  if (cursor.accept(")")) return call("()");
  const value = parseExpression(cursor);
  const result: Expression = cursor.accept(":") ? { form: "typed", value, type: parseType(cursor) } : value;
  cursor.expect(")");
  return result;
}

function parseAtom(cursor: Cursor): Expression {
  const { kind, text } = cursor.peek();
  if (kind === "number") return { form: text.includes(".") ? "Numeric" : "Int", text: cursor.take(kind) };
  if (kind === "text") return { form: "Text", text: JSON.parse(cursor.take(kind)) };
  if (cursor.accept("(")) return parseBracketed(cursor);
  if (cursor.accept("[")) return { form: "list", items: cursor.list(",", "]", () => parseExpression(cursor)) };
  if (cursor.accept("struct")) return { form: "struct", fields: parseFieldValues(cursor) };
  if (kind !== "upper" && kind !== "lower") cursor.unexpected("an expression");
  cursor.take(kind);
  if (text === "Date" || text === "Time") return { form: text, text: JSON.parse(cursor.take("text")) };
  if (kind === "upper" && cursor.peek().text === "{")
    return { form: "record", name: text, fields: parseFieldValues(cursor) };
  const types: Type[] = [];
  while (cursor.accept("@")) types.push(parseSimpleType(cursor));
  return { form: "call", name: text, types, args: [] };
}

function parseArgument(cursor: Cursor): Expression {
  const { place } = cursor.peek();
  let result: Expression = { place, ...parseAtom(cursor) };
  for (;;) {
    if (cursor.accept(".")) result = { form: "project", record: result, field: cursor.take(cursor.peek().kind), place };
    else if (cursor.accept("with"))
      for (const [field, value] of parseFieldValues(cursor))
        result = { form: "update", record: result, field, value, place };
    else return result;
  }
}

function startsArgument(cursor: Cursor): boolean {
  const { kind, text } = cursor.peek();
  // `key` is the variable of a maintainer clause, but `key :` starts a template's key.
  if (text === "key" && cursor.peek(1).text === ":" && cursor.peek(-1).text !== "(") return false;
  return kind === "symbol" ? ["(", "[", "struct"].includes(text) : kind !== "end";
}

function parseApplication(cursor: Cursor): Expression {
  const callee = parseArgument(cursor);
  const args: Expression[] = [];
  while (startsArgument(cursor)) args.push(parseArgument(cursor));
  if (args.length === 0) return callee;
  if (callee.form === "call" && callee.args.length === 0) return { ...callee, args };
  return { form: "apply", callee, args, place: callee.place };
}

function parseOperators(cursor: Cursor, level: number): Expression {
  if (level === operators.length) return parseApplication(cursor);
  let left = parseOperators(cursor, level + 1);
  while (operators[level].includes(cursor.peek().text)) {
    const { place } = cursor.peek();
    const operator = cursor.take("symbol");
    left = { ...combine(operator, left, parseOperators(cursor, operator === "::" ? level : level + 1)), place };
  }
  return left;
}

function parseAlternative(cursor: Cursor): Alternative {
  const words: string[] = [];
  while (!cursor.accept("->")) words.push(cursor.take(cursor.peek().kind === "end" ? "symbol" : cursor.peek().kind));
  const body = parseExpression(cursor);
  if (words[1] === "::") return { pattern: "::", binders: [words[0], words[2]], body };
  if (words[0] === "(" || words[0] === "[") return { pattern: words.join(""), binders: [], body };
  return { pattern: words[0], binders: words.slice(1), body };
}

function parseBinding(cursor: Cursor): Binding {
  const name = cursor.take("lower");
  cursor.expect("=");
  return { name, value: parseExpression(cursor) };
}

function parseLambda(cursor: Cursor): Expression {
  const params: [string, Type | undefined][] = [];
  while (!cursor.accept("->")) {
    const isTyped = cursor.accept("(");
    params.push([cursor.take("lower"), isTyped && cursor.accept(":") ? parseType(cursor) : undefined]);
    if (isTyped) cursor.expect(")");
  }
  return { form: "lambda", params, body: parseExpression(cursor) };
}

function parseDo(cursor: Cursor): Expression {
  const bindFunction = cursor.peek().kind === "lower" ? cursor.take("lower") : undefined;
  cursor.expect("{");
  const statements = cursor.list(";", "}", () => {
    if (cursor.accept("let")) return { form: "let" as const, ...parseBinding(cursor) };
    const name = cursor.peek(1).text === "<-" ? cursor.take("lower") : "_";
    cursor.accept("<-");
    return { form: "bind" as const, name, value: parseExpression(cursor) };
  });
  const last = statements.pop() ?? cursor.unexpected("a statement");
  return statements.reduceRight((body: Expression, { form, name, value }): Expression => {
    if (form === "bind" && bindFunction)
      return call(bindFunction, value, { form: "lambda", params: [[name, undefined]], body });
    const binding = { name, value };
    return body.form === form
      ? { ...body, bindings: [binding, ...body.bindings] }
      : { form, bindings: [binding], body };
  }, last.value);
}

function parseTry(cursor: Cursor): Expression {
  const body = parseExpression(cursor);
  cursor.expect("catch");
  cursor.expect("{");
  const handlers = cursor.list("|", "}", () => ({
    type: cursor.peek().kind === "upper" ? named(cursor.typeName()) : undefined,
    ...parseAlternative(cursor),
  }));
  const thrown = call("$thrown");
  const handler = handlers.reduceRight((otherwise: Expression, { type, pattern: name, body: recovery }): Expression => {
    const handled = call("Some", recovery);
    if (!type) return { form: "let", bindings: [{ name, value: thrown }], body: handled };
    const subject: Expression = { form: "call", name: "fromAnyException", types: [type], args: [thrown] };
    const alternatives = [
      { pattern: "Some", binders: [name], body: handled },
      { pattern: "None", binders: [], body: otherwise },
    ];
    return { form: "case", subject, alternatives };
  }, call("None"));
  return { form: "try", body, binder: "$thrown", handler };
}

function parseAfter(cursor: Cursor, keyword: string): Expression {
  cursor.expect(keyword);
  return parseExpression(cursor);
}

function parseShape(cursor: Cursor): Expression {
  if (cursor.accept("\\")) return parseLambda(cursor);
  if (cursor.accept("do")) return parseDo(cursor);
  if (cursor.accept("try")) return parseTry(cursor);
  if (cursor.accept("if"))
    return choose(parseExpression(cursor), parseAfter(cursor, "then"), parseAfter(cursor, "else"));
  if (cursor.accept("let"))
    return { form: "let", bindings: cursor.list(";", "in", () => parseBinding(cursor)), body: parseExpression(cursor) };
  if (!cursor.accept("case")) return parseOperators(cursor, 0);
  const subject = parseExpression(cursor);
  cursor.expect("of");
  cursor.expect("{");
  return { form: "case", subject, alternatives: cursor.list("|", "}", () => parseAlternative(cursor)) };
}

export function parseExpression(cursor: Cursor): Expression {
  const { place } = cursor.peek();
  return { place, ...parseShape(cursor) };
}
