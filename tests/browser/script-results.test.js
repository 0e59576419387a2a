import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { awkwardShop, markupText, shop } from "../script/shop.js";
import { scratch } from "../support/files.js";
import { codegen } from "../support/processes.js";
import { scriptDar } from "../support/scripts.js";
import { launchBrowser } from "./browser.js";

const folder = scratch({ "shop.dar": scriptDar(shop), "awkward.dar": scriptDar(awkwardShop, { name: "awkward" }) });
let browser;

beforeAll(async () => {
  await codegen(["test", "shop.dar", "awkward.dar", "--html", "results.html"], folder);
  browser = await launchBrowser();
});

afterAll(() => browser?.close());

async function open(width = 1100) {
  const page = await browser.newPage({ viewport: { width, height: 700 } });
  await page.goto(pathToFileURL(join(folder, "results.html")).href);
  return page;
}

const cashRows = async (page) => {
  const rows = await page.locator("#script-0 table").first().locator("tbody tr:visible").allInnerTexts();
  return rows.map((row) => row.split(/\s+/).slice(0, 5).join(" "));
};

test("the checkboxes add archived contracts, and turn each X into its reason", async () => {
  const page = await open();
  expect(await cashRows(page)).toEqual(["#2:3 active X X X"]);
  await page.getByLabel("Show archived").check();
  expect(await cashRows(page)).toEqual(["#0:0 archived X X X", "#2:3 active X X X"]);
  await page.getByLabel("Show detailed disclosure").check();
  expect(await cashRows(page)).toEqual(["#0:0 archived D S O", "#2:3 active O S W"]);
});

test("links lead from a contract to its create, and from a create to its row even if that is archived", async () => {
  const page = await open();
  await page.locator("#script-0 tbody").getByRole("link", { name: "#2:3" }).click();
  expect(await page.locator(":target").innerText()).toMatch(/^#2:3 'Bank' creates Market:Cash/);
  await page.locator("#script-0-node-1-0").getByRole("link", { name: "in its table" }).click();
  expect(await page.locator(":target:visible").innerText()).toMatch(/^#1:0\s+archived/);
});

test("a model's text stays text", async () => {
  const page = await open();
  expect(await page.locator("#script-3 .message").innerText()).toContain(markupText);
  expect([await page.title(), await page.locator("script, img").count()]).toEqual(["Script results", 0]);
});

test("at the width of a phone, the page does not scroll sideways", async () => {
  const page = await open(360);
  await page.getByLabel("Show archived").check();
  await page.locator("#script-1 summary").click();
  expect(await page.locator("html").evaluate((html) => html.scrollWidth)).toBe(360);
});
