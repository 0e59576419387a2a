import { nearestName } from "../../diagnostics/diagnostics.js";
import type { ChoiceKind } from "../../ir/model.js";
import { type Layout, positionOf } from "./layout.js";
import { nameOf, parseDeclaredName, parseFieldBlock, parseType } from "./parse-types.js";
import type { ChoiceSyntax, ExceptionSyntax, InterfaceSyntax, Name, TemplateSyntax, TypeSyntax } from "./syntax.js";

const choiceKinds = ["nonconsuming", "preconsuming", "postconsuming"];
const expressionClauses = ["signatory", "observer", "ensure", "agreement", "maintainer", "let"];
const afterChoiceHead = ["controller", "observer", "authority", "where", "do"];

/** A choice that is indented too far would pass for part of the expression, and be lost. */
function skipClause(layout: Layout): void {
  layout.skip((token) => {
    if (token.text === "choice" && layout.at(1).kind === "upper" && layout.at(2).text === ":") {
      layout.fail(
        "this choice is inside the clause before it",
        token,
        "Start it at the same column as the other clauses.",
      );
    }
  });
}

function startsChoice(layout: Layout): boolean {
  return [...choiceKinds, "choice"].some((word) => layout.is(word)) && layout.at(1).text !== ":";
}

function parseChoice(layout: Layout, hasKeyword: boolean): ChoiceSyntax {
  const start = layout.index;
  const kind = (choiceKinds.includes(layout.at(0).text) ? layout.next().text : "consuming") as ChoiceKind;
  if (hasKeyword) layout.expect("choice");
  const declared = parseDeclaredName(layout, start, "the choice's name");
  layout.expect(":", `A choice is written \`choice ${declared.name} : ResultType\`.`);
  const result = parseType(layout);
  const hasFields = layout.accept("with");
  const doc = layout.docSince(start);
  const fields = hasFields ? parseFieldBlock(layout) : [];
  if (!afterChoiceHead.some((word) => layout.is(word))) {
    layout.expected(hasKeyword ? "`controller`" : "`do`", "Fields follow `with`, and all start at the same column.");
  }
  skipClause(layout);
  return { ...declared, doc, kind, result, fields };
}

/** `controller p can`, with a block of choices that lack the word `choice`. */
function parseControllerBlock(layout: Layout, choices: ChoiceSyntax[]): void {
  layout.skip(({ text }) => text === "can");
  layout.expect("can");
  layout.block(() => {
    if (layout.peek()?.kind !== "upper" && !choiceKinds.includes(layout.at(0).text)) return false;
    choices.push(parseChoice(layout, false));
    return true;
  });
}

/** `key expression : Type`. The type follows the last colon outside brackets. */
function parseKey(layout: Layout): TemplateSyntax["key"] {
  const keyword = layout.next();
  let colon: number | undefined;
  layout.skip(({ text }) => void (text === ":" && (colon = layout.index)));
  if (colon === undefined) layout.fail("this key has no type", keyword, "Write `key expression : Type`.");
  layout.index = colon + 1;
  return { type: parseType(layout), position: positionOf(keyword) };
}

function parseInstance(layout: Layout): { interface: Name; template: Name } {
  layout.expect("interface");
  layout.expect("instance");
  const implemented = nameOf(layout.expectKind("upper", "an interface"));
  layout.expect("for");
  const template = nameOf(layout.expectKind("upper", "a template"));
  layout.skip();
  return { interface: implemented, template };
}

function refuseClause(layout: Layout, known: readonly string[]): never {
  const nearest = nearestName(layout.at(0).text, [...known, "choice", ...choiceKinds, "interface"]);
  return layout.expected("a clause or a choice", nearest && `Did you mean \`${nearest}\`?`);
}

export function parseTemplate(layout: Layout): TemplateSyntax {
  const start = layout.index;
  layout.next();
  const declared = parseDeclaredName(layout, start, "the template's name");
  layout.expect("with", "A template's fields follow `with`. It takes no type parameters.");
  const doc = layout.docSince(start);
  const fields = parseFieldBlock(layout);
  layout.expect("where", "Fields all start at the same column, and `where` follows them.");

  const choices: ChoiceSyntax[] = [];
  const implemented: Name[] = [];
  let key: TemplateSyntax["key"];
  layout.block(() => {
    if (startsChoice(layout)) choices.push(parseChoice(layout, true));
    else if (layout.is("controller")) parseControllerBlock(layout, choices);
    else if (layout.is("key")) key = parseKey(layout);
    else if (layout.is("interface")) implemented.push(parseInstance(layout).interface);
    else if (layout.accept("implements")) {
      implemented.push(nameOf(layout.expectKind("upper", "an interface")));
      layout.skip();
    } else if (expressionClauses.some((word) => layout.is(word))) skipClause(layout);
    else refuseClause(layout, [...expressionClauses, "key", "controller"]);
    return true;
  });
  return { kind: "template", ...declared, doc, fields, key, choices, implements: implemented };
}

export function parseInterface(layout: Layout): InterfaceSyntax {
  const start = layout.index;
  layout.next();
  const declared = parseDeclaredName(layout, start, "the interface's name");
  const requires: Name[] = [];
  if (layout.accept("requires")) {
    do requires.push(nameOf(layout.expectKind("upper", "an interface")));
    while (layout.accept(","));
  }
  const hasBody = layout.accept("where");
  const doc = layout.docSince(start);

  const choices: ChoiceSyntax[] = [];
  const implementedBy: Name[] = [];
  let view: TypeSyntax | undefined;
  const parseItem = (): boolean => {
    if (startsChoice(layout)) choices.push(parseChoice(layout, true));
    else if (layout.accept("viewtype")) view = parseType(layout);
    else if (layout.is("interface")) implementedBy.push(parseInstance(layout).template);
    else if ([":", ","].includes(layout.at(1).text) || layout.is("ensure") || layout.is("(")) skipClause(layout);
    else refuseClause(layout, ["viewtype"]);
    return true;
  };
  if (hasBody) layout.block(parseItem);
  return { kind: "interface", ...declared, doc, view, requires, choices, implementedBy };
}

export function parseException(layout: Layout): ExceptionSyntax {
  const start = layout.index;
  layout.next();
  const declared = parseDeclaredName(layout, start, "the exception's name");
  const fields = layout.accept("with") ? parseFieldBlock(layout) : [];
  if (layout.is("where")) layout.skip();
  return { kind: "exception", ...declared, fields };
}
