// Output that lies outside the application's folder, and an application with two copies of @daml/types.
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { generate, generateJs } from "../../dist/index.js";
import { damlYaml, link, project, repository, scratch, writeFiles } from "../support/files.js";
import { install, managers } from "../support/installers.js";
import { runScript } from "../support/processes.js";

const model = (version = "1.0.0") =>
  project("model", damlYaml("dairy", version, "sdk-version: 2.10.0\n"), {
    Milk: "template Churn with owner : Party where\n  signatory owner\n  choice Skim : () controller owner do pure ()",
  });
const manifest = (dependencies) => JSON.stringify({ name: "web", private: true, dependencies });
const packageId = { "dairy-1.0.0": "d".repeat(64) };
const options = (cwd) => ({ cwd, input: ["model"], output: "generated", packageId });
const printId = 'import { Milk } from "@daml.js/dairy";\nconsole.log(Milk.Churn.Archive.choiceName);';

test.each([
  ["npm", "file:"],
  ["pnpm", "link:"],
  ["yarn", "link:"],
])("the packages layout loads from beside an application, with %s and %s", async (manager, protocol) => {
  const dependencies = { "@daml.js/dairy": `${protocol}../generated/dairy-1.0.0` };
  const root = scratch({ ...model(), "package.json": "{}", "web/package.json": manifest(dependencies) });
  await generate({ ...options(root), layout: "packages" });
  expect(await install(manager, join(root, "web"))).toMatchObject({ code: 0 });
  expect(await runScript(join(root, "web"), "main.mjs", printId)).toBe("Archive");
});

test("output that is in no npm project is linked before any application exists, and its links follow the model", async () => {
  const root = scratch(model());
  const run = () => generate({ ...options(root), packageId: {}, layout: "packages" });
  const linked = () => readdirSync(join(root, "generated/node_modules/@daml.js")).filter((name) => /^dairy/.test(name));
  await run();
  expect(linked()).toEqual(["dairy-1.0.0"]);
  writeFiles(root, model("2.0.0"));
  await run();
  expect(linked()).toEqual(["dairy-2.0.0"]);
});

test("output inside its application gets no links, and --check makes none", async () => {
  const inside = scratch({ ...model(), "package.json": manifest({ "@daml.js/dairy": "file:generated/dairy-1.0.0" }) });
  await generate({ ...options(inside), layout: "packages" });
  const checked = scratch(model());
  await generate({ ...options(checked), layout: "packages", check: true });
  expect([inside, checked].filter((root) => existsSync(join(root, "generated/node_modules")))).toEqual([]);
});

test.each(managers)("codegen js shares @daml/types with the application beside it, with %s", async (manager) => {
  const root = scratch({ ...model(), "web/types/package.json": '{ "name": "@daml/types", "version": "2.10.4" }' });
  const outfile = join(root, "web/types/index.js");
  buildSync({ entryPoints: ["@daml/types"], absWorkingDir: repository, bundle: true, format: "cjs", outfile });
  await generateJs(options(root));
  // The second run finds nothing to write, and must still see the new application.
  const dependencies = { "@daml.js/dairy": "file:../generated/dairy-1.0.0", "@daml/types": "file:types" };
  writeFiles(root, { "web/package.json": manifest(dependencies) });
  expect((await generateJs(options(root))).written).toEqual([]);
  // The second install meets the links with their targets in place.
  for (let time = 0; time < 2; time++) expect(await install(manager, join(root, "web"))).toMatchObject({ code: 0 });
  const script = `
    const { Churn } = require("@daml.js/dairy").Milk;
    console.log(require("@daml/types").lookupTemplate(Churn.templateId) === Churn);`;
  expect(await runScript(join(root, "web"), "main.cjs", script)).toBe("true");
});

test.each(managers)("the single layout shares React with the application beside it, with %s", async (manager) => {
  const root = scratch({
    ...model(),
    "web/package.json": manifest({ "@daml.js/model": "file:../generated", react: "file:react" }),
    "web/react/package.json": '{ "name": "react", "version": "17.0.2" }',
    "web/react/index.js": "",
  });
  await generate(options(root));
  expect(await install(manager, join(root, "web"))).toMatchObject({ code: 0 });
  const script = `
    const fromOutput = require("node:module").createRequire(require.resolve("@daml.js/model/runtime"));
    console.log(fromOutput("react") === require("react"));`;
  expect(await runScript(join(root, "web"), "main.cjs", script)).toBe("true");
});

describe("where @daml/ledger has its own copy of @daml/types", () => {
  let root, warnings;
  beforeAll(async () => {
    root = scratch({ ...model(), "package.json": manifest({ "@daml.js/dairy": "file:generated/dairy-1.0.0" }) });
    const [from, to] = [join(repository, "node_modules"), join(root, "node_modules")];
    for (const name of readdirSync(from).filter((name) => name !== "@daml")) link(join(from, name), join(to, name));
    for (const path of ["@daml/ledger", "@daml/types", "@daml/ledger/node_modules/@daml/types"])
      cpSync(join(from, path.slice(path.lastIndexOf("@"))), join(to, path), { recursive: true });
    link(join(root, "generated"), join(to, "@daml.js"));
    ({ warnings } = await generateJs(options(root)));
  });

  test("the run warns", () => {
    expect(warnings).toMatchObject([{ code: "VERSION_MISMATCH", file: join(root, "package.json") }]);
  });

  test.each([
    ["2.10.3", ["VERSION_MISMATCH"]],
    ["2.10.4", []],
  ])("before an install, the run goes by the versions that are asked for: %s", async (version, codes) => {
    const wanted = { "@daml.js/dairy": "file:generated/dairy-1.0.0", "@daml/ledger": "2.10.4", "@daml/types": version };
    const result = await generateJs(options(scratch({ ...model(), "package.json": manifest(wanted) })));
    expect(result.warnings.map(({ code }) => code)).toEqual(codes);
  });

  const renumber = `
    const copy = require.resolve("@daml/ledger/node_modules/@daml/types");
    require.cache[7] = require.cache[copy];
    delete require.cache[copy];
    await null;
    require.cache[copy] = require.cache[7];`;

  test.each([
    ["with the model", "", ""],
    ["under a number, as in webpack", "", renumber],
    ["later", "await new Promise(setImmediate);", "Churn.Skim.template();"],
  ])("that copy gets the templates, when it is loaded %s", async (_, wait, exercise) => {
    const script = `(async () => {
      const { Churn } = require("@daml.js/dairy-1.0.0").Milk;
      ${wait}
      require("@daml/ledger");
      ${exercise}
      await null;
      console.log(require("@daml/ledger/node_modules/@daml/types").lookupTemplate(Churn.templateId) === Churn);
    })()`;
    expect(await runScript(root, "main.cjs", script)).toBe("true");
  });
});
