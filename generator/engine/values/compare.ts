// Daml-LF's one order of all values, which also decides equality.
import { compare as compareNumbers } from "../../runtime/core/fixed-point.js";
import { DamlError, illTyped } from "../errors.js";
import { compareTypes } from "../packages/types.js";
import { compareBigNumerics } from "./big-numeric.js";
import type { MapValue } from "./map.js";
import { Cons, type List, nil, type Value } from "./values.js";

/** Values share their parts, so a few steps can build two that would take for ever to compare. */
export interface Meter {
  spend(steps: number): void;
}

const orderOf = <T>(left: T, right: T): number => (left < right ? -1 : left > right ? 1 : 0);

/** UTF-16 puts surrogates before the units from U+E000 on, though their code points come after. */
const codePointOrder = (unit: number): number => (unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit);

function compareText(left: string, right: string): number {
  if (left === right) return 0;
  const length = Math.min(left.length, right.length);
  for (let index = 0; index < length; index++) {
    const leftUnit = left.charCodeAt(index);
    const rightUnit = right.charCodeAt(index);
    if (leftUnit !== rightUnit) return codePointOrder(leftUnit) - codePointOrder(rightUnit);
  }
  return left.length - right.length;
}

const keysAndValues = (map: MapValue): List =>
  map.entries().reduceRight<List>((rest, [key, value]) => new Cons(key, new Cons(value, rest)), nil);

const mismatch = (): Error => illTyped("it compares values of different types");

/** Compares what two values are on the outside. Their parts go on `pending` in pairs, the first pair last. */
function compareOutsides(left: Value, right: Value, pending: Value[], meter: Meter | undefined): number {
  if (typeof left !== "object" || typeof right !== "object") {
    if (typeof left !== typeof right) throw mismatch();
    if (typeof left !== "string") return orderOf(left, right);
    meter?.spend(left.length >> 4);
    return compareText(left, right as string);
  }
  if (left.kind !== right.kind) {
    if ((left.kind === "nil" && right.kind === "cons") || (left.kind === "none" && right.kind === "some")) return -1;
    if ((left.kind === "cons" && right.kind === "nil") || (left.kind === "some" && right.kind === "none")) return 1;
    throw mismatch();
  }
  switch (left.kind) {
    case "unit":
    case "nil":
    case "none":
      return 0;
    case "party":
    case "contractId":
      return orderOf(left.id, (right as typeof left).id);
    case "numeric":
      return compareNumbers(left, right as typeof left);
    case "bigNumeric":
      return compareBigNumerics(left, right as typeof left);
    case "timestamp":
      return orderOf(left.micros, (right as typeof left).micros);
    case "date":
      return left.days - (right as typeof left).days;
    case "enum":
      return left.rank - (right as typeof left).rank;
    case "typeRep":
      return compareTypes(left.type, (right as typeof left).type);
    case "record":
    case "struct": {
      const { fields } = right as typeof left;
      if (fields.length !== left.fields.length) throw mismatch();
      for (let index = fields.length - 1; index >= 0; index--) pending.push(left.fields[index], fields[index]);
      return 0;
    }
    case "variant":
      pending.push(left.value, (right as typeof left).value);
      return left.rank - (right as typeof left).rank;
    case "any":
      pending.push(left.value, (right as typeof left).value);
      return compareTypes(left.type, (right as typeof left).type);
    case "some":
      pending.push(left.value, (right as typeof left).value);
      return 0;
    case "cons":
      pending.push(left.tail, (right as typeof left).tail, left.head, (right as typeof left).head);
      return 0;
    case "map":
      meter?.spend(left.size + (right as typeof left).size);
      pending.push(keysAndValues(left), keysAndValues(right as typeof left));
      return 0;
    case "function":
      throw new DamlError({ kind: "nonComparable" }, "functions are not comparable");
  }
}

/** Negative where `left` comes first, and zero where the two are equal. */
export function compareValues(left: Value, right: Value, meter?: Meter): number {
  const pending: Value[] = [];
  let difference = compareOutsides(left, right, pending, meter);
  while (difference === 0 && pending.length > 0) {
    meter?.spend(1);
    const rightPart = pending.pop()!;
    difference = compareOutsides(pending.pop()!, rightPart, pending, meter);
  }
  return difference;
}
