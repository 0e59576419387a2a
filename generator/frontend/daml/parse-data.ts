import { type Layout, positionOf } from "./layout.js";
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
export function skipContext(layout: Layout, limits: readonly string[]): boolean {
  const start = layout.index;
  layout.skip(({ text }) => text === "=>" || limits.includes(text));
  if (layout.accept("=>")) return true;
  layout.index = start;
  return false;
}

function parseParams(layout: Layout): { params: string[]; higherKinded: boolean } {
  const params: string[] = [];
  let higherKinded = false;
  while (startsAtom(layout) && (layout.is("(") || layout.peek()?.kind === "lower")) {
    const hasKind = layout.accept("(");
    params.push(layout.expectKind("lower", "a type parameter").text);
    if (!hasKind) continue;
    layout.expect(":");
    higherKinded ||= !(["*", "Type"].includes(layout.at(0).text) && layout.at(1).text === ")");
    parseType(layout);
    layout.expect(")");
  }
  return { params, higherKinded };
}

/** Whether the declared name is an operator: `a :+: b`, or `(:+:) a b`. */
function declaresOperator(layout: Layout): boolean {
  const { kind, text } = layout.at(1);
  if (layout.is("(")) return kind === "operator";
  return layout.peek()?.kind === "lower" && (text === "`" || (kind === "operator" && text !== "=" && text !== ":"));
}

function parseHead(layout: Layout, start: number, what: string): Declared & ReturnType<typeof parseParams> {
  if (!declaresOperator(layout)) return { ...parseDeclaredName(layout, start, what), ...parseParams(layout) };
  const left = layout.is("(") ? [] : [layout.next().text];
  const operator = acceptOperatorName(layout) ?? acceptOperator(layout) ?? layout.expected(what);
  const { params, higherKinded } = parseParams(layout);
  const declared = { name: operator.text, position: positionOf(operator), doc: layout.docSince(start) };
  return { ...declared, params: [...left, ...params], higherKinded };
}

function parseConstructor(layout: Layout): ConstructorSyntax {
  const start = layout.index;
  const docBeforeBar = layout.at(-1).docBefore;
  const first = layout.peek();
  if (first && layout.is("(") && layout.at(1).kind === "operator") {
    layout.index += 3;
  } else if (first?.kind === "upper") layout.next();
  else if (!first || !startsAtom(layout)) layout.expected("a constructor");
  const declared = { name: first.text, position: positionOf(first) };

  if (layout.is("with") || layout.is("{")) {
    const isBraced = !layout.accept("with");
    const doc = layout.docSince(start) ?? docBeforeBar;
    const fields = isBraced ? parseFieldsInBraces(layout) : parseFieldBlock(layout);
    return { ...declared, doc: doc ?? (isBraced ? layout.at(-1).docAfter : undefined), fields, args: [] };
  }

  const args: TypeSyntax[] = [];
  while (startsAtom(layout)) args.push(parseAtom(layout));
  if (layout.is("`") || /^:./.test(layout.peek()?.text ?? "")) {
    layout.skip(({ text }) => text === "|" || text === "deriving");
    return { ...declared, args: [unserializable, unserializable] };
  }
  if (first.kind === "lower")
    layout.fail("a constructor starts with a capital letter", first, "Fields need `with` or braces before them.");
  return { ...declared, doc: layout.docSince(start) ?? docBeforeBar, args };
}

/** `data` and `newtype`. */
export function parseData(layout: Layout): Declaration | undefined {
  const start = layout.index;
  const kind = layout.next().text as "data" | "newtype";
  if (layout.is("family") || layout.is("instance")) return parseFamily(layout, start);
  let exotic = skipContext(layout, ["=", "where", "with"]);
  // The standard library declares tuples and lists in this way.
  if (!declaresOperator(layout) && (layout.is("(") || layout.is("["))) return void layout.skip();

  const { params, higherKinded, ...declared } = parseHead(layout, start, "the type's name");
  if (layout.accept(":")) parseType(layout);
  if (layout.is("where"))
    layout.fail("a type in GADT syntax cannot be read", layout.at(0), "Write its constructors after `=`.");

  const constructors: ConstructorSyntax[] = [];
  if (layout.accept("=")) {
    do {
      if (layout.is("forall")) {
        layout.skip(({ text }) => text === ".");
        layout.expect(".");
        exotic = true;
      }
      exotic = skipContext(layout, ["|", "with", "deriving"]) || exotic;
      constructors.push(parseConstructor(layout));
    } while (layout.accept("|"));
  }

  let derivesSerializable = false;
  if (layout.is("deriving")) {
    const from = layout.index;
    layout.skip();
    for (let back = from - layout.index; back < 0; back++)
      derivesSerializable ||= layout.at(back).text === "Serializable";
  } else if (layout.peek() && !layout.is(";") && !layout.is("}")) {
    const isField = [":", "="].includes(layout.at(1).text) || layout.is(":");
    const hint = isField ? "Fields follow `with`, and all start at the same column." : undefined;
    layout.expected(constructors.length > 0 ? "`|`, `deriving` or the end of the type" : "`=`", hint);
  }
  return { kind, ...declared, params, constructors, exotic: exotic || higherKinded, derivesSerializable };
}

function parseFamily(layout: Layout, start: number): Declaration | undefined {
  const hasName = layout.accept("family") && layout.peek()?.kind === "upper";
  const declared = hasName && parseDeclaredName(layout, start, "a name");
  layout.skip();
  return declared ? { kind: "other", ...declared } : undefined;
}

export function parseSynonym(layout: Layout): Declaration | undefined {
  const start = layout.index;
  layout.next();
  if (layout.peek()?.kind !== "upper" && !declaresOperator(layout)) return parseFamily(layout, start);
  const { name, position, params } = parseHead(layout, start, "the synonym's name");
  if (layout.is(":")) return void layout.skip();
  layout.expect("=");
  const type = parseType(layout);
  if (layout.accept(":")) parseType(layout);
  return { kind: "synonym", name, position, doc: layout.docSince(start), params, type };
}

export function parseClass(layout: Layout): Declaration | undefined {
  const start = layout.index;
  layout.next();
  skipContext(layout, ["where"]);
  const declared = layout.peek()?.kind === "upper" && parseDeclaredName(layout, start, "the class's name");
  layout.skip();
  return declared ? { kind: "other", ...declared } : undefined;
}
