import { existsSync, lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { init } from "../../dist/index.js";
import { damlYaml, link, project, read, scratch, writeFiles } from "../support/files.js";
import { errorsOf } from "../support/generated.js";
import { codegen, run, runScript } from "../support/processes.js";

const model = project("repo/daml model", damlYaml("demo"), { Main: "data M = M with n : Int" });
const prepare = "codegen || echo The Daml model was not generated.";

/** The folder `repo/ui`. The paths of `files` are relative to it. */
function app(manifest, files = {}) {
  const text = typeof manifest === "string" || Buffer.isBuffer(manifest) ? manifest : JSON.stringify(manifest);
  return writeFiles(join(scratch({ ...model, "repo/.git/HEAD": "" }), "repo/ui"), { "package.json": text, ...files });
}

async function setUp(manifest, files) {
  const cwd = app(manifest, files);
  const result = await init({ cwd });
  const after = { ...result, ...JSON.parse(read(cwd, "package.json")), config: read(cwd, "daml-codegen.yaml") };
  expect((await init({ cwd })).written).toEqual([]);
  return after;
}

test("after init and what it advises, the output can be imported", async () => {
  const folder = app({ name: "ui" }, { "package-lock.json": "{}" });
  const { stdout } = await codegen(["init"], folder);
  expect(stdout).toContain("Wrote package.json and daml-codegen.yaml. Next, run: npm run codegen && npm install");
  // The install comes first, as in a fresh clone, and the generator is not among the dependencies.
  expect(await run("npm", ["install", "--offline"], folder)).toMatchObject({ code: 0 });
  expect((await codegen([], folder)).stdout).toContain("Generated 1 package in out");
  const script = 'import { M } from "@daml.js/model/demo/Main";\nconsole.log(M.decode({ n: 1 }).n);';
  expect(await runScript(folder, "main.mjs", script)).toBe("1");

  writeFiles(folder, { "daml-codegen.yaml": "# mine\n" });
  expect([(await codegen(["init"], folder)).stdout, read(folder, "daml-codegen.yaml")]).toEqual([
    expect.stringContaining("Already"),
    "# mine\n",
  ]);
});

test("asks which of several projects is meant", async () => {
  const folder = app({}, project("../other", damlYaml("other"), {}));
  expect(await codegen(["init"], folder)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("../daml model, ../other"),
  });
  expect(read(folder, "package.json")).toBe("{}");
  await codegen(["init", "../other"], folder);
  expect(read(folder, "daml-codegen.yaml")).toContain('- "../other"');
});

describe("package.json", () => {
  const pinned = { "package-lock.json": "{}" };

  test.each([
    [
      "tabs, CRLF and a line that is kept short",
      '{\r\n\t"n": 1.0,\r\n\t"scripts": { "build": "tsc" }\r\n}',
      `{\r\n\t"n": 1.0,\r\n\t"scripts": { "prebuild": "codegen", "build": "tsc", "codegen": "codegen", "prepare": "${prepare}" },\r\n` +
        '\t"dependencies": {\r\n\t\t"@daml.js/model": "file:out"\r\n\t}\r\n}',
    ],
    [
      "a byte order mark, Latin-1, escapes and nested look-alikes",
      '\xef\xbb\xbf{\n    "a": ["\xe9\\u00e9\\"}", {"scripts": {}}],\n    "dependencies": {\n        "@a/b": "1",\n        "z": "1"\n    },\n    "scripts": {}\n}\n\n',
      '\xef\xbb\xbf{\n    "a": ["\xe9\\u00e9\\"}", {"scripts": {}}],\n    "dependencies": {\n        "@a/b": "1",\n        "@daml.js/model": "file:out",\n        "z": "1"\n    },\n' +
        `    "scripts": {\n        "codegen": "codegen",\n        "prepare": "${prepare}"\n    }\n}\n\n`,
    ],
    [
      "one line",
      '{"name":"ui"}',
      `{"name":"ui","scripts":{"codegen":"codegen","prepare":"${prepare}"},"dependencies":{"@daml.js/model":"file:out"}}`,
    ],
    [
      "nothing",
      "{}",
      `{\n  "scripts": {\n    "codegen": "codegen",\n    "prepare": "${prepare}"\n  },\n  "dependencies": {\n    "@daml.js/model": "file:out"\n  }\n}`,
    ],
  ])("is only added to: %s", async (_title, before, after) => {
    const cwd = app(Buffer.from(before, "latin1"), pinned);
    await init({ cwd });
    expect(readFileSync(join(cwd, "package.json"), "latin1")).toBe(after);
  });

  test.each(["{", "[]", '{ "scripts": [] }', '{ "dependencies": null }'])("is refused if it is %s", async (text) => {
    const cwd = app(text);
    expect(await errorsOf(init({ cwd }))).toMatchObject([{ code: "BAD_CONFIG", file: join(cwd, "package.json") }]);
    expect([read(cwd, "package.json"), existsSync(join(cwd, "daml-codegen.yaml"))]).toEqual([text, false]);
  });

  test("stays a link if it is one", async () => {
    const cwd = join(app({}), "../web");
    link(join(cwd, "../ui/package.json"), join(cwd, "package.json"));
    await init({ cwd });
    expect(lstatSync(join(cwd, "package.json")).isSymbolicLink()).toBe(true);
    expect(read(cwd, "../ui/package.json")).toContain("@daml.js/model");
  });
});

