// The output folder under Git.
import { execFileSync, spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { contentsOf, damlYaml, project, read, scratch, writeFiles } from "../support/files.js";
import { errorsOf, generateFrom, generateIn } from "../support/generated.js";

const record = ".daml-codegen.json";
const model = (modules, version) => project("model", damlYaml("demo", version), modules);
const source = (first, last = "") => `data A = ${first}\n\ndata Middle = Middle with\n  n : Int\n  t : Text\n\n${last}`;
const options = { input: ["model"] };
const staleIn = async (folder) => (await generateIn(folder, { ...options, check: true })).stale;

/** Commits the base and two branches, each with its output, and merges them. */
async function merge(base, ours, theirs) {
  const cwd = scratch();
  const settings = [
    "user.name=Test",
    "user.email=test@example.org",
    "commit.gpgsign=false",
    "merge.conflictStyle=diff3",
  ];
  const flags = settings.flatMap((setting) => ["-c", setting]);
  const git = (...args) => execFileSync("git", [...flags, ...args], { cwd, stdio: "pipe" });
  const commit = async (files) => {
    await generateIn(writeFiles(cwd, files), options);
    git("add", "-A");
    git("commit", "-m", "Change the model");
  };
  git("init", "-b", "ours");
  await commit(base);
  git("checkout", "-b", "theirs");
  await commit(theirs);
  git("checkout", "ours");
  await commit(ours);
  spawnSync("git", [...flags, "merge", "theirs"], { cwd });
  expect(read(cwd, "out", record)).toContain("<<<<<<<");
  return cwd;
}

async function expectMended(folder) {
  expect(await staleIn(folder)).toContain(record);
  const { out, warnings } = await generateIn(folder, options);
  const fresh = await generateIn(writeFiles(join(scratch(), "model"), contentsOf(join(folder, "model"))), {
    output: "../out",
  });
  expect([warnings, await staleIn(folder)]).toEqual([[], []]);
  expect(contentsOf(out)).toEqual(contentsOf(fresh.out));
}

const base = model({ A: source("X"), Kept: "data K = K" });
const [ours, theirs] = [model({ A: source("X | Y") }), model({ A: source("X", "data Z = Z") })];

test("generating mends a merge of two changes to one module", async () => {
  await expectMended(await merge(base, ours, theirs));
});

test("it removes merged files that are no longer generated", async () => {
  const folder = await merge(base, ours, theirs);
  rmSync(join(folder, "model/A.daml"));
  await expectMended(folder);
});

test("it mends a merge of a new version with a new module", async () => {
  await expectMended(await merge(base, model({}, "2.0.0"), model({ B: "data B = B" })));
});

describe("--check", () => {
  test.each([
    ["missing", (out) => rmSync(join(out, record))],
    ["cut short", (out) => writeFiles(out, { [record]: read(out, record).slice(0, 500) })],
    ["of another shape", (out) => writeFiles(out, { [record]: "[]" })],
    ["behind the files", (out) => writeFiles(out, { [record]: read(out, record).replace(/\w{64}/, "0".repeat(64)) })],
  ])("notices a record that is %s, which generating mends", async (_name, spoil) => {
    const { folder, out } = await generateFrom(base, options);
    const sound = read(out, record);
    spoil(out);
    expect(await staleIn(folder)).toEqual([record]);
    await generateIn(folder, options);
    expect(read(out, record)).toBe(sound);
  });

  test("passes a record that was only formatted", async () => {
    const { folder, out } = await generateFrom(base, options);
    writeFiles(out, { [record]: JSON.stringify(JSON.parse(read(out, record))) });
    expect(await staleIn(folder)).toEqual([]);
  });
});

test("with no record, a file that differs stays, and the hint names the record", async () => {
  const { folder, out } = await generateFrom(base, options);
  rmSync(join(out, record));
  const [{ code, hint }] = await errorsOf(generateIn(writeFiles(folder, ours), options));
  expect([code, hint]).toEqual(["OUTPUT_CONFLICT", expect.stringContaining(`${record}, is missing`)]);
});
