import fs from "node:fs";
import { join } from "node:path";
import { repository, scratch, writeFiles } from "../support/files.js";
import { codegen, node } from "../support/processes.js";

const codeIn = (folder) => fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".code"));

describe("loading through the code cache", () => {
  const large = (body) => `${body}\n// ${"padding ".repeat(2000)}`;
  const loader = `
    import { cachedCreateRequire } from ${JSON.stringify(join(repository, "dist/cli/startup/cached-require.js"))};
    import { CodeCache } from ${JSON.stringify(join(repository, "dist/cli/startup/code-cache.js"))};
    const cache = new CodeCache();
    console.log(cachedCreateRequire(cache)(import.meta.url)("./program.cjs")());
    cache.save();`;

  function program(files) {
    const [folder, cache] = [scratch({ "main.mjs": loader, ...files }), scratch()];
    const run = async () => {
      const { stdout, stderr } = await node(["main.mjs"], folder, { DAML_CODEGEN_CACHE: cache });
      return (stdout + stderr).trim();
    };
    return { folder, run, inodes: () => codeIn(cache).map((name) => fs.statSync(join(cache, name)).ino) };
  }

  test("reuses the code of a script until the script changes, even at the same length", async () => {
    const { folder, run, inodes } = program({ "program.cjs": large('module.exports = () => "één";') });
    expect(await run()).toBe("één");
    const first = inodes();
    expect([await run(), inodes(), first.length]).toEqual(["één", first, 1]);

    writeFiles(folder, { "program.cjs": large('module.exports = () => "wéé";') });
    expect(await run()).toBe("wéé");
    expect(inodes()).not.toEqual(first);
  });

  test("finds what Node finds: scripts, folders, JSON, packages and cycles", async () => {
    const { run } = program({
      "program.cjs": `module.exports = () =>
        [require("./a").seen, require("./b"), require("./c.json"), require("d"), require("./e")].join(" ");`,
      "a.js": 'exports.early = "a"; exports.seen = require("./cycle.js");',
      "cycle.js": 'module.exports = require("./a").early;',
      "b/index.js": 'module.exports = require("node:path").basename(__dirname);',
      "c.json": '"c"',
      "node_modules/d/index.js": 'module.exports = "d";',
      "e.js": '#!/usr/bin/env node\nmodule.exports = "e";',
    });
    expect(await run()).toBe("a b c d e");
  });
});

test("V8 accepts the command line's code in the next process, which therefore does not store it again", async () => {
  const cache = scratch();
  const inodesAfterRun = async () => {
    await codegen(["--version"], scratch(), { DAML_CODEGEN_CACHE: cache });
    return codeIn(cache).map((name) => fs.statSync(join(cache, name)).ino);
  };
  const first = await inodesAfterRun();
  expect([first.length, await inodesAfterRun()]).toEqual([1, first]);
});

describe("the place of the command line's code cache", () => {
  /** Gives the folders that hold code after a run. Paths are relative to a new folder. */
  async function placesAfterRun({ cwd = "work", ...variables }) {
    const root = scratch({ "home/.git/HEAD": "", "work/notes": "", "app/package.json": "{}" });
    const inRoot = Object.entries({ HOME: "home", ...variables }).map(([name, path]) => [name, join(root, path)]);
    const env = { DAML_CODEGEN_CACHE: "", XDG_CACHE_HOME: "", ...Object.fromEntries(inRoot) };
    expect(await codegen(["--version"], join(root, cwd), env)).toMatchObject({ code: 0, stderr: "" });
    return [...new Set(codeIn(root).map((path) => join(path, "..")))];
  }

  const inHome = "home/.cache/daml-ts-codegen";
  test.each([
    ["the user's cache folder", {}, inHome],
    ["the same when run in the home folder", { cwd: "home" }, inHome],
    ["the folder that the user names", { DAML_CODEGEN_CACHE: "chosen" }, "chosen"],
    ["never below the working folder", { DAML_CODEGEN_CACHE: "work/cache" }, inHome],
    ["never in a project", { DAML_CODEGEN_CACHE: "app/.cache", XDG_CACHE_HOME: "app/xdg" }, inHome],
  ])("is %s", async (_, variables, place) => {
    expect(await placesAfterRun(variables)).toEqual([place]);
  });
});
