// The engine in a real browser, on the page's own stack.
import { build } from "esbuild";
import { assemble, dar } from "../../build/lf-text/index.js";
import { expectedAtGreatSizes, greatSizes } from "../engine/great-sizes.js";
import { repository } from "../support/files.js";
import { launchBrowser } from "./browser.js";

const contents = `
  import { Machine } from "./dist/engine/machine.js";
  import { PackageStore } from "./dist/engine/packages/store.js";
  import { unpackDar } from "./dist/lf/unpack.js";

  globalThis.load = (bytes) => {
    const store = new PackageStore();
    const { values } = store.add(unpackDar("test.dar", Uint8Array.from(bytes))).module("Main");
    globalThis.evaluate = (name) => new Machine(store).evaluate(values.get(name));
  };`;

let browser, page;

beforeAll(async () => {
  browser = await launchBrowser();
  page = await browser.newPage();
  const { outputFiles } = await build({ stdin: { contents, resolveDir: repository }, bundle: true, write: false });
  await page.addScriptTag({ content: outputFiles[0].text });
  const text = `${greatSizes} val hash : Text = KECCAK256_TEXT ""`;
  await page.evaluate((bytes) => globalThis.load(bytes), [...dar(assemble(text, { lf: "2.3" }))]);
});
afterAll(() => browser?.close());

const evaluate = (name) => page.evaluate(`evaluate("${name}")`);

test.each(expectedAtGreatSizes)("%s of a great size", async (name, expected) =>
  expect(await evaluate(name)).toBe(expected),
);

test("a hash needs nothing of Node", async () => expect(await evaluate("hash")).toMatch(/^c5d2460186f7233c/));
