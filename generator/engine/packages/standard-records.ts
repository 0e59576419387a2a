// The records of the standard library that the engine builds itself. A DAR need not hold their packages.
import { stablePackageId } from "../../lf/dalf.js";
import type { DataType } from "./definitions.js";
import { idOf, type Reference, type Type } from "./types.js";

const parameter = (name: string): Type => ({ kind: "var", name, args: [] });

type Shape = Pick<DataType, "module" | "name" | "params" | "names" | "types">;

const recordIn = (major: 1 | 2, shape: Shape): DataType => ({
  packageId: stablePackageId(shape.module, major),
  kind: "record",
  serializable: true,
  ...shape,
});

const arithmeticError: Shape = {
  module: "DA.Exception.ArithmeticError",
  name: "ArithmeticError",
  params: [],
  names: ["message"],
  types: [{ kind: "builtin", name: "Text", args: [] }],
};

/** By the major version of Daml-LF. */
export const arithmeticErrors = { 1: recordIn(1, arithmeticError), 2: recordIn(2, arithmeticError) };

export const pair = recordIn(2, {
  module: "DA.Types",
  name: "Tuple2",
  params: ["a", "b"],
  names: ["_1", "_2"],
  types: [parameter("a"), parameter("b")],
});

const byId = new Map([...Object.values(arithmeticErrors), pair].map((type) => [idOf(type), type]));

export const standardRecord = (ref: Reference): DataType | undefined => byId.get(idOf(ref));

export const isArithmeticError = (ref: Reference): boolean => standardRecord(ref)?.name === arithmeticError.name;
