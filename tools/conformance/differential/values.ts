// Sample values of Daml-LF types, as JSON. They are plausible, so that commands get past a model's first checks.
import type { PackageStore } from "../../../dist/engine/packages/store.js";
import type { Type } from "../../../dist/engine/packages/types.js";
import { BoundType } from "../../../dist/engine/values/bound-type.js";
import type { Random } from "../../../dist/runtime/core/random.js";

export interface Stock {
  readonly store: PackageStore;
  readonly random: Random;
  readonly parties: readonly string[];
  /** The id of a contract of this type, if there is one. */
  contractOf(type: Type): string | undefined;
}

/** It has the form of Canton's ids, and names no contract. */
export const absentContractId = (digits: string): string => `00${digits.padEnd(64, "0")}ca121220${"0".repeat(64)}`;

/** Past this depth, lists are empty and Optionals None. */
const fullDepth = 5;
const hourMs = 3_600_000;

export class Sampler {
  /** Models compare fields of the same name, such as two contracts' `dso`, so those mostly get the same value. */
  private readonly byField = new Map<string, unknown>();

  constructor(private readonly stock: Stock) {}

  sample(type: Type): unknown {
    return this.value(new BoundType(this.stock.store, type), 0);
  }

  private field(name: string, type: BoundType, depth: number): unknown {
    if (!["Party", "Text", "Int64"].includes(type.form)) return this.value(type, depth);
    const slot = `${name} ${type.form}`;
    if (!this.byField.has(slot)) this.byField.set(slot, this.value(type, depth));
    return this.stock.random.below(5) > 0 ? this.byField.get(slot) : this.value(type, depth);
  }

  private optional(type: BoundType, depth: number, isBoxed = type.isNestedOptional): unknown {
    if (depth > fullDepth || this.stock.random.below(2) === 0) return isBoxed ? [] : null;
    const item = type.argument(0);
    const value = type.isNestedOptional ? this.optional(item, depth + 1, true) : this.value(item, depth + 1);
    return isBoxed ? [value] : value;
  }

  private value(type: BoundType, depth: number): unknown {
    const { random, parties } = this.stock;
    if (depth > 40) throw new RangeError("The type has no small value.");
    const some = <Item>(item: (index: number) => Item): Item[] =>
      Array.from({ length: depth > fullDepth ? 0 : random.pick([0, 1, 1, 2, 3]) }, (_, index) => item(index));
    const inner = (index: number): unknown => this.value(type.argument(index), depth + 1);
    switch (type.form) {
      case "Unit":
        return {};
      case "Bool":
        return random.below(2) === 0;
      case "Int64":
        return random.pick(["0", "1", "1", "2", "2", "3", "10", "600000000", "-1", "9223372036854775807"]);
      case "Numeric":
        return random
          .pick(["0.5", "1", "1.0", "2.25", "100", "0.0000000001", "0", "1234.5678901234"])
          .replace(/\.\d+/, (fraction) => fraction.slice(0, type.scale + 1));
      case "Text":
        return random.pick(["a", "a", "b", "b", "name-1", "ff00", 'é😀 "q"\n', ""]);
      case "Party":
        return random.pick(parties);
      case "Date":
        return new Date(Date.now() + random.pick([-30, 1, 400]) * 24 * hourMs).toISOString().slice(0, 10);
      case "Timestamp":
        return new Date(Date.now() + random.pick([-48, -2, 2, 3, 48]) * hourMs).toISOString();
      case "ContractId":
        return this.stock.contractOf(type.argument(0).type) ?? absentContractId(random.text("0123456789abcdef", 8));
      case "Optional":
        return this.optional(type, depth);
      case "List":
        return some(() => inner(0));
      case "TextMap":
        return Object.fromEntries(some((index) => [`key${3 - index}`, inner(0)]));
      case "GenMap":
        return some(() => [inner(0), inner(1)]);
      case "record":
        return Object.fromEntries(
          type.dataType.names.map((name, rank) => [name, this.field(name, type.member(rank), depth + 1)]),
        );
      case "variant": {
        const rank = random.below(type.dataType.names.length);
        return { tag: type.dataType.names[rank], value: this.value(type.member(rank), depth + 1) };
      }
      case "enum":
        return random.pick(type.dataType.names);
      default:
        throw type.notSerializable();
    }
  }
}
