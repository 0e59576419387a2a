import { nearestName } from "../../diagnostics/diagnostics.js";
import type { ChoiceKind } from "../../ir/model.js";
import { type TokenCursor, positionOf, type Watcher } from "./cursor.js";
import type { Token } from "./lexer.js";
import { acceptSignatureNames, nameOf, parseDeclaredName, parseFieldBlock, parseType } from "./parse-types.js";
import { choiceKinds, refuseBareChoice } from "./misplaced.js";
import { clauseOf, controllerIn, namesBoundAt } from "./parse-roles.js";
import { skipCode, skipType, startsLikeField } from "./skip.js";
import type {
  ChoiceSyntax,
  ClauseSyntax,
  ExceptionSyntax,
  InterfaceSyntax,
  Name,
  TemplateSyntax,
  TypeSyntax,
} from "./syntax.js";

const expressionClauses = ["signatory", "observer", "ensure", "agreement", "maintainer", "let"];
const afterChoiceHead = ["controller", "observer", "authority", "where", "do"];

/** Skips the clauses and the body of a choice, and gives what they say of its controller. */
function skipChoiceBody(cursor: TokenCursor, hasKeyword: boolean): Pick<ChoiceSyntax, "controller" | "bound"> {
  const start = cursor.index;
  let isInBody = false;
  let headLength: number | undefined;
  let bindings: number | undefined;
  skipCode(cursor, (token, place) => {
    isInBody ||= token.text === "do" && place === "item";
    if (token.text === "do" && place !== "brackets") headLength ??= cursor.index - start;
    // A `where` that comes first holds the clauses.
    if (token.text === "where" && place !== "brackets" && cursor.index > start) bindings = cursor.index - start + 1;
    if (isInBody && !hasKeyword) refuseBareChoice(cursor);
    if (!isInBody && startsLikeField(cursor, place))
      cursor.fail("this field is below the choice's clauses", token, "Move it up to the other fields, after `with`.");
  });
  const tokens = cursor.since(start);
  return {
    controller: controllerIn(tokens.slice(0, headLength)),
    bound: bindings ? namesBoundAt(tokens, bindings) : [],
  };
}

function startsChoice(cursor: TokenCursor): boolean {
  return [...choiceKinds, "choice"].some((word) => cursor.is(word)) && cursor.at(1).text !== ":";
}

function parseChoice(cursor: TokenCursor, hasKeyword: boolean): ChoiceSyntax {
  const start = cursor.index;
  const kind = (choiceKinds.includes(cursor.at(0).text) ? cursor.next().text : "consuming") as ChoiceKind;
  if (hasKeyword) cursor.expect("choice");
  const declared = parseDeclaredName(cursor, start, "the choice's name");
  cursor.expect(":", `A choice is written \`choice ${declared.name} : ResultType\`.`);
  const result = parseType(cursor);
  const hasFields = cursor.accept("with");
  const doc = cursor.docSince(start);
  const fields = hasFields ? parseFieldBlock(cursor) : [];
  if (!afterChoiceHead.some((word) => cursor.is(word))) {
    cursor.expected(hasKeyword ? "`controller`" : "`do`", "Fields follow `with`, and all start at the same column.");
  }
  return {
    ...declared,
    doc,
    kind,
    result,
    fields,
    ...skipChoiceBody(cursor, hasKeyword),
    inControllerBlock: !hasKeyword,
  };
}

/** `controller p can`, with a block of choices that lack the word `choice`. It makes `p` an observer too. */
function parseControllerBlock(cursor: TokenCursor, choices: ChoiceSyntax[], observers: ClauseSyntax[]): void {
  cursor.next();
  const start = cursor.index;
  skipCode(cursor, ({ text }) => text === "can");
  const controller = clauseOf(cursor.since(start));
  observers.push(controller);
  cursor.expect("can");
  cursor.block(() => {
    if (cursor.is("consuming")) refuseClause(cursor, []);
    if (cursor.peek()?.kind !== "upper" && !choiceKinds.includes(cursor.at(0).text)) return false;
    choices.push({ ...parseChoice(cursor, false), controller });
    return true;
  });
}

/** `key expression : Type`. The type follows the last colon outside brackets. */
function parseKey(cursor: TokenCursor): TemplateSyntax["key"] {
  const keyword = cursor.next();
  let colon: number | undefined;
  const noteColon: Watcher = ({ text }, place) => void (text === ":" && place !== "brackets" && (colon = cursor.index));
  skipCode(cursor, noteColon, ["key", ":"]);
  if (colon === undefined) cursor.fail("this key has no type", keyword, "Write `key expression : Type`.");
  cursor.index = colon + 1;
  return { type: parseType(cursor), position: positionOf(keyword) };
}

/** Gives the tokens after the keyword. */
function skipClause(cursor: TokenCursor): Token[] {
  const start = cursor.index + 1;
  skipCode(cursor);
  return cursor.since(start);
}

function skipWhere(cursor: TokenCursor): void {
  if (cursor.is("where")) skipCode(cursor);
}

function parseInstance(cursor: TokenCursor): { interface: Name; template: Name } {
  cursor.expect("interface");
  cursor.expect("instance");
  const implemented = nameOf(cursor.expectKind("upper", "an interface"));
  cursor.expect("for");
  const template = nameOf(cursor.expectKind("upper", "a template"));
  skipWhere(cursor);
  return { interface: implemented, template };
}

