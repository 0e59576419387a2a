import { jest } from "@jest/globals";
import { report } from "../../build/conformance/report.js";
import { Tally } from "../../build/conformance/tally.js";
import { Skip } from "../../build/corpus.js";

const fail = () => {
  throw new Error("wrong");
};

beforeAll(() => jest.spyOn(console, "log").mockImplementation(() => {}));

const pass = () => {};
const known = [{ subject: "listed", message: /^wrong$/, because: "a reason" }];
const skip = () => {
  throw new Skip("it is not checked out");
};

test.each([
  ["passes", { a: pass }, [1, 0, 0], false],
  ["has a new failure", { a: pass, b: fail }, [1, 1, 0], true],
  ["has a known failure", { a: pass, listed: fail }, [1, 1, 0], false],
  ["has a known failure with another message", { listed: () => JSON.parse("{") }, [0, 1, 0], true],
  ["has an unexpected pass", { listed: pass }, [1, 0, 0], true],
  ["lacks the checkout of a known failure", { a: pass, listed: skip }, [1, 0, 1], false],
  ["leaves everything out", { a: skip }, [0, 0, 1], true],
])("a conformance check that %s", async (_, checks, counts, isRed) => {
  const tally = new Tally("A check", known);
  for (const [subject, work] of Object.entries(checks)) await tally.check(subject, work);
  expect([tally.counts, report([tally])]).toEqual([counts, isRed]);
});

test.each([
  ["the right error passes", fail, [1, 0, 0]],
  ["another error fails", () => JSON.parse("{"), [0, 1, 0]],
  ["no error fails", pass, [0, 1, 0]],
  ["an absent checkout is left out", skip, [0, 0, 1]],
])("where a refusal is expected, %s", async (_, work, counts) => {
  const tally = new Tally("A check");
  await tally.checkRefusal("subject", work, ({ message }) => message === "wrong");
  expect(tally.counts).toEqual(counts);
});
