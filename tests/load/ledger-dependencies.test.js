import { readdirSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { parse } from "yaml";
import { dalf } from "../support/archives.js";
import { contentsOf, damlYaml, project, read, scratch, writeFiles } from "../support/files.js";
import { listen } from "../../build/ledger-server/listen.js";
import { codegen } from "../support/processes.js";

const token = "s3cret.t0ken";
const base = dalf({ name: "base", modules: { Base: { types: { B: { record: {} } } } } });
const foo = dalf({ name: "foo", modules: { Foo: { types: { F: { record: { b: `${base.id}:Base:B` } } } } } });
const unrelated = dalf({ name: "unrelated" });

let ledger, requests, payloads, api;

beforeEach(async () => {
  [requests, api] = [[], "v2"];
  payloads = new Map([base, foo, unrelated].map(({ id, payload }) => [id, payload]));
  ledger = await listen(
    createServer(({ url, headers }, response) => {
      requests.push(url);
      const [, version, , id] = url.split("/");
      if (headers.authorization !== `Bearer ${token}`)
        response.writeHead(401).end(`bad token ${headers.authorization}`);
      else if (version !== api || (id && !payloads.has(id))) response.writeHead(404).end();
      else
        response.end(
          id ? payloads.get(id) : JSON.stringify({ [api === "v2" ? "packageIds" : "result"]: [...payloads.keys()] }),
        );
    }),
  );
});
afterEach(() => ledger.close());

const app = (dependency) =>
  scratch(
    project(".", damlYaml("app", "1.0.0", `data-dependencies: ["${dependency}"]`), {
      Main: "import Foo\ntemplate T with p : Party; f : F where signatory p",
    }),
  );
const download = (folder, ...flags) =>
  codegen(["--ledger", ledger.url, ...flags], folder, { DAML_LEDGER_TOKEN: token });

test.each(["v2", "v1"])("name:version is downloaded through %s, pinned, and then works offline", async (version) => {
  api = version;
  const folder = app("foo:1.0.0");
  expect(await download(folder)).toMatchObject({ code: 0, stderr: "" });
  expect(parse(read(folder, "daml.lock"))).toEqual({
    dependencies: [{ name: "foo", version: "1.0.0", pkgId: foo.id }],
  });
  expect(readdirSync(join(folder, "out"))).toEqual(expect.arrayContaining(["base-1.0.0", "foo-1.0.0"]));
  expect(Object.values(contentsOf(folder)).join()).not.toContain(token);

  requests = [];
  rmSync(join(folder, "out"), { recursive: true });
  expect(await codegen([], folder)).toMatchObject({ code: 0 });
  expect([read(folder, "out/foo-1.0.0/lib/index.js").includes(foo.id), requests]).toEqual([true, []]);
});

test("the ledger is asked again when what a run downloaded is gone", async () => {
  const folder = app("foo:1.0.0");
  await download(folder);
  for (const kept of ["daml.lock", ".daml"]) rmSync(join(folder, kept), { recursive: true });
  await download(folder);
  expect(read(folder, "daml.lock")).toContain(foo.id);
});

test("an id needs no search, and the token may come from a file", async () => {
  const folder = writeFiles(app(foo.id), { token: `Bearer ${token}\n` });
  expect(await codegen(["--ledger", ledger.url, "--token-file", "token"], folder)).toMatchObject({ code: 0 });
  expect(requests).toEqual([`/v2/packages/${foo.id}`, `/v2/packages/${base.id}`]);
});

test("daml.lock decides, and keeps what else it holds", async () => {
  const other = `# pinned\ndependencies:\n  - name: bar\n    version: 1.10\n    pkgId: ${"1".repeat(64)}\n`;
  const folder = writeFiles(app("foo:1.0.0"), { "daml.lock": other });
  await download(folder);
  expect(read(folder, "daml.lock")).toBe(`${other}  - name: foo\n    version: 1.0.0\n    pkgId: ${foo.id}\n`);
  writeFiles(folder, { "daml.lock": read(folder, "daml.lock").replace(foo.id, base.id) });
  expect((await download(folder)).stderr).toContain("which is base-1.0.0");
});

test("without the flag nothing is asked, and the error says what to pass", async () => {
  const { code, stderr } = await codegen([], app("foo:1.0.0"), { DAML_LEDGER_TOKEN: token });
  expect([code, requests]).toEqual([1, []]);
  expect(stderr).toContain("foo:1.0.0 (pass --ledger URL");
});

test("--check writes neither the cache nor the lock", async () => {
  const folder = app("foo:1.0.0");
  expect((await download(folder, "--check")).code).toBe(1);
  expect(Object.keys(contentsOf(folder))).toEqual(["Main.daml", "daml.yaml"]);
});

test("a package that does not match its hash is refused, and a damaged cache is mended", async () => {
  const folder = writeFiles(app(foo.id), { [`.daml/ledger-packages/${foo.id}.payload`]: unrelated.payload });
  payloads.set(foo.id, unrelated.payload);
  expect((await download(folder)).stderr).toContain("does not match that hash");
  payloads.set(foo.id, foo.payload);
  expect((await download(folder)).code).toBe(0);
});

test.each(["wrong.t0ken", "two\nlines.t0ken"])("the refused token %j is never printed", async (wrong) => {
  const { code, stdout, stderr } = await codegen(["--ledger", ledger.url], app("foo:1.0.0"), {
    DAML_LEDGER_TOKEN: wrong,
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining("error LEDGER")]);
  expect(stdout + stderr).not.toContain("t0ken");
});

test("a package from the ledger must have the entry's main-package-id", async () => {
  const yaml = damlYaml("app", "1.0.0", `data-dependencies: [{ value: "foo:1.0.0", main-package-id: ${base.id} }]`);
  const { code, stderr } = await download(scratch(project(".", yaml, { Main: "import Foo" })));
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining(`its id is ${foo.id}, and the entry asks for ${base.id}`),
  ]);
});
