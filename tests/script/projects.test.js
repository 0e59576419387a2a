import { existsSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { dar } from "../../build/lf-text/index.js";
import { findDars } from "../../dist/api/dars.js";
import { damlYaml, project, scratch, writeFiles } from "../support/files.js";
import { codegen } from "../support/processes.js";
import { marketModel, scriptDar, scriptPackage } from "../support/scripts.js";
import { builtProject, positionIn } from "./shop.js";

const idle = "module Idle val idle : Script () = done ()";
const built = ".daml/dist/market-1.0.0.dar";

const problemsIn = (cwd, ...input) =>
  findDars(input, { cwd }).then(
    () => [],
    ({ diagnostics }) => diagnostics.map(({ code, message, hint }) => `${code} ${message} ${hint}`),
  );

describe("a project with no DAR", () => {
  test.each([
    ["3.4.11", "dpm"],
    ["2.10.2", "daml"],
  ])("of SDK %s is told to run %s build", async (sdk, tool) => {
    const folder = scratch(project(".", damlYaml("shop", "1.0.0", `sdk-version: ${sdk}\n`), { Main: "" }));
    const { code, stdout, stderr } = await codegen(["test"], folder);
    expect([code, stdout]).toEqual([1, ""]);
    expect(stderr).toContain(`error NO_DAR: shop-1.0.0 has not been built`);
    expect(stderr).toContain(`Run \`${tool} build\` in this folder.`);
  });

  test("and with no daml.yaml is told to add one", async () => {
    const folder = scratch({ "Main.daml": "module Main where\n" });
    expect(await problemsIn(folder, "Main.daml")).toEqual([expect.stringMatching(/^NO_DAR .*Add a daml\.yaml/)]);
  });
});

describe("a project's DAR", () => {
  const later = new Date(Date.now() + 60_000);

  test.each([
    ["is edited", (folder) => writeFiles(folder, { "daml/Idle.daml": `${idle} ` }), /Idle\.daml has changed/],
    ["is added", (folder) => writeFiles(folder, { "daml/More.daml": "module More where" }), /More\.daml has changed/],
    ["is removed", (folder) => rmSync(join(folder, "daml/Idle.daml")), /Idle\.daml is gone/],
  ])("is stale once a module %s, but can still be named", async (_name, change, message) => {
    const folder = scratch(builtProject(".", idle));
    change(folder);
    const [problem] = await problemsIn(folder);
    expect(problem).toMatch(/^STALE_DAR .*Run `dpm build`/);
    expect(problem).toMatch(message);
    expect(await problemsIn(folder, built)).toEqual([]);
  });

  test("is not stale where a checkout only gave the source a later time", async () => {
    const folder = scratch(builtProject(".", idle));
    utimesSync(join(folder, "daml/Idle.daml"), later, later);
    expect(await problemsIn(folder)).toEqual([]);
  });

  test("is not stale where a checkout only changed the ends of lines", async () => {
    const text = `${idle}\n-- The end.\n`;
    const folder = scratch({ ...builtProject(".", text), "daml/Idle.daml": text.replaceAll("\n", "\r\n") });
    expect(await problemsIn(folder)).toEqual([]);
  });

  test("is judged by its time where it carries no source", async () => {
    const folder = scratch({ ...builtProject(".", idle), [built]: dar(scriptPackage(idle)) });
    expect(await problemsIn(folder)).toEqual([]);
    utimesSync(join(folder, "daml/Idle.daml"), later, later);
    expect(await problemsIn(folder)).toEqual([expect.stringMatching(/^STALE_DAR /)]);
  });
});

describe("tests that are apart from their model", () => {
  const tests = `module Tests val appraise : Script Worth = do script {
    bob <- allocateParty "Bob"; goods <- submit bob (createCmd (toAny Goods { owner = bob, item = "Air", count = 0 }));
    submit bob (exerciseCmd (typeRep @Valued) (goods : ContractId Valued) (toAny Appraise { viewer = bob })) }`;
  const files = {
    "multi-package.yaml": "packages: [model, test]\n",
    ...builtProject("model", marketModel),
    "model/daml.yaml": "sdk-version: 3.4.11\nname: market\nversion: 1.0.0\nsource: daml\n",
    ...builtProject("test", tests, {
      name: "tests",
      yaml: `data-dependencies: [../model/${built}]\n`,
      dependencies: [scriptPackage(marketModel)],
    }),
  };

  test("run from the folder above both, and a failure has places in each", async () => {
    const { stdout } = await codegen(["test", "--json"], scratch(files));
    const [{ failure }, ...others] = JSON.parse(stdout).scripts;
    expect(others).toEqual([]);
    expect([failure.stack[0], failure.location].map(({ file, line }) => `${file}:${line}`)).toEqual([
      `${join("model/daml/Market.daml")}:${parseInt(positionIn(marketModel, "120 / count"))}`,
      `${join("test/daml/Tests.daml")}:3`,
    ]);
  });

  test("are stale once the model is edited, and still after only the model is built again", async () => {
    const edited = marketModel.replace("> 0.0", ">= 0.0");
    const folder = scratch({ ...files, "model/daml/Market.daml": edited });
    expect(await problemsIn(folder, "test")).toEqual([expect.stringMatching(/^STALE_DAR .*Market\.daml has changed/)]);
    writeFiles(folder, { [`model/${built}`]: scriptDar(edited) });
    expect(await problemsIn(folder, "test")).toEqual([expect.stringMatching(/^STALE_DAR .*1\.0\.0\.dar has changed/)]);
  });
});

describe("a folder named test", () => {
  const source = project("test", damlYaml("shop"), { Main: "data Size = Small | Large" });

  test.each([[["test", "-o", "out"]], [["-o", "out", "test"]], [["test", "--output=out"]], [["test"]]])(
    "is generated from by %j, as before there was the command",
    async (args) => {
      const folder = scratch(source);
      const { code, stderr } = await codegen(args, folder);
      expect(code).toBe(0);
      expect(existsSync(join(folder, "out/shop-1.0.0"))).toBe(true);
      expect(stderr.includes("npx codegen test ./test")).toBe(args.length === 1);
    },
  );

  test.each([[["./test"]], [["test", "--filter", "idle"]], [[`test/${built}`]]])(
    "has its scripts run by test %j",
    async (args) => {
      const { code, stdout } = await codegen(["test", ...args], scratch(builtProject("test", idle)));
      expect([code, stdout]).toEqual([0, expect.stringContaining("ok   Idle:idle")]);
    },
  );
});
