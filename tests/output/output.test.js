import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { contentsOf, damlYaml, link, project, read, repository, scratch, writeFiles } from "../support/files.js";
import { errorsOf, generateFrom, generateIn } from "../support/generated.js";
import { bin, codegen, node, runScript, tsc } from "../support/processes.js";

const model = (modules) => project("model", damlYaml("demo"), modules);
const [one, two] = ["data A = A with n : Int", "data B = B with pair : (Int, Int)"];
const [fileOfA, fileOfB] = ["demo-1.0.0/lib/A/module.js", "demo-1.0.0/lib/B/module.js"];
const input = { input: ["model"] };

test("a second run rewrites only what changed, and removes only its own stale files", async () => {
  const { folder, out } = await generateFrom(model({ A: one, B: two }), input);
  writeFiles(out, { "demo-1.0.0/lib/B/notes.md": "mine" });
  const inode = statSync(join(out, "runtime/index.js")).ino;
  expect(await generateIn(folder, input)).toMatchObject({ written: [], removed: [] });

  writeFiles(folder, model({ A: `${one}; m : Text` }));
  expect((await generateIn(folder, input)).written).toEqual([
    "demo-1.0.0/lib/A/module.d.ts",
    "demo-1.0.0/lib/A/module.d.ts.map",
    fileOfA,
  ]);
  rmSync(join(folder, "model/B.daml"));
  expect((await generateIn(folder, input)).removed).toContain(fileOfB);
  expect([readdirSync(join(out, "demo-1.0.0/lib/B")), existsSync(join(out, "daml-stdlib"))]).toEqual([
    ["notes.md"],
    false,
  ]);
  expect(statSync(join(out, "runtime/index.js")).ino).toBe(inode);
});

test("the same input gives the same bytes in any folder", async () => {
  const [first, second] = [
    await generateFrom(model({ A: one, B: two }), input),
    await generateFrom(model({ B: two, A: one }), input),
  ];
  expect(contentsOf(first.out)).toEqual(contentsOf(second.out));
  expect(Object.values(contentsOf(first.out)).join()).not.toContain(first.folder);
});

test("a user's file or link in the way stops the run before anything is written", async () => {
  const folder = scratch({ ...model({ A: one }), "out/package.json": "{}", "elsewhere/keep": "" });
  link("../elsewhere", join(folder, "out/runtime"));
  const errors = await errorsOf(generateIn(folder, input));
  expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(["OUTPUT_CONFLICT"]));
  expect([
    readdirSync(join(folder, "out")),
    read(folder, "out/package.json"),
    readdirSync(join(folder, "elsewhere")),
  ]).toEqual([["package.json", "runtime"], "{}", ["keep"]]);
});

test("an edited file is restored with a warning, but kept once it is no longer generated", async () => {
  const { folder, out } = await generateFrom(model({ A: one, B: two }), input);
  const original = read(out, fileOfA);
  writeFiles(out, {
    [fileOfA]: "edited",
    [fileOfB]: "edited",
    "runtime/index.js": read(out, "runtime/index.js").replaceAll("\n", "\r\n"),
  });
  rmSync(join(folder, "model/B.daml"));
  expect((await generateIn(folder, input)).warnings.map(({ code }) => code)).toEqual([
    "EDITED_OUTPUT",
    "EDITED_OUTPUT",
  ]);
  expect([read(out, fileOfA), read(out, fileOfB)]).toEqual([original, "edited"]);
  expect((await generateIn(folder, input)).warnings).toEqual([]);
});

