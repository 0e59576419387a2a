// What a module defines. Each part is decoded when it is first used.
import type { Message } from "../../lf/message.js";
import type { TypeName } from "../../runtime/memory/records.js";
import type { FunctionValue, Routine } from "../code.js";
import { clauseOf, functionDefinedBy } from "../compile/definition.js";
import { EngineError, type SourceLocation } from "../errors.js";
import type { Machine } from "../machine.js";
import { unit, type Value } from "../values/values.js";
import type { Module } from "./module.js";
import type { Package } from "./package.js";
import { qualifiedName, type Reference, type Type } from "./types.js";

export interface DataType extends Reference {
  readonly kind: "record" | "variant" | "enum" | "interface";
  readonly params: readonly string[];
  readonly serializable: boolean;
  /** Of its fields, or of its constructors. */
  readonly names: readonly string[];
  /** One for each name, but none for an enum. */
  readonly types: readonly Type[];
}

/** Each clause is a function of the contract and the argument. The update takes the contract's id too. */
export interface Choice {
  readonly name: string;
  readonly consuming: boolean;
  readonly argumentType: Type;
  readonly resultType: Type;
  readonly location: SourceLocation | undefined;
  readonly controllers: FunctionValue;
  readonly observers: FunctionValue | undefined;
  readonly authorizers: FunctionValue | undefined;
  readonly update: FunctionValue;
}

/** Each is a function of the payload. */
export interface InterfaceInstance {
  readonly template: Reference;
  readonly interface: Reference;
  readonly view: FunctionValue;
  readonly methods: ReadonlyMap<string, FunctionValue>;
}

interface ContractType extends Reference, TypeName {
  readonly package: Package;
  readonly choices: ReadonlyMap<string, Choice>;
  readonly location: SourceLocation | undefined;
  /** Those that it declares, by the id of the other side. In Daml-LF 1 an interface can declare some. */
  readonly instances: ReadonlyMap<string, InterfaceInstance>;
}

export interface TemplateKey {
  readonly type: Type;
  readonly of: FunctionValue;
  /** It takes a value that it ignores, and then the key. */
  readonly maintainers: FunctionValue;
}

/** Each clause is a function of the payload. */
export interface Template extends ContractType {
  readonly kind: "template";
  readonly dataType: DataType;
  readonly precondition: FunctionValue | undefined;
  readonly agreement: FunctionValue | undefined;
  readonly signatories: FunctionValue;
  readonly observers: FunctionValue | undefined;
  readonly key: TemplateKey | undefined;
}

export interface Interface extends ContractType {
  readonly kind: "interface";
  readonly viewType: Type;
  readonly requires: readonly Reference[];
}

/** A top-level value. It is evaluated on first use, and kept. */
export class ValueDefinition implements Reference {
  readonly packageId: string;
  readonly module: string;
  /** Setting it before its first use replaces the definition. */
  value: Value | undefined = undefined;
  private isBeingEvaluated = false;

  constructor(
    private readonly owner: Module,
    readonly name: string,
    private readonly message: Message,
  ) {
    this.packageId = owner.package.id;
    this.module = owner.name;
  }

  get type(): Type {
    const { reader } = this.owner.package;
    return reader.type(this.message.message(reader.schema.value.nameWithType).message(2));
  }

  get location(): SourceLocation | undefined {
    const { reader } = this.owner.package;
    return reader.location(this.message.optional(reader.schema.value.location), this.module);
  }

  private get expression(): Message {
    return this.message.message(this.owner.package.reader.schema.value.expr);
  }

  /** Its value, if it has been evaluated or if it is written as a function. */
  known(): Value | undefined {
    return (this.value ??= functionDefinedBy(this.owner, this.expression));
  }

  *force(machine: Machine): Routine {
    if (this.value !== undefined) return this.value;
    if (this.isBeingEvaluated)
      throw new EngineError("limit", `${qualifiedName(this)} needs its own value, so it is an endless loop.`);
    this.isBeingEvaluated = true;
    // The value is kept, so it must not remember who asked for it first.
    machine.location = undefined;
    try {
      return (this.value = yield [clauseOf(this.owner, [""], this.expression), unit]);
    } finally {
      this.isBeingEvaluated = false;
    }
  }
}
