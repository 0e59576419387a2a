// Infers the types that Daml-LF wants on nearly every node, so that a text can leave them out.
import type { Catalog } from "./catalog.js";
import { checkApplication, checkCall } from "./check-calls.js";
import { checkCase, checkField, checkList, checkRecord, checkStruct } from "./check-data.js";
import { expectType, extended, type Checker, type Scope, type Write } from "./checker.js";
import type { Encoder } from "./encoder.js";
import { numericLiteral } from "./forms.js";
import { literalCases } from "./schema.js";
import { fail, type Expression, type Reference, type Type } from "./syntax.js";
import { arrow, builtin, decimalScale, hole } from "./types.js";
import { repeated, type FieldValue, type Message } from "./wire.js";

type Of<Form extends Expression["form"]> = Expression & { readonly form: Form };

function literalValue(out: Encoder, { form, text }: Of<"Int" | "Text" | "Date" | "Time">): FieldValue {
  if (form === "Int") return { sint64: text };
  if (form === "Text") return out.text(text);
  if (form === "Date") return Date.parse(text) / 86_400_000;
  const microseconds = (/\.(\d+)/.exec(text)?.[1] ?? "").padEnd(6, "0");
  return { sfixed64: String(BigInt(Date.parse(text.replace(/\.\d+/, ""))) * 1000n + BigInt(microseconds)) };
}

export class ExpressionChecker implements Checker {
  readonly module: string;

  constructor(
    readonly out: Encoder,
    readonly catalog: Catalog,
    readonly reference: Reference,
  ) {
    this.module = reference.slice(0, reference.lastIndexOf(":"));
  }

  /** Calls carry their location, as they do in the compiler's output. */
  check(expression: Expression, expected: Type, scope: Scope): Write {
    const write = this.placed(expression, () => this.checkShape(expression, expected, scope));
    const isLocated = expression.form === "call" && expression.args.length > 0;
    return () => {
      const written = this.placed(expression, write);
      return isLocated
        ? [[this.out.pick(25, 1), this.out.location(this.reference, expression.place)], ...written]
        : written;
    };
  }

  /** Gives an error the place of the innermost expression that has one. */
  private placed<T>({ place }: Expression, work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      if (!place || (thrown as Error).message.startsWith("Line ")) throw thrown;
      return fail(place, (thrown as Error).message);
    }
  }

  private checkShape(expression: Expression, expected: Type, scope: Scope): Write {
    const { out } = this;
    switch (expression.form) {
      case "call":
        return checkCall(this, expression, expected, scope);
      case "apply": {
        const type = hole();
        const callee = { type, arity: 0, write: this.check(expression.callee, type, scope) };
        return checkApplication(this, callee, expression.args, expected, scope);
      }
      case "Numeric": {
        const scale = hole(decimalScale);
        expectType(builtin("Numeric", scale), expected);
        return () => numericLiteral(out, expression.text, scale);
      }
      case "Int":
      case "Text":
      case "Date":
      case "Time": {
        const { form, text } = expression;
        expectType(builtin(form), expected);
        return () => out.expression("literal", out.oneOf(literalCases, form, literalValue(out, { form, text })));
      }
      case "typed":
        expectType(expression.type, expected);
        return this.check(expression.value, expected, scope);
      case "lambda":
        return this.checkLambda(expression, expected, scope);
      case "let":
      case "bind":
        return this.checkBlock(expression, expected, scope);
      case "try":
        return this.checkTry(expression, expected, scope);
      case "case":
        return checkCase(this, expression, expected, scope);
      case "list":
        return checkList(this, expression, expected, scope);
      case "record":
        return checkRecord(this, expression, expected, scope);
      case "struct":
        return checkStruct(this, expression, expected, scope);
      case "project":
      case "update":
        return checkField(this, expression, expected, scope);
      case "unreadable":
        return () => [[out.pick(11, 15), Uint8Array.of(0xff, 0xff, 0xff)]];
    }
  }

  private checkLambda(lambda: Of<"lambda">, expected: Type, scope: Scope): Write {
    const { out } = this;
    const params = lambda.params.map(([name, type]) => [name, type ?? hole()] as const);
    const result = hole();
    expectType(
      params.reduceRight((rest: Type, [, type]) => arrow(type, rest), result),
      expected,
    );
    const writeBody = this.check(lambda.body, result, extended(scope, ...params));
    const wrap = (body: Message, group: readonly (readonly [string, Type])[]): Message =>
      out.expression("lambda", repeated(group.map(([name, type]) => out.binder(name, type))), body);
    return () => out.groups(params).reduceRight(wrap, writeBody());
  }

  private checkBlock({ form, bindings, body }: Of<"let" | "bind">, expected: Type, outer: Scope): Write {
    const { out } = this;
    if (form === "bind") expectType(builtin("Update", hole()), expected);
    let scope = outer;
    const writes = bindings.map(({ name, value }): Write => {
      const type = hole();
      const writeValue = this.check(value, form === "bind" ? builtin("Update", type) : type, scope);
      scope = extended(scope, [name, type]);
      return () => [
        [1, out.binder(name, type)],
        [2, writeValue()],
      ];
    });
    const writeBody = this.check(body, expected, scope);
    return () => {
      const parts = [repeated(writes.map((write) => write())), writeBody()];
      return form === "bind" ? out.update("block", ...parts) : out.expression("let", ...parts);
    };
  }

  private checkTry({ body, binder, handler }: Of<"try">, expected: Type, scope: Scope): Write {
    const { out } = this;
    const result = hole();
    expectType(builtin("Update", result), expected);
    const writeBody = this.check(body, expected, scope);
    const writeHandler = this.check(
      handler,
      builtin("Optional", expected),
      extended(scope, [binder, builtin("AnyException")]),
    );
    return () => out.update("try", out.type(result), writeBody(), out.text(binder), writeHandler());
  }
}
