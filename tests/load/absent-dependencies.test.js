import { damlYaml, project, scratch } from "../support/files.js";
import { errorsOf, generateFrom } from "../support/generated.js";
import { codegen, tsc } from "../support/processes.js";
import { depending, loadFrom, record, template } from "./loading.js";

const entries = [..."abcdefghij"].map((letter) => `lib/${letter}-1.0.0.dar`);
const app = (modules, more) => depending("app", entries, modules, more);
const choice = (name, result, field = "Int") =>
  `    choice ${name} : ${result}\n      with y : ${field}\n      controller p\n      do undefined\n`;
const namesOf = (items) => items.map(({ name }) => name);

describe("what is still missing", () => {
  test("is one error for each project, at its daml.yaml, with each file once and the ways out", async () => {
    const needy = { Main: `import Gone\n${template("A", "(One, Two)")}${template("B", "Three")}` };
    const errors = await errorsOf(loadFrom({ ...app(needy), ...depending("other", ["z.dar"], needy) }));
    expect(errors).toMatchObject([
      { code: "MISSING_DEPENDENCY", file: expect.stringMatching(/app.daml\.yaml$/), line: 5 },
      { code: "MISSING_DEPENDENCY", file: expect.stringMatching(/other.daml\.yaml$/), message: "cannot find z.dar" },
    ]);
    expect(errors[0].message).toBe(`cannot find ${entries.join(", ")}`);
    expect(errors[0].hint).toMatch(
      /template Main:A, template Main:B[^]*Main\.daml:6[^]*Download[^]*inputs[^]*--allow-missing/,
    );
  });

  test("is not blamed for a module that is named like the project's own", async () => {
    const modules = { "Mill.Wheel": `import Gone\nimport Mill.Stone (Stone)\n${template("Wheel", "Stone")}` };
    const [{ message, hint }] = await errorsOf(loadFrom(app(modules)));
    expect(message).toMatch(/^module Mill\.Stone is in neither the source nor any dependency that was found/);
    expect(hint).toContain("If a script writes it");
  });

  test("may be a Git LFS pointer", async () => {
    const files = {
      ...depending("app", ["big.dar"], { Main: `import Big\n${template("A", "B")}` }),
      "app/big.dar": "version https://git-lfs.github.com/spec/v1\n",
    };
    expect(await errorsOf(loadFrom(files))).toMatchObject([{ message: expect.stringContaining("git lfs pull") }]);
    expect((await loadFrom(files, { allowMissing: true })).said).toContain("template Main:A");
  });

  test("is not replaced by another version under a prefix", async () => {
    const files = {
      ...project("old", damlYaml("foo"), { X: record("T") }),
      ...depending(
        "app",
        ["foo-1.0.0.dar", "foo-2.0.0.dar"],
        { Main: `import X\n${template("A", "T")}` },
        "module-prefixes: { foo-1.0.0: V1 }",
      ),
    };
    expect(await errorsOf(loadFrom(files))).toMatchObject([{ message: "cannot find foo-2.0.0.dar" }]);
  });
});

describe("nothing at hand is taken for what a missing dependency may hold:", () => {
  const user = (entries, prefixes) =>
    depending("app", entries, { Main: `import X\n${template("A", "T")}` }, `module-prefixes: { ${prefixes} }`);
  const foo = project("foo", damlYaml("foo", "2.0.0"), { X: record("T") });
  const [first, second] = ["1.0.0", "2.0.0"].map((version) => `../foo/.daml/dist/foo-${version}.dar`);

  test("not a module that was given a prefix", async () => {
    const files = { ...foo, ...user([second, "bar-1.0.0.dar"], "foo-2.0.0: Old") };
    expect(await errorsOf(loadFrom(files))).toMatchObject([{ message: "cannot find bar-1.0.0.dar" }]);
  });

  test("not the source of another version that the project also depends on", async () => {
    const files = { ...foo, ...user([first, second], "foo-2.0.0: New") };
    expect(await errorsOf(loadFrom(files))).toMatchObject([{ message: `cannot find ${first}` }]);
  });

  test("not a class that some release of the Prelude has", async () => {
    const modules = { Main: `import Gone\ntype Ticker = Symbol\n${record("R", "Number")}\n${template("A", "Ticker")}` };
    const { said } = await loadFrom(app(modules), { allowMissing: true });
    expect(said).toContain("left out: template Main:A, Main:Ticker, Main:R");
  });
});