describe("the record", () => {
  test("of format 1 is understood", async () => {
    const empty = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
    const record = JSON.stringify({
      format: 1,
      files: { "old/a.js": empty, "../outside": empty },
      pending: { "old/b.js": empty, "old/c.js": empty },
    });
    const files = {
      "out/.daml-codegen.json": record,
      "out/old/a.js": "",
      "out/old/b.js": "",
      "out/old/c.js": "mine",
      outside: "",
    };
    const { removed, folder } = await generateFrom({ ...model({ A: one }), ...files }, input);
    expect([removed, existsSync(join(folder, "outside"))]).toEqual([["old/a.js", "old/b.js"], true]);
  });

  test("of a later format is refused, and a damaged one is rebuilt", async () => {
    const { folder, out } = await generateFrom(model({ A: one }), input);
    const record = read(out, ".daml-codegen.json");
    writeFiles(out, { ".daml-codegen.json": '{ "format": 2 }' });
    expect(await errorsOf(generateIn(folder, input))).toMatchObject([{ hint: "Update daml-ts-codegen." }]);
    writeFiles(out, { ".daml-codegen.json": "<<<<<<< HEAD" });
    expect((await generateIn(folder, input)).warnings).toMatchObject([{ code: "CANNOT_READ" }]);
    expect(read(out, ".daml-codegen.json")).toBe(record);
  });
});

test("--check writes nothing, and names the stale files and the command", async () => {
  const folder = scratch(model({ A: one }));
  expect((await codegen(["model", "--check"], folder)).code).toBe(1);
  expect(existsSync(join(folder, "out"))).toBe(false);
  expect((await codegen(["model", "-o", "my out"], folder)).stdout).toMatch(
    /^Generated 1 package in my out: \d+ files written\.\n$/,
  );
  expect(await codegen(["model", "-o", "my out", "--check"], folder)).toMatchObject({
    code: 0,
    stdout: "Up to date: 1 package in my out.\n",
  });

  rmSync(join(folder, "my out", fileOfA));
  const before = contentsOf(folder);
  const { code, stderr } = await codegen(["model", "--check", "-o", "my out"], folder);
  expect([code, stderr]).toEqual([
    1,
    `my out: error STALE: 1 file out of date\n  my out/${fileOfA}\n  To fix this, run: npx codegen model -o 'my out'\n`,
  ]);
  expect(contentsOf(folder)).toEqual(before);
});

describe("a run that does not finish", () => {
  /** Loaded before the command, it makes the nth rename fail, or kills the process there. */
  const sabotage = `
    const fs = require("node:fs");
    const rename = fs.renameSync;
    let count = 0;
    fs.renameSync = (...args) => {
      if (++count !== Number(process.env.AT)) return rename(...args);
      if (process.env.HOW === "kill") process.kill(process.pid, "SIGKILL");
      throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
    };
    require("node:module").syncBuiltinESMExports();`;

  async function interrupt(how, at) {
    const { folder, out } = await generateFrom(
      { ...model({ A: one, Old: one }), "out/mine.txt": "mine", "sabotage.cjs": sabotage },
      input,
    );
    const before = contentsOf(out);
    rmSync(join(folder, "model/Old.daml"));
    writeFiles(folder, model({ A: `${one}; m : Text`, B: two }));
    return {
      folder,
      out,
      before,
      ...(await node(["-r", "./sabotage.cjs", bin, "model"], folder, { HOW: how, AT: String(at) })),
    };
  }

  test.each([1, 4, 12, 26])("by failing at step %i leaves the earlier output whole", async (at) => {
    const { out, before, code, stderr } = await interrupt("fail", at);
    expect([code, stderr]).toEqual([1, expect.stringContaining("error CANNOT_WRITE")]);
    expect(contentsOf(out)).toEqual(before);
  });

  test.each([1, 4, 12, 26])("by a kill at step %i is mended by the next, even for another model", async (at) => {
    const { folder, out, code } = await interrupt("kill", at);
    expect(code).toBe("SIGKILL");
    rmSync(join(folder, "model/B.daml"));
    expect((await generateIn(folder, input)).warnings).toEqual([]);
    const fresh = await generateFrom({ ...model({ A: `${one}; m : Text` }), "out/mine.txt": "mine" }, input);
    expect(contentsOf(out)).toEqual(contentsOf(fresh.out));
  });

  test("for bad input leaves the earlier output whole", async () => {
    const { folder, out } = await generateFrom(model({ A: one }), input);
    const before = contentsOf(out);
    await errorsOf(generateIn(writeFiles(folder, model({ A: two, B: "data =" })), input));
    expect(contentsOf(out)).toEqual(before);
  });
});

