// A run that only generates must not pay for the code that runs Daml.
import { cpSync, existsSync } from "node:fs";
import { join, relative } from "node:path";
import { damlYaml, link, project, read, repository, scratch } from "../support/files.js";
import { node } from "../support/processes.js";

const dist = join(repository, "dist");
const generatingBundles = ["start.bundle.cjs", "main.bundle.cjs"];

const runsDaml = (path) =>
  /^(engine|script|sandbox)\b/.test(path) ||
  (path.endsWith(".bundle.cjs") && !generatingBundles.some((bundle) => path.endsWith(bundle)));

const stripped = scratch();

beforeAll(() => {
  cpSync(dist, join(stripped, "dist"), { recursive: true, filter: (path) => !runsDaml(relative(dist, path)) });
  for (const name of ["package.json", "templates"])
    cpSync(join(repository, name), join(stripped, name), { recursive: true });
  link(join(repository, "node_modules"), join(stripped, "node_modules"));
});

const importing = (entry, code) => [
  "--input-type=module",
  "--eval",
  `const entry = await import(process.argv[1]); ${code}`,
  join(stripped, "dist", entry),
];

test.each([
  ["the command line", [join(stripped, "dist/cli/bin.js"), "model", "-o", "out"]],
  ["generate", importing("index.js", 'await entry.generate({ input: ["model"], output: "out" })')],
  [
    "the Vite plugin",
    importing(
      "vite.js",
      `
    const plugin = entry.daml({ input: ["model"], output: "out" });
    plugin.configResolved({ command: "build", root: process.cwd(), logger: { info() {}, warn: console.error } });
    await plugin.buildStart();`,
    ),
  ],
])("%s works without engine/, script/ and sandbox/", async (_, args) => {
  const folder = scratch(project("model", damlYaml("shop"), { Main: "data Price = Price with cents : Int" }));
  expect(await node(args, folder)).toMatchObject({ code: 0, stderr: "" });
  expect(existsSync(join(folder, "out"))).toBe(true);
});

test("the bundles of such a run hold none of them either", () => {
  // esbuild puts each module's path above its code.
  const foldersIn = (bundle) => new Set(read(dist, "cli", bundle).match(/(?<=^\/\/ dist\/)[\w-]+/gm));
  expect(generatingBundles.flatMap((bundle) => [...foldersIn(bundle)]).filter(runsDaml)).toEqual([]);
  expect(foldersIn("test-command.bundle.cjs")).toContain("engine");
});
