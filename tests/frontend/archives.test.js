import { join } from "node:path";
import { choicesOf } from "../../dist/runtime/reflect.js";
import { dalf, dar, message } from "../support/archives.js";
import { damlYaml, project, read, scratch, writeFiles } from "../support/files.js";
import { errorsOf, fieldTypes, generateFrom, generateIn, outline } from "../support/generated.js";
import { codegen, tsc } from "../support/processes.js";

const units = (more) =>
  dalf({ name: "units", modules: { Units: { types: { Span: { record: { cubits: "Int" } } } } }, ...more });
const user = (name, dependency, more) =>
  dalf({ name, modules: { Main: { types: { Rope: { record: { reach: `${dependency.id}:Units:Span` } } } } }, ...more });
const single = (module, more) => dar(dalf({ name: "odd", modules: { Main: module }, ...more }));
const fromDars = (dars, options) => generateFrom(dars, { input: Object.keys(dars), ...options });

test.each(["1.6", "1.8", "1.15", "1.17", "1.dev", "2.1", "2.2", "2.3", "2.dev"])("Daml-LF %s is read", async (lf) => {
  const library = units({ lf });
  const types = {
    Colour: { constructors: ["Red", "Green"] },
    Box: { params: ["a"], variant: { Empty: "Unit", Full: ["Main:Box.Full", "a"] } },
    "Box.Full": { params: ["a"], record: { item: ["Optional", "a"] } },
    Function: { record: { f: ["Arrow", "Int", "Int"] }, serializable: false },
    Cut: { record: { at: "Time" } },
    Coil: {
      record: {
        maker: "Party",
        price: lf === "1.6" ? "Decimal" : ["Numeric", 10],
        box: ["Main:Box", "Main:Colour"],
        spans: ["TextMap", ["List", `${library.id}:Units:Span`]],
      },
    },
  };
  const templates = {
    Coil: {
      key: "Party",
      choices: { Cut: { argument: "Main:Cut", result: ["ContractId", "Main:Coil"], consuming: false } },
    },
  };
  const main = dalf({ name: "rope", lf, modules: { Main: { types, templates } } });
  const { load, packages, folder } = await fromDars({ "rope.dar": dar(main, [library]) });

  const keys = lf === "1.6" ? [main.id, library.id] : ["rope-1.0.0", "units-1.0.0"];
  expect(packages).toEqual([...keys, "daml-stdlib"].sort());
  const { Main, packageId } = await load(`${keys[0]}/lib/index.js`);
  expect([packageId, Object.keys(Main).sort()]).toEqual([main.id, ["Box", "Coil", "Colour", "Cut"]]);
  expect(fieldTypes(Main.Coil)).toEqual({
    maker: "Party",
    price: "Decimal",
    box: "Box Colour",
    spans: "TextMap [Span]",
  });
  expect(choicesOf(Main.Coil).map(({ name, consuming, result }) => [name, consuming, result.damlType])).toEqual([
    ["Archive", true, "()"],
    ["Cut", false, "ContractId Coil"],
  ]);
  expect(Main.Coil.templateId).toBe(`${["1.6", "1.8", "1.15"].includes(lf) ? main.id : "#rope"}:Main:Coil`);
  expect([Main.Coil.templateIdWithPackageId, Main.Coil.key.decode("p")]).toEqual([`${main.id}:Main:Coil`, "p"]);
  expect(await tsc(folder, ["out"], { version: 7 })).toBe("");
});

test("an interface with a known id reads only its own package's views", async () => {
  const main = dalf({
    name: "api",
    modules: { Main: { types: { View: { record: { n: "Int" } } }, interfaces: { Asset: { view: "Main:View" } } } },
  });
  const { Asset } = await (await fromDars({ "api.dar": dar(main) })).module("api-1.0.0", "Main");
  const view = (id, n, code = 0) => ({
    interfaceId: `${id}:Main:Asset`,
    viewStatus: { code, message: "no view" },
    viewValue: { n },
  });
  const event = (...interfaceViews) => ({ contractId: "00", templateId: "x:Y:Z", interfaceViews });
  expect(Asset.fromEvent(event(view("other", "1"), view(main.id, "2"))).payload).toEqual({ n: "2" });
  expect(Asset.fromEvent(event(view("other", "1")))).toBeUndefined();
  expect(() => Asset.fromEvent(event(view(main.id, "2", 9)))).toThrow("no view");
});

