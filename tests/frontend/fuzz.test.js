// A short seeded run. `npm run fuzz` is the long one.
import { fuzzers } from "../support/fuzzers.js";

test.each([
  ["source", 500],
  ["zip", 150],
  ["package", 500],
  ["expression", 1500],
  ["decoder", 5000],
])("every mutant of a %s input gives a result or a located error", async (name, count) => {
  const outcomes = new Set();
  for (let seed = 0; seed < count; seed++) outcomes.add(await fuzzers[name](seed));
  expect([...outcomes].sort()).toEqual(["refusal", "result"]);
});