describe("a hint", () => {
  const twins = { Oven: record("Tray"), Fridge: record("Tray"), Lone: record("Shelf") };
  const hintFor = async (files) => (await errorsOf(loadFrom(files)))[0].hint;
  const complete = (source) => project(".", damlYaml("app"), { ...twins, Main: source });

  test.each([
    ["a missing dependency", app({ ...twins, Main: `import qualified Gone as G\n${template("A", "G.Shelf")}` })],
    ["a missing dependency, and is near another", app({ Main: `import Gone\n${template("A", "Tezt")}` })],
    ["an unknown module", complete(`import Gone\n${template("A", "Shelf")}`)],
    ["the module that its qualifier names", complete(`import qualified Oven as O\n${template("A", "O.Shelf")}`)],
  ])("offers no other type for a name that should come from %s", async (_source, files) => {
    expect(await hintFor(files)).not.toMatch(/Add `import|Did you mean/);
  });

  test("does not choose between two types of one name", async () => {
    expect(await hintFor(complete(template("A", "Tray")))).toMatch(/^Fridge, Oven each have/);
  });
});

describe("a contract id of an absent type", () => {
  const ids = `import qualified Gone\ntype Cid a = ContractId a\n${record("Lost", "Gone.T")}\n`;
  const source = ids + template("A", "(ContractId Gone.I, [Cid (Gone.Box Int)], ContractId Lost)");

  test.each(["3.4.11", "1.18.1"])("is generated with a warning on SDK %s", async (sdk) => {
    const { packageOf, warnings } = await loadFrom(app({ Main: source }, `sdk-version: ${sdk}`));
    const [{ templates, types }] = packageOf("app-1.0.0").modules;
    const id = { kind: "builtin", name: "ContractId", args: [{ kind: "opaque", args: [] }] };
    expect(namesOf(templates)).toEqual(["A"]);
    expect(types[0].members[1].type.args).toEqual([id, { kind: "builtin", name: "List", args: [id] }, id]);
    expect(warnings).toMatchObject([
      { message: expect.stringMatching(/left out: Main:Lost; contract ids of Gone.I, Gone.Box have no type$/) },
    ]);
  });

  test("needs no missing dependency to account for its module", async () => {
    const files = project(".", damlYaml("app"), { Main: `import Gone\n${template("A", "ContractId T")}` });
    expect((await loadFrom(files)).warnings).toMatchObject([{ code: "UNKNOWN_MODULE", line: 6 }]);
  });

  test("is still an error where no import could bring the type", async () => {
    const files = app({ Main: `import Gone (Other)\n${template("A", "ContractId Typo")}` });
    expect(await errorsOf(loadFrom(files))).toMatchObject([{ code: "UNKNOWN_TYPE" }]);
  });
});

describe("--allow-missing", () => {
  const instance = (name) => `    interface instance ${name} for Till where\n      view = undefined\n`;
  const library = `import qualified Gone\n${record("View")}\n${record("Price", "Gone.Money")}
interface Sound where\n  viewtype View\n  choice Ring : ()\n    with y : Price\n    controller []\n    do pure ()
interface Blind where\n  viewtype Price
interface Narrow requires Blind, Sound where\n  viewtype View\ntype Prices = [Price]`;
  const till = [
    "    key (p, undefined) : (Party, Price)\n    maintainer key._1\n",
    choice("Open", "ContractId Safe"),
    choice("Pay", "()", "Price"),
    choice("Count", "Price"),
    ...["Sound", "Blind", "Gone.Holding"].map(instance),
  ].join("");
  const files = {
    ...depending("lib", ["gone.dar"], { Lib: library }),
    ...depending("app", ["lib-1.0.0.dar", "gone.dar"], {
      Main: `import Lib\nimport qualified Gone\n${template("Safe", "Prices")}${template("Till", "ContractId Blind", till)}`,
    }),
  };

  test("leaves out only the parts that need what is absent, and names each", async () => {
    const { packageOf, warnings } = await loadFrom(files, { allowMissing: true });
    const [[main], [lib]] = ["app-1.0.0", "lib-1.0.0"].map((key) => packageOf(key).modules);
    expect(main.templates).toMatchObject([
      {
        name: "Till",
        key: undefined,
        choices: [{ name: "Archive" }, { name: "Open" }],
        implements: [{ name: "Sound" }],
      },
    ]);
    expect(lib.interfaces).toMatchObject([
      { name: "Narrow", requires: [{ name: "Sound" }] },
      { name: "Sound", choices: [{ name: "Archive" }] },
    ]);
    expect(warnings.map(({ message }) => message.split("left out: ")[1].split(", "))).toEqual([
      [
        "template Main:Safe",
        "the key of Main:Till",
        "choice Main:Till.Count",
        "choice Main:Till.Pay",
        "instance Gone.Holding for Main:Till",
        "instance Blind for Main:Till",
      ],
      ["interface Lib:Blind", "Lib:Prices", "that Lib:Narrow requires Blind", "choice Lib:Sound.Ring", "Lib:Price"],
    ]);
  });

  test("gives code that compiles, and reads the events of what remains", async () => {
    const { folder, module } = await generateFrom({ ...files, "daml-codegen.yaml": "allow-missing: true" });
    const { Till } = await module("app-1.0.0", "Main");
    const createArgument = { p: "alice", x: "00ab" };
    const event = { contractId: "00", templateId: Till.templateId, createArgument, contractKey: { _1: "alice" } };
    expect(Till.fromEvent(event).payload).toEqual(createArgument);
    expect(await tsc(folder, ["out"])).toBe("");
  });

  test("is a flag, and what it made does not pass for a run without it", async () => {
    const folder = scratch(files);
    expect((await codegen(["--allow-missing"], folder)).code).toBe(0);
    expect((await codegen([], folder)).code).toBe(1);
  });

  test("hides no other error", async () => {
    const broken = app({ Main: `import qualified Gone\n${template("A", "(Gone.T, Decimel)")}` });
    expect(await errorsOf(loadFrom(broken, { allowMissing: true }))).toMatchObject([{ code: "UNKNOWN_TYPE" }]);
  });

  test("does without a module that a script would write, and a listed package that is not checked out", async () => {
    const partial = {
      ...project("app", damlYaml("app"), { Main: `import Made\n${template("A", "T")}${template("B")}` }),
      "hollow/daml.yaml": damlYaml("hollow"),
      "bare/daml.yaml": damlYaml("bare").replace("source: .", "source: daml"),
      "multi-package.yaml": "packages: [app, hollow, submodule, bare]",
    };
    expect(await errorsOf(loadFrom(partial))).toHaveLength(4);
    const { keys, said } = await loadFrom(partial, { allowMissing: true });
    expect(keys).toEqual(["app-1.0.0"]);
    expect(said).toMatch(
      /left out: template Main:A\n[^]*skipped the project in hollow[^]*submodule has no[^]*bare has no source/,
    );
  });
});

describe("every type that is left out is named", () => {
  test("along a chain, through a synonym and across packages", async () => {
    const chain = [record("Inner", "ScriptThing"), record("Outer", "Inner"), "type Outers = [Outer]"];
    const { said } = await loadFrom({
      ...depending("lib", [], { Lib: `import Daml.Script\n${chain.join("\n")}` }),
      ...depending("app", ["lib-1.0.0.dar"], { Main: `import Lib\n${record("Far", "Outer")}` }),
    });
    for (const name of ["Lib:Inner", "Lib:Outer", "Lib:Outers", "Main:Far"]) expect(said).toMatch(RegExp(`${name}\\b`));
  });

  test("however many there are", async () => {
    const names = Array.from({ length: 70 }, (_, index) => `T${index}`);
    const { warnings } = await loadFrom(
      app({ M: `import Gone\n${names.map((name) => record(name, "G")).join("\n")}` }),
    );
    expect(warnings[0].message.split("left out: ")[1].split(", ")).toEqual(names.map((name) => `M:${name}`));
  });
});
