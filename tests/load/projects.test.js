import { join } from "node:path";
import { contentsOf, damlYaml, link, project, read, scratch, writeFiles } from "../support/files.js";
import { errorsOf, fieldTypes, generateFrom, generateIn, outline } from "../support/generated.js";
import { codegen, typeErrors } from "../support/processes.js";

const unit = (name) => `data ${name} = ${name} with n : Int`;
const holding = (imports, type) => `${imports}\ntemplate App with p : Party; x : ${type} where signatory p`;
const dependsOn = (...paths) => `data-dependencies: ${JSON.stringify(paths)}\n`;
const modulesIn = (out, key) =>
  Object.keys(contentsOf(join(out, key))).flatMap((path) => /^lib\/(.*)\/module\.js$/.exec(path)?.[1] ?? []);

describe("inputs", () => {
  const two = {
    ...project("a", damlYaml("a"), { A: unit("A") }),
    ...project("more/b", damlYaml("b", "1.10"), { B: unit("B") }),
  };
  const lists = {
    "daml.yaml": "sdk-version: 3.4.11\nbuild-options: [-Werror]\n",
    "multi-package.yaml": "packages: [a]\nprojects: [more]\n",
    "more/multi-package.yaml": "packages: [./b/]\nprojects: [..]\n",
  };

  test.each([
    [["a"], {}, ["a-1.0.0"]],
    [["a/daml.yaml", "a"], {}, ["a-1.0.0"]],
    [["**/daml.yaml"], {}, ["a-1.0.0", "b-1.10"]],
    [["*"], { "notes.txt": "" }, ["a-1.0.0"]],
    [[], {}, ["a-1.0.0", "b-1.10"]],
    [[], lists, ["a-1.0.0", "b-1.10"]],
    [["daml.yaml"], lists, ["a-1.0.0", "b-1.10"]],
    [["more/multi-package.yaml"], lists, ["a-1.0.0", "b-1.10"]],
  ])("%j", async (input, more, packages) => {
    expect((await generateFrom({ ...two, ...more }, { input })).packages).toEqual(packages);
  });

  test.each([["nowhere"], ["*.dar"], ["notes.txt"], ["empty"]])("%s is no input", async (input) => {
    expect(await errorsOf(generateFrom({ "notes.txt": "", "empty/readme": "" }, { input: [input] }))).toMatchObject([
      { code: "NO_INPUT" },
    ]);
  });

  test("loose files form a package named after their folder, with what they import", async () => {
    const files = {
      "my model/Main.daml": `module Main where\n${holding("import Lib.Unit", "U")}`,
      "my model/Lib/Unit.daml": `module Lib.Unit where\n${unit("U")}`,
    };
    const { module, warnings } = await generateFrom(files, { input: ["my model/Main.daml"] });
    expect((await module("my-model-0.0.0", "Main")).App.templateId).toBe("#my-model:Main:App");
    expect(warnings).toMatchObject([{ code: "LOOSE_FILES" }]);
  });
});

describe("sources", () => {
  test("a file brings its imports, and --include another root", async () => {
    const yaml = damlYaml("demo", "1.0.0", "build-options:\n  - --include\n  - shared\n").replace(
      "source: .",
      "source: src\\App\\Main.daml",
    );
    const { out } = await generateFrom({
      "daml.yaml": yaml,
      "src/App/Main.daml": `module App.Main where\nimport Near\nimport Far\n${unit("M")}`,
      "src/Near.daml": `module Near where\n${unit("N")}`,
      "src/Unused.daml": `module Unused where\n${unit("U")}`,
      "shared/Far.daml": `module Far where\n${unit("F")}`,
    });
    expect(modulesIn(out, "demo-1.0.0")).toEqual(["App/Main", "Far", "Near"]);
  });

  test("links are followed, even in a cycle, and dot folders are not", async () => {
    const folder = scratch({
      ...project("ünï code", damlYaml("demo"), { Main: unit("M") }),
      "ünï code/.hidden/Skipped.daml": "not Daml",
      "elsewhere/Linked.daml": `module Lib.Linked where\n${unit("L")}`,
    });
    link("../elsewhere", join(folder, "ünï code/Lib"));
    for (const name of ["loop", "again"]) link("../ünï code", join(folder, "elsewhere", name));
    const { out } = await generateIn(folder, { input: ["**/daml.yaml"], output: "out put/é" });
    expect(modulesIn(out, "demo-1.0.0")).toEqual(["Lib/Linked", "Main"]);
  });

  test("a broken link is named when a template needs what was behind it", async () => {
    const folder = scratch(project(".", damlYaml("demo"), { Main: holding("import Vendor.Types", "Thing") }));
    link("../submodule/Vendor", join(folder, "Vendor"));
    expect(await errorsOf(generateIn(folder))).toMatchObject([
      { code: "MISSING_DEPENDENCY", message: expect.stringContaining("Vendor (a broken link)") },
    ]);
  });

  test("variables expand, unless they are escaped or switched off", async () => {
    const withVersion = (more) => scratch(project(".", damlYaml("demo", "1.${MINOR}.0", more), { Main: unit("M") }));
    const folder = withVersion("dependencies: ['\\${NOT_SET}.dar']\nunused: ${NOT_SET}");
    expect((await codegen([], folder, { MINOR: "7" })).stderr).toContain("cannot find ${NOT_SET}.dar");
    expect(modulesIn(join(folder, "out"), "demo-1.7.0")).toEqual(["Main"]);
    await codegen([], folder, { MINOR: "8" });
    expect(modulesIn(join(folder, "out"), "demo-1.8.0")).toEqual(["Main"]);
    expect(
      (await codegen([], withVersion("environment-variable-interpolation: false"), { MINOR: "7" })).stderr,
    ).toContain("not a valid version");
  });
});

