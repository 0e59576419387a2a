// Daml's values. Types are erased while code runs, so each value says what it is.
import type { FixedPoint } from "../../runtime/core/fixed-point.js";
import type { FunctionValue } from "../code.js";
import type { DataType } from "../packages/definitions.js";
import type { Type } from "../packages/types.js";
import type { MapValue } from "./map.js";

/** A Bool is a boolean, an Int64 a bigint, and a Text a string. */
export type Value =
  | boolean
  | bigint
  | string
  | typeof unit
  | Numeric
  | BigNumeric
  | Party
  | ContractId
  | Timestamp
  | DateValue
  | RecordValue
  | StructValue
  | VariantValue
  | EnumValue
  | List
  | Optional
  | MapValue
  | AnyValue
  | TypeRep
  | FunctionValue;

export const unit = { kind: "unit" } as const;
export const nil = { kind: "nil" } as const;
export const none = { kind: "none" } as const;

export type List = Cons | typeof nil;
export type Optional = Some | typeof none;

export class Numeric implements FixedPoint {
  readonly kind = "numeric";
  constructor(
    readonly units: bigint,
    readonly scale: number,
  ) {}
}

/** `units / 10^scale`, where `units` ends in no zero. Only Daml-LF 1 has it. */
export class BigNumeric implements FixedPoint {
  readonly kind = "bigNumeric";
  constructor(
    readonly units: bigint,
    readonly scale: number,
  ) {}
}

export class Party {
  readonly kind = "party";
  constructor(readonly id: string) {}
}

export class ContractId {
  readonly kind = "contractId";
  constructor(readonly id: string) {}
}

export class Timestamp {
  readonly kind = "timestamp";
  /** Since 1970. */
  constructor(readonly micros: bigint) {}
}

export class DateValue {
  readonly kind = "date";
  /** Since 1970. */
  constructor(readonly days: number) {}
}

export class RecordValue {
  readonly kind = "record";
  constructor(
    readonly type: DataType,
    readonly fields: readonly Value[],
  ) {}
}

/** A record without a name. The compiler uses them for the methods of type classes. */
export class StructValue {
  readonly kind = "struct";
  /** The names are sorted. */
  constructor(
    readonly names: readonly string[],
    readonly fields: readonly Value[],
  ) {}
}

export class VariantValue {
  readonly kind = "variant";
  /** The rank is the constructor's position in its type. */
  constructor(
    readonly type: DataType,
    readonly rank: number,
    readonly value: Value,
  ) {}

  get name(): string {
    return this.type.names[this.rank];
  }
}

export class EnumValue {
  readonly kind = "enum";
  constructor(
    readonly type: DataType,
    readonly rank: number,
  ) {}

  get name(): string {
    return this.type.names[this.rank];
  }
}

export class Cons {
  readonly kind = "cons";
  constructor(
    readonly head: Value,
    readonly tail: List,
  ) {}
}

export class Some {
  readonly kind = "some";
  constructor(readonly value: Value) {}
}

/** An Any, an AnyException, or the value of an interface, whose type is its template. */
export class AnyValue {
  readonly kind = "any";
  constructor(
    readonly type: Type,
    readonly value: Value,
  ) {}
}

export class TypeRep {
  readonly kind = "typeRep";
  constructor(readonly type: Type) {}
}
