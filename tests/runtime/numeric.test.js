import BaseDecimal from "decimal.js";
import { builtinNames } from "../../dist/engine/builtins/names.js";
import { builtinNumbered } from "../../dist/engine/builtins/table.js";
import { Machine } from "../../dist/engine/machine.js";
import { PackageStore } from "../../dist/engine/packages/store.js";
import { Numeric } from "../../dist/engine/values/values.js";
import * as fixed from "../../dist/runtime/core/fixed-point.js";
import { add, compare, divide, multiply, round, subtract, sum } from "../../dist/runtime/numeric.js";
import { numerics, orFailure } from "./numeric-samples.js";

// Enough digits that no quotient is rounded onto a tie.
const Decimal = BaseDecimal.clone({ precision: 250, rounding: BaseDecimal.ROUND_HALF_EVEN });

function expected(exact, scale) {
  const rounded = exact.toDecimalPlaces(scale);
  const fits = rounded.abs().lt(`1e${38 - scale}`);
  return fits ? (rounded.isZero() ? rounded.abs() : rounded).toFixed(scale) : "fails";
}

describe("against decimal.js", () => {
  const { scale: anyScale, value, below } = numerics(1);
  const trials = (check) => {
    const outcomes = Array.from({ length: 3000 }, () => check(anyScale()));
    expect(outcomes.filter(({ got, want }) => got !== want)).toEqual([]);
    // Both results and overflows must have come up.
    expect(new Set(outcomes.map(({ want }) => want === "fails")).size).toBe(2);
  };

  test.each([
    ["plus", add, false],
    ["minus", subtract, false],
    ["times", multiply, true],
    ["div", divide, true],
  ])("%s", (method, operation, mixesScales) =>
    trials((scale) => {
      const [left, right] = [0, 1].map(() => value(mixesScales && below(2) ? anyScale() : scale));
      const want = expected(new Decimal(left)[method](right), scale);
      return { left, right, scale, want, got: orFailure(() => operation(left, right, scale)) };
    }),
  );

  test("round", () =>
    trials((scale) => {
      const [input, places] = [value(scale), scale - below(38)];
      const want = expected(new Decimal(input).toNearest(`1e${-places}`), scale);
      return { input, places, want, got: orFailure(() => round(input, places, scale)) };
    }));

  test("cast", () =>
    trials((scale) => {
      const from = anyScale();
      const input = value(from);
      const result = fixed.cast(fixed.parse(input, from), scale);
      const want = new Decimal(input).decimalPlaces() > scale ? "fails" : expected(new Decimal(input), scale);
      return { input, scale, want, got: result ? fixed.print(result).replace(/\.$/, "") : "fails" };
    }));

  test("compare", () => {
    const pairs = Array.from({ length: 3000 }, () => [value(anyScale()), value(anyScale())]);
    expect(pairs.filter(([left, right]) => compare(left, right) !== new Decimal(left).cmp(right))).toEqual([]);
  });
});

test("the scale is a Decimal's by default, and a tie goes to the even digit", () => {
  expect(add("0.1", "0.2")).toBe("0.3000000000");
  expect(multiply("0.0000000005", "0.5")).toBe("0.0000000002");
  expect(multiply("-0.0000000001", "0.5")).toBe("0.0000000000");
  expect(divide("-7", "2", 0)).toBe("-4");
  expect([round("2.665", 2), round("2.675", 2)]).toEqual(["2.6600000000", "2.6800000000"]);
  expect(compare("+01.50", "1.5000000000")).toBe(0);
});

test("round and sum take another scale where the values need one", () => {
  expect(round("0.123456789015", 11)).toBe("0.123456789020");
  expect(sum([`1${"0".repeat(34)}`, "0.01"])).toBe(`1${"0".repeat(34)}.010`);
  expect(sum([])).toBe("0.0000000000");
});

const largest = `${"9".repeat(28)}.${"9".repeat(10)}`;

test.each([
  [() => add(largest, "0.0000000001"), "The result of add overflows Numeric 10"],
  [() => sum([largest, "1", "-1"]), "The result of sum overflows Numeric 10"],
  [() => add("0.001", "1", 2), '"0.001" does not fit Numeric 2'],
  [() => divide("1", "0.0"), "Division by zero"],
  [() => add(0.1, "1"), "got the number 0.1"],
  [() => sum("12", 2), "Expected an array"],
  [() => add("1,5", "1"), 'Expected a Numeric string such as "19.99", got "1,5"'],
  [() => compare("", "1"), "Expected a Numeric string"],
  [() => multiply("1".repeat(39), "0"), "has more digits than a Numeric holds"],
  [() => add("1", "1", 38), "A Numeric's scale is 0 to 37"],
  [() => round("1", 11), "Numeric 10 rounds to between -27 and 10 places"],
  [() => round("1"), "got nothing"],
  [() => ["1.5", "1.5"].reduce(multiply), "write (a, b) => multiply(a, b)"],
])("%s is refused", (call, message) => expect(call).toThrow(message));

test("the conversions that only the engine needs", () => {
  const { parse, fromText, print, toText, shift, fromInt64, toInt64 } = fixed;
  expect([print(parse("15.")), toText(parse("150.")), toText(parse("-0.500"))]).toEqual(["15.", "150.0", "-0.5"]);
  expect(print(fromText(`+${"0".repeat(50)}1.5${"0".repeat(50)}`, 1))).toBe("1.5");
  expect(["1.", ".5", "1e3", "0.05", " 1"].map((text) => fromText(text, 1)).filter(Boolean)).toEqual([]);
  expect(print(shift(parse("12.345"), 1))).toBe("1234.5");
  expect([print(fromInt64(-9n, 37)).length, fromInt64(10n, 37)]).toEqual([40, undefined]);
  expect(toInt64(parse("-9223372036854775808.9"))).toBe(-(2n ** 63n));
  expect(toInt64(parse("9223372036854775808.0"))).toBeUndefined();
});

test.each([
  ["ADD_NUMERIC", add],
  ["SUB_NUMERIC", subtract],
  ["MUL_NUMERIC", multiply],
  ["DIV_NUMERIC", divide],
  ["ROUND_NUMERIC", round],
])("it agrees with the engine's %s", (name, operation) => {
  const { scale: anyScale, value, below } = numerics(2);
  const builtin = builtinNumbered(2, Number(Object.entries(builtinNames[2]).find(([, other]) => other === name)[0]));
  const at = (text, scale) => new Numeric(fixed.parse(text, scale).units, scale);
  const outcomes = Array.from({ length: 1000 }, () => {
    const scale = anyScale();
    const [left, right, places] = [value(scale), value(scale), scale + 1 - below(41)];
    const operands = [at(left, scale), at(right, scale)];
    const args =
      operation === round
        ? [BigInt(places), operands[0]]
        : [...(builtin.arity === 3 ? [at("1", scale)] : []), ...operands];
    let want;
    try {
      want = fixed.print(new Machine(new PackageStore()).apply(builtin.value, ...args)).replace(/\.$/, "");
    } catch (thrown) {
      if (!thrown.message.includes("ArithmeticError")) throw thrown;
      want = "fails";
    }
    return { left, right, want, got: orFailure(() => operation(left, operation === round ? places : right, scale)) };
  });
  expect(outcomes.filter(({ got, want }) => got !== want)).toEqual([]);
  expect(new Set(outcomes.map(({ want }) => want === "fails")).size).toBe(2);
});
