import { join } from "node:path";
import { prepare } from "../../dist/api/settings.js";
import { generateJs } from "../../dist/index.js";
import { loadFrom, record } from "../load/loading.js";
import { damlYaml, project, read, scratch } from "../support/files.js";
import { errorsOf } from "../support/generated.js";

const linesOf = async (running) => (await errorsOf(running)).map(({ line }) => line);

describe("one run reports every problem", () => {
  test("of the config", async () => {
    const lines = ["outptu: gen", "layuot:", "module: umd", "check: maybe", "prefix:", "  a: lower", "  b: case"];
    expect(await linesOf(prepare({ cwd: scratch({ "daml-codegen.yaml": lines.join("\n") }) }))).toEqual([
      1, 2, 3, 4, 6, 7,
    ]);
  });

  test("of a daml.yaml", async () => {
    expect(await linesOf(loadFrom({ "daml.yaml": "name: a b\nversion: one\nsource: gone" }))).toEqual([1, 2, 3]);
  });

  test("of the options", async () => {
    expect(await errorsOf(prepare({ scope: "Not Lower", layout: "flat", config: false }))).toHaveLength(2);
  });
});

test("daml-codegen.yml is read, unless daml-codegen.yaml is there too", async () => {
  const files = { "daml-codegen.yml": "module: cjs\nplain: true" };
  expect(await prepare({ cwd: scratch(files) })).toMatchObject({
    settings: { module: "cjs", plain: true },
    warnings: [],
  });
  expect(await prepare({ cwd: scratch({ ...files, "daml-codegen.yaml": "module: both" }) })).toMatchObject({
    settings: { module: "both", plain: false },
    warnings: [{ file: expect.stringMatching(/\.yml$/) }],
  });
});

test.each([
  [{ input: ["../model"] }, "model/gen"],
  [{ input: ["../model/daml.yaml"] }, "model/gen"],
  [{ input: ["../model"], output: "here" }, "ui/here"],
])("codegen js obeys the stanza of its project, given %j", async (options, output) => {
  const stanza = "codegen:\n  js:\n    output-directory: gen\n    npm-scope: acme";
  const folder = scratch({
    ...project("model", damlYaml("shop", "1.0.0", stanza), { A: record("T") }),
    "ui/.keep": "",
  });
  await generateJs({ cwd: join(folder, "ui"), ...options });
  expect(JSON.parse(read(folder, output, "shop-1.0.0/package.json")).name).toBe("@acme/shop-1.0.0");
});
