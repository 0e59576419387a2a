// The tutorial's own files, in a browser. Links to this repository's packages stand in for its `npm install`.
import { join } from "node:path";
import { link, repository, scratch, writeFiles } from "../support/files.js";
import { blocksIn } from "../support/pages.js";
import { codegen, node } from "../support/processes.js";
import { launchBrowser, startVite } from "./browser.js";
import { startInvoiceLedger } from "./invoice-ledger.js";

const blocks = blocksIn("docs/tutorial.md").filter(({ file }) => file && !file.startsWith("out/"));
const filesOf = (some) => Object.fromEntries(some.map(({ file, text }) => [file, text]));
const [inMemory, onNode] = [filesOf(blocks.toReversed()), filesOf(blocks)];

let browser, folder, ledger, vite;

beforeAll(async () => {
  [browser, ledger] = await Promise.all([launchBrowser(), startInvoiceLedger()]);
  for (const files of [inMemory, onNode])
    files["vite.config.js"] = files["vite.config.js"].replace("http://127.0.0.1:7575", ledger.url);
  folder = scratch({ ...inMemory, "package.json": '{ "type": "module" }' });
  for (const name of ["react", "react-dom", "vite", "@types/react", "@types/react-dom"])
    link(join(repository, "node_modules", name), join(folder, "node_modules", name));
  link(repository, join(folder, "node_modules/daml-ts-codegen"));
  for (const args of [["init"], []]) expect(await codegen(args, folder)).toMatchObject({ code: 0 });
  link(join(folder, "out"), join(folder, "node_modules/@daml.js/model"));
});

afterEach(() => vite?.stop());
afterAll(() => Promise.all([browser?.close(), ledger?.close()]));

const check = () => node([join(repository, "node_modules/typescript7/bin/tsc")], folder);

test.each([
  ["in memory", inMemory],
  ["on a node", onNode],
])("the page is live, settles and is refused %s", async (_where, files) => {
  writeFiles(folder, files);
  expect(await check()).toMatchObject({ code: 0, stdout: "" });
  vite = await startVite("dev", folder);
  const page = await browser.newPage();
  await page.goto(vite.url);
  const row = (text) => page.getByRole("row").filter({ hasText: text }).first();

  await row("Boiler service").getByRole("button").click();
  await row("Boiler service").waitFor({ state: "detached" });
  await row("Piano lesson").getByRole("button").click();
  await page.getByRole("alert").filter({ hasText: "requires authorizers bob" }).waitFor();
  await row("Rent").waitFor();
  expect(await page.getByRole("heading").textContent()).toBe("Invoices (live)");
  await page.close();
});

test("a renamed field is two compiler errors", async () => {
  const model = "model/daml/Invoices.daml";
  writeFiles(folder, { ...inMemory, [model]: inMemory[model].replace("memo", "subject") });
  await codegen([], folder);
  expect((await check()).stdout.match(/error TS.*'memo'/g)).toHaveLength(2);
});
