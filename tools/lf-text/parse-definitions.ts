import type { Cursor } from "./cursor.js";
import { parseExpression, parseFieldValues } from "./parse-expressions.js";
import { parseFieldTypes, parseSimpleType, parseType, startsType } from "./parse-types.js";
import {
  call,
  fail,
  type Choice,
  type Definition,
  type Expression,
  type Instance,
  type Reference,
  type Template,
  type Type,
} from "./syntax.js";
import { builtin, named } from "./types.js";

const nobody: Expression = { form: "list", items: [] };

class DefinitionParser {
  readonly definitions: Definition[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly pkg: string,
  ) {}

  parseAll(): void {
    const { cursor } = this;
    cursor.module = `${this.pkg}:Main`;
    while (cursor.peek().kind !== "end") {
      if (cursor.accept("module")) cursor.module = `${this.pkg}:${cursor.take("upper")}`;
      else this.definitions.push({ place: cursor.peek(1).place, ...this.definition() });
    }
  }

  private definition(): Definition {
    const { cursor } = this;
    const keyword = cursor.peek().kind === "symbol" ? cursor.take("symbol") : cursor.unexpected("a definition");
    const name = cursor.take(keyword === "val" ? "lower" : "upper");
    const reference = `${cursor.module}:${name}`;
    const params: string[] = [];
    while (cursor.peek().kind === "lower") params.push(cursor.take("lower"));

    switch (keyword) {
      case "val":
        return { form: "value", reference, type: this.typeAfter(":"), body: this.expressionAfter("=") };
      case "record":
        return { form: "record", reference, params, fields: parseFieldTypes(cursor) };
      case "variant":
      case "enum":
        return { form: keyword, reference, params, fields: this.constructors(reference, params) };
      case "type": {
        const synonym = { form: "synonym" as const, reference, params, type: this.typeAfter("=") };
        cursor.synonyms.set(name, synonym);
        return synonym;
      }
      case "exception":
        this.record(reference);
        return { form: "exception", reference, message: this.expressionAfter("message") };
      case "template":
        this.record(reference);
        return { form: "template", reference, ...this.template() };
      case "interface":
        return this.interface(reference);
      default:
        return fail(cursor.peek(-2).place, `"${keyword}" starts no definition.`);
    }
  }

  private typeAfter(word: string): Type {
    this.cursor.expect(word);
    return parseType(this.cursor);
  }

  private expressionAfter(word: string): Expression {
    this.cursor.expect(word);
    return parseExpression(this.cursor);
  }

  private optional(word: string, otherwise: Expression): Expression {
    return this.cursor.accept(word) ? parseExpression(this.cursor) : otherwise;
  }

  /** Defines a record from fields that stand inside another definition. */
  private record(reference: Reference, params: readonly string[] = []): Type {
    this.definitions.push({ form: "record", reference, params, fields: parseFieldTypes(this.cursor) });
    return named(reference, ...params.map((name): Type => ({ form: "variable", name })));
  }

  private constructors(reference: Reference, params: readonly string[]): [string, Type][] {
    const { cursor } = this;
    const constructors: [string, Type][] = [];
    cursor.expect("=");
    do {
      const name = cursor.take("upper");
      if (cursor.peek().text === "{") constructors.push([name, this.record(`${reference}.${name}`, params)]);
      else constructors.push([name, startsType(cursor) ? parseSimpleType(cursor) : builtin("Unit")]);
    } while (cursor.accept("|"));
    return constructors;
  }

  /** The standard library's own `Archive` is in a package that no text can reproduce, so each module gets one. */
  private archive(controllers: Expression): Choice {
    const reference = `${this.cursor.module}:Archive`;
    if (!this.definitions.some((definition) => definition.reference === reference))
      this.definitions.push({ form: "record", reference, params: [], fields: [] });
    const [argument, result, body] = [named(reference), builtin("Unit"), call("pure", call("()"))];
    return { name: "Archive", consuming: true, argument, result, controllers, observers: nobody, body };
  }

  private choices(): Choice[] {
    const { cursor } = this;
    const choices: Choice[] = [];
    while (["choice", "nonconsuming"].includes(cursor.peek().text)) {
      const consuming = !cursor.accept("nonconsuming");
      cursor.expect("choice");
      const { place, text: name } = cursor.peek();
      const definesArgument = cursor.peek(1).text === "{";
      const argument = definesArgument
        ? this.record(`${cursor.module}:${cursor.take("upper")}`)
        : named(cursor.typeName());
      const result = this.typeAfter(":");
      const observers = this.optional("observer", nobody);
      const controllers = this.expressionAfter("controller");
      const body = cursor.peek().text === "do" ? parseExpression(cursor) : this.expressionAfter("=");
      choices.push({ name, consuming, argument, result, controllers, observers, body, place });
    }
    return choices;
  }

  private instance(): Instance {
    const of = this.cursor.typeName();
    const members = parseFieldValues(this.cursor);
    const view = new Map(members).get("view") ?? fail(this.cursor.peek(-1).place, "an instance needs a view.");
    return { of, view, methods: members.filter(([name]) => name !== "view") };
  }

  private template(): Template {
    const { cursor } = this;
    cursor.expect("where");
    const signatories = this.expressionAfter("signatory");
    const observers = this.optional("observer", nobody);
    const precondition = this.optional("ensure", call("True"));
    const key = cursor.accept("key")
      ? { type: this.typeAfter(":"), value: this.expressionAfter("="), maintainers: this.expressionAfter("maintainer") }
      : undefined;
    const choices = [this.archive(signatories), ...this.choices()];
    const instances: Instance[] = [];
    while (cursor.accept("instance")) instances.push(this.instance());
    return { signatories, observers, precondition, key, choices, instances };
  }

  private interface(reference: Reference): Definition {
    const { cursor } = this;
    const requires: Reference[] = [];
    while (cursor.accept("requires")) requires.push(cursor.typeName());
    cursor.expect("where");
    const view = this.typeAfter("viewtype");
    const methods: [string, Type][] = [];
    while (cursor.accept("method")) methods.push([cursor.take("lower"), this.typeAfter(":")]);
    const choices = [this.archive(call("signatoriesOf", call("this"))), ...this.choices()];
    return { form: "interface", reference, view, requires, methods, choices };
  }
}

export function parseDefinitions(cursor: Cursor, pkg: string): Definition[] {
  const parser = new DefinitionParser(cursor, pkg);
  parser.parseAll();
  return parser.definitions;
}
