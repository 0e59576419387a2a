import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { upgradeCheck } from "../../dist/index.js";
import { dalf, dar } from "../support/archives.js";
import { damlYaml, project, scratch, writeFiles } from "../support/files.js";
import { errorsOf } from "../support/generated.js";
import { codegen } from "../support/processes.js";

const ticket = (clauses, more = "") => `template T with a : Party; b : Party${more} where\n  ${clauses}\n`;
const version = (folder, number, Main, yaml) => project(folder, damlYaml("app", number, yaml), { Main });
const pair = (older, newer) => scratch({ ...version("v1", "1.0.0", older), ...version("v2", "2.0.0", newer) });

test.each([
  ["signatory a, b", "signatory [b]; signatory a", [], []],
  ["signatory a, b", "signatory a", ["its signatory clause was `a, b`, and is now `a`"], []],
  ["signatory a", "signatory a; observer b", ["its observer clause was empty, and is now `b`"], []],
  ["signatory pick a b", "signatory pick b a", ["its signatory clause was `pick a b`, and is now `pick b a`"], []],
  ["signatory pick a b", "signatory  pick a b", [], ["signatory"]],
])("%j becomes %j", async (older, newer, changed, uncompared) => {
  const report = await upgradeCheck({ cwd: pair(ticket(older), ticket(newer)), old: "v1", new: "v2" });
  expect(report.compatible).toBe(true);
  expect(report.changedClauses.map(({ message }) => message)).toEqual(changed);
  expect(report.uncomparedClauses.map(({ clause }) => clause)).toEqual(uncompared);
});

test("a party in a new Optional field leaves existing contracts as they are", async () => {
  const cwd = pair(ticket("signatory a"), ticket("signatory a, c", "; c : Optional Party"));
  const { changedClauses } = await upgradeCheck({ cwd, old: "v1", new: "v2" });
  expect(changedClauses).toMatchObject([{ subject: "Main:T", effect: expect.stringContaining("keep their parties") }]);
});

test.each([[[]], [["--markdown"]]])("the report %j warns, and says what it did not compare", async (flags) => {
  const cwd = pair(ticket("signatory a, b; observer f a"), ticket("signatory a; observer f a"));
  const { code, stdout } = await codegen(["upgrade-check", "v1", "v2", ...flags], cwd);
  expect(code).toBe(0);
  expect(stdout).toContain("Main:T");
  expect(stdout).toContain("1 changed signatory or observer clause to review");
  expect(stdout).toMatch(/Controllers.* were not\. Nor were these clauses, which are computed: observer of Main:T/);
});

describe("--against", () => {
  const git = (cwd, ...args) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], { cwd }).toString();
  function repository(files) {
    const cwd = scratch(files);
    for (const args of [
      ["init", "-q"],
      ["add", "."],
      ["commit", "-qm", "Start"],
      ["tag", "released"],
    ])
      git(cwd, ...args);
    return cwd;
  }

  test("compares with the revision, by git's names, and leaves the repository alone", async () => {
    const cwd = repository(version("model", "1.0.0", ticket("signatory a, b") + "data Gone = Gone {}"));
    writeFiles(cwd, version("model", "2.0.0", ticket("signatory a")));
    const before = git(cwd, "status", "--short");
    for (const [folder, args] of [
      [cwd, ["model"]],
      [join(cwd, "model"), []],
    ]) {
      const { code, stdout } = await codegen(["upgrade-check", "--against", "released", ...args], folder);
      expect(code).toBe(1);
      expect(stdout).toMatch(/^released:model\/.*Main\.daml:\d+:\d+: Main:Gone: this type was removed/);
      expect(stdout).toContain("its signatory clause was `a, b`");
    }
    expect(git(cwd, "status", "--short")).toBe(before);
  });

  test("a changed clause needs a higher version", async () => {
    const cwd = repository(version(".", "1.0.0", ticket("signatory a")));
    expect(await upgradeCheck({ cwd, against: "HEAD" })).toMatchObject({ compatible: true, changes: [] });
    writeFiles(cwd, version(".", "1.0.0", ticket("signatory b")));
    expect((await upgradeCheck({ cwd, against: "HEAD" })).changes).toMatchObject([{ rule: "package-version" }]);
  });

  test("a dependency that git ignores is taken from the disk", async () => {
    const yaml = "data-dependencies: [../lib/units.dar]";
    const cwd = repository({
      ".gitignore": "lib",
      "lib/units.dar": dar(dalf({ name: "units", modules: { Units: { types: { Gram: { record: {} } } } } })),
      ...version("model", "1.0.0", "import Units\ndata R = R with weight : Gram", yaml),
    });
    expect((await upgradeCheck({ cwd, new: "model", against: "HEAD" })).compatible).toBe(true);
  });

  test("says what is wrong with the request", async () => {
    const cwd = repository(version("model", "1.0.0", "data R = R with r : Nope"));
    writeFiles(cwd, { ...version("model", "2.0.0", "data R = R {}"), ...version("fresh", "1.0.0", "data R = R {}") });
    const errorOf = async (options) => (await errorsOf(upgradeCheck({ cwd, new: "model", ...options })))[0];
    expect((await errorOf({ against: "--help" })).message).toBe("git has no revision --help");
    expect((await errorOf({ against: "HEAD", new: "fresh" })).message).toContain("HEAD has no Daml model at");
    expect((await errorOf({ against: "HEAD", old: "fresh" })).code).toBe("BAD_CONFIG");
    expect((await errorOf({ against: "HEAD" })).file).toMatch(/^HEAD:model\//);
    const outside = scratch(version("model", "1.0.0", "data R = R {}"));
    expect((await errorOf({ against: "HEAD", cwd: outside })).message).toContain("git rev-parse failed");
  });
});
