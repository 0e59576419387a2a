// On Windows, a rename fails while another program has the file open.
import { join } from "node:path";
import { contentsOf, damlYaml, project, writeFiles } from "../support/files.js";
import { generateFrom, generateIn } from "../support/generated.js";
import { bin, node } from "../support/processes.js";

/** Loaded before the command, it fails the first TIMES renames onto Main's module, and prints how many were tried. */
const holdFile = `
  const fs = require("node:fs");
  const rename = fs.renameSync;
  let tries = 0;
  fs.renameSync = (from, to) => {
    if (!to.endsWith("module.js") || ++tries > Number(process.env.TIMES)) return rename(from, to);
    throw Object.assign(new Error(process.env.CODE), { code: process.env.CODE });
  };
  process.on("exit", () => console.log("tries:", tries));`;

const model = (type) => project("model", damlYaml("demo"), { Main: `data M = M with n : ${type}` });

async function regenerate(code, times) {
  const { folder, out } = await generateFrom({ ...model("Int"), "hold.cjs": holdFile }, { input: ["model"] });
  const before = contentsOf(out);
  writeFiles(folder, model("Text"));
  const outcome = await node(["-r", join(folder, "hold.cjs"), bin, "model"], folder, { CODE: code, TIMES: times });
  return { ...outcome, folder, before, after: contentsOf(out) };
}

test.each(["EPERM", "EBUSY"])("a rename that fails with %s for a moment is tried again", async (failure) => {
  const { code, stdout, folder } = await regenerate(failure, "3");
  expect([code, stdout]).toEqual([0, expect.stringContaining("tries: 4")]);
  expect((await generateIn(folder, { input: ["model"], check: true })).stale).toEqual([]);
});

test("a file that stays held is an error, and the earlier output is whole", async () => {
  const { code, stderr, before, after } = await regenerate("EBUSY", "100");
  expect([code, stderr, after]).toEqual([1, expect.stringContaining("Close any program"), before]);
});

test("another failure is not tried again", async () => {
  expect(await regenerate("ENOSPC", "100")).toMatchObject({ code: 1, stdout: expect.stringContaining("tries: 1") });
});
