// Whatever state the cache is in, a run must give what a run without a cache gives.
import fs from "node:fs";
import { join } from "node:path";
import { CodegenError, generate } from "../../dist/index.js";
import { Workspace } from "../../dist/project/workspace.js";
import { dalf, dar } from "../support/archives.js";
import { contentsOf, damlYaml, project, repository, scratch, writeFiles } from "../support/files.js";
import { codegen, node, until } from "../support/processes.js";

const library = (modules, version = "1.0.0") => project("lib", damlYaml("lib", version), modules);
const app = (more = "") =>
  project("app", damlYaml("app", "1.0.0", `data-dependencies: [../lib/.daml/dist/lib-1.0.0.dar]\n${more}`), {
    Main: `{-# LANGUAGE CPP #-}
module Main where
import Units
data Rope = Rope with
  size : Size
#ifdef KNOTS
  knots : Int
#endif
`,
  });
const model = { ...library({ Units: "type Size = Int\ndata Unit1 = Metre | Foot" }), ...app() };

/** No cache can be made below a file. */
const unwritable = () => join(scratch({ file: "" }), "file/cache");

/** What a run gave and left. */
async function outcomeOf(options) {
  try {
    const { outputFolder, packages, warnings, notes } = await generate(options);
    return { packages, warnings, notes, files: contentsOf(outputFolder) };
  } catch (thrown) {
    if (!(thrown instanceof CodegenError)) throw thrown;
    return { errors: thrown.diagnostics };
  }
}

/** Each step has the files to write (`null` removes one) and the options. Each must change the outcome. */
async function expectSameAsWithoutCache(start, input, steps) {
  const cwd = scratch(start);
  let last;
  for (const [index, [files, options]] of [[{}], ...steps].entries()) {
    for (const [path, content] of Object.entries(files)) {
      if (content === null) fs.rmSync(join(cwd, path), { recursive: true });
      else writeFiles(cwd, { [path]: content });
    }
    const into = (output) => outcomeOf({ cwd, input, output, ...options });
    // Stamps and results are kept for each output folder, so a new one has none.
    const [warm, repeated, fresh] = [await into("out"), await into("out"), await into(`fresh${index}`)];
    expect({ index, ...warm }).toEqual({ index, ...fresh });
    expect({ index, ...repeated }).toEqual({ index, ...fresh });
    expect(warm).not.toEqual(last);
    last = warm;
  }
}

describe("a run gives what one without a cache gives, after each change", () => {
  test("of source and settings", () =>
    expectSameAsWithoutCache(
      model,
      ["app"],
      [
        [library({ Units: "type Size = Int\ndata Unit1 = Metre | Yard" })],
        [library({ Units: "type Size = Optional Text\ndata Unit1 = Metre | Yard" })],
        [library({ Units: "-- | How long.\ndata Size = Short | Long", "Units.Extra": "data Extra = Extra {}" })],
        [app("build-options: [--ghc-option=-DKNOTS]")],
        [{}, { module: "both", layout: "packages", scope: "other" }],
        [{ "mine/header.hbs": "One" }, { templates: "mine" }],
        [{ "mine/header.hbs": "Two" }, { templates: "mine" }],
        [{}, { packageId: { "app-1.0.0": "ab".repeat(32) } }],
        [library({ Units: "import DA.Map\ntype Size = Map Int Text" })],
        [{}, { plain: true }],
        [{ "lib/Units/Extra.daml": null }, { plain: true }],
      ],
    ));

  test("of what may stand in for a dependency", () => {
    const built = (member) => dar(dalf({ name: "lib", modules: { Units: { types: { Size: { record: member } } } } }));
    const main = { Main: "import Units\ntemplate Rope with owner : Party; size : Size where signatory owner" };
    const start = project("app", damlYaml("app", "1.0.0", "data-dependencies: [../lib-1.0.0.dar]"), main);
    const lenient = { allowMissing: true };
    return expectSameAsWithoutCache(
      start,
      ["app"],
      [
        [{}, lenient],
        [{ "app/.lib/any.dar": built({ feet: "Int" }) }, lenient],
        [{ "app/.lib/any.dar": built({ yards: "Int" }) }, lenient],
        [{ "app/vendor/rival.dar": built({ metres: "Int" }) }, lenient],
        [{ "app/.lib": null }, lenient],
        [{ "lib-1.0.0.dar": built({ fathoms: "Int" }) }, lenient],
        [{ "lib-1.0.0.dar": null, "app/vendor": null }, lenient],
        [{}],
      ],
    );
  });

  test("of the projects below a folder", () => {
    const named = (folder, name, body = "data A = A {}") => project(`models/${folder}`, damlYaml(name), { Main: body });
    return expectSameAsWithoutCache(
      named("one", "one"),
      ["models"],
      [
        [named("sketch", "sketch", "template Broken with")],
        [{ ...named("group/two", "two"), ...named("group/three", "three") }],
        [{ "models/group/multi-package.yaml": "packages: [two]" }],
        [{ "models/group/multi-package.yaml": "packages: [two, three]" }],
        [named("sketch", "sketch")],
        [{ "models/multi-package.yaml": "packages: [one]\nprojects: [group]" }],
        [{ "models/group/multi-package.yaml": "packages: [three]" }],
        [{ "models/multi-package.yaml": null, "models/one": null }],
      ],
    );
  });
});