describe("a dependency that is not built", () => {
  const app = (path) => project("app", damlYaml("app", "1.0.0", dependsOn(path)), { Main: holding("import Lib", "L") });
  const lib = (more, version = "1.0.0") => project("lib", damlYaml("lib", version, more), { Lib: unit("L") });

  test.each([
    [
      "its output path",
      "../dars/any.dar",
      { ...lib("build-options: [-o, ../dars/any.dar]"), "multi-package.yaml": "packages: [app, lib]" },
      ["app"],
    ],
    ["its .daml/dist", "..\\lib\\.daml\\dist\\lib-current.dar", lib(), ["app"]],
    ["its file name", ".lib/lib-1.0.0.dar", lib(), ["app", "lib"]],
    ["its name alone", "../lib/Lib.dar", lib(), ["app", "lib"]],
    ["its name, below a made-up root", "lib.dar", { ...lib(), "daml.yaml": "name: root\nsource: unused" }, ["."]],
  ])("resolves to source by %s", async (_how, path, files, input) => {
    const { packages, warnings } = await generateFrom({ ...app(path), ...files }, { input });
    expect([packages, warnings]).toEqual([["app-1.0.0", "daml-stdlib", "lib-1.0.0"], []]);
  });

  test("warns where the source is of another version", async () => {
    const { warnings } = await generateFrom(
      { ...app("../lib/.daml/dist/lib-1.0.0.dar"), ...lib("", "2.0.0") },
      { input: ["app"] },
    );
    expect(warnings).toMatchObject([{ code: "VERSION_MISMATCH" }]);
  });

  test("that is missing only leaves types out, until a template needs one", async () => {
    const lowerLayer = project("lib", damlYaml("lib", "1.0.0", dependsOn("gone-1.0.0.dar")), {
      Lib: `import Gone\ndata L = L G\ndata Via = Via [L]\n${unit("Kept")}`,
    });
    const { module, warnings } = await generateFrom(lowerLayer);
    expect(Object.keys(await module("lib-1.0.0", "Lib"))).toEqual(["Kept"]);
    expect(warnings).toMatchObject([{ line: 5, message: "cannot find gone-1.0.0.dar; left out: Lib:L, Lib:Via" }]);
    const errors = await errorsOf(generateFrom({ ...lowerLayer, ...app("lib-1.0.0.dar") }));
    expect(errors).toMatchObject([{ code: "MISSING_DEPENDENCY", message: expect.stringContaining("gone-1.0.0.dar") }]);
  });

  test("cannot depend on its user", async () => {
    expect(
      await errorsOf(generateFrom({ ...app("lib-1.0.0.dar"), ...lib(dependsOn("app-1.0.0.dar")) })),
    ).toContainEqual(expect.objectContaining({ code: "CYCLE" }));
  });

  test("hides from `dependencies` the modules that it does not expose", async () => {
    const hiding = lib("exposed-modules: [Other]");
    expect((await generateFrom({ ...hiding, ...app("lib-1.0.0.dar") })).packages).toContain("lib-1.0.0");
    const strict = project("app", damlYaml("app", "1.0.0", "dependencies: [lib-1.0.0.dar]"), {
      Main: holding("import Lib", "L"),
    });
    expect(await errorsOf(generateFrom({ ...hiding, ...strict }))).toMatchObject([{ code: "UNKNOWN_MODULE" }]);
  });
});

