import { join } from "node:path";
import { upgradeCheck } from "../../dist/index.js";
import { samples } from "../../dist/runtime/testing.js";
import { convertContractId, downgrade, upgrade } from "../../dist/runtime/upgrade.js";
import { dalf, dar } from "../support/archives.js";
import { damlYaml, project, scratch } from "../support/files.js";
import { errorsOf, failurePath, generateFrom } from "../support/generated.js";
import { codegen, typeErrors } from "../support/processes.js";

const versions = (older, newer, [oldYaml, newYaml] = []) => ({
  ...project("v1", oldYaml ?? damlYaml("app"), typeof older === "string" ? { Main: older } : older),
  ...project("v2", newYaml ?? damlYaml("app", "2.0.0"), typeof newer === "string" ? { Main: newer } : newer),
});
const check = (files) => upgradeCheck({ cwd: scratch(files), old: "v1", new: "v2" });
const summaryOf = ({ changes }) => changes.map(({ rule, subject }) => `${rule} ${subject}`);

const template = (body = "", name = "T") => `template ${name} with p : Party where\n  signatory p\n  ${body}\n`;
const choice = (head) => `${head} controller p do undefined`;
const anInterface = "data V = V {}\ninterface I where viewtype V\n";
const withChoice = `data V = V {}\ninterface I where\n  viewtype V\n  ${choice("choice C : ()")}`;
const card = "data Card = Card {}\ndata V = ";
const functions = "data F = F (Int -> Int)\ndata G = G (Int -> Int)\ndata R = R with r : ";

