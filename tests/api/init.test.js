import { chmodSync, chownSync, existsSync, lstatSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { init } from "../../dist/index.js";
import { damlYaml, link, project, read, scratch, writeFiles } from "../support/files.js";
import { errorsOf } from "../support/generated.js";
import { codegen, run, runScript } from "../support/processes.js";

const model = project("repo/daml model", damlYaml("demo"), { Main: "data M = M with n : Int" });
const prepare = "codegen || echo The Daml model was not generated.";

// The settings of whoever runs the tests must not decide what init writes.
beforeAll(() => {
  for (const name of Object.keys(process.env))
    if (/^npm_config_(ignore_scripts|install_links|enable_pre_post_scripts|user_agent)$/i.test(name))
      delete process.env[name];
  process.env.npm_config_userconfig = join(scratch(), "npmrc");
});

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

test("names the project that it chose, and one that an existing config does not include", async () => {
  const folder = app({});
  expect((await codegen(["init"], folder)).stdout).toContain("The Daml model is read from ../daml model.");
  expect((await init({ cwd: folder, input: "../daml model" })).notes).toEqual([]);

  writeFiles(folder, { ...project("own", damlYaml("own"), {}), ...project("../other", damlYaml("other"), {}) });
  for (const [args, ignored] of [
    [[], "own"],
    [["../other"], "../other"],
  ]) {
    const { stdout } = await codegen(["init", ...args], folder);
    expect(stdout).toContain("read from ../daml model.\nAlready set up, so nothing was changed.");
    expect(stdout).toContain(`does not include the Daml project in ${ignored}.`);
  }
});

describe("package.json", () => {
  const pinned = { "package-lock.json": "{}" };

  test.each([0o660, 0o600, 0o755])("keeps its mode %o and its owner", async (mode) => {
    const cwd = app({});
    const file = join(cwd, "package.json");
    chmodSync(file, mode);
    // Only root can give a file away, and only root would take one over.
    if (process.getuid() === 0) chownSync(file, 1234, 5678);
    const before = statSync(file);
    expect((await init({ cwd })).written).toContain(file);
    expect(statSync(file)).toMatchObject({ mode: before.mode, uid: before.uid, gid: before.gid });
  });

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

  test("is warned of where npm is set to copy the output", async () => {
    const { notes } = await setUp({}, { ".npmrc": "install-links=true", "package-lock.json": "{}" });
    expect(notes).toEqual([expect.stringContaining("install-links=false")]);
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

  const building = { scripts: { build: "tsc" } };
  const pnpm8 = { "pnpm-lock.yaml": "lockfileVersion: '6.0'\n" };
  test.each([
    ["pnpm 8", { packageManager: "pnpm@8.15.9" }, {}, false],
    ["the lock file of pnpm 8", {}, pnpm8, false],
    ["the lock file of pnpm 9", {}, { "pnpm-lock.yaml": "lockfileVersion: '9.0'\n" }, true],
    ["pnpm 8 with pre scripts on", {}, { ...pnpm8, ".npmrc": "enable-pre-post-scripts=true" }, true],
    ["pnpm with them off in the workspace", {}, { "../pnpm-workspace.yaml": "enablePrePostScripts: false\n" }, false],
    ["ignore-scripts", {}, { ".npmrc": "fund=false\r\nignore-scripts = true\r\n" }, false],
    ["ignore-scripts with no value", {}, { ".npmrc": "ignore-scripts\nfund=false" }, false],
    [
      "ignore-scripts in the workspace",
      {},
      { "../package.json": '{ "workspaces": [] }', "../.npmrc": "ignore-scripts=true" },
      false,
    ],
    ["ignore-scripts that is off", {}, { ".npmrc": "; ignore-scripts=true\nignore-scripts=false" }, true],
  ])("generate where it will be run, under %s", async (_what, fields, files, runsPreScripts) => {
    const { prebuild, build } = (await setUp({ ...building, ...fields }, files)).scripts;
    expect([prebuild, build]).toEqual(runsPreScripts ? ["codegen", "tsc"] : [undefined, "codegen && tsc"]);
  });

  test("heed the user's own .npmrc and the environment", async () => {
    const npmrc = join(scratch({ npmrc: "ignore-scripts=true" }), "npmrc");
    for (const env of [{ npm_config_userconfig: npmrc }, { npm_config_ignore_scripts: "true" }]) {
      const folder = app(building);
      await codegen(["init"], folder, env);
      expect(JSON.parse(read(folder, "package.json")).scripts.build).toBe("codegen && tsc");
    }
  });

  test.each(["touch ran", "false || touch ran", "true; touch ran", "true & touch ran", "echo ';' 2>&1 | touch ran"])(
    "stop when generation fails, and otherwise still run `%s`",
    async (prebuild) => {
      const { scripts, notes } = await setUp({ scripts: { prebuild, build: "tsc" } });
      const outcomes = [];
      for (const exitCode of [1, 0]) {
        const cwd = scratch();
        const { code } = await run("sh", ["-c", `codegen() { return ${exitCode}; }; ${scripts.prebuild}`], cwd);
        outcomes.push([code, existsSync(join(cwd, "ran"))]);
      }
      expect([outcomes, notes]).toEqual([
        [
          [1, false],
          [0, true],
        ],
        [],
      ]);
    },
  );

  test.each([
    ["codegen && rm -r dist || true", true],
    ["npm run codegen; echo done", true],
    ["codegen | tee log", true],
    ["codegen && (rm -r dist || true)", false],
    ["rm -r dist; codegen", false],
  ])("are pointed out if `%s` hides a failure: %s", async (prebuild, isHidden) => {
    const { scripts, notes } = await setUp({ scripts: { prebuild, build: "tsc" } });
    expect([scripts.prebuild, notes]).toEqual([prebuild, isHidden ? [expect.stringContaining("old model")] : []]);
  });

  test("that run another command of the generator still generate first", async () => {
    expect((await setUp({ scripts: { test: "codegen test && vitest" } })).scripts.pretest).toBe("codegen");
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
  const { dependencies, notes } = await setUp({}, { "daml-codegen.yaml": "input: ../daml model\nlayout: packages\n" });
  expect([dependencies, notes]).toEqual([undefined, [expect.stringContaining("out/NAME-VERSION")]]);
});

test("a config that ends in .yml is not hidden by a new one", async () => {
  const cwd = app({}, { "daml-codegen.yml": "output: lib\n" });
  expect((await init({ cwd })).written).toEqual([join(cwd, "package.json")]);
  expect(read(cwd, "package.json")).toContain(':lib"');
});
