import { jest } from "@jest/globals";
import { report } from "../../build/conformance/report.js";
import { Tally } from "../../build/conformance/tally.js";

const fail = () => {
  throw new Error("wrong");
};

beforeAll(() => jest.spyOn(console, "log").mockImplementation(() => {}));

test.each([
  ["passes", [[() => {}]], [1, 0, 0], false],
  ["fails", [[() => {}], [fail]], [1, 1, 0], true],
  ["fails in a known way", [[() => {}], [fail, { known: () => "a reason" }]], [1, 1, 0], true],
  ["has a subject with no right answer", [[() => {}], [fail, { leftOut: () => "a reason" }]], [1, 0, 1], false],
  ["leaves everything out", [[fail, { leftOut: () => "a reason" }]], [0, 0, 1], true],
])("a conformance check that %s", async (_, checks, counts, failsTheRun) => {
  const tally = new Tally("A check");
  for (const [work, explanations] of checks) await tally.check("subject", work, explanations);
  expect([tally.counts, report([tally])]).toEqual([counts, failsTheRun]);
});
