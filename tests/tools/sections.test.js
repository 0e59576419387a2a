// The arguments of the conformance checks and the benchmark, and which of the benchmark's goals fail a run.
import { beats, cellsOf, costs, failsTheRun, grows, weighs } from "../../build/bench/rows.js";
import { Corpus, Skip } from "../../build/corpus.js";
import { readArguments, withOptions } from "../../build/sections.js";
import { scratch } from "../support/files.js";

describe("the arguments", () => {
  const run = async function* () {};
  const sections = { plain: run, live: withOptions({ url: { type: "string", description: "A URL." } }, run) };

  test("give a folder, sections and their options, and may leave out each", () => {
    const folder = scratch();
    expect(readArguments([folder, "live", "--url", "u"], sections)).toEqual({
      folder,
      chosen: ["live"],
      values: { url: "u" },
    });
    expect(readArguments(["plain"], sections)).toEqual({ folder: undefined, chosen: ["plain"], values: {} });
    expect(readArguments([], sections).chosen).toEqual(["plain", "live"]);
  });

  test.each([
    [["plain", "--url", "u"], "None of the chosen sections takes --url"],
    [["plain", "lve"], "no section named lve"],
    [["lve"], "lve is neither a folder nor a section"],
    [["--uri", "u"], "--uri"],
  ])("%j are refused", (args, message) => {
    expect(() => readArguments(args, sections)).toThrow(message);
  });
});

test("an absent checkout skips a check, and names the repository", () => {
  expect(() => new Corpus().path("davl")).toThrow(Skip);
  expect(() => new Corpus(scratch()).path("davl/src")).toThrow(/digital-asset\/davl at \w{12}/);
  expect(() => new Corpus(scratch()).path("applications", "sig-net-canton")).toThrow("sig-net/canton");
});

const [large, small] = [30, 10].map((number) => ({ milliseconds: number, bytes: number }));

test.each([
  ["a speed that is met", costs("", "milliseconds", [large, small], 3), "met", false],
  ["a speed that is missed", costs("", "milliseconds", [large, small], 2), "missed", false],
  ["a lead in speed that is missed", beats("", "milliseconds", [small, large], 4), "missed", false],
  ["growth that is met", grows("", "milliseconds", [large, small], 3), "met", false],
  ["growth that is missed", grows("", "milliseconds", [large, small], 2), "MISSED", true],
  ["a size that is met", weighs("", small, 20), "met", false],
  ["a size that is missed", weighs("", large, 20), "MISSED", true],
])("the benchmark shows %s, and fails only for sizes and growth", (_, row, verdict, fails) => {
  expect([cellsOf(row).at(-1).split(",")[0], failsTheRun(row)]).toEqual([verdict, fails]);
});
