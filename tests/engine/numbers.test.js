import { arithmeticError, testExpressions } from "./expressions.js";

const [largest, smallest] = ["9223372036854775807", "-9223372036854775808"];
const largestDecimal = `${"9".repeat(28)}.${"9".repeat(10)}`;

const integers = [
  [`${largest} - 1 + 1`, "Int", largest],
  [`${largest} + 1`, "Int", arithmeticError],
  [`${smallest} + -1`, "Int", arithmeticError],
  [`${smallest} - 1`, "Int", arithmeticError],
  [`0 - ${smallest}`, "Int", arithmeticError],
  ["9007199254740993 + 2", "Int", "9007199254740995"],
  ["3037000499 * 3037000499", "Int", "9223372030926249001"],
  ["3037000500 * 3037000500", "Int", arithmeticError],
  [`${smallest} * -1`, "Int", arithmeticError],
  ["[7 / 2, -7 / 2, 7 / -2, -7 / -2]", "[Int]", ["3", "-3", "-3", "3"]],
  ["[7 % 2, -7 % 2, 7 % -2, -7 % -2]", "[Int]", ["1", "-1", "1", "-1"]],
  ["1 / 0", "Int", arithmeticError],
  ["1 % 0", "Int", arithmeticError],
  [`${smallest} / -1`, "Int", arithmeticError],
  [`${smallest} % -1`, "Int", "0"],
  ["[EXP_INT64 0 0, EXP_INT64 2 62, EXP_INT64 -2 63]", "[Int]", ["1", "4611686018427387904", smallest]],
  [`[EXP_INT64 -1 ${largest}, EXP_INT64 1 ${largest}, EXP_INT64 0 ${largest}]`, "[Int]", ["-1", "1", "0"]],
  ["EXP_INT64 2 63", "Int", arithmeticError],
  [`EXP_INT64 3 ${largest}`, "Int", arithmeticError],
  ["EXP_INT64 2 -1", "Int", arithmeticError],
  [`INT64_TO_TEXT ${smallest}`, "Text", smallest],
  [`[TEXT_TO_INT64 "+007", TEXT_TO_INT64 "-0", TEXT_TO_INT64 "${smallest}"]`, "[Optional Int]", ["7", "0", smallest]],
  ...["", " 1", "1 ", "1.0", "1e3", "0x10", "9223372036854775808", "١"].map((text) => [
    `TEXT_TO_INT64 "${text}"`,
    "Optional Int",
    null,
  ]),
];

const numerics = [
  ["0.1 + 0.2", "Numeric 10", "0.3000000000"],
  [`${largestDecimal} + 0.0000000001`, "Numeric 10", arithmeticError],
  [`-${largestDecimal} - 0.0000000001`, "Numeric 10", arithmeticError],
  [`${largestDecimal} * 1.0`, "Numeric 10", largestDecimal],
  ["100000000000000.0 * 100000000000000.0", "Numeric 10", arithmeticError],
  ["[0.5 * 0.5, 0.5 * 0.7, -0.5 * 0.5, -0.5 * 0.7]", "[Numeric 1]", ["0.2", "0.4", "-0.2", "-0.4"]],
  [
    "[1.0 / 3.0, 2.0 / 3.0, 0.0000000001 / 2.0, 0.0000000003 / 2.0]",
    "[Numeric 10]",
    ["0.3333333333", "0.6666666667", "0.0000000000", "0.0000000002"],
  ],
  ["1.0 / 0.0", "Numeric 10", arithmeticError],
  [`${largestDecimal} / 0.5`, "Numeric 10", arithmeticError],
  [
    "[ROUND_NUMERIC 0 2.5, ROUND_NUMERIC 0 3.5, ROUND_NUMERIC 0 -2.5, ROUND_NUMERIC -2 250.0, ROUND_NUMERIC 1 0.26]",
    "[Numeric 2]",
    ["2.00", "4.00", "-2.00", "200.00", "0.30"],
  ],
  ["ROUND_NUMERIC 11 1.0", "Numeric 10", arithmeticError],
  ["ROUND_NUMERIC -27 1.0", "Numeric 10", "0.0000000000"],
  ["ROUND_NUMERIC -28 1.0", "Numeric 10", arithmeticError],
  [`ROUND_NUMERIC 0 ${largestDecimal}`, "Numeric 10", arithmeticError],
  [
    "[NUMERIC_TO_INT64 1.9, NUMERIC_TO_INT64 -1.9, NUMERIC_TO_INT64 9223372036854775807.9]",
    "[Int]",
    ["1", "-1", largest],
  ],
  ["NUMERIC_TO_INT64 9223372036854775808.0", "Int", arithmeticError],
  [
    "[NUMERIC_TO_TEXT 1.50, NUMERIC_TO_TEXT 100.0, NUMERIC_TO_TEXT -0.0000000001, NUMERIC_TO_TEXT @0 7.0]",
    "[Text]",
    ["1.5", "100.0", "-0.0000000001", "7.0"],
  ],
];

