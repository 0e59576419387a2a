import { depending, loadFrom, loadIn, record } from "../load/loading.js";
import { damlYaml, project, scratch, writeFiles } from "../support/files.js";
import { errorsOf } from "../support/generated.js";
import { codegen } from "../support/processes.js";

const sound = (folder, name = folder, version) =>
  project(folder, damlYaml(name, version), { [name.toUpperCase()]: record("T") });

describe("a search below a folder", () => {
  const files = {
    "model/multi-package.yaml": "packages: [kept]",
    ...sound("model/kept", "shop"),
    ...sound("model/rejected", "shop", "2.0.0"),
    ...sound("tools"),
  };

  test("obeys each multi-package.yaml that it meets, and says what it took and skipped", async () => {
    const { code, stdout, stderr } = await codegen([], scratch(files));
    expect([code, stdout.split("\n")[0]]).toEqual([0, "Found the projects model/kept, tools."]);
    expect(stderr).toContain("skipped model/rejected, which model/multi-package.yaml does not list");
  });

  test("is not stopped by a stale entry of such a list", async () => {
    const { keys, said } = await loadFrom({ ...files, "model/multi-package.yaml": "packages: [kept, gone]" });
    expect(keys).toEqual(["shop-1.0.0", "tools-1.0.0"]);
    expect(said).toContain("gone has no daml.yaml");
  });
});

describe.each([
  ["no source folder", { "sketch/daml.yaml": damlYaml("sketch").replace("source: .", "source: daml") }],
  ["broken YAML", { "sketch/daml.yaml": "name: [" }],
  ["no modules", { "sketch/daml.yaml": damlYaml("sketch") }],
  ["an error in its source", project("sketch", damlYaml("sketch"), { S: record("T", "Nope") })],
])("a project with %s", (_fault, sketch) => {
  const files = { ...sound("shop"), ...sketch };

  test("is skipped with a warning where a search found it", async () => {
    const { keys, warnings, notes } = await loadFrom(files);
    expect([keys, notes]).toEqual([["shop-1.0.0"], ["Found the project shop."]]);
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/^skipped the project in sketch: /) }]);
  });

  test.each([
    ["named", files, ["shop", "sketch"]],
    ["listed", { ...files, "multi-package.yaml": "packages: [shop, sketch]" }, []],
    ["needed", { ...files, ...depending("app", ["../sketch/.daml/dist/sketch-1.0.0.dar"], { A: "" }) }, []],
    ["all there is", sketch, []],
  ])("is an error where it is %s", async (_why, all, input) => {
    expect(await errorsOf(loadFrom(all, { input }))).toMatchObject([{ file: expect.stringContaining("sketch") }]);
  });
});

test("a project that an earlier run generated is not skipped for a slip", async () => {
  const folder = scratch({ ...sound("shop"), ...project("till", damlYaml("till"), { T: record("T", "Nope") }) });
  writeFiles(folder, { "out/till-1.0.0/README.md": "" });
  expect(await errorsOf(loadIn(folder))).toMatchObject([{ code: "UNKNOWN_TYPE" }]);
});

test("a faulty copy of a sound project is still skipped once that has been generated", async () => {
  const files = { ...sound("shop"), ...project("backup", damlYaml("shop"), { S: record("T", "Nope") }) };
  const { said } = await loadFrom({ ...files, "out/shop-1.0.0/README.md": "" });
  expect(said).toContain("skipped the project in backup");
});

describe("different projects of one name and version", () => {
  const demo = (folder, type) => project(folder, damlYaml("demo"), { Main: record("T", type) });
  const demos = { ...demo("one", "Int"), ...demo("two", "Text") };

  test("are all skipped with a warning where a search found them", async () => {
    const { keys, warnings } = await loadFrom({ ...demos, ...sound("shop") });
    expect(keys).toEqual(["shop-1.0.0"]);
    expect(warnings.map(({ message }) => message)).toEqual(
      ["one", "two"].map((folder) => `skipped the project in ${folder}: another project is named demo-1.0.0 too`),
    );
  });

  test.each([
    ["they are all there is", {}],
    ["one is needed", depending("app", ["../one/.daml/dist/demo-1.0.0.dar"], { A: "" })],
    ["one was generated before", { ...sound("shop"), "out/demo-1.0.0/README.md": "" }],
  ])("are an error where %s", async (_why, more) => {
    expect(await errorsOf(loadFrom({ ...demos, ...more }))).toMatchObject([{ code: "PACKAGE_CONFLICT" }]);
  });
});

test("a file past the limit is not also called absent", async () => {
  const files = { "daml.yaml": damlYaml("big"), "Big.daml": Buffer.alloc(16 * 1024 * 1024 + 1, "-") };
  expect(await errorsOf(loadFrom(files))).toMatchObject([{ code: "LIMIT" }]);
});

test("sdk-version comes from the nearest multi-package.yaml where daml.yaml has none", async () => {
  const { packageOf } = await loadFrom({
    "multi-package.yaml": "sdk-version: 2.10.0\npackages: [heir, own]",
    ...project("heir", "name: heir\nversion: 1.0.0\nsource: .", { A: record("T") }),
    ...sound("own"),
  });
  expect([packageOf("heir-1.0.0").lf, packageOf("own-1.0.0").lf]).toEqual(["1.15", "2.2"]);
});

describe("other spellings of an ending", () => {
  const files = {
    "model/multi-package.yml": "packages: [shop]",
    "model/shop/daml.yml": damlYaml("shop"),
    "model/shop/Shop.DAML": `module Shop where\n${record("T")}`,
  };

  test.each([
    [".", "shop-1.0.0"],
    ["model/multi-package.yml", "shop-1.0.0"],
    ["model/shop/daml.yml", "shop-1.0.0"],
    ["model/shop/Shop.DAML", "shop-0.0.0"],
  ])("are read through %s", async (input, key) => {
    expect((await loadFrom(files, { input: [input] })).packageOf(key).modules).toMatchObject([{ name: "Shop" }]);
  });
});