test("runs at once leave the output of one of them", async () => {
  const folder = scratch({ ...model({ A: one }), ...project("other", damlYaml("other"), { B: two }) });
  const runs = await Promise.all(["model", "other", "model"].map((name) => codegen([name], folder)));
  expect(runs.map(({ code, stderr }) => [code, stderr])).toEqual([
    [0, ""],
    [0, ""],
    [0, ""],
  ]);
  const winner = existsSync(join(folder, "out/other-1.0.0")) ? "other" : "model";
  const fresh = await generateIn(folder, { input: [winner], output: "new" });
  expect(contentsOf(join(folder, "out"))).toEqual(contentsOf(fresh.out));
});

test("a read-only output folder gets a clear error", async () => {
  const folder = scratch({ ...model({ A: one }), "deny.cjs": "" });
  mkdirSync(join(folder, "out"), { mode: 0o555 });
  // Permissions do not bind root, so there the refusal is played.
  const deny = `
    const fs = require("node:fs");
    fs.writeFileSync = (path) => { throw Object.assign(new Error("EACCES: permission denied, open " + path), { code: "EACCES" }); };
    require("node:module").syncBuiltinESMExports();`;
  const { code, stderr } = await node(
    ["-r", "./deny.cjs", bin, "model"],
    writeFiles(folder, { "deny.cjs": process.getuid?.() === 0 ? deny : "" }),
  );
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^out: error CANNOT_WRITE: .*EACCES.*\n {2}Check that the folder is writable.*\n$/),
  ]);
  expect((await codegen(["model", "-o", "deny.cjs"], folder)).stderr).toContain("error CANNOT_WRITE");
});

describe.each(["single", "packages"])("the %s layout", (layout) => {
  test.each(["esm", "cjs", "both"])("loads and compiles as %s", async (module) => {
    const { folder, out, install } = await generateIn(scratch(), {
      input: [join(repository, "sample-projects/tickets")],
      layout,
      module,
      scope: "acme",
      name: "@daml.js/model",
    });
    const prefix = layout === "single" ? "@daml.js/model" : "@acme";
    install();
    for (const name of readdirSync(out)) link(join(out, name), join(folder, "node_modules/@acme", name));

    const [venue, runtime] = [`${prefix}/tickets-venue-1.0.0`, `${prefix}/runtime`];
    const use =
      "try { Seat.decode({}); } catch (thrown) { console.log(thrown instanceof DecodeError, Tickets.Venue.Seat === Seat); }";
    const imports = `import { Tickets } from "${venue}"; import { Seat } from "${venue}/Tickets/Venue"; import { DecodeError } from "${runtime}";\n${use}`;
    const requires = imports.replace(/import (\{.*?\}) from (".*?")/g, "const $1 = require($2)");
    expect(await runScript(folder, "main.mjs", imports)).toBe("true true");
    if (module !== "esm") expect(await runScript(folder, "main.cjs", requires)).toBe("true true");
    writeFiles(folder, { "main.mts": imports, "main.cts": module === "esm" ? "export {};" : imports });
    expect(await tsc(folder, ["main.mts", "main.cts", "out"], { version: 7 })).toBe("");
  });
});

describe("--templates", () => {
  const withTemplates = (files) => generateFrom({ ...model({ A: one }), ...files }, { ...input, templates: "mine" });

  test("replaces the header and the README", async () => {
    const { out, warnings } = await withTemplates({
      "mine/header.hbs": "(c) Acme\n{{module}}",
      "mine/package-readme.hbs": "{{name}}: {{#each modules}}{{name}}{{/each}}",
      "mine/readme.hbs": "",
    });
    expect(read(out, fileOfA)).toMatch(/^\/\/ \(c\) Acme\n\/\/ A\n\nimport/);
    expect([read(out, "demo-1.0.0/README.md"), warnings[0].code]).toEqual(["demo: A", "UNUSED_OPTION"]);
  });

  test("reports a broken template where it breaks", async () => {
    expect(await errorsOf(withTemplates({ "mine/header.hbs": "fine\n{{#if}" }))).toMatchObject([
      { code: "BAD_TEMPLATE", line: 2 },
    ]);
  });
});
