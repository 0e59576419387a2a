// The runtime as it ships: joined into few files, with nothing lost.
import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { build, transform } from "esbuild";
import { generateJs } from "../../dist/index.js";
import { contentsOf, damlYaml, project, repository, scratch } from "../support/files.js";
import { generateIn } from "../support/generated.js";
import { runScript } from "../support/processes.js";

const model = project(".", damlYaml("mill"), { Mill: "data Sack = Sack with kilograms : Int" });
const entries = readdirSync(join(repository, "generator/runtime"))
  .filter((name) => name.endsWith(".ts"))
  .map((name) => name.slice(0, -".ts".length));

let both, dropIn;
beforeAll(async () => {
  both = await generateIn(scratch(model), { module: "both" });
  dropIn = contentsOf((await generateJs({ cwd: scratch(model), output: "out" })).outputFolder);
});

describe("the drop-in suits Daml 2's app template", () => {
  test("what it loads has no syntax that webpack 4 cannot read", async () => {
    const loaded = Object.keys(dropIn).filter((path) =>
      /^(mill-1.0.0\/.*|runtime\/official\/.*|runtime\/internal\/(core|settings))\.js$/.test(path),
    );
    const required = loaded.flatMap((path) => dropIn[path].match(/(?<=require\("[./]*internal\/)\w+/g) ?? []);
    expect(required).toEqual(["core"]);
    for (const path of loaded) {
      const printed = async (target) => (await transform(dropIn[path], { target, supported: { bigint: true } })).code;
      expect(await printed("es2019")).toBe(await printed("esnext"));
    }
  });

  test("its declarations need none of the runtime's, which TypeScript 3.8 cannot read", () => {
    const layer = dropIn["runtime/official/index.d.ts"];
    expect(new Set(layer.match(/(?<= from ").*(?=")/g))).toEqual(new Set(["@daml/types"]));
    expect(layer).not.toMatch(/[{,]\s+type \w/);
  });
});

test("each entry has the names of its source, in both formats and in its declarations", async () => {
  const { ts } = await import("ts-morph");
  const folders = [join(repository, "dist/runtime"), join(both.out, "runtime")];
  const declarations = folders.flatMap((folder) => entries.map((name) => join(folder, `${name}.d.ts`)));
  const program = ts.createProgram(declarations, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const declared = declarations.map((file) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map(({ name }) => name)
      .sort(),
  );
  expect(declared.slice(entries.length)).toEqual(declared.slice(0, entries.length));

  const loadable = entries.filter((name) => name !== "react");
  const script = `
    const namesIn = async (file) => Object.keys(await import(file)).filter((name) => !/^(default|__esModule|module.exports)$/.test(name));
    const all = (folder, extension) => Promise.all(${JSON.stringify(loadable)}.map((name) => namesIn(folder + "/" + name + extension)));
    const [source, shipped] = ${JSON.stringify(folders)};
    console.log(JSON.stringify([await all(source, ".js"), await all(shipped, ".js"), await all(shipped, ".cjs")]));`;
  const [source, esm, cjs] = JSON.parse(await runScript(both.folder, "names.mjs", script));
  expect({ esm, cjs }).toEqual({ esm: source, cjs: source });
});

// Modules that are joined are kept or dropped by the statement, so one statement with an effect reaches every bundle.
test("a bundler keeps nothing of a module whose names are not used", async () => {
  // A copy with no package.json, which would tell the bundler not to look.
  const resolveDir = scratch(contentsOf(join(both.out, "runtime")));
  const { outputFiles } = await build({
    stdin: { contents: entries.map((name) => `import "./${name}.js";`).join("\n"), resolveDir },
    bundle: true,
    external: ["react"],
    format: "esm",
    write: false,
  });
  expect(outputFiles[0].text.replace(/^(\/\/|import .*"react";).*$/gm, "").trim()).toBe("");
});

test("comments and examples stay, and no compiler's helper is added", () => {
  const files = contentsOf(join(both.out, "runtime"));
  expect(files["ledger.d.ts"]).toContain("@example");
  expect(files["internal/core.js"]).toMatch(/^ *\/\/ \w+ \w+/m);
  expect(Object.keys(files).filter((path) => /__importStar|_interop/.test(files[path]))).toEqual([]);
});

test("one run brings up to date an output whose runtime was a file for each source module", async () => {
  const earlier = {
    "runtime/index.js": 'export * from "./core/codec.js";\n',
    "runtime/core/codec.js": "export {};\n",
    "runtime/core/codec.d.ts": "export {};\n",
    "runtime/client/http.js": "export {};\n",
  };
  const digests = Object.entries(earlier).map(([path, text]) => [
    path,
    createHash("sha256").update(text).digest("hex"),
  ]);
  const stored = {
    ...earlier,
    ".daml-codegen.json": JSON.stringify({ format: 1, files: Object.fromEntries(digests) }),
  };
  const folder = scratch({
    ...model,
    ...Object.fromEntries(Object.entries(stored).map(([path, text]) => [`out/${path}`, text])),
  });
  const { out, warnings } = await generateIn(folder, { module: "both" });
  expect(warnings).toEqual([]);
  expect(contentsOf(out)).toEqual(contentsOf(both.out));
  expect(["core", "client"].filter((name) => existsSync(join(out, "runtime", name)))).toEqual([]);
});