test("embedded source gives docs and synonyms, but no declaration map", async () => {
  const source =
    "module Units where\n-- | A length.\ndata Span = Span with\n  cubits : Int -- ^ Whole ones.\ntype Spans = [Span]";
  const { out, module, written } = await fromDars({ "units.dar": dar(units(), [], { "Units.daml": source }) });
  expect(read(out, "units-1.0.0/lib/Units/module.d.ts")).toMatch(/A length\.[^]*Whole ones\./);
  expect((await module("units-1.0.0", "Units")).Spans.decode([{ cubits: 1 }])).toEqual([{ cubits: "1" }]);
  expect(written.filter((path) => path.endsWith(".map"))).toEqual([]);
});

describe("source that depends on compiled packages", () => {
  const app = (dependencies, source, more = "") =>
    project("app", damlYaml("app", "1.0.0", `data-dependencies: ${JSON.stringify(dependencies)}\n${more}`), {
      Main: source,
    });
  const typesOf = async (files) =>
    fieldTypes((await (await generateFrom(files, { input: ["app"] })).module("app-1.0.0", "Main")).T);
  const library = units();
  const facade = dalf({
    name: "facade",
    modules: {
      Facade: {
        types: { Hidden: { record: {} } },
        synonyms: {
          Spans: { type: ["List", `${library.id}:Units:Span`] },
          Maybe2: { params: ["$$$$artificial0"], type: ["Optional", "$$$$artificial0"] },
        },
        exports: ["Facade:Spans", "Facade:Maybe2", `${library.id}:Units:Span`],
      },
    },
  });

  test("does not guess how a chain of their operators groups", async () => {
    const types = { Or: { params: ["a", "b"], variant: { L: "a", R: "b" } } };
    const files = (type) => ({
      "sums.dar": dar(dalf({ name: "sums", modules: { Sums: { types } } })),
      ...app(["../sums.dar"], `import Sums\ntemplate T with\n    sum : ${type}\n  where\n    signatory p`),
    });
    expect(await typesOf(files("Int `Or` (Text `Or` Bool)"))).toEqual({ sum: "Or Int (Or Text Bool)" });
    expect(await errorsOf(typesOf(files("Int `Or` Text `Or` Bool")))).toMatchObject([{ hint: "Add parentheses." }]);
  });

  test("sees the synonyms and re-exports that they record, and not what they hide", async () => {
    const files = { "facade.dar": dar(facade, [library]) };
    expect(
      await typesOf({
        ...files,
        ...app(["../facade.dar"], "import Facade\ndata T = T with a : Spans; b : Maybe2 Span"),
      }),
    ).toEqual({ a: "[Span]", b: "Optional Span" });
    expect(
      await errorsOf(typesOf({ ...files, ...app(["../facade.dar"], "import Facade\ndata T = T with a : Hidden") })),
    ).toMatchObject([{ code: "UNKNOWN_TYPE" }]);
    expect(
      await errorsOf(typesOf({ ...files, ...app(["../facade.dar"], "import Units\ndata T = T with a : Span") })),
    ).toMatchObject([{ code: "UNKNOWN_MODULE" }]);
  });

  test("takes DALFs, and packages without a name by their file's", async () => {
    const old = units({ lf: "1.6" });
    const source = "import Old.Units\ndata T = T with a : Span";
    expect(
      await typesOf({
        "units-1.0.0.dalf": old.bytes,
        ...app(["../units-1.0.0.dalf"], source, "module-prefixes: { units-1.0.0: Old }"),
      }),
    ).toEqual({ a: "Span" });
  });

  test("takes its own id from its DAR only while that was built from the same source", async () => {
    const files = project(".", damlYaml("units"), { Units: "data Span = Span with cubits : Int" });
    const folder = scratch({
      ...files,
      ".daml/dist/units-1.0.0.dar": dar(library, [], { "Units.daml": files["Units.daml"] }),
    });
    const index = async () => read((await generateIn(folder)).out, "units-1.0.0/lib/index.js");
    expect(await index()).toContain(library.id);
    writeFiles(folder, { "Units.daml": `${files["Units.daml"]}f = 1\n` });
    expect(await index()).not.toContain("packageId");
  });
});

