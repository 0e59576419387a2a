import { generateJs } from "../../dist/index.js";
import { ledgerWarnings } from "../../dist/link/ledger-warnings.js";
import { loadFrom, record } from "../load/loading.js";
import { damlYaml, project, scratch } from "../support/files.js";

const shop = (type, sdk = "3.4.11") =>
  project(".", damlYaml("shop", "1.0.0", `sdk-version: ${sdk}`), {
    Shop: `data Box a = Box with item : Optional a\n${record("T", type)}`,
  });

test.each([
  ["[Optional (Optional Int)]", "3.4.11", 1],
  ["Box (Optional Int)", "3.4.11", 1],
  ["Optional [Optional (Box Int)]", "3.4.11", 0],
  ["Optional (Optional Int)", "2.10.0", 0],
])("%s on SDK %s gives the drop-in %i warnings", async (type, sdk, count) => {
  const model = { packages: [(await loadFrom(shop(type, sdk))).packageOf("shop-1.0.0")] };
  expect(ledgerWarnings(model, { dialect: "v1", isDialectGiven: false })).toHaveLength(count);
  expect(ledgerWarnings(model, undefined)).toEqual([]);
});

test("codegen js warns of a nested Optional until a dialect is given, even the default one", async () => {
  const cwd = scratch(shop("Optional (Optional Int)"));
  expect((await generateJs({ cwd })).warnings).toMatchObject([{ hint: expect.stringContaining("--dialect v2") }]);
  expect((await generateJs({ cwd, dialect: "v1" })).warnings).toEqual([]);
});
