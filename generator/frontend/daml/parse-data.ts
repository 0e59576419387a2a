import { type TokenCursor, positionOf } from "./cursor.js";
import { refuseMisplaced } from "./misplaced.js";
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
import { skipCode, skipType } from "./skip.js";
import type { ConstructorSyntax, Declaration, Declared, TypeSyntax } from "./syntax.js";

/** Moves past a context (`Eq a =>`) if one comes before any of `limits`. */
export function skipContext(cursor: TokenCursor, limits: readonly string[]): boolean {
  const start = cursor.index;
  cursor.walk(({ text }) => text === "=>" || limits.includes(text));
  const isContext = cursor.is("=>");
  cursor.index = start;
  if (!isContext) return false;
  skipType(cursor, ["=>"]);
  cursor.expect("=>");
  return true;
}

/** The kind of a declared type. One that ends otherwise is a definition with `:` for `=`. */
function parseKind(cursor: TokenCursor): void {
  const colon = cursor.at(-1);
  parseType(cursor);
  if (!["*", "Type", "Constraint", ")"].includes(cursor.at(-1).text))
    cursor.fail("expected `=`, found `:`", colon, "A type's definition follows `=`.");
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
  if (!first || !startsAtom(cursor)) cursor.expected("a constructor");
  const isNamed = first.kind === "upper" ? cursor.next() : acceptOperatorName(cursor);
  const declared = { name: first.text, position: positionOf(first) };

  if (isNamed && (cursor.is("with") || cursor.is("{"))) {
    const isBraced = !cursor.accept("with");
    const doc = cursor.docSince(start) ?? docBeforeBar;
    const fields = isBraced ? parseFieldsInBraces(cursor) : parseFieldBlock(cursor);
    return { ...declared, doc: doc ?? (isBraced ? cursor.at(-1).docAfter : undefined), fields, args: [] };
  }

  const args: TypeSyntax[] = [];
  while (startsAtom(cursor)) args.push(parseAtom(cursor));
  if (cursor.is("`") || /^:./.test(cursor.peek()?.text ?? "")) {
    skipType(cursor, ["|", "deriving"]);
    return { ...declared, args: [unserializable, unserializable] };
  }
  if (first.kind === "lower")
    cursor.fail("a constructor starts with a capital letter", first, "Fields need `with` or braces before them.");
  if (!isNamed)
    cursor.fail(
      "this type has no constructor",
      first,
      "Add a constructor name after `=`. For a type synonym, write `type` instead of `data`.",
    );
  return { ...declared, doc: cursor.docSince(start) ?? docBeforeBar, args };
}

/** Skips the `deriving` clauses of a type, and says whether they make it Serializable. */
function skipDeriving(cursor: TokenCursor): boolean {
  const from = cursor.index;
  while (cursor.accept("deriving")) {
    cursor.accept("newtype");
    do skipType(cursor, ["deriving", ","]);
    while (cursor.accept(","));
  }
  return cursor.since(from).some(({ text }) => text === "Serializable");
}

/** The standard library declares tuples and lists as `data (a, b)` and `data [] a`. */
function declaresBuiltIn(cursor: TokenCursor): boolean {
  const inner = cursor.at(cursor.at(1).kind === "lower" ? 2 : 1).text;
  return (cursor.is("(") && [",", ")"].includes(inner)) || (cursor.is("[") && inner === "]");
}

function skipGadt(cursor: TokenCursor, declared: Declared): Declaration {
  const { name, position } = declared;
  const message = `${name} is in GADT syntax, which cannot be read`;
  const diagnostic = cursor.describe("SYNTAX", message, position, "Write its constructors after `=`.");
  skipCode(cursor, undefined, ["deriving", ":"]);
  return { kind: "broken", ...declared, diagnostic, tolerable: true };
}

/** `data` and `newtype`. */
export function parseData(cursor: TokenCursor): Declaration | undefined {
  const start = cursor.index;
  const kind = cursor.next().text as "data" | "newtype";
  if (cursor.is("family") || cursor.is("instance")) return parseFamily(cursor, start);
  let exotic = skipContext(cursor, ["=", "where", "with"]);
  if (declaresBuiltIn(cursor)) return void skipCode(cursor, undefined, ["deriving"]);

  const { params, higherKinded, ...declared } = parseHead(cursor, start, "the type's name");
  if (cursor.accept(":")) parseKind(cursor);
  if (cursor.is("where")) return skipGadt(cursor, declared);

  const constructors: ConstructorSyntax[] = [];
  if (exotic ? cursor.expect("=") : cursor.accept("=")) {
    do {
      if (cursor.is("forall")) {
        skipType(cursor, ["."]);
        cursor.expect(".");
        exotic = true;
      }
      // A context constrains a variable, so there is none without one.
      if (exotic || params.length > 0) exotic = skipContext(cursor, ["|", "with", "deriving"]) || exotic;
      constructors.push(parseConstructor(cursor));
      if (kind === "newtype" && cursor.is("|"))
        cursor.fail("a newtype has one constructor", cursor.at(0), "Write `data` instead of `newtype`.");
    } while (cursor.accept("|"));
  }

  const hasDeriving = cursor.is("deriving");
  const derivesSerializable = skipDeriving(cursor);
  if (!hasDeriving && !cursor.isAtEndOfItem()) {
    refuseMisplaced(cursor, "item", []);
    const isField = [":", "="].includes(cursor.at(1).text) || cursor.is(":");
    const hint = isField ? "Fields follow `with`, and all start at the same column." : undefined;
    cursor.expected(constructors.length > 0 ? "`|`, `deriving` or the end of the type" : "`=`", hint);
  }
  return { kind, ...declared, params, constructors, exotic: exotic || higherKinded, derivesSerializable };
}

/** A family, one of its instances, or a role annotation. */
function parseFamily(cursor: TokenCursor, start: number): Declaration | undefined {
  const hasName = cursor.next().text === "family" && cursor.peek()?.kind === "upper";
  const declared = hasName && parseDeclaredName(cursor, start, "a name");
  skipCode(cursor, undefined, ["deriving"]);
  return declared ? { kind: "other", ...declared } : undefined;
}

export function parseSynonym(cursor: TokenCursor): Declaration | undefined {
  const start = cursor.index;
  cursor.next();
  if (cursor.is("family") || cursor.is("instance") || cursor.is("role")) return parseFamily(cursor, start);
  const { name, position, params } = parseHead(cursor, start, "the synonym's name");
  if (cursor.accept(":")) return void parseKind(cursor);
  cursor.expect("=");
  const type = parseType(cursor);
  if (cursor.accept(":")) parseType(cursor);
  return { kind: "synonym", name, position, doc: cursor.docSince(start), params, type };
}
