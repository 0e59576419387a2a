import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { watch } from "../../dist/index.js";
import { dalf, dar } from "../support/archives.js";
import { damlYaml, project, read, scratch, writeFiles } from "../support/files.js";
import { bin, until } from "../support/processes.js";

const record = (name) => `data ${name} = ${name} with n : Int`;

describe("watch", () => {
  test("follows every kind of input, new and deleted ones too", async () => {
    const folder = scratch({
      "multi-package.yaml": "packages: [app]",
      ...project("app", damlYaml("app", "1.0.0", "data-dependencies: [../lib/deep/units.dar]"), { Main: record("M") }),
      ...project("extra", damlYaml("extra"), { Extra: record("E") }),
    });
    const outcomes = [];
    const watcher = await watch(
      { cwd: folder },
      { onResult: (result) => outcomes.push(result), onError: (thrown) => outcomes.push(thrown) },
    );
    const after = async (change, holds) => {
      outcomes.length = 0;
      change();
      await until(() => outcomes.some(holds));
      return outcomes.find(holds);
    };
    const saving = (files) => () => writeFiles(folder, files);
    const wrote = (path) => (outcome) => outcome.written?.includes(path);
    const units = (version) =>
      dar(dalf({ name: "units", version, modules: { Units: { types: { U: { record: {} } } } } }));

    try {
      const edit = await after(
        saving({ "app/Main.daml": `module Main where\n${record("M")}; m : Text` }),
        wrote("app-1.0.0/lib/Main/module.js"),
      );
      expect(edit.written).toHaveLength(3);
      await after(
        saving({ "app/New/Deep/Thing.daml": `module New.Deep.Thing where\n${record("T")}` }),
        wrote("app-1.0.0/lib/New/Deep/Thing/module.js"),
      );
      await after(
        () => rmSync(join(folder, "app/New"), { recursive: true }),
        ({ removed }) => removed?.includes("app-1.0.0/lib/New/index.js"),
      );
      await after(saving({ "lib/deep/units.dar": units("1.0.0") }), wrote("units-1.0.0/lib/index.js"));
      await after(saving({ "lib/deep/units.dar": units("2.0.0") }), wrote("units-2.0.0/lib/index.js"));
      await after(saving({ "multi-package.yaml": "packages: [app, extra]" }), wrote("extra-1.0.0/lib/index.js"));
      await after(saving({ "extra/daml.yaml": "name: [" }), ({ diagnostics }) =>
        diagnostics?.some(({ code }) => code === "BAD_YAML"),
      );
      expect(read(folder, "out/extra-1.0.0/lib/index.js")).toContain("Extra");

      // Many editors save by writing another file and renaming it.
      const saveByRename = () =>
        renameSync(
          join(writeFiles(folder, { "extra/.draft": damlYaml("extra", "1.1.0") }), "extra/.draft"),
          join(folder, "extra/daml.yaml"),
        );
      await after(saveByRename, wrote("extra-1.1.0/lib/index.js"));
    } finally {
      await watcher.close();
    }
  });

  const model = (modules) => project("model", damlYaml("demo"), modules);
  const isGenerated = (folder, module) => () => existsSync(join(folder, "out/demo-1.0.0/lib", module, "module.js"));

  test.each([
    ["removed and made again", (folder) => rmSync(join(folder, "model/Shop"), { recursive: true })],
    ["moved away with its project", (folder) => renameSync(join(folder, "model"), join(folder, "old"))],
  ])("follows a folder that is %s", async (_name, takeAway) => {
    const folder = scratch(model({ "Shop.A": record("A") }));
    const watcher = await watch({ cwd: folder, input: ["model"] });
    try {
      takeAway(folder);
      mkdirSync(join(folder, "model/Shop"), { recursive: true });
      writeFiles(folder, model({ "Shop.A": record("A"), "Shop.B": record("B") }));
      await until(isGenerated(folder, "Shop/B"));
      // Events of the replacement itself would lead to a look, and hide a dead watch.
      await sleep(400);
      writeFiles(folder, { "model/Shop/C.daml": `module Shop.C where\n${record("C")}` });
      await until(isGenerated(folder, "Shop/C"));
    } finally {
      await watcher.close();
    }
  });

  test("tells onError what a callback throws, and goes on", async () => {
    const folder = scratch(model({ A: record("A") }));
    const heard = [];
    const listener = {
      onStart: () => JSON.parse("{"),
      onResult: () => Promise.reject(new Error("later")),
      onError: (thrown) => heard.push(thrown.name),
    };
    const watcher = await watch({ cwd: folder, input: ["model"] }, listener);
    writeFiles(folder, { "model/B.daml": `module B where\n${record("B")}` });
    await until(() => heard.length === 4).finally(() => watcher.close());
    expect([heard, isGenerated(folder, "B")()]).toEqual([["SyntaxError", "Error", "SyntaxError", "Error"], true]);
  });

  test("--watch starts on a broken model, recovers, and ends on a signal", async () => {
    const folder = scratch(project(".", damlYaml("demo"), { Main: "data T = T Txt" }));
    const child = spawn(process.execPath, [bin, "--watch"], { cwd: folder });
    const output = { stdout: "", stderr: "" };
    for (const name of Object.keys(output)) child[name].on("data", (data) => (output[name] += data));
    try {
      await until(() => output.stdout.includes("Watching"));
      writeFiles(folder, project(".", damlYaml("demo"), { Main: "data T = T Text" }));
      await until(() => /Generated.*\nWatching/.test(output.stdout));
    } finally {
      child.kill("SIGINT");
    }
    expect((await once(child, "exit"))[0]).toBe(0);
    expect(output.stderr).toContain("Main.daml:2:12: error UNKNOWN_TYPE");
    expect(output.stdout).toMatch(/^Generating…\nWatching for changes\.\nGenerating…\n/);
  });
});
