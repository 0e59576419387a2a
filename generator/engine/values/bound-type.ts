// Walks a serializable type. Parameters are looked up, not substituted, as Canton's JSON depends on the declared type.
import { illTyped } from "../errors.js";
import type { DataType } from "../packages/definitions.js";
import type { PackageStore } from "../packages/store.js";
import { showType, type Type } from "../packages/types.js";

/** A type, with what the parameters in it stand for. */
export class BoundType {
  /** Never a parameter. */
  readonly type: Type;
  private readonly parameters: ReadonlyMap<string, BoundType> | undefined;

  constructor(
    private readonly store: PackageStore,
    /** As it was written. */
    readonly declared: Type,
    parameters?: ReadonlyMap<string, BoundType>,
  ) {
    const meant = declared.kind === "var" ? parameters?.get(declared.name) : undefined;
    this.type = meant ? meant.type : declared;
    this.parameters = meant ? meant.parameters : parameters;
  }

  /** The name of a builtin type, or the kind of a data type. */
  get form(): string {
    const { type } = this;
    return type.kind === "builtin" ? type.name : this.dataType.kind;
  }

  get dataType(): DataType {
    if (this.type.kind !== "con") throw this.notSerializable();
    return this.store.dataType(this.type.ref);
  }

  get scale(): number {
    const { type } = this.argument(0);
    if (type.kind !== "nat") throw this.notSerializable();
    return type.value;
  }

  /** `Optional (Optional a)`, written as such. A parameter that stands for an Optional does not count. */
  get isNestedOptional(): boolean {
    const { declared } = this.argument(0);
    return declared.kind === "builtin" && declared.name === "Optional";
  }

  argument(index: number): BoundType {
    const argument = "args" in this.type ? this.type.args[index] : undefined;
    if (!argument) throw this.notSerializable();
    return new BoundType(this.store, argument, this.parameters);
  }

  /** The type of a record's field, or of a constructor's argument. */
  member(rank: number): BoundType {
    const { params, types } = this.dataType;
    if (rank >= types.length) throw this.notSerializable();
    const parameters =
      params.length > 0 ? new Map(params.map((name, index) => [name, this.argument(index)])) : undefined;
    return new BoundType(this.store, types[rank], parameters);
  }

  notSerializable(): Error {
    return illTyped(`the type ${showType(this.type)} is not serializable`);
  }
}
