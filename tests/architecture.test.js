// docs/internals/architecture.md tells the truth: of the folders, and of what ESLint refuses.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { read, repository } from "./support/files.js";
import { node } from "./support/processes.js";

test("the table has each folder of generator/, and no other", () => {
  const [table] = /^\| Folder in `generator\/`[^]*?\n\n/m.exec(read(repository, "docs/internals/architecture.md"));
  const described = [...table.matchAll(/^\| `(\w+)\/[\w/]*` \|/gm)];
  const folders = readdirSync(join(repository, "generator")).filter((name) => !name.includes("."));
  expect([...new Set(described.map(([, folder]) => folder))].sort()).toEqual(folders.sort());
});

test("ESLint refuses what goes against the flow or around the Workspace, and nothing else", async () => {
  const refused = [
    ["generator/emit/a.ts", 'export * from "../frontend/exports.js";'],
    ["generator/emit/drop-in/a.ts", 'await import("../../output/write.js");'],
    ["generator/load/a.ts", 'export * from "../index.js";'],
    ["generator/load/a.ts", 'export { kindOf } from "../project/disk.js";'],
    ["generator/project/a.ts", 'export * from "node:fs";'],
    ["generator/project/a.ts", "export const home = process.env.HOME;"],
    ["generator/runtime/core/a.ts", 'await import("node:path");'],
    ["generator/runtime/a.ts", 'export * from "../ir/model.js";'],
    ["generator/runtime/client/a.ts", 'export * from "../memory/state.js";'],
    ["generator/engine/a.ts", 'export * from "../ir/model.js";'],
    ["generator/run/a.ts", 'export * from "../engine/machine.js";'],
    ["tools/bench/a.ts", 'await import("../../tests/support/files.js");'],
  ];
  const allowed = [
    ["generator/emit/a.ts", 'export * from "../ir/model.js";'],
    ["generator/load/a.ts", 'export { isWithin } from "../project/disk.js";'],
  ];
  const script = `
    const eslint = new (require("eslint").ESLint)();
    Promise.all(JSON.parse(process.argv[1]).map(([filePath, text]) => eslint.lintText(text, { filePath }))).then((all) =>
      console.log(JSON.stringify(all.map(([{ messages }]) => messages.some(({ ruleId }) => /^no-restricted/.test(ruleId))))),
    );`;
  const cases = [...refused, ...allowed];
  const verdicts = JSON.parse((await node(["--eval", script, JSON.stringify(cases)], repository)).stdout);
  expect(cases.filter((_, index) => verdicts[index])).toEqual(refused);
});