describe("upgrade-check", () => {
  test.each([
    ["data R = R with a : Int", "-- | Noted.\ndata R = R with a : Int\nf = 1", true, []],
    ["data R = R with a : Int", "data R = R with a : Int; b : Optional Int", true, ["optional-field-added Main:R.b"]],
    [
      "data R = R with a : Int",
      "data R = R with b : Optional Int; a : Int; c : Int",
      false,
      ["field-added Main:R.b", "field-added Main:R.c"],
    ],
    [
      "data R = R with a, b, c : Int",
      "data R = R with b : Int; a : Text",
      false,
      ["member-removed Main:R.c", "members-reordered Main:R", "type-changed Main:R.a"],
    ],
    ["data R = R with a : Numeric 2", "data R = R with a : Numeric 3", false, ["type-changed Main:R.a"]],
    ["data R = R with a : [Int]", "type L = [Int]\ndata R = R with a : L", true, []],
    ["data E = A | B", "data E = A | B | C", true, ["constructor-added Main:E.C"]],
    ["data E = A | B", "data E = A | C | B", false, ["constructor-inserted Main:E.C"]],
    ["data E = A | B", "data E = A | B | C Int", false, ["shape-changed Main:E"]],
    [
      "data V = A with x : Int | B",
      "data V = A with x : Int; y : Optional Int | B",
      true,
      ["optional-field-added Main:V.A.y"],
    ],
    ["data V = A Int | B", "data V = A Int | B with y : Optional Int", false, ["type-changed Main:V.B"]],
    ["data P a b = P with x : a", "data P c d = P with x : c", true, []],
    ["data P a b = P with x : a", "data P b a = P with x : a", false, ["type-changed Main:P.x"]],
    ["data P a = P {}", "data P a b = P {}", false, ["parameters-changed Main:P"]],
    ["data K = K {}\ndata F = F (Int -> Int)", "data K = K {}\ndata F = F Int", true, ["added Main:F"]],
    ["data F = F Int", "data F = F (Int -> Int)", false, ["removed Main:F"]],
    [template(), "data T = T with p : Party", false, ["removed Main:T", "shape-changed Main:T"]],
    [
      template(choice("choice C : ()")),
      template(choice("choice D : ()")),
      false,
      ["removed Main:T.C", "added Main:T.D"],
    ],
    [
      template(choice("choice C : ()")),
      template(choice("nonconsuming choice C : Int")),
      false,
      ["type-changed Main:T.C", "consuming-changed Main:T.C"],
    ],
    [
      template(choice("choice C : ()")),
      template(choice("postconsuming choice C : () with n : Optional Int")),
      true,
      ["optional-field-added Main:C.n"],
    ],
    [template(), template("key p : Party"), false, ["key-added Main:T"]],
    [template("key p : Party"), template(), false, ["key-removed Main:T"]],
    [template("key p : Party"), template("key [p] : [Party]"), false, ["type-changed Main:T"]],
    [anInterface, `${anInterface}data N = N {}`, false, ["added Main:N", "interface-redefined Main:I"]],
    [anInterface, "data V = V {}", true, ["dropped Main:I"]],
    ["exception X with m : Text", "exception X with m : Text", false, ["exception-redefined Main:X"]],
    ["exception X with m : Text", "data X = X with n : Int", true, ["added Main:X", "dropped Main:X"]],
    ["data X = X with m : Text", "exception X with m : Text", false, ["removed Main:X", "added Main:X"]],
    [withChoice, "data V = V {}", false, ["removed Main:C", "dropped Main:I"]],
    [withChoice, "data V = V {}\ndata C = C {}", true, ["dropped Main:I"]],
    [`${card}A Int`, `${card}A Int | B Card`, false, ["shape-changed Main:Card", "constructor-added Main:V.B"]],
    [`${card}A Card`, `${card}A Card | B Card`, false, ["shape-changed Main:Card", "constructor-added Main:V.B"]],
    [`${card}A Int`, `${card}A Int\ndata W = W Card`, false, ["added Main:W", "shape-changed Main:Card"]],
    [
      `${card}A Card`,
      `${card}A Card | B [Card] | C with card : Card`,
      true,
      ["constructor-added Main:V.B", "constructor-added Main:V.C"],
    ],
    [`${template()}data V = A Int`, `${template()}data V = A Int | B T`, true, ["constructor-added Main:V.B"]],
    [`${functions}(ContractId F)`, `${functions}(ContractId G)`, false, ["type-changed Main:R.r"]],
    ["data K = K {}\ntype S = Int", "data K = K {}\ntype S = Text", true, ["synonym-changed Main:S"]],
  ])("%j to %j", async (older, newer, compatible, expected) => {
    const report = await check(versions(older, newer));
    expect([report.compatible, summaryOf(report)]).toEqual([compatible, expected]);
  });

  const record = "data R = R {}";
  test.each([
    [damlYaml("app", "2.0.0"), damlYaml("other", "3.0.0"), "package-name other"],
    [damlYaml("app", "0.1.10"), damlYaml("app", "0.1.9"), "package-version app"],
    [damlYaml("app", "1.0.0", "sdk-version: 2.9.0"), damlYaml("app", "2.0.0"), "lf-version app"],
    [damlYaml("app"), damlYaml("app", "2.0.0", "build-options: [--target=2.1]"), "lf-version app"],
    [damlYaml("app", "1.0.0", "build-options: [--target=1.17]"), damlYaml("app", "2.0.0"), "lf-version app"],
  ])("the package itself is judged: %#", async (oldYaml, newYaml, expected) => {
    expect(summaryOf(await check(versions(record, record, [oldYaml, newYaml])))).toEqual([expected]);
  });

  test.each([
    ["a missing dependency", "data-dependencies: [gone.dar]", "MISSING_DEPENDENCY"],
    ["an absent module", "", "UNKNOWN_MODULE"],
  ])("gives no verdict on contract ids whose targets are in %s", async (_where, more, code) => {
    const [older, newer] = ["Cash", "Bond"].map((target) => `import Gone\ndata R = R with id : ContractId ${target}`);
    const files = versions(older, newer, [damlYaml("app", "1.0.0", more), damlYaml("app", "2.0.0", more)]);
    const errors = await errorsOf(check(files));
    expect(errors).toMatchObject([{ code }]);
    expect(errors[0].hint).not.toContain("--allow-missing");
  });

  test.each([
    ["source", project("v2/till", damlYaml("till", "2.0.0"), { Till: "data R = R with a : Nope" })],
    ["daml.yaml", { "v2/till/daml.yaml": "name: [" }],
  ])("does not pass over a project with a faulty %s", async (_what, faulty) => {
    const files = {
      ...project("v1/shop", damlYaml("shop"), { Shop: card + "A | B" }),
      ...project("v1/till", damlYaml("till"), { Till: "data R = R with a : Int" }),
      ...project("v2/shop", damlYaml("shop", "2.0.0"), { Shop: card + "A | B" }),
    };
    expect(await errorsOf(check({ ...files, ...faulty }))).toMatchObject([{ file: expect.stringContaining("till") }]);
  });

  test("a change needs a new version, and a module must stay", async () => {
    const report = await check(
      versions({ Main: record, Gone: "" }, { Main: record }, [damlYaml("app"), damlYaml("app")]),
    );
    expect(summaryOf(report)).toEqual(["package-version app", "removed Gone"]);
  });

  describe("an exception in both versions", () => {
    const exception = "exception X with m : Text";
    const withFlags = (flags, newer = exception) =>
      check(versions(exception, newer, [undefined, damlYaml("app", "2.0.0", `build-options: [${flags}]`)]));

    test.each([
      ["-Wupgrade-exceptions", true],
      ["-Wno-upgrade-exceptions", true],
      ["-Werror=upgrade-exceptions, -Wwarn=upgrade-exceptions", true],
      ["-Wupgrade-exceptions, -Werror=upgrade-exceptions", false],
      ["-Wupgrade-interfaces", false],
    ])("with %s", async (flags, compatible) => {
      expect(await withFlags(flags)).toMatchObject({ compatible, changes: [{ rule: "exception-redefined" }] });
    });

    test("its fields matter to callers alone", async () => {
      expect((await withFlags("-Wupgrade-exceptions", "exception X with m : Int")).changes).toMatchObject([
        { rule: "exception-redefined", ledger: "accepted", callers: "breaking" },
      ]);
    });

    test("is accepted in a DAR, with a note", async () => {
      const modules = { Main: { types: { X: { record: { m: "Text" } } }, exceptions: ["X"] } };
      const cwd = scratch(
        Object.fromEntries([1, 2].map((n) => [`${n}.dar`, dar(dalf({ name: "app", version: `${n}.0.0`, modules }))])),
      );
      expect((await upgradeCheck({ cwd, old: "1.dar", new: "2.dar" })).changes).toMatchObject([
        { ledger: "accepted", callers: "compatible", ruleText: expect.stringContaining("Canton 3 accepts") },
      ]);
    });
  });

  test("a type cannot move to the version before", async () => {
    const newYaml = damlYaml(
      "app",
      "2.0.0",
      "data-dependencies: [../v1/.daml/dist/app.dar]\nmodule-prefixes: { app-1.0.0: V1 }",
    );
    const model = (type) => `data K = K {}\ndata R = R with k : ${type}`;
    const report = await check(
      versions(model("K"), `import qualified V1.Main\n${model("V1.Main.K")}`, [undefined, newYaml]),
    );
    expect(summaryOf(report)).toEqual(["type-changed Main:R.k"]);
  });

  test("several versions among the roots are compared in their order", async () => {
    const cwd = scratch({
      ...versions("data E = A", "data E = A | B"),
      ...project("v3", damlYaml("app", "3.0.0"), { Main: "data E = A" }),
    });
    expect((await upgradeCheck({ cwd, old: "v1", new: "." })).changes).toMatchObject([
      { rule: "constructor-added", package: "app-2.0.0" },
      { rule: "member-removed", message: "this constructor was removed, from app-2.0.0 to app-3.0.0" },
    ]);
  });

  describe("through dependencies", () => {
    const depending = (version, library) =>
      damlYaml("app", version, `data-dependencies: [../${library}/.daml/dist/lib.dar]`);
    const libraries = (newer, yaml = damlYaml("lib", "2.0.0")) => ({
      ...project("lib1", damlYaml("lib"), { Lib: "data L = L {}" }),
      ...project("lib2", yaml, { Lib: newer }),
    });
    const user = "import Lib\ndata R = R [L]";
    const moving = (from, to, older = user, newer = user) =>
      versions(older, newer, [depending("1.0.0", from), depending("2.0.0", to)]);

    test.each([
      ["data L = L with n : Optional Int", true, ["dependency-upgraded lib", "optional-field-added Lib:L.n"]],
      ["data L = L with n : Int", false, ["dependency-upgraded lib", "field-added Lib:L.n"]],
    ])("%j", async (newer, compatible, expected) => {
      const report = await check({ ...libraries(newer), ...moving("lib1", "lib2") });
      expect([report.compatible, summaryOf(report), report.changes[1].package]).toEqual([
        compatible,
        expected,
        "lib-2.0.0",
      ]);
    });

    test("a lower version, or another package, is no upgrade", async () => {
      expect(summaryOf(await check({ ...libraries("data L = L {}"), ...moving("lib2", "lib1") }))).toEqual([
        "type-changed Main:R.R",
      ]);
      const { changes } = await check({
        ...libraries("data L = L {}", damlYaml("fork", "2.0.0")),
        ...moving("lib1", "lib2"),
      });
      expect(changes[0].message).toBe("its payload was [Lib.L (lib-1.0.0)], and is now [Lib.L (fork-2.0.0)]");
    });

    const broken = "data L = L with n : Int";
    const holdingBoth = (yaml = "") =>
      damlYaml("app", "2.0.0", `data-dependencies: [../lib1/.daml/dist/lib.dar, ../lib2/.daml/dist/lib.dar]\n${yaml}`);

    test("two versions that NEW holds side by side are compared", async () => {
      const report = await check({ ...libraries(broken), ...versions(record, record, [undefined, holdingBoth()]) });
      expect([report.compatible, summaryOf(report)]).toEqual([
        false,
        ["dependency-upgraded lib", "field-added Lib:L.n"],
      ]);
    });

    test("versions from before upgrades may stand side by side", async () => {
      const early = "build-options: [--target=1.15]";
      const [oldYaml, newYaml] = [
        damlYaml("app", "1.0.0", "build-options: [--target=1.17]"),
        holdingBoth("build-options: [--target=1.17]"),
      ];
      const report = await check({
        ...libraries(broken, damlYaml("lib", "2.0.0", early)),
        "lib1/daml.yaml": damlYaml("lib", "1.0.0", early),
        ...versions(record, record, [oldYaml, newYaml]),
      });
      expect(report.changes).toEqual([]);
    });

    test("a lower version must upgrade to the one that OLD has, though no type refers to it", async () => {
      const report = await check({ ...libraries(broken), ...moving("lib2", "lib1", record, record) });
      expect(report.changes).toMatchObject([
        { rule: "field-added", message: expect.stringContaining("from lib-1.0.0") },
      ]);
    });

    test("a dependency cannot lose its last type", async () => {
      const report = await check({ ...libraries("f = 1"), ...moving("lib1", "lib2", record, record) });
      expect(summaryOf(report)).toEqual(["dependency-upgraded lib", "removed Lib:L"]);
    });

    test("an instance may be added, and not removed", async () => {
      const [without, withInstance] = ["", "interface instance I for T where"].map(
        (body) => `import Lib\n${template(body)}`,
      );
      const api = project("api", damlYaml("lib"), { Lib: anInterface });
      expect(await check({ ...api, ...moving("api", "api", without, withInstance) })).toMatchObject({
        compatible: true,
        changes: [{ rule: "instance-added" }],
      });
      expect(await check({ ...api, ...moving("api", "api", withInstance, without) })).toMatchObject({
        compatible: false,
        changes: [{ rule: "instance-removed" }],
      });
    });
  });

  test("with no arguments it follows `upgrades`, and prints text, JSON or Markdown", async () => {
    const old = dalf({
      name: "app",
      modules: { Main: { types: { E: { constructors: ["A"] }, R: { record: { a_b: ["List", "Int"] } } } } },
    });
    const folder = scratch({
      "old.dar": dar(old),
      ...project("v2", damlYaml("app", "2.0.0", "upgrades: ../old.dar"), {
        Main: "data E = A | B\ndata R = R with a_b : [Text]",
      }),
    });
    const cwd = join(folder, "v2");
    expect(await codegen(["upgrade-check"], cwd)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(
        /^Main\.daml:2:14: Main:E\.B: this constructor was added\n[^]*1 rejected by the ledger, 2 breaking/,
      ),
    });
    expect(JSON.parse((await codegen(["upgrade-check", "--json"], cwd)).stdout)).toMatchObject({
      compatible: false,
      changes: [
        { rule: "constructor-added", ledger: "accepted", callers: "breaking", file: "Main.daml", line: 2, column: 14 },
        { rule: "type-changed", ledger: "rejected" },
      ],
    });
    expect((await codegen(["upgrade-check", "--markdown"], cwd)).stdout).toContain(
      "| Main:R.a\\_b<br>Main.daml:3:17 | this field was \\[Int\\], and is now \\[Text\\] | **rejected**",
    );
    expect(await codegen(["upgrade-check", "old.dar", "old.dar"], folder)).toMatchObject({ code: 0 });
    expect(await errorsOf(upgradeCheck({ cwd: scratch(project(".", damlYaml("app"), { Main: "" })) }))).toMatchObject([
      { code: "NO_INPUT" },
    ]);
  });
});