describe("the package manager", () => {
  const workspace = { "../package.json": '{ "workspaces": ["ui"] }' };

  test.each([
    ["npm", "file:", {}, { "package-lock.json": "{}", "yarn.lock": "" }],
    ["pnpm", "link:", {}, { "pnpm-lock.yaml": "" }],
    ["pnpm", "link:", { packageManager: "pnpm@10.1.0" }, { "package-lock.json": "{}" }],
    ["pnpm", "link:", {}, { "../pnpm-workspace.yaml": "" }],
    ["bun", "workspace:./", {}, { "bun.lock": "" }],
    ["yarn", "link:", {}, { "yarn.lock": "" }],
    ["yarn", "link:", {}, { ...workspace, "../yarn.lock": "" }],
  ])("is %s, with %s, for %j and %j", async (name, prefix, manifest, files) => {
    expect(await setUp(manifest, files)).toMatchObject({
      dependencies: { "@daml.js/model": `${prefix}out` },
      nextCommand: `${name} run codegen && ${name} install`,
    });
  });

  test("is the one that runs init, where only an unrelated folder has a lock file", async () => {
    const folder = app({}, { "../yarn.lock": "" });
    expect((await codegen(["init"], folder, { npm_config_user_agent: "pnpm/10.1.0" })).stdout).toContain(
      "pnpm install",
    );
  });

  test("is warned of where it would copy the output", async () => {
    const dependencies = { "@daml.js/model": "file:./lib/model" };
    expect(await setUp({ dependencies }, { "yarn.lock": "" })).toMatchObject({
      dependencies,
      config: expect.stringContaining('output: "./lib/model"'),
      notes: [expect.stringContaining("link:./lib/model")],
    });
  });
});

describe("scripts", () => {
  test("that need the output generate first, and keep what they did", async () => {
    const scripts = {
      codegen: "graphql-codegen",
      dev: "npm run codegen && vite",
      start: "node server.js",
      prebuild: "rimraf dist",
      build: "vite build",
      test: "npx codegen --check && vitest",
      prepare: "husky",
    };
    expect((await setUp({ scripts }, { "pnpm-lock.yaml": "" })).scripts).toEqual({
      ...scripts,
      "codegen:daml": "codegen",
      predev: "codegen",
      prebuild: "codegen && rimraf dist",
      prepare: `(${prepare}) && husky`,
    });
  });

  test("have no hooks in Yarn 2 and later", async () => {
    const { scripts } = await setUp({ packageManager: "yarn@4.9.0", scripts: { start: "react-scripts start" } });
    expect(scripts).toEqual({ start: "codegen && react-scripts start", codegen: "codegen", postinstall: prepare });
  });
});

describe("the framework", () => {
  test("Next.js keeps its own out", async () => {
    expect(await setUp({ dependencies: { next: "16" } }, { "package-lock.json": "{}" })).toMatchObject({
      dependencies: { "@daml.js/model": "file:generated-daml" },
      config: expect.stringContaining("\noutput: generated-daml\n"),
      notes: [expect.stringContaining("plain: true")],
    });
  });

  test.each([
    [true, { devDependencies: { "ts-jest": "29", vite: "8" } }],
    [true, { dependencies: { express: "5" } }],
    [false, { type: "module", dependencies: { express: "5" } }],
    [false, { devDependencies: { vite: "8" } }],
    [false, { devDependencies: { "daml-ts-codegen": "1" } }],
  ])("gets CommonJS too: %s for %j", async (expected, manifest) => {
    expect(/^module: both/m.test((await setUp(manifest)).config)).toBe(expected);
  });
});

test("a config that is there decides the dependency", async () => {
  const config = "output: src/é\nscope: acme\n";
  expect(await setUp({ dependencies: { next: "16" } }, { "daml-codegen.yaml": config, "yarn.lock": "" })).toMatchObject(
    {
      config,
      dependencies: { "@acme/model": "link:src/é" },
    },
  );
  const { dependencies, notes } = await setUp({}, { "daml-codegen.yaml": "layout: packages\n" });
  expect([dependencies, notes]).toEqual([undefined, [expect.stringContaining("out/NAME-VERSION")]]);
});

test("a config that ends in .yml is not hidden by a new one", async () => {
  const cwd = app({}, { "daml-codegen.yml": "output: lib\n" });
  expect((await init({ cwd })).written).toEqual([join(cwd, "package.json")]);
  expect(read(cwd, "package.json")).toContain(':lib"');
});
