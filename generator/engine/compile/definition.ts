// Where compiling starts: a top-level value, or a clause of a template.
import type { Message } from "../../lf/message.js";
import { FunctionValue, Lambda } from "../code.js";
import { type SourceLocation, unsupported } from "../errors.js";
import type { Module } from "../packages/module.js";
import { anyForms } from "./any.js";
import { lambdaOf, type Translate } from "./block.js";
import { translateCase } from "./case.js";
import { dataForms } from "./data.js";
import type { Form } from "./forms.js";
import { functionForms, isLambda, parametersOf } from "./functions.js";
import { interfaceForms } from "./interfaces.js";
import { literalForms } from "./literals.js";
import { Scope } from "./scope.js";
import { Source } from "./source.js";
import { translateUpdate } from "./updates.js";

export const translations: Partial<Record<Form, Translate>> = {
  ...functionForms,
  ...literalForms,
  ...dataForms,
  ...anyForms,
  ...interfaceForms,
  case: translateCase,
  update: translateUpdate,
};

const translate: Translate = (block, expression) => {
  const { form, body } = expression;
  const translation = translations[form];
  if (translation) return translation(block, expression);
  throw unsupported(form === "experimental" ? `the experimental builtin ${body.string(1)}` : `Daml-LF's ${form} form`);
};

/** An expression as a function of the variables that it may use. */
export function clauseOf(
  module: Module,
  params: readonly string[],
  body: Message,
  location?: SourceLocation,
): FunctionValue {
  const compile = (lambda: Lambda): ReturnType<Lambda["compile"]> => {
    const scope = new Scope(undefined, location);
    const code = lambdaOf(new Source(module), translate, 0, params, scope, (block, inner) =>
      block.compile(body, inner),
    );
    return code.compile(lambda);
  };
  return new FunctionValue(new Lambda(params.length, compile));
}

/** Undefined where the expression must be evaluated to get its value. */
export function functionDefinedBy(module: Module, message: Message): FunctionValue | undefined {
  const source = new Source(module);
  const expression = source.open(message, new Scope(undefined, undefined));
  if (!isLambda(expression)) return undefined;
  const { params, scope, body } = parametersOf(source, expression);
  return new FunctionValue(lambdaOf(source, translate, 0, params, scope, (block, inner) => block.compile(body, inner)));
}
