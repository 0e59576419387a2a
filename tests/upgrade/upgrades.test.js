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
  ])("the package itself is judged: %#", async (oldYaml, newYaml, expected) => {
    expect(summaryOf(await check(versions(record, record, [oldYaml, newYaml])))).toEqual([expected]);
  });

  test("a change needs a new version, and a module must stay", async () => {
    const report = await check(
      versions({ Main: record, Gone: "" }, { Main: record }, [damlYaml("app"), damlYaml("app")]),
    );
    expect(summaryOf(report)).toEqual(["package-version app", "removed Gone"]);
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