describe("two versions of one package", () => {
  const versions = {
    ...project("v1", damlYaml("foo", "0.1.9"), { X: "data T = T with old : Int" }),
    ...project("v2", damlYaml("foo", "0.1.10"), { X: "data T = T with new : Int" }),
  };
  const withApp = (yaml, imports) =>
    generateFrom({
      ...versions,
      ...project("app", damlYaml("app", "1.0.0", dependsOn("foo-0.1.9.dar", "foo-0.1.10.dar") + yaml), {
        Main: `${imports}\ndata Both = Both with a : A.T; b : B.T`,
      }),
    });
  const imports = (first, second) => `import qualified ${first} as A\nimport qualified ${second} as B`;

  test.each([
    ["module-prefixes: { foo-0.1.9: Foo1, foo-0.1.10: New.Foo }", "New.Foo.X"],
    ["module-prefixes: { foo-0.1.9: Foo1 }", "X"],
    [
      'build-options: ["--package", "foo-0.1.9 with (X as Foo1.X)", "--package=foo-0.1.10 with (X as Foo2.X)"]',
      "Foo2.X",
    ],
    ['build-options: ["--package \'foo-0.1.9 (X as Foo1.X)\'", "--package=foo-0.1.10"]', "X"],
    ['build-options: [\'--package=("foo-0.1.9", True, [("X", "Foo1.X")])\']', "X"],
  ])("are told apart by %s", async (yaml, newer) => {
    const { load, module } = await withApp(yaml, imports("Foo1.X", newer));
    const app = await load("app-1.0.0/lib/index.js");
    expect(Object.values(app.Main.Both.shape.members()).map(outline)).toEqual(["record old: Int", "record new: Int"]);
    expect(app.Foo1.X.T).toBe((await module("foo-0.1.9", "X")).T);
  });

  test("have their own types, and the version-free name is the newest", async () => {
    const { install } = await withApp(
      "module-prefixes: { foo-0.1.9: Foo1, foo-0.1.10: New.Foo }",
      imports("Foo1.X", "New.Foo.X"),
    );
    const snippet = `
      import * as app from "@daml.js/model/app";
      import type { T } from "@daml.js/model/foo/X";
      import type { T as Old } from "@daml.js/model/app/Foo1/X";
      same<T, { new: string }>(true);
      same<app.New.Foo.X.T, T>(true);
      same<app.Main.Both["a"], Old>(true);`;
    expect(await typeErrors(install(), snippet)).toBe("");
  });

  test("are ambiguous without a prefix", async () => {
    expect((await errorsOf(withApp("", imports("X", "X"))))[0]).toMatchObject({
      code: "AMBIGUOUS_NAME",
      hint: expect.stringContaining("module-prefixes"),
    });
  });

  test("a package-qualified import picks among packages", async () => {
    const files = {
      ...versions,
      ...project("bar", damlYaml("bar"), { X: "type T = Text" }),
      ...project("app", damlYaml("app", "1.0.0", dependsOn("foo-0.1.9.dar", "bar-1.0.0.dar")), {
        X: `${imports('"foo" X', '"bar" X')}\ndata Both = Both with a : A.T; b : B.T`,
      }),
    };
    expect(fieldTypes((await (await generateFrom(files)).module("app-1.0.0", "X")).Both)).toEqual({
      a: "T",
      b: "Text",
    });
  });
});

test("an old target without a package id keeps the name form, and warns", async () => {
  const files = project(".", damlYaml("old", "1.0.0", "sdk-version: 2.10.0"), { Main: holding("", "Int") });
  const unknown = await generateFrom(files);
  expect((await unknown.module("old-1.0.0", "Main")).App.templateId).toBe("#old:Main:App");
  expect(unknown.warnings).toMatchObject([
    { code: "NO_PACKAGE_ID", hint: expect.stringContaining("--package-id old-1.0.0=ID") },
  ]);

  const id = "1".repeat(64);
  const known = await generateFrom(files, { packageId: { "old-1.0.0": id } });
  const { App } = await known.module("old-1.0.0", "Main");
  expect([App.templateId, known.warnings]).toEqual([`${id}:Main:App`, []]);
  // Before upgrades, another package of the same name has other templates.
  expect(
    App.fromEvent({ contractId: "00", templateId: `${"2".repeat(64)}:Main:App`, packageName: "old" }),
  ).toBeUndefined();
});

describe("daml-codegen.yaml", () => {
  const files = project("model", damlYaml("demo"), { Main: unit("M") });

  test("gives the settings, relative to itself, and flags override it", async () => {
    const folder = scratch({
      ...files,
      "ui/daml-codegen.yaml": "input: ../mod*\noutput: gen\nscope: acme\nmodule: cjs\njson-schema: true\n",
    });
    expect(await codegen(["--config", "ui/daml-codegen.yaml"], folder)).toMatchObject({ code: 0 });
    expect(JSON.parse(read(folder, "ui/gen/package.json"))).toMatchObject({ name: "@acme/model", type: "commonjs" });
    expect(read(folder, "ui/gen/demo-1.0.0/schemas/Main/M.json")).toContain("2020-12");
    await codegen(["--module", "esm", "--name", "@acme/ledger", "--no-json-schema"], join(folder, "ui"));
    expect(JSON.parse(read(folder, "ui/gen/package.json"))).toMatchObject({ name: "@acme/ledger", type: "module" });
    expect(Object.keys(contentsOf(join(folder, "ui/gen"))).filter((path) => path.includes("schemas"))).toEqual([]);
  });

  test.each([
    ["ouput: gen", "Did you mean output?"],
    ["layout: flat", "flat"],
    ["check: perhaps", "perhaps"],
    ["package-id:\n  demo-1.0.0: abc", "abc"],
  ])("%j is a located error", async (text, hint) => {
    const folder = writeFiles(scratch(files), { "daml-codegen.yaml": text });
    expect(await errorsOf(generateIn(folder))).toMatchObject([
      { code: "BAD_CONFIG", line: text.split("\n").length, hint: expect.stringContaining(hint) },
    ]);
  });
});
