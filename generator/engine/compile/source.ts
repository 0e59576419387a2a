// Reads the expressions of one definition, without the wrappers that mean nothing when it runs.
import type { Message } from "../../lf/message.js";
import { damaged, EngineError, illTyped, unsupported } from "../errors.js";
import type { Module } from "../packages/module.js";
import type { Reader } from "../packages/reader.js";
import { binderName } from "../packages/schema.js";
import type { PackageStore } from "../packages/store.js";
import { partsOf, showType, type Type } from "../packages/types.js";
import { type Form, type Forms, forms } from "./forms.js";
import type { Scope, Variable } from "./scope.js";

export interface Expression {
  readonly form: Form;
  /** The message that holds the form, and the form's field in it. */
  readonly holder: Message;
  readonly field: number;
  readonly body: Message;
  readonly scope: Scope;
}

/** Interned expressions and types share their parts, so a few bytes can stand for more than any memory holds. */
const maxExpressions = 2_000_000;
const maxTypeParts = 1000;

const natKind = 3;

/** The slot of a type variable that is no scale, and only hides another of its name. */
const erased = -1;

/** No variable of Daml-LF can have this name. */
const typeVariable = (name: string): string => `@${name}`;

export class Source {
  readonly reader: Reader;
  readonly store: PackageStore;
  readonly forms: Forms;
  private expressionCount = 0;

  constructor(readonly module: Module) {
    module.package.requireRunnable();
    ({ reader: this.reader, store: this.store } = module.package);
    this.forms = forms[this.reader.major];
  }

  /** Types are erased, but that Daml-LF 1 passes the scales of Numerics as arguments. */
  open(holder: Message, scope: Scope): Expression {
    for (;;) {
      if (++this.expressionCount > maxExpressions)
        throw new EngineError(
          "limit",
          `A definition in ${this.module.name} has more than ${maxExpressions} expressions.`,
        );
      const field = holder.caseBeside(this.forms.location);
      if (field === undefined) throw damaged("an expression is empty");
      const form = this.forms.expression.get(field);
      if (!form) throw unsupported(`the expression form number ${field} of Daml-LF ${this.module.package.lf}`);
      scope = scope.at(this.module.locationIn(holder, this.forms.location));
      if (form === "interned") {
        const index = holder.number(field);
        // This rule of Daml-LF keeps an expression from containing itself.
        if (index >= scope.interned) throw damaged("an interned expression refers to itself or to a later one");
        [holder, scope] = [this.reader.internedExpression(index), scope.inInterned(index)];
        continue;
      }
      const body = form === "plainVariable" ? holder : holder.message(field);
      if (form === "typeLambda") {
        scope = this.hidingScales(body, scope);
        if (this.scaleParameters(body).length > 0) return { form, holder, field, body, scope };
        holder = body.message(2);
      } else if (form === "typeApplication" && this.scaleArguments(body, scope).length === 0) holder = body.message(1);
      else return { form, holder, field, body, scope };
    }
  }

  private hidingScales(typeLambda: Message, scope: Scope): Scope {
    if (this.reader.major === 2) return scope;
    const names = typeLambda.messages(1).map((param) => typeVariable(this.reader.name(param, binderName)));
    return names.reduce((inner, name) => (scope.find(name) ? inner.with(name, 0, erased) : inner), scope);
  }

  scaleParameters(typeLambda: Message): string[] {
    if (this.reader.major === 2) return [];
    const scales = typeLambda.messages(1).filter((param) => param.message(2).case === natKind);
    return scales.map((param) => typeVariable(this.reader.name(param, binderName)));
  }

  scaleArguments(typeApplication: Message, scope: Scope): (number | Variable)[] {
    const { reader } = this;
    if (reader.major === 2) return [];
    return typeApplication.messages(2).flatMap((message): (number | Variable)[] => {
      const type = reader.outermostOf(message);
      if (type.case === reader.schema.type.nat) return [reader.scale(type)];
      if (type.case !== reader.schema.type.var) return [];
      const variable = scope.find(typeVariable(reader.name(type.message(type.case), binderName)));
      return variable && variable.slot !== erased ? [variable] : [];
    });
  }

  /** A type that is kept while the code runs. It can have no variable, quantifier or synonym. */
  closedType(message: Message): Type {
    const type = this.reader.type(message);
    const pending = [type];
    for (let count = 0; pending.length > 0; count++) {
      const part = pending.pop()!;
      if (count > maxTypeParts) throw new EngineError("limit", `A type has more than ${maxTypeParts} parts.`);
      if (["var", "forall", "synonym"].includes(part.kind))
        throw illTyped(`it needs ${showType(type)} to be a closed type`);
      for (const inner of partsOf(part)) pending.push(inner);
    }
    return type;
  }
}
