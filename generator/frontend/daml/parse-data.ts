import { type TokenCursor, positionOf } from "./cursor.js";
import {
  acceptOperator,
  acceptOperatorName,
  parseAtom,
  parseDeclaredName,
  parseFieldBlock,
  parseFieldsInBraces,
  parseType,
  startsAtom,
  unserializable,
} from "./parse-types.js";
import type { ConstructorSyntax, Declaration, Declared, TypeSyntax } from "./syntax.js";

/** Moves past a context (`Eq a =>`) if one comes before any of `limits`. */
export function skipContext(cursor: TokenCursor, limits: readonly string[]): boolean {
  const start = cursor.index;
  cursor.skip(({ text }) => text === "=>" || limits.includes(text));
  if (cursor.accept("=>")) return true;
  cursor.index = start;
  return false;
}

function parseParams(cursor: TokenCursor): { params: string[]; higherKinded: boolean } {
  const params: string[] = [];
  let higherKinded = false;
  while (startsAtom(cursor) && (cursor.is("(") || cursor.peek()?.kind === "lower")) {
    const hasKind = cursor.accept("(");
    params.push(cursor.expectKind("lower", "a type parameter").text);
    if (!hasKind) continue;
    cursor.expect(":");
    higherKinded ||= !(["*", "Type"].includes(cursor.at(0).text) && cursor.at(1).text === ")");
    parseType(cursor);
    cursor.expect(")");
  }
  return { params, higherKinded };
}

/** Whether the declared name is an operator: `a :+: b`, or `(:+:) a b`. */
function declaresOperator(cursor: TokenCursor): boolean {
  const { kind, text } = cursor.at(1);
  if (cursor.is("(")) return kind === "operator";
  return cursor.peek()?.kind === "lower" && (text === "`" || (kind === "operator" && text !== "=" && text !== ":"));
}

function parseHead(cursor: TokenCursor, start: number, what: string): Declared & ReturnType<typeof parseParams> {
  if (!declaresOperator(cursor)) return { ...parseDeclaredName(cursor, start, what), ...parseParams(cursor) };
  const left = cursor.is("(") ? [] : [cursor.next().text];
  const operator = acceptOperatorName(cursor) ?? acceptOperator(cursor) ?? cursor.expected(what);
  const { params, higherKinded } = parseParams(cursor);
  const declared = { name: operator.text, position: positionOf(operator), doc: cursor.docSince(start) };
  return { ...declared, params: [...left, ...params], higherKinded };
}

function parseConstructor(cursor: TokenCursor): ConstructorSyntax {
  const start = cursor.index;
  const docBeforeBar = cursor.at(-1).docBefore;
  const first = cursor.peek();
  if (first && cursor.is("(") && cursor.at(1).kind === "operator") {
    cursor.index += 3;
  } else if (first?.kind === "upper") cursor.next();
  else if (!first || !startsAtom(cursor)) cursor.expected("a constructor");
  const declared = { name: first.text, position: positionOf(first) };

  if (cursor.is("with") || cursor.is("{")) {
    const isBraced = !cursor.accept("with");
    const doc = cursor.docSince(start) ?? docBeforeBar;
    const fields = isBraced ? parseFieldsInBraces(cursor) : parseFieldBlock(cursor);
    return { ...declared, doc: doc ?? (isBraced ? cursor.at(-1).docAfter : undefined), fields, args: [] };
  }

  const args: TypeSyntax[] = [];
  while (startsAtom(cursor)) args.push(parseAtom(cursor));
  if (cursor.is("`") || /^:./.test(cursor.peek()?.text ?? "")) {
    cursor.skip(({ text }) => text === "|" || text === "deriving");
    return { ...declared, args: [unserializable, unserializable] };
  }
  if (first.kind === "lower")
    cursor.fail("a constructor starts with a capital letter", first, "Fields need `with` or braces before them.");
  return { ...declared, doc: cursor.docSince(start) ?? docBeforeBar, args };
}

/** `data` and `newtype`. */
export function parseData(cursor: TokenCursor): Declaration | undefined {
  const start = cursor.index;
  const kind = cursor.next().text as "data" | "newtype";
  if (cursor.is("family") || cursor.is("instance")) return parseFamily(cursor, start);
  let exotic = skipContext(cursor, ["=", "where", "with"]);
  // The standard library declares tuples and lists in this way.
  if (!declaresOperator(cursor) && (cursor.is("(") || cursor.is("["))) return void cursor.skip();

  const { params, higherKinded, ...declared } = parseHead(cursor, start, "the type's name");
  if (cursor.accept(":")) parseType(cursor);
  if (cursor.is("where"))
    cursor.fail("a type in GADT syntax cannot be read", cursor.at(0), "Write its constructors after `=`.");

  const constructors: ConstructorSyntax[] = [];
  if (cursor.accept("=")) {
    do {
      if (cursor.is("forall")) {
        cursor.skip(({ text }) => text === ".");
        cursor.expect(".");
        exotic = true;
      }
      exotic = skipContext(cursor, ["|", "with", "deriving"]) || exotic;
      constructors.push(parseConstructor(cursor));
    } while (cursor.accept("|"));
  }

  let derivesSerializable = false;
  if (cursor.is("deriving")) {
    const from = cursor.index;
    cursor.skip();
    for (let back = from - cursor.index; back < 0; back++)
      derivesSerializable ||= cursor.at(back).text === "Serializable";
  } else if (cursor.peek() && !cursor.is(";") && !cursor.is("}")) {
    const isField = [":", "="].includes(cursor.at(1).text) || cursor.is(":");
    const hint = isField ? "Fields follow `with`, and all start at the same column." : undefined;
    cursor.expected(constructors.length > 0 ? "`|`, `deriving` or the end of the type" : "`=`", hint);
  }
  return { kind, ...declared, params, constructors, exotic: exotic || higherKinded, derivesSerializable };
}

function parseFamily(cursor: TokenCursor, start: number): Declaration | undefined {
  const hasName = cursor.accept("family") && cursor.peek()?.kind === "upper";
  const declared = hasName && parseDeclaredName(cursor, start, "a name");
  cursor.skip();
  return declared ? { kind: "other", ...declared } : undefined;
}

export function parseSynonym(cursor: TokenCursor): Declaration | undefined {
  const start = cursor.index;
  cursor.next();
  if (cursor.peek()?.kind !== "upper" && !declaresOperator(cursor)) return parseFamily(cursor, start);
  const { name, position, params } = parseHead(cursor, start, "the synonym's name");
  if (cursor.is(":")) return void cursor.skip();
  cursor.expect("=");
  const type = parseType(cursor);
  if (cursor.accept(":")) parseType(cursor);
  return { kind: "synonym", name, position, doc: cursor.docSince(start), params, type };
}

export function parseClass(cursor: TokenCursor): Declaration | undefined {
  const start = cursor.index;
  cursor.next();
  skipContext(cursor, ["where"]);
  const declared = cursor.peek()?.kind === "upper" && parseDeclaredName(cursor, start, "the class's name");
  cursor.skip();
  return declared ? { kind: "other", ...declared } : undefined;
}