describe("several DARs", () => {
  const [first, second, rival] = [units(), units({ version: "2.0.0" }), units({ salt: "rebuilt" })];
  const standardLibrary = (salt) => dalf({ name: "daml-stdlib", version: "3.4.0", salt });

  test("share a package, and may hold different standard libraries", async () => {
    const dars = {
      "a.dar": dar(user("a", first), [first, standardLibrary("x")]),
      "b.dar": dar(user("b", first), [first, standardLibrary("y")]),
    };
    expect((await fromDars(dars)).packages).toEqual(["a-1.0.0", "b-1.0.0", "units-1.0.0"]);
  });

  test("cannot hold one name and version with two ids", async () => {
    const files = {
      "a.dar": dar(user("a", first), [first]),
      "b.dar": dar(user("b", rival), [rival]),
      ...project("app", damlYaml("app", "1.0.0", "data-dependencies: [../a.dar, ../b.dar]"), { Main: "" }),
    };
    const [{ code, hint }] = await errorsOf(generateFrom(files, { input: ["app"] }));
    expect(code).toBe("PACKAGE_CONFLICT");
    expect(hint).toContain(`id ${first.id}, through app/daml.yaml → a.dar`);
    expect(hint).toContain(`id ${rival.id}, through app/daml.yaml → b.dar`);
  });

  test("conflict with source of the same name and version only if its types differ", async () => {
    const withSource = (type) =>
      generateFrom(
        {
          "a.dar": dar(user("a", first), [first]),
          ...project("units", damlYaml("units"), { Units: `data Span = Span with cubits : ${type}` }),
        },
        { input: ["a.dar", "units"] },
      );
    expect((await withSource("Int")).packages).toEqual(["a-1.0.0", "units-1.0.0"]);
    expect(await errorsOf(withSource("Text"))).toMatchObject([{ code: "PACKAGE_CONFLICT" }]);
  });

  test("take prefixes from --prefix", async () => {
    const folder = scratch({ "a.dar": dar(user("a", first), [first, second]) });
    await codegen(["a.dar", "--prefix", "units-1.0.0=V1", "--prefix", "units-2.0.0=Next.V2"], folder);
    const load = (key) => import(join(folder, "out", key, "lib/index.js"));
    expect((await load("a-1.0.0")).V1.Units.Span).toBe((await load("units-1.0.0")).Units.Span);
    expect(outline((await load("a-1.0.0")).Next.V2.Units.Span)).toBe("record cubits: Int");
  });
});

describe("inspect", () => {
  const library = units();
  const main = dalf({
    name: "shop",
    modules: { Main: { types: { Till: { record: { p: "Party" } } }, templates: { Till: { key: "Party" } } } },
  });

  test("--json has the keys of damlc's", async () => {
    const old = dalf({ lf: "1.6", name: "old" });
    const report = JSON.parse(
      (await codegen(["inspect", "shop.dar", "--json"], scratch({ "shop.dar": dar(main, [library, old]) }))).stdout,
    );
    expect(Object.keys(report)).toEqual(["main_package_id", "files", "packages"]);
    expect(report.main_package_id).toBe(main.id);
    expect(report.packages[library.id]).toEqual({
      path: expect.stringMatching(/\/units-1\.0\.0-\w+\.dalf$/),
      name: "units",
      version: "1.0.0",
    });
    expect(report.packages[old.id]).toMatchObject({ name: null, version: null });
    expect(report.files).toEqual(["META-INF/MANIFEST.MF", ...Object.values(report.packages).map(({ path }) => path)]);
  });

  test("lists a DAR or a project for a person", async () => {
    const folder = scratch({
      "shop.dar": dar(main),
      ...project("src", damlYaml("shop"), {
        Main: "template Till with p : Party where\n  signatory p\n  key p : Party",
      }),
    });
    const listing = "  module Main\n    template Till\n      key Party\n      choice Archive : ()\n";
    expect((await codegen(["inspect", "shop.dar"], folder)).stdout).toBe(
      `package shop-1.0.0 (Daml-LF 2.1, id ${main.id})\n${listing}`,
    );
    expect((await codegen(["inspect", "src"], folder)).stdout).toBe(`package shop-1.0.0 (Daml-LF 2.2)\n${listing}`);
    expect(JSON.parse((await codegen(["inspect", "src", "--json"], folder)).stdout).main_package_id).toBeNull();
  });
});

