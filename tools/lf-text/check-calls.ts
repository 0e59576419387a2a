// Checks a name with its arguments: a variable, a top-level value, a builtin, a form, a constructor or a method.
import { builtins } from "./builtins.js";
import { constructorOf, writeConstructor } from "./check-data.js";
import { expectType, type Checker, type Scope, type Write } from "./checker.js";
import { builtinFunction, forms, type Form } from "./forms.js";
import { parseSignature } from "./standard.js";
import { call, fail, type Expression, type Type } from "./syntax.js";
import { arrow, decimalScale, hole, isBuiltin, isScaleIn, named, spineOf, substitute, variablesOf } from "./types.js";
import type { Message } from "./wire.js";

type Call = Extract<Expression, { form: "call" }>;

/** What a name stands for. Its first `arity` arguments are part of its own node, and the rest are applied to that. */
export interface Callee {
  readonly type: Type;
  readonly arity: number;
  readonly afterArguments?: () => void;
  readonly write: (...args: Message[]) => Message;
}

function instantiate(type: Type, names: readonly string[], given: readonly Type[]): { type: Type; values: Type[] } {
  const values = names.map((name, index) => given[index] ?? hole(isScaleIn(type, name) ? decimalScale : undefined));
  return { type: substitute(type, names, values), values };
}

const arityOf = (type: Type): number => (isBuiltin(type, "Arrow") ? 1 + arityOf(spineOf(type).args[1]) : 0);

function formCallee({ out, catalog }: Checker, form: Form, given: readonly Type[]): Callee {
  const signature = parseSignature(form.type, out.major);
  // `a` may be only a type argument, as in `typeRep @Int`.
  const names = [...new Set(["a", ...variablesOf(signature)])].sort();
  const { type, values } = instantiate(signature, names, given);
  const use = { out, catalog, types: Object.fromEntries(names.map((name, index) => [name, values[index]])) };
  const afterArguments = (): void => {
    for (const [name, derived] of Object.entries(form.derive?.(use) ?? {})) expectType(derived, use.types[name]);
  };
  return { type, arity: arityOf(signature), afterArguments, write: (...args) => form.write(use, ...args) };
}

function calleeOf(checker: Checker, { name, types }: Call, expected: Type, scope: Scope): Callee {
  const { out, catalog, module } = checker;
  const local = scope.get(name);
  if (local && "type" in local)
    return { type: local.type, arity: 0, write: () => out.expression("variable", out.text(name)) };
  if (local) {
    const type = hole();
    return { type, arity: 0, write: checker.check(local.means, type, scope) };
  }

  const value = catalog.find(name, module, "value");
  if (value) {
    const { type, values } = instantiate(value.type, variablesOf(value.type), types);
    return {
      type,
      arity: 0,
      write: () => out.applyTypes(out.expression("value", out.reference(value.reference)), values),
    };
  }
  if (forms.has(name)) return formCallee(checker, forms.get(name)!, types);
  if (builtins.has(name)) {
    const signature = parseSignature(builtins.get(name)!.type, out.major);
    const { type, values } = instantiate(signature, variablesOf(signature).sort(), types);
    return { type, arity: 0, write: () => builtinFunction(out, name, values) };
  }
  for (const { reference, methods } of catalog.all(module, "interface")) {
    const method = new Map(methods).get(name);
    const write = (target: Message): Message =>
      out.expression("callInterface", out.reference(reference), out.text(name), target);
    if (method) return { type: arrow(named(reference), method), arity: 1, write };
  }
  const constructor = constructorOf(checker, name, expected) ?? fail(undefined, `${name} is not defined.`);
  return {
    type: arrow(constructor.argument, constructor.type),
    arity: 1,
    write: (argument) => writeConstructor(out, constructor, argument),
  };
}

export function checkApplication(
  checker: Checker,
  callee: Callee,
  args: readonly Expression[],
  expected: Type,
  scope: Scope,
): Write {
  if (args.length < callee.arity) fail(undefined, `this needs ${callee.arity} arguments.`);
  const params = args.map(() => hole());
  expectType(
    callee.type,
    params.reduceRight((result: Type, param) => arrow(param, result), expected),
  );
  // A lambda is checked last, as the other arguments often tell the types of its parameters.
  const early = args.map(
    (argument, index) => argument.form !== "lambda" && checker.check(argument, params[index], scope),
  );
  const writes = early.map((write, index) => write || checker.check(args[index], params[index], scope));
  callee.afterArguments?.();
  return () => {
    const written = writes.map((write) => write());
    return checker.out.apply(callee.write(...written.slice(0, callee.arity)), written.slice(callee.arity));
  };
}

export function checkCall(checker: Checker, expression: Call, expected: Type, scope: Scope): Write {
  const callee = calleeOf(checker, expression, expected, scope);
  const isBareConstructor =
    /(^|:)[A-Z]\w*$/.test(expression.name) && !forms.has(expression.name) && callee.arity > expression.args.length;
  return checkApplication(checker, callee, isBareConstructor ? [call("()")] : expression.args, expected, scope);
}
