// Every code block in the README and the docs is checked by the tool that reads its language,
// and an example that says what it prints is run.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import Handlebars from "handlebars";
import { ts } from "ts-morph";
import { parse as parseYaml } from "yaml";
import { createProgram } from "../dist/cli/main.js";
import { generateJs } from "../dist/index.js";
import { createSandbox } from "../dist/sandbox.js";
import { damlYaml, link, read, repository, scratch, writeFiles } from "./support/files.js";
import { generateFrom, generateIn } from "./support/generated.js";
import { blocksIn, pages, tutorialDar } from "./support/pages.js";
import { codegen, runScript, tsc } from "./support/processes.js";

// The token transfer needs Splice's DARs, so the conformance checks compile and run it.
const blocks = pages.flatMap(blocksIn).filter(({ file }) => file !== "transfer.ts");
const written = (...languages) => blocks.filter(({ language }) => languages.includes(language));
const named = (some) => some.map((block) => [`${block.page}:${block.line}`, block]);
const isExcerpt = ({ file }) => /^(generated|out)\//.test(file ?? "");

const scripts = ["ts", "tsx", "js", "jsx"];
const components = ["vue", "svelte"];
const commandLines = ["sh", "console"];
const parsers = {
  json: JSON.parse,
  jsonc: (text) => expect(ts.parseConfigFileTextToJson("block.json", text).error).toBeUndefined(),
  yaml: parseYaml,
  hbs: (text) => Handlebars.parse(text),
};

let folder;

/** A project with all the samples' output, the drop-in's output for them, and the repository's own dependencies. */
beforeAll(async () => {
  const samples = join(repository, "sample-projects");
  const input = [...parseYaml(read(samples, "daml-codegen.yaml")).input, "front-end/model"].map((name) =>
    join(samples, name),
  );
  folder = (await generateIn(scratch(), { input, output: "generated" })).install();
  writeFiles(folder, { [tutorialDar.path]: tutorialDar.bytes });
  const install = (name, target) => link(target, join(folder, "node_modules", name));
  install("daml-ts-codegen", repository);
  for (const name of readdirSync(join(repository, "node_modules")))
    install(name, join(repository, "node_modules", name));
  const { outputFolder } = await generateJs({ cwd: folder, input, output: "official" });
  for (const name of readdirSync(outputFolder)) install(`@daml.js/${name}`, join(outputFolder, name));
});

test("each block names a language that is checked, or is plain text", () => {
  const known = [...scripts, ...components, ...commandLines, ...Object.keys(parsers), "daml", "diff", "html", "text"];
  expect(named(blocks.filter(({ language }) => !known.includes(language))).map(([name]) => name)).toEqual([]);
});

test("the scripts compile", async () => {
  const files = {};
  for (const { page, line, language, text, file } of written(...scripts, ...components).filter(
    (block) => !isExcerpt(block),
  )) {
    const isComponent = components.includes(language);
    // A file that a page shows twice is imported in its first form.
    const isNew = file && !isComponent && !(`pages/${page}/${file}` in files);
    const path = isNew ? file : `${file ? dirname(file) : "src"}/line-${line}.${isComponent ? "ts" : language}`;
    files[`pages/${page}/${path}`] = isComponent ? /<script[^>]*>([^]*?)<\/script>/.exec(text)[1] : text;
  }
  // These frameworks are not installed, so only the calls to this package are checked in their examples.
  const absent = ["vue", "svelte/reactivity"];
  files["pages/absent.d.ts"] =
    absent.map((name) => `declare module "${name}";`).join("\n") +
    "\ndeclare const $derived: { by<T>(compute: () => T): T };";
  const options = {
    jsx: "react-jsx",
    checkJs: true,
    moduleDetection: "force",
    skipLibCheck: true,
    types: ["node", "vite/client"],
  };
  expect(await tsc(writeFiles(folder, files), ["pages"], { version: 7, resolution: "bundler", options })).toBe("");
});

test.each(named(blocks.filter(isExcerpt)))("%s is from what the generator writes", (_name, { file, text }) => {
  const lines = (source) => source.split("\n").map((line) => line.trim());
  const real = lines(read(folder, file.replace(/^out/, "generated")));
  expect(lines(text).filter((line, index) => index > 0 && line !== "// …" && !real.includes(line))).toEqual([]);
});

