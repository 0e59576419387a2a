// Runs a compiled clause on symbolic values. It follows the code of every function that the clause calls.
import { Failure } from "../../diagnostics/diagnostics.js";
import type { Clause } from "../../ir/model.js";
import { isAtLeast } from "../../ir/versions.js";
import type { Dalf } from "../../lf/dalf.js";
import type { Message } from "../../lf/message.js";
import { recordField } from "./expression-schema.js";
import { PackageCode } from "./package-code.js";
import { memberName } from "./schema.js";
import {
  addedFor,
  apply,
  elementOf,
  field,
  foldr,
  giveUp,
  itemsOf,
  lambda,
  type Lazy,
  list,
  notPlain,
  partyFieldsOf,
  select,
  type Value,
} from "./symbolic-values.js";

export type FindPackage = (id: string) => Dalf | undefined;

/** The variables in scope, innermost first. */
export type Scope = { readonly name: string; readonly value: Lazy; readonly outer: Scope } | undefined;

export const bind = (outer: Scope, name: string, value: Lazy): Scope => ({ name, value, outer });

/** These end a clause that recurses. A plain one takes some tens of steps for each field that it names. */
const [mostSteps, deepest] = [10_000, 250];

const builtins: Readonly<Record<string, Value>> = {
  foldr: lambda((step) => lambda((last) => lambda((items) => foldr(step(), last(), itemsOf(items()))))),
  mapKeys: lambda((map) => list(itemsOf(map()))),
};

/** `DA.Map.toList` zips the keys with the values, and a recursion over a list of unknown length cannot be followed. */
const mapEntries = lambda((map) =>
  list(
    itemsOf(map()).map((key) => ({ ...key, value: () => ({ kind: "record", fields: new Map([["_1", key.value]]) }) })),
  ),
);

export class ClauseReader {
  private readonly topLevel = new Map<string, Lazy>();
  private steps = 0;
  private depth = 0;

  constructor(private readonly findPackage: FindPackage) {}

  read(code: PackageCode, expression: Message, scope: Scope): Clause {
    this.steps = this.depth = 0;
    try {
      return { fields: partyFieldsOf(this.evaluate(code, expression, scope)) };
    } catch (thrown) {
      // The types of a package are of use even where its code is damaged.
      if (thrown === notPlain || thrown instanceof Failure) return {};
      throw thrown;
    }
  }

  private delay(code: PackageCode, expression: Message, scope: Scope): Lazy {
    let value: Value | undefined;
    return () => (value ??= this.evaluate(code, expression, scope));
  }

  private evaluate(code: PackageCode, expression: Message, scope: Scope): Value {
    if (++this.steps > mostSteps || ++this.depth > deepest) giveUp();
    const value = this.evaluateCase(code, expression, scope);
    this.depth--;
    // Joining a list to itself doubles it in a few steps.
    return value.kind === "list" && value.items.length > deepest ? giveUp() : value;
  }

  private evaluateCase(code: PackageCode, expression: Message, scope: Scope): Value {
    const { decoder, schema } = code;
    const number = expression.case ?? 0;
    const kind = schema.kinds[number];
    if (kind === "variable") return this.variable(decoder.text(expression, schema.variable), scope);
    if (kind === "builtin") return builtins[schema.builtins[expression.number(number)]] ?? giveUp();
    if (kind === "interned") return this.evaluate(code, code.interned(expression.number(number)), scope);

    const node = expression.message(number);
    const part = (index: number, inner = scope): Value => this.evaluate(code, node.message(index), inner);
    const later = (message: Message): Lazy => this.delay(code, message, scope);
    switch (kind) {
      case "value":
        return this.topLevelValue(code, node);
      case "record":
      case "struct": {
        const fields = node.messages(kind === "record" ? 2 : 1);
        return {
          kind: "record",
          fields: new Map(fields.map((one) => [decoder.text(one, memberName), later(one.message(2))])),
        };
      }
      case "field":
        return select(part(3), decoder.name(node, recordField));
      case "structField":
        return select(part(2), decoder.name(node, schema.structField));
      case "apply":
        return node.messages(2).reduce((callee, argument) => apply(callee, later(argument)), part(1));
      case "applyTypes":
        return part(1);
      case "typeLambda":
        return part(2);
      case "lambda": {
        const params = node.messages(1).map((param) => decoder.text(param, memberName));
        const from = (index: number, inner: Scope): Value =>
          index < params.length
            ? lambda((argument) => from(index + 1, bind(inner, params[index], argument)))
            : part(2, inner);
        return from(0, scope);
      }
      case "let": {
        const add = (outer: Scope, binding: Message): Scope =>
          bind(outer, decoder.text(binding.message(1), memberName), this.delay(code, binding.message(2), outer));
        return part(2, node.messages(1).reduce(add, scope));
      }
      case "case":
        return this.match(code, part(1), node.messages(2), scope);
      case "nil":
        return list([]);
      case "cons":
        return list([...node.messages(2).map((head) => ({ value: later(head), forEach: [] })), ...itemsOf(part(3))]);
      case "none":
        return { kind: "optional" };
      case "some":
        return { kind: "optional", content: later(node.message(2)) };
      case "view":
        return part(2).kind === "contract" ? field("view") : giveUp();
      default:
        return giveUp();
    }
  }

  private variable(name: string, scope: Scope): Value {
    while (scope && scope.name !== name) scope = scope.outer;
    return scope ? scope.value() : giveUp();
  }

  private topLevelValue(user: PackageCode, reference: Message): Value {
    const { package: key, module } = user.decoder.moduleName(reference.message(1));
    const code = key === user.dalf.key ? user : PackageCode.of(this.findPackage(key) ?? giveUp());
    const name = user.valueName(reference, user.schema.valueName.used);
    if (code.dalf.standard && isAtLeast(code.dalf.lf, "1.11") && `${module}:${name}` === "DA.Map:toList")
      return mapEntries;
    const id = `${code.dalf.id}:${module}:${name}`;
    if (!this.topLevel.has(id))
      this.topLevel.set(id, this.delay(code, code.value(module, name) ?? giveUp(), undefined));
    return this.topLevel.get(id)!();
  }

  private match(code: PackageCode, subject: Value, alternatives: readonly Message[], scope: Scope): Value {
    const { alternative, binders } = code.schema;
    const take = (
      pattern: "nil" | "cons" | "none" | "some",
      parts: Partial<Record<keyof typeof binders, Lazy>> = {},
    ): Value => {
      const found =
        alternatives.find((one) => one.bytes(alternative[pattern]) ?? one.bytes(alternative.default)) ?? giveUp();
      const names = found.optional(alternative[pattern]);
      let inner = scope;
      for (const [binder, value] of names ? Object.entries(parts) : [])
        inner = bind(inner, code.decoder.text(names!, binders[binder as keyof typeof binders]), value);
      return this.evaluate(code, found.message(alternative.body), inner);
    };

    if (subject.kind === "optional") return subject.content ? take("some", { some: subject.content }) : take("none");
    if (subject.kind === "list") {
      const [head, ...tail] = subject.items;
      if (!head) return take("nil");
      return head.forEach.length > 0 ? giveUp() : take("cons", { head: head.value, tail: () => list(tail) });
    }
    const isOptional = alternatives.some((one) => one.bytes(alternative.none) ?? one.bytes(alternative.some));
    if (subject.kind !== "field" || !isOptional) return giveUp();
    const content = elementOf(subject.path);
    const without = take("none");
    return list([...addedFor(content, take("some", { some: content.value }), without), ...itemsOf(without)]);
  }
}