/** Daml-LF 2 tells a builtin the scale of its result by a sample value, and Daml-LF 1 by a type argument. */
const scaled = (call) => [
  [`${call("MUL_NUMERIC")} (1.25 : Numeric 2) (0.001 : Numeric 3)`, "Numeric 4", "0.0012"],
  [`${call("DIV_NUMERIC")} (1.0 : Numeric 0) (8.0 : Numeric 30)`, "Numeric 2", "0.12"],
  [`${call("CAST_NUMERIC")} (1.5 : Numeric 10)`, "Numeric 1", "1.5"],
  [`${call("CAST_NUMERIC")} (1.55 : Numeric 10)`, "Numeric 1", arithmeticError],
  [`${call("CAST_NUMERIC")} (10.0 : Numeric 1)`, "Numeric 37", arithmeticError],
  [`${call("SHIFT_NUMERIC")} (1.25 : Numeric 2)`, "Numeric 4", "0.0125"],
  [`${call("INT64_TO_NUMERIC")} ${smallest}`, "Numeric 19", `${smallest}.${"0".repeat(19)}`],
  [`${call("INT64_TO_NUMERIC")} ${smallest}`, "Numeric 20", arithmeticError],
  [`${call("TEXT_TO_NUMERIC")} "+001.500"`, "Optional (Numeric 2)", "1.50"],
  [`${call("TEXT_TO_NUMERIC")} "-3"`, "Optional (Numeric 2)", "-3.00"],
  ...["1.234", "1.", ".5", "1e2", "", "1,5", `1${"0".repeat(36)}`].map((text) => [
    `${call("TEXT_TO_NUMERIC")} "${text}"`,
    "Optional (Numeric 2)",
    null,
  ]),
];

testExpressions("numbers", [...integers, ...numerics, ...scaled((name) => `${name} 1.0`)]);

testExpressions("numbers", [...integers, ...numerics, ...scaled((name) => `${name}_LEGACY`)], { lf: "1.15" });

testExpressions(
  "a scale that is known only at run time",
  [
    ["third @2 1", "Numeric 2", "0.33"],
    ["[third @5 2, third @5 3]", "[Numeric 5]", ["0.66667", "1.00000"]],
  ],
  {
    lf: "1.14",
    definitions:
      "val third : Int -> Numeric n = \\x -> DIV_NUMERIC_LEGACY (INT64_TO_NUMERIC_LEGACY @n x) (3.0 : Numeric 0)",
  },
);

const big = (text) => `(NUMERIC_TO_BIGNUMERIC ${text})`;
const divided = (mode, text) => `BIGNUMERIC_TO_TEXT (DIV_BIGNUMERIC 0 ROUNDING_${mode} ${big(text)} ${big("2.0")})`;
const modes = ["UP", "DOWN", "CEILING", "FLOOR", "HALF_UP", "HALF_DOWN", "HALF_EVEN"];

testExpressions(
  "BigNumeric",
  [
    [
      `BIGNUMERIC_TO_TEXT (MUL_BIGNUMERIC ${big("0.0000000001")} ${big("0.0000000025")})`,
      "Text",
      "0.00000000000000000025",
    ],
    [
      `BIGNUMERIC_TO_TEXT (SUB_BIGNUMERIC (ADD_BIGNUMERIC ${big("1.5")} ${big("2.5")}) ${big("14.0")})`,
      "Text",
      "-10.0",
    ],
    [
      `[SCALE_BIGNUMERIC ${big("1.250")}, PRECISION_BIGNUMERIC ${big("1.250")}, SCALE_BIGNUMERIC ${big("100.0")}]`,
      "[Int]",
      ["2", "3", "-2"],
    ],
    [
      `[${modes.map((mode) => divided(mode, "-5.0"))}]`,
      "[Text]",
      ["-3.0", "-2.0", "-2.0", "-3.0", "-3.0", "-2.0", "-2.0"],
    ],
    [divided("UNNECESSARY", "5.0"), "Text", arithmeticError],
    [`BIGNUMERIC_TO_NUMERIC_LEGACY (SHIFT_RIGHT_BIGNUMERIC 2 ${big("15.0")})`, "Numeric 2", "0.15"],
    [`BIGNUMERIC_TO_NUMERIC_LEGACY (SHIFT_RIGHT_BIGNUMERIC 3 ${big("15.0")})`, "Numeric 2", arithmeticError],
  ],
  { lf: "1.15" },
);