describe("a bad archive gets one line that names the cause", () => {
  const library = units();
  const good = dar(user("a", library), [library]);
  const flipped = Buffer.from(good);
  flipped[good.indexOf("PK\x03\x04", 10, "latin1") + 260] ^= 0xff;
  const tampered = {
    ...library,
    bytes: message([
      [3, units({ salt: "x" }).payload],
      [4, library.id],
    ]),
  };
  const record = (fields, name = "T") => ({ types: { [name]: { record: fields } } });

  test.each([
    ["truncated", good.subarray(0, good.length / 2), "truncated or corrupt"],
    ["empty", "", "empty"],
    ["not a zip", "hello", "not a zip"],
    ["a Git LFS pointer", "version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "Git LFS"],
    ["with a flipped byte", flipped, "is corrupt"],
    ["without a manifest", dar(library, [], {}, (entries) => entries.slice(1)), "no META-INF/MANIFEST.MF"],
    [
      "without a listed DALF",
      dar(user("a", library), [library], {}, (entries) => entries.slice(0, 2)),
      "which is missing",
    ],
    ["without a needed DALF", dar(user("a", library)), `package ${library.id}, whose DALF is missing`],
    ["with a wrong hash", dar(tampered), "does not match its hash"],
    ["too old", dar(units({ lf: "1.5" })), "Daml-LF 1.5 is too old"],
    ["too new", dar(units({ lf: "2.9" })), "Daml-LF 2.9 is too new"],
    ["with a path for a name", dar(units({ name: "../../escape" })), "not a valid package name"],
    ["with a path for a version", dar(units({ version: "1/../../x" })), "not a valid package version"],
    [
      "with a path for a module",
      dar(dalf({ name: "odd", modules: { "../Up": record({}) } })),
      "not a valid Daml-LF name",
    ],
    ["with code for a field", single(record({ 'a"); process.exit(); ("': "Int" })), "not a valid Daml-LF name"],
    ["with a keyword for a type", single(record({}, "require")), "no Daml compiler writes"],
    [
      "with a member for a constructor",
      single({ types: { T: { constructors: ["decode"] } } }),
      "no Daml compiler writes",
    ],
    ["with a dangling type", single(record({ a: "Main:Gone" })), "missing or not serializable"],
    [
      "with a cycle of types",
      single(record({ a: { interned: 0 } }), { internedTypes: [["List", { interned: 0 }]] }),
      "nested deeper than 200",
    ],
  ])("%s", async (_name, bytes, cause) => {
    const errors = await errorsOf(fromDars({ "bad.dar": bytes }));
    expect(errors).toMatchObject([
      { file: expect.stringMatching(/bad\.dar$/), message: expect.stringContaining(cause), hint: undefined },
    ]);
    expect(errors[0].message).not.toContain("\n");
  });

  test("but a zip entry's path is never used", async () => {
    const { packages, folder } = await fromDars({
      "a.dar": dar(library, [], { "../../../Units.daml": "module Units where" }),
    });
    expect(packages).toEqual(["units-1.0.0"]);
    expect(() => read(folder, "../Units.daml")).toThrow("ENOENT");
  });
});
