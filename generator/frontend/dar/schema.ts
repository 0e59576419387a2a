// The field numbers that differ between Daml-LF 1 and 2. Those that both share stand where they are read.
import type { Builtin } from "../../ir/types.js";

/** Before LF 1.7 a name is written in place. Later it is an index into a table. */
export interface NameField {
  readonly inline?: number;
  readonly interned: number;
}

export interface Schema {
  readonly builtins: Readonly<Record<number, Builtin | "Decimal">>;
  readonly type: {
    readonly struct: number;
    readonly scale: number;
    readonly synonym: number;
    readonly interned: number;
    readonly apply?: number;
  };
  /** The name in a reference to a module, a type or a synonym. */
  readonly referenceName: NameField;
  readonly module: Readonly<
    Record<"synonyms" | "types" | "values" | "templates" | "exceptions" | "interfaces", number>
  > & { readonly name: NameField };
  readonly data: Readonly<Record<"params" | "serializable" | "record" | "variant" | "interface", number>> & {
    readonly name: NameField;
  };
  readonly synonym: { readonly name: NameField; readonly params: number; readonly type: number };
  readonly template: Readonly<Record<"choices" | "key" | "implements", number>> & { readonly name: NameField };
  readonly choice: Readonly<Record<"consuming" | "argument" | "result", number>> & { readonly name: NameField };
  readonly interface: { readonly view: number; readonly requires: number; readonly instances?: number };
  readonly value: { readonly signature: number; readonly name: number };
}

export const schemas: Readonly<Record<1 | 2, Schema>> = {
  1: {
    builtins: {
      0: "Unit",
      1: "Bool",
      2: "Int",
      3: "Decimal",
      5: "Text",
      6: "Time",
      8: "Party",
      9: "List",
      12: "Date",
      13: "ContractId",
      14: "Optional",
      16: "TextMap",
      17: "Numeric",
      20: "Map",
    },
    type: { struct: 7, scale: 11, synonym: 12, interned: 13 },
    referenceName: { inline: 2, interned: 3 },
    module: {
      name: { inline: 1, interned: 8 },
      synonyms: 9,
      types: 5,
      values: 6,
      templates: 7,
      exceptions: 10,
      interfaces: 11,
    },
    data: { name: { inline: 1, interned: 8 }, params: 2, serializable: 5, record: 3, variant: 4, interface: 9 },
    synonym: { name: { inline: 1, interned: 8 }, params: 2, type: 3 },
    template: { name: { inline: 1, interned: 12 }, choices: 7, key: 10, implements: 13 },
    choice: { name: { inline: 1, interned: 9 }, consuming: 2, argument: 4, result: 5 },
    interface: { view: 8, requires: 9, instances: 6 },
    value: { signature: 1, name: 3 },
  },
  2: {
    builtins: {
      0: "Unit",
      1: "Bool",
      2: "Int",
      3: "Date",
      4: "Time",
      5: "Numeric",
      6: "Party",
      7: "Text",
      8: "ContractId",
      9: "Optional",
      10: "List",
      11: "Map",
      19: "TextMap",
    },
    type: { struct: 5, scale: 6, synonym: 7, interned: 8, apply: 9 },
    referenceName: { interned: 2 },
    module: { name: { interned: 1 }, synonyms: 3, types: 4, values: 5, templates: 6, exceptions: 7, interfaces: 8 },
    data: { name: { interned: 2 }, params: 3, serializable: 4, record: 5, variant: 6, interface: 8 },
    synonym: { name: { interned: 2 }, params: 3, type: 4 },
    template: { name: { interned: 1 }, choices: 6, key: 9, implements: 10 },
    choice: { name: { interned: 2 }, consuming: 3, argument: 6, result: 8 },
    interface: { view: 6, requires: 7 },
    value: { signature: 2, name: 1 },
  },
};

/** The name of a field or a variable, in both versions. */
export const memberName: NameField = { inline: 1, interned: 3 };