test.each(named(written("daml")))("%s generates", async (_name, { text }) => {
  const name = /^module ([\w.]+)/m.exec(text)?.[1];
  const { warnings } = await generateFrom({
    "daml.yaml": damlYaml("example"),
    [`${(name ?? "Example").replaceAll(".", "/")}.daml`]: name ? text : `module Example where\n${text}`,
  });
  expect(warnings).toEqual([]);
});

test.each(named(written(...Object.keys(parsers))))("%s parses", (_name, { language, text }) => {
  expect(() => parsers[language](text)).not.toThrow();
});

test("the command lines use only flags that exist", () => {
  const { commands } = createProgram([]);
  const flags = [
    "--help",
    "--version",
    ...commands.flatMap(({ options }) => options.flatMap(({ short, long }) => [short, long])),
  ];
  const used = written(...commandLines).flatMap(({ text }) =>
    [...text.matchAll(/^(?:\$ )?(?:npx )?codegen ([^#&|\n]*)/gm)].flatMap(
      ([, rest]) => rest.match(/(?<![\w-])--?[a-z][\w-]*/g) ?? [],
    ),
  );
  expect(used.length).toBeGreaterThan(0);
  expect(used.filter((flag) => !flags.includes(flag))).toEqual([]);
});

const printedBy = ({ text }) =>
  [...text.matchAll(/console\.log\(.*\); \/\/ (.*)|(?<=^}\n(?:\/\/.*\n)*)\/\/ (.*)/gm)].map(
    ([, beside, below]) => beside ?? below,
  );

// One with `declare` leaves values to the reader, and cannot run.
const runnable = written("ts", "js").filter(
  (block) => /console\.log/.test(block.text) && !/^declare /m.test(block.text) && printedBy(block).length > 0,
);

test("every example of the pages on values says what it prints, and so is run", () => {
  const examples = written("ts").filter(({ page }) => /\/(values|roles|upgrades|dependencies)\.md$/.test(page));
  expect(examples.length).toBeGreaterThan(0);
  expect(named(examples.filter((block) => !runnable.includes(block))).map(([name]) => name)).toEqual([]);
});

test.each(named(runnable))("%s prints what its comments say", async (_name, block) => {
  const node = await createSandbox({ dars: [tutorialDar.bytes] });
  try {
    const text = block.text.replaceAll("http://localhost:7575", await node.listen());
    const { code } = transformSync(text, { loader: "ts" });
    expect(await runScript(folder, "example.js", code)).toBe(printedBy(block).join("\n"));
  } finally {
    await node.close();
  }
});

const firstBlock = (page, language) => blocksIn(page).find((block) => block.language === language).text;

test("the upgrade walk-through shows real output", async () => {
  const [, command, output] = /^\$ npx codegen (.*)\n([^]*)/.exec(firstBlock("docs/guides/upgrades.md", "console"));
  expect((await codegen(command.split(" "), join(repository, "sample-projects/memberships"))).stdout).toBe(output);
});

test("the documented problem matcher finds an error", async () => {
  const [{ problemMatcher }] = JSON.parse(firstBlock("docs/guides/editor.md", "json")).tasks;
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
  const codes = ["codes.ts", "command-error.ts"].flatMap((file) =>
    /type \w+Code =([^;]*)/.exec(read(repository, "generator/diagnostics", file))[1].match(/[A-Z_]{4,}/g),
  );
  expect(codes.filter((code) => !read(repository, "docs/reference/errors.md").includes(`\`${code}\``))).toEqual([]);
});

/** The anchors that a Markdown viewer gives a page's headings. */
const anchorsIn = (path) =>
  [...read(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(pages)("the links in %s lead somewhere", (page) => {
  const prose = read(repository, page).replace(/```[^]*?```|`[^`]*`/g, "");
  const targets = [...prose.matchAll(/\]\((?!http)([^)]+)/g)].map(([, target]) => target);
  const isBroken = (target) => {
    const [file, anchor] = target.split("#");
    const path = file ? join(repository, dirname(page), file) : join(repository, page);
    return !existsSync(path) || (anchor && !anchorsIn(path).includes(anchor));
  };
  expect(targets.filter(isBroken)).toEqual([]);
});
