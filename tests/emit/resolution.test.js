// The output, as older resolvers and the official output's import paths reach it.
import { join } from "node:path";
import { build } from "esbuild";
import { damlYaml, link, project, repository, scratch, writeFiles } from "../support/files.js";
import { generateIn } from "../support/generated.js";
import { bin, node, runScript, tsc } from "../support/processes.js";

const model = project(".", damlYaml("dairy"), {
  "Farm.Milk": "template Churn with owner : Party where signatory owner",
});

/** Plain `tsc` takes no other option: its target is then ES5, and its resolution `node10`. */
async function underNode10(folder, source) {
  const flags = ["--strict", "--noEmit", "--skipDefaultLibCheck", "--module", "commonjs", "main.ts"];
  const compiler = join(repository, "node_modules/typescript/bin/tsc");
  const { code, stdout } = await node([compiler, ...flags], writeFiles(folder, { "main.ts": source }));
  return { code, stdout };
}

const useOfChurn = `
  const result: Promise<ContractId<Churn>> = createLedger({ url: "" }).submit(Churn.create({ owner: "a" }));
  const same: typeof Churn = Farm.Milk.Churn;`;

describe("TypeScript's node10 resolution", () => {
  test.each(["cjs", "both"])("finds the single layout as %s", async (module) => {
    const folder = (await generateIn(scratch(model), { module })).install();
    const source = `
      import { Churn } from "@daml.js/model/dairy/Farm/Milk";
      import { Farm } from "@daml.js/model/dairy";
      import "@daml.js/model/dairy-1.0.0/Farm/Milk";
      export { Churn as Deep } from "@daml.js/model/dairy/lib/Farm/Milk/module.js";
      import { ContractId } from "@daml.js/model/runtime";
      import { createLedger } from "@daml.js/model/runtime/ledger";`;
    expect(await underNode10(folder, source + useOfChurn)).toEqual({ code: 0, stdout: "" });
  });

  test("finds the packages layout", async () => {
    const { folder, out } = await generateIn(scratch(model), { module: "cjs", layout: "packages" });
    link(out, join(folder, "node_modules/@daml.js"));
    const source = `
      import { Churn } from "@daml.js/dairy-1.0.0/Farm/Milk";
      import { Farm } from "@daml.js/dairy-1.0.0";
      import { ContractId } from "@daml.js/runtime";
      import { createLedger } from "@daml.js/runtime/ledger";`;
    expect(await underNode10(folder, source + useOfChurn)).toEqual({ code: 0, stdout: "" });
  });
});

describe("each path into the official output leads into the drop-in", () => {
  const ends = {
    "": "Farm.Milk.Churn",
    "/lib": "Farm.Milk.Churn",
    "/lib/Farm": "Milk.Churn",
    "/lib/Farm/Milk": "Churn",
  };
  const imports = Object.entries(ends)
    .flatMap(([path, member]) => (path ? ["", "/", "/index", "/index.js"] : [""]).map((end) => [path + end, member]))
    .concat(["/lib/Farm/Milk/module", "/lib/Farm/Milk/module.js"].map((path) => [path, "Churn"]))
    .map(([path, member]) => [`@daml.js/dairy-1.0.0${path}`, member]);
  const source = `${imports.map(([path], index) => `import * as m${index} from "${path}";`).join("\n")}
    const all = [${imports.map(([, member], index) => `m${index}.${member}`)}];
    console.log(all.every((template) => template === all[0]), all[0].templateId);`;
  const printed = "true #dairy:Farm.Milk:Churn";
  const asCommonJs = (text) => text.replace(/import \* as (\w+) from (.*);/g, "const $1 = require($2);");
  const viteConfig = { build: { rollupOptions: { input: "entry.js", output: { entryFileNames: "vite.mjs" } } } };

  async function application(...flags) {
    const root = scratch({ ...model, "package.json": "{}" });
    expect((await node([bin, "js", "-o", "daml.js", ...flags], root)).code).toBe(0);
    link(join(root, "daml.js"), join(root, "node_modules/@daml.js"));
    link(join(repository, "node_modules/@daml/types"), join(root, "node_modules/@daml/types"));
    return root;
  }

  let folder;
  beforeAll(async () => (folder = await application()));

  test("in Node, by import and by require", async () => {
    expect(await runScript(folder, "main.mjs", source)).toBe(printed);
    expect(await runScript(folder, "main.cjs", asCommonJs(source))).toBe(printed);
  });

  test("in esbuild, but for `lib/`, which it takes for the pattern `lib/*`", async () => {
    writeFiles(folder, { "entry.js": source.replace('/lib/"', '/lib"') });
    await build({ absWorkingDir: folder, entryPoints: ["entry.js"], bundle: true, outfile: "bundle.cjs" });
    expect((await node(["bundle.cjs"], folder)).stdout).toBe(`${printed}\n`);
  });

  test("with --no-exports-map, also in Vite, and with a slash straight after the package's name", async () => {
    const bare = await application("--no-exports-map");
    const withRoot = source.replace('1.0.0"', '1.0.0/"');
    writeFiles(bare, { "entry.js": withRoot, "vite.config.mjs": `export default ${JSON.stringify(viteConfig)};` });
    expect(await node([join(repository, "node_modules/vite/bin/vite.js"), "build"], bare)).toMatchObject({ code: 0 });
    await build({ absWorkingDir: bare, entryPoints: ["entry.js"], bundle: true, outfile: "dist/esbuild.cjs" });
    for (const file of ["dist/vite.mjs", "dist/esbuild.cjs"])
      expect((await node([file], bare)).stdout).toBe(`${printed}\n`);
    expect(await runScript(bare, "main.cjs", asCommonJs(withRoot))).toBe(printed);
  });

  test("in TypeScript", async () => {
    writeFiles(folder, { "paths.ts": source });
    const resolutions = [{ resolution: "bundler" }, { options: { module: "commonjs", moduleResolution: "node10" } }];
    for (const choice of resolutions) expect(await tsc(folder, ["paths.ts"], choice)).toBe("");
  });
});