/** The interface of an instance in a template, which must be for that template. */
function parseOwnInstance(cursor: TokenCursor, owner: string): Name {
  const { interface: implemented, template } = parseInstance(cursor);
  if (template.name === owner) return implemented;
  const hint = `Move it into ${template.name}, or write \`for ${owner}\` if it is meant for this template.`;
  cursor.fail(
    `this instance is for ${template.name}, but is written inside ${owner}`,
    template.position,
    hint,
    "BAD_DECLARATION",
  );
}

/** As a merge may leave one. Reading on would put it in the place of the first. */
function refuseSecond(cursor: TokenCursor, owner: string): never {
  const token = cursor.at(0);
  cursor.fail(`${owner} has a second \`${token.text}\``, token, "Keep only one of them.", "DUPLICATE_NAME");
}

function refuseClause(cursor: TokenCursor, known: readonly string[]): never {
  const { text } = cursor.at(0);
  // The nearest word to `consuming` means its opposite, and a slip in one kind is as near to another.
  if (text === "consuming")
    cursor.expected("a clause or a choice", "Remove `consuming`: a choice consumes by default.");
  const nearest = nearestName(text, [...known, "choice", "consuming", ...choiceKinds, "interface"]);
  const kinds = "A choice consumes by default. Its other kinds are `nonconsuming`, `preconsuming` and `postconsuming`.";
  return cursor.expected(
    "a clause or a choice",
    /consum/i.test(nearest ?? text) ? kinds : nearest && `Did you mean \`${nearest}\`?`,
  );
}

export function parseTemplate(cursor: TokenCursor): TemplateSyntax {
  const start = cursor.index;
  cursor.next();
  const declared = parseDeclaredName(cursor, start, "the template's name");
  cursor.expect("with", "A template's fields follow `with`. It takes no type parameters.");
  const doc = cursor.docSince(start);
  const fields = parseFieldBlock(cursor);
  cursor.expect("where", "Fields all start at the same column, and `where` follows them.");

  const choices: ChoiceSyntax[] = [];
  const implemented: Name[] = [];
  const signatories: ClauseSyntax[] = [];
  const observers: ClauseSyntax[] = [];
  const bound: string[] = [];
  let key: TemplateSyntax["key"];
  cursor.block(() => {
    if (startsChoice(cursor)) choices.push(parseChoice(cursor, true));
    else if (cursor.is("controller")) parseControllerBlock(cursor, choices, observers);
    else if (cursor.is("signatory")) signatories.push(clauseOf(skipClause(cursor)));
    else if (cursor.is("observer")) observers.push(clauseOf(skipClause(cursor)));
    else if (cursor.is("let")) for (const name of namesBoundAt(skipClause(cursor), 0)) bound.push(name);
    else if (cursor.is("key")) key = key ? refuseSecond(cursor, declared.name) : parseKey(cursor);
    else if (cursor.is("interface")) implemented.push(parseOwnInstance(cursor, declared.name));
    else if (cursor.accept("implements")) {
      implemented.push(nameOf(cursor.expectKind("upper", "an interface")));
      skipWhere(cursor);
    } else if (expressionClauses.some((word) => cursor.is(word))) skipCode(cursor);
    else refuseClause(cursor, [...expressionClauses, "key", "controller"]);
    return true;
  });
  return {
    kind: "template",
    ...declared,
    doc,
    fields,
    key,
    signatories,
    observers,
    bound,
    choices,
    implements: implemented,
  };
}

export function parseInterface(cursor: TokenCursor): InterfaceSyntax {
  const start = cursor.index;
  cursor.next();
  const declared = parseDeclaredName(cursor, start, "the interface's name");
  const requires: Name[] = [];
  if (cursor.accept("requires")) {
    do requires.push(nameOf(cursor.expectKind("upper", "an interface")));
    while (cursor.accept(","));
  }
  const hasBody = cursor.accept("where");
  const doc = cursor.docSince(start);

  const choices: ChoiceSyntax[] = [];
  const implementedBy: Name[] = [];
  let view: TypeSyntax | undefined;
  const parseItem = (): boolean => {
    if (startsChoice(cursor)) choices.push(parseChoice(cursor, true));
    else if (view && cursor.is("viewtype")) refuseSecond(cursor, declared.name);
    else if (cursor.accept("viewtype")) view = parseType(cursor);
    else if (cursor.is("interface")) implementedBy.push(parseInstance(cursor).template);
    else if (acceptSignatureNames(cursor)) skipType(cursor);
    else if (cursor.is("ensure")) skipCode(cursor);
    else refuseClause(cursor, ["viewtype"]);
    return true;
  };
  if (hasBody) cursor.block(parseItem);
  return { kind: "interface", ...declared, doc, view, requires, choices, implementedBy };
}

export function parseException(cursor: TokenCursor): ExceptionSyntax {
  const start = cursor.index;
  cursor.next();
  const declared = parseDeclaredName(cursor, start, "the exception's name");
  const fields = cursor.accept("with") ? parseFieldBlock(cursor) : [];
  if (cursor.accept("where")) {
    cursor.block(() => {
      cursor.expect("message", "An exception's fields follow `with`, and only its message follows `where`.");
      skipCode(cursor);
      return true;
    });
  }
  return { kind: "exception", ...declared, fields };
}
