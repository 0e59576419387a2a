// The tutorial's own files, in a browser. Links to this repository's packages stand in for its `npm install`.
import { join } from "node:path";
import { createSandbox } from "../../dist/sandbox.js";
import { link, repository, scratch, writeFiles } from "../support/files.js";
import { blocksIn, tutorialDar } from "../support/pages.js";
import { codegen, node } from "../support/processes.js";
import { launchBrowser, startVite } from "./browser.js";

const blocks = blocksIn("docs/guides/tutorial.md").filter(({ file }) => file && !file.startsWith("out/"));
const files = Object.fromEntries(blocks.map(({ file, text }) => [file, text]));
const [withRules, withDar, withNode] = blocks.filter(({ file }) => file === "vite.config.js").map(({ text }) => text);

let browser, folder, otherNode, otherUrl, vite;

beforeAll(async () => {
  [browser, otherNode] = await Promise.all([launchBrowser(), createSandbox({ dars: [tutorialDar.bytes] })]);
  otherUrl = await otherNode.listen();
  folder = scratch({ ...files, "package.json": '{ "type": "module" }' });
  for (const name of ["react", "react-dom", "vite", "@types/react", "@types/react-dom"])
    link(join(repository, "node_modules", name), join(folder, "node_modules", name));
  link(repository, join(folder, "node_modules/daml-ts-codegen"));
  for (const args of [["init"], []]) expect(await codegen(args, folder)).toMatchObject({ code: 0 });
  link(join(folder, "out"), join(folder, "node_modules/@daml.js/model"));
});

afterEach(() => vite?.stop());
afterAll(() => Promise.all([browser?.close(), otherNode?.close()]));

const check = () => node([join(repository, "node_modules/typescript7/bin/tsc")], folder);

test.each([
  ["with rules in place of the Daml", withRules, {}],
  ["with the DAR", withDar, { [tutorialDar.path]: tutorialDar.bytes }],
  ["on another node", withNode, {}],
])("the page is live, settles and is refused %s", async (_where, config, built) => {
  writeFiles(folder, { ...built, "vite.config.js": config.replace("http://127.0.0.1:7575", otherUrl) });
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
  writeFiles(folder, { [model]: files[model].replace("memo", "subject") });
  await codegen([], folder);
  expect((await check()).stdout.match(/error TS.*'memo'/g)).toHaveLength(2);
});