test("a second run repeats the warnings about the input, and not those about the output", async () => {
  const config = "input: [app]";
  const cwd = scratch({ ...model, "daml-codegen.yaml": config, "daml-codegen.yml": config });
  const codesOf = async (options) => (await generate({ cwd, ...options })).warnings.map(({ code }) => code).sort();
  await codesOf();
  writeFiles(cwd, { "out/README.md": "mine" });
  expect(await codesOf()).toEqual(["EDITED_OUTPUT", "UNUSED_OPTION"]);
  expect(await codesOf()).toEqual(["UNUSED_OPTION"]);
  expect(await codesOf({ config: "daml-codegen.yaml" })).toEqual([]);
});

test("an output file that an earlier run found unchanged is read again after an edit of the same size and date", async () => {
  const cwd = scratch(model);
  const file = join(cwd, "out/README.md");
  const runAfterEdit = (unit) =>
    generate({ cwd: writeFiles(cwd, library({ Units: `type Size = ${unit}` })), input: ["app"] });
  await runAfterEdit("Int");
  fs.utimesSync(file, 1, 1);
  const text = fs.readFileSync(file, "utf8");
  await until(() => Date.now() - fs.statSync(file).ctimeMs > 2100);
  await runAfterEdit("Text");

  fs.writeFileSync(file, text.replace("#", "!"));
  fs.utimesSync(file, 1, 1);
  expect((await runAfterEdit("Bool")).warnings).toMatchObject([{ code: "EDITED_OUTPUT", file }]);
  expect(fs.readFileSync(file, "utf8")).toBe(text);
});

test("a file that is saved between two readings in one run counts as changed", async () => {
  const folder = scratch({ "A.daml": "before" });
  const workspace = new Workspace();
  workspace.text(join(folder, "A.daml"));
  writeFiles(folder, { "A.daml": "after" });
  workspace.text(join(folder, "A.daml"));
  expect(await new Workspace().stillHolds(workspace.observations)).toBe(false);
});

describe("the command line", () => {
  const [folder, cache] = [scratch(model), scratch()];
  const filesOfCache = () => fs.readdirSync(cache).map((name) => join(cache, name));
  let expected;

  async function expectRightOutput(cacheFolder, output = "out") {
    fs.rmSync(join(folder, output), { recursive: true, force: true });
    const outcome = await codegen(["app", "-o", output], folder, { DAML_CODEGEN_CACHE: cacheFolder });
    expect(outcome).toMatchObject({ code: 0, stderr: "" });
    expect(contentsOf(join(folder, output))).toEqual(expected);
  }

  beforeAll(async () => {
    expected = contentsOf((await generate({ cwd: folder, input: ["app"], output: "api" })).outputFolder);
  });

  test("works when its cache cannot be written", () => expectRightOutput(unwritable()));

  test("shares a cache between runs at the same time", async () => {
    await Promise.all(["out", "twin"].map((output) => expectRightOutput(cache, output)));
    expect([...new Set(filesOfCache().map((file) => file.split(".").at(-1)))].sort()).toEqual([
      "code",
      "results",
      "stamp",
    ]);
    await expectRightOutput(cache);
  });

  test("ignores a cache whose every file is damaged in a way that would still load", async () => {
    for (const file of filesOfCache()) {
      const text = fs.readFileSync(file, "latin1");
      fs.writeFileSync(file, text.replaceAll("Metre", "Meter").replaceAll("export", "expert"), "latin1");
    }
    await expectRightOutput(cache);
  });

  test("takes no result from another build", async () => {
    const other = scratch();
    for (const name of ["dist", "templates", "package.json"])
      fs.cpSync(join(repository, name), join(other, name), { recursive: true });
    fs.symlinkSync(join(repository, "node_modules"), join(other, "node_modules"));
    const bundle = fs.readFileSync(join(other, "dist/cli/main.bundle.cjs"), "utf8");
    writeFiles(other, {
      "dist/build-id": "other",
      "dist/cli/main.bundle.cjs": bundle.replace("indentNumberOfSpaces: 2", "indentNumberOfSpaces: 8"),
    });
    await node([join(other, "dist/cli/bin.js"), "app"], folder, { DAML_CODEGEN_CACHE: cache });
    expect(contentsOf(join(folder, "out"))).not.toEqual(expected);

    await codegen(["app"], folder, { DAML_CODEGEN_CACHE: cache });
    expect(contentsOf(join(folder, "out"))).toEqual(expected);
  });
});

test.each([
  ["a type", "data Rope = Rope with size : Size\ndata Knot = Knot {}"],
  ["a template", "template Rope with owner : Party; size : Size where signatory owner"],
])("%s that uses a DAR is not judged by a skipped project of that name and version", async (_, body) => {
  const built = dalf({ name: "lib", modules: { Units: { types: { Size: { record: { feet: "Int" } } } } } });
  const cwd = scratch({
    ...project("models/a-sketch", damlYaml("lib"), { Units: "template Broken with" }),
    ...project("models/app", damlYaml("app", "1.0.0", "data-dependencies: [lib.dar]"), {
      Main: `import Units\n${body}`,
    }),
    "models/app/lib.dar": dar(built),
  });
  const { files } = await outcomeOf({ cwd, input: ["models"] });
  expect(files["app-1.0.0/lib/Main/module.d.ts"]).toContain("size: Size;");
});
