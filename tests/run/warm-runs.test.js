// Whatever state the cache is in, a run must give what a run without a cache gives.
import fs from "node:fs";
import { join } from "node:path";
import { generate } from "../../dist/index.js";
import { contentsOf, damlYaml, project, repository, scratch, writeFiles } from "../support/files.js";
import { codegen, node } from "../support/processes.js";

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

test("each edit gives the output of a run without a cache", async () => {
  const folder = scratch(model);
  const steps = [
    [{}],
    [library({ Units: "type Size = Int\ndata Unit1 = Metre | Yard" })],
    [library({ Units: "type Size = Optional Text\ndata Unit1 = Metre | Yard" })],
    [library({ Units: "-- | How long.\ndata Size = Short | Long", "Units.Extra": "data Extra = Extra {}" })],
    [app("build-options: [--ghc-option=-DKNOTS]")],
    [{}, { module: "both", layout: "packages", scope: "other" }],
    [{ "mine/header.hbs": "One" }, { templates: "mine" }],
    [{ "mine/header.hbs": "Two" }, { templates: "mine" }],
    [{}, { packageId: { "app-1.0.0": "ab".repeat(32) } }],
  ];
  for (const [index, [files, options]] of steps.entries()) {
    writeFiles(folder, files);
    const into = (output) => generate({ cwd: folder, input: ["app"], output, ...options });
    // Results are kept for each output folder, so a new one has none.
    const [warm, fresh] = [await into("out"), await into(`fresh${index}`)];
    expect(warm.written).not.toEqual([]);
    expect(warm.warnings).toEqual(fresh.warnings);
    expect(contentsOf(warm.outputFolder)).toEqual(contentsOf(fresh.outputFolder));
  }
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
