// A project takes the id of its built DAR only if nothing shows that a new build would give another.
import { dalf, dar } from "../support/archives.js";
import { damlYaml, project } from "../support/files.js";
import { loadFrom, record } from "./loading.js";

const withRecord = (module, name, fields) => ({ [module]: { types: { [name]: { record: fields } } } });

/** Whether `shop` takes the id of `built`, which carries the same source. */
async function takesId({ source, yaml = "", built, linked = [], files = {}, alter }) {
  const shop = project(".", damlYaml("shop", "1.0.0", yaml), { Shop: source });
  const archive = dar(built, linked, { "Shop.daml": shop["Shop.daml"] }, alter);
  const { packageOf } = await loadFrom({ ...shop, ...files, ".daml/dist/shop-1.0.0.dar": archive });
  const { id } = packageOf("shop-1.0.0");
  expect([built.id, undefined]).toContain(id);
  return id !== undefined;
}

test.each([
  ["the same SDK", "3.4.11", "2.2", true],
  ["another SDK", "3.3.0", "2.1", false],
  ["another patch release", "3.4.10", "2.2", false],
  ["the same SDK with a target that is no longer asked for", "3.4.11", "2.1", false],
])("a DAR built by %s", async (_how, sdk, lf, expected) => {
  const built = dalf({ name: "shop", lf, modules: withRecord("Shop", "Till", { x: "Int" }) });
  const alter = ([[path, manifest], ...rest]) => [[path, `Sdk-Version: ${sdk}\n${manifest}`], ...rest];
  expect(await takesId({ source: record("Till"), built, alter })).toBe(expected);
});

test.each([
  ["", true],
  ["-DFEES", false],
  ["-DREFUNDS", false],
  ["-DNO_TILL", false],
])("a macro that changes the types is noticed: %j", async (option, expected) => {
  const source = `{-# LANGUAGE CPP #-}
module Shop where
#ifndef NO_TILL
data Till = Till with
  x : Int
#ifdef FEES
  fee : Int
#endif
#endif
#ifdef REFUNDS
${record("Refund")}
#endif
`;
  const built = dalf({ name: "shop", modules: withRecord("Shop", "Till", { x: "Int" }) });
  expect(await takesId({ source, built, yaml: option && `build-options: [--ghc-option=${option}]` })).toBe(expected);
});

describe("the dependencies", () => {
  const library = (name, version = "1.0.0") =>
    dalf({ name, version, modules: withRecord("Money", "Price", { x: "Int" }) });
  const [money, newer, cash] = [library("money"), library("money", "2.0.0"), library("cash")];
  const files = { "money.dar": dar(money), "newer.dar": dar(newer), "cash.dar": dar(cash) };

  test.each([
    ["are as they were", "money.dar", true],
    ["have one more, which is not used", "money.dar, cash.dar", true],
    ["have another version", "newer.dar", false],
    ["have another package with the same modules", "cash.dar", false],
    ["are gone", "", false],
  ])("that only expressions use %s", async (_how, entries, expected) => {
    const built = dalf({ name: "shop", modules: withRecord("Shop", "Till", { x: "Int" }) });
    const linked = [money, dalf({ name: "daml-script", version: "3.4.11" })];
    const yaml = `data-dependencies: [${entries}]`;
    expect(await takesId({ source: record("Till"), built, linked, files, yaml })).toBe(expected);
  });

  test("may be in the DAR beside another build of the same name and version", async () => {
    const builds = ["A", "B"].map((module) => dalf({ name: "daml-prim", modules: withRecord(module, "T", {}) }));
    const built = dalf({ name: "shop", modules: withRecord("Shop", "Till", { x: "Int" }) });
    const [yaml, files] = ["data-dependencies: [second.dar]", { "second.dar": dar(builds[1]) }];
    expect(await takesId({ source: record("Till"), built, linked: builds, files, yaml })).toBe(true);
  });

  test.each([
    ["as they were", "{ money-1.0.0: A, money-2.0.0: B }", true],
    ["swapped", "{ money-1.0.0: B, money-2.0.0: A }", false],
  ])("have their prefixes %s", async (_how, prefixes, expected) => {
    const built = dalf({ name: "shop", modules: withRecord("Shop", "Till", { x: `${money.id}:Money:Price` }) });
    const yaml = `data-dependencies: [money.dar, newer.dar]\nmodule-prefixes: ${prefixes}`;
    const source = `import A.Money\n${record("Till", "Price")}`;
    expect(await takesId({ source, built, linked: [money, newer], files, yaml })).toBe(expected);
  });
});

test.each(["1.7", "1.8"])("a type that refers to its own package does not hide the id, on Daml-LF %s", async (lf) => {
  const types = { Coin: { record: { x: "Int" } }, Till: { record: { x: "Shop:Coin" } } };
  const built = dalf({ name: "shop", lf, modules: { Shop: { types } } });
  const source = `${record("Coin")}\n${record("Till", "Coin")}`;
  expect(await takesId({ source, built, yaml: `build-options: [--target=${lf}]` })).toBe(true);
});
