// The examples in the docs are run, and must print what the docs say.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { link, read, repository, scratch, writeFiles } from "./support/files.js";
import { generateIn } from "./support/generated.js";
import { codegen, runScript, tsc } from "./support/processes.js";

const pages = [
  "README.md",
  ...readdirSync(join(repository, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const blocksOf = (page, language) =>
  [...read(repository, page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, text]) => text);

const examples = ["recipes", "upgrades", "helpers", "dependencies"]
  .map((name) => `docs/${name}.md`)
  .flatMap((page) => blocksOf(page, "ts").map((text, index) => [page, index + 1, text]));

let folder;
beforeAll(async () => {
  folder = (
    await generateIn(scratch(), { config: join(repository, "sample-projects/daml-codegen.yaml"), output: "out" })
  ).install();
  link(join(repository, "node_modules/decimal.js"), join(folder, "node_modules/decimal.js"));
});

test.each(examples)("%s, example %i, prints what its comments say", async (_page, _number, text) => {
  const expected = [...text.matchAll(/console\.log\(.*\); \/\/ (.*)|(?<=^}\n(?:\/\/.*\n)*)\/\/ (.*)/gm)].map(
    ([, beside, below]) => beside ?? below,
  );
  expect(expected.length).toBeGreaterThan(0);
  expect(await runScript(folder, "example.js", transformSync(text, { loader: "ts" }).code)).toBe(expected.join("\n"));
});

test("the examples compile", async () => {
  writeFiles(folder, Object.fromEntries(examples.map(([, , text], index) => [`examples/${index}.ts`, text])));
  expect(await tsc(folder, ["examples"])).toBe("");
});

test("the upgrade walk-through shows real output", async () => {
  const [, command, output] = /^\$ npx codegen (.*)\n([^]*)/.exec(blocksOf("docs/upgrades.md", "console")[0]);
  expect((await codegen(command.split(" "), join(repository, "sample-projects/memberships"))).stdout).toBe(output);
});

test("the documented problem matcher finds an error", async () => {
  const [{ problemMatcher }] = JSON.parse(blocksOf("docs/editor.md", "json")[0]).tasks;
  const { regexp, ...groups } = problemMatcher.pattern;
  const { stderr } = await codegen(["my model"], scratch({ "my model/A.daml": "module A where\ndata T = T Txt" }));
  const [match] = stderr
    .split("\n")
    .map((line) => new RegExp(regexp).exec(line))
    .filter(Boolean);
  expect(Object.fromEntries(Object.entries(groups).map(([name, group]) => [name, match[group]]))).toEqual({
    file: "my model/A.daml",
    line: "2",
    column: "12",
    severity: "error",
    code: "UNKNOWN_TYPE",
    message: "unknown type Txt",
  });
  expect(["Generating…", "Watching for changes."]).toEqual(
    ["beginsPattern", "endsPattern"].map((key) => expect.stringMatching(problemMatcher.background[key])),
  );
});

test("every diagnostic code is explained", () => {
  const codes = /DiagnosticCode =([^;]*)/.exec(read(repository, "generator/ir/diagnostics.ts"))[1].match(/[A-Z_]{4,}/g);
  expect(codes.filter((code) => !read(repository, "docs/errors.md").includes(`\`${code}\``))).toEqual([]);
});

test.each(pages)("the links in %s lead somewhere", (page) => {
  const targets = [...read(repository, page).matchAll(/\]\((?!http|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(repository, dirname(page), target)))).toEqual([]);
});
