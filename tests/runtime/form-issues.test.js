import * as daml from "../../dist/runtime/index.js";

const issueOf = (codec, value) => daml.List(codec)["~standard"].validate([value]).issues[0];
const numeric = { expected: "Numeric", scale: 2 };

test.each([
  ["", daml.Numeric(2), { code: "missing", ...numeric, message: "This field is required." }],
  ["1,5", daml.Numeric(2), { code: "invalid", ...numeric, message: "Enter a number such as 1234.5." }],
  ["1.005", daml.Numeric(2), { code: "too-precise", ...numeric, message: "Use at most 2 decimal places." }],
  ["9".repeat(37), daml.Numeric(2), { code: "out-of-range", ...numeric, message: "This number is too large." }],
  ["1.5", daml.Int, { code: "invalid", expected: "Int", message: "Enter a whole number." }],
  ["9".repeat(19), daml.Int, { code: "out-of-range", expected: "Int", message: "This number is too large." }],
  ["José", daml.Party, { code: "invalid", expected: "Party", message: expect.stringContaining("A to Z") }],
  ["2030-02-30", daml.Date, { code: "invalid", expected: "Date", message: "Enter a date such as 2030-12-31." }],
  ["noon", daml.Time, { code: "invalid", expected: "Time", message: expect.stringContaining("Enter a time") }],
  [undefined, daml.Text, { code: "missing", message: "This field is required." }],
  [1.5, daml.Decimal, { code: "invalid", message: expect.stringContaining("got the number 1.5") }],
])("a form is told what is wrong with %j", (value, codec, issue) =>
  expect(issueOf(codec, value)).toEqual({ path: [0], ...issue }),
);

test("decoding keeps its words for developers", () => {
  expect(daml.Int.safeDecode("").error.issues).toEqual([
    { path: [], message: expect.stringMatching(/^expected an Int/) },
  ]);
});