describe("converters", () => {
  const model = (field, constructor) => `
import DA.Map (Map)
import DA.TextMap (TextMap)
data Size = Small${constructor && " | Large"}
data Item = Item with name : Text${field}
data Slot a = Vacant | Taken with item : a${constructor}
data Other = Other with name : Text
template Shelf with
    p : Party
    slots : [Slot Item]
    stock : Map Item (TextMap Size)
    spare : Optional (Optional (Item, ContractId Shelf))
  where signatory p`;
  let v1, v2, v3, generated;
  beforeAll(async () => {
    const v3Files = project("v3", damlYaml("app", "3.0.0"), {
      Main: model("; note : Optional Text; code : Optional (Optional Int)", " | Broken Int"),
    });
    generated = await generateFrom({
      ...versions(model("", ""), model("; note : Optional Text", " | Broken Int")),
      ...v3Files,
    });
    const version = (major) => generated.module(`app-${major}.0.0`, "Main");
    [v1, v2, v3] = [await version(1), await version(2), await version(3)];
  });

  test("values survive an upgrade and a downgrade, in one step or two", () => {
    for (const shelf of samples(v1.Shelf, 150)) {
      const newest = upgrade(v1.Shelf, v3.Shelf, shelf);
      expect(upgrade(v2.Shelf, v3.Shelf, upgrade(v1.Shelf, v2.Shelf, shelf))).toEqual(newest);
      expect(v3.Shelf.decode(v1.Shelf.encode(shelf))).toEqual(newest);
      expect(downgrade(v3.Shelf, v1.Shelf, newest)).toEqual(shelf);
    }
  });

  test("a downgrade never loses data", () => {
    const outcomes = new Set();
    for (const shelf of samples(v3.Shelf, 200)) {
      let older;
      try {
        older = downgrade(v3.Shelf, v2.Shelf, shelf);
      } catch (thrown) {
        expect([thrown.name, thrown.path.at(-1)]).toEqual(["ConversionError", "code"]);
      }
      if (older) expect(upgrade(v2.Shelf, v3.Shelf, older)).toEqual(shelf);
      outcomes.add(Boolean(older));
    }
    expect(outcomes.size).toBe(2);
  });

  test("a failure has the path", () => {
    const pathFor = (fields) =>
      failurePath(() => downgrade(v2.Shelf, v1.Shelf, v2.Shelf.decode({ p: "p", slots: [], stock: [], ...fields })));
    expect(pathFor({ slots: [{ tag: "Taken", value: { item: { name: "", note: "" } } }] })).toBe(
      "slots.0.value.item.note",
    );
    expect(pathFor({ slots: [{ tag: "Broken", value: "1" }] })).toBe("slots.0");
    expect(pathFor({ stock: [[{ name: "" }, { a: "Large" }]] })).toBe("stock.0.1.a");
  });

  test("types that are no versions of each other are refused", () => {
    expect(() => upgrade(v1.Item, v2.Other, { name: "" })).toThrow("is no version of");
    expect(() => upgrade(v2.Item, v1.Item, { name: "", note: null })).toThrow("moved or lost note");
    expect(() => convertContractId(v1.Shelf, v2.Item, "00")).toThrow("is no version of");
  });

  test("both sides are typed", async () => {
    const snippet = `
      import * as v1 from "@daml.js/model/app-1.0.0/Main";
      import * as v3 from "@daml.js/model/app/Main";
      import type { ContractId } from "@daml.js/model/runtime";
      import { convertContractId, downgrade, upgrade } from "@daml.js/model/runtime/upgrade";
      declare const old: v1.Shelf, id: ContractId<v1.Shelf>;
      const newer = upgrade(v1.Shelf, v3.Shelf, old);
      same<typeof newer, v3.Shelf>(true);
      v1.Shelf.create(downgrade(v3.Shelf, v1.Shelf, newer));
      v3.Shelf.Archive.exercise(convertContractId(v1.Shelf, v3.Shelf, id), {});
      // @ts-expect-error
      v1.Shelf.create(newer);
      // @ts-expect-error
      downgrade(v3.Shelf, v1.Shelf, old);`;
    expect(await typeErrors(generated.install(), snippet)).toBe("");
  });
});
