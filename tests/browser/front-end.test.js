import { cpSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { link, read, repository, scratch, writeFiles } from "../support/files.js";
import { run, until } from "../support/processes.js";
import { launchBrowser, startVite } from "./browser.js";
import { startInvoiceLedger } from "./invoice-ledger.js";

const sample = join(repository, "sample-projects/front-end");
const modelFile = "model/daml/Invoices.daml";

/** The tests edit the model, so they work on a copy. */
function copySample(folder, output = "generated") {
  cpSync(sample, folder, {
    recursive: true,
    filter: (path) => !["node_modules", "generated", "dist"].includes(basename(path)),
  });
  for (const name of readdirSync(join(sample, "node_modules")).filter((entry) => !/^(@daml\.js|\.vite)/.test(entry))) {
    link(join(sample, "node_modules", name), join(folder, "node_modules", name));
  }
  link(join(folder, output), join(folder, "node_modules/@daml.js/model"));
  return writeFiles(folder, { "daml-codegen.yaml": `input: model\noutput: ${output}\n` });
}

let browser, ledger, page, vite, built;

async function serve(command, folder) {
  vite = await startVite(command, folder, { LEDGER_URL: ledger.url });
  await page.goto(vite.url);
}

const row = (text) => page.getByRole("row").filter({ hasText: text });
const columns = () => page.getByRole("columnheader").allTextContents();

async function createInvoice(fields) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label).fill(value);
  await page.getByRole("button", { name: "Create" }).click();
}

const hasStatus = (text) => page.getByRole("status").filter({ hasText: text }).waitFor();

async function build(folder) {
  expect(await run("npm", ["run", "build"], folder, { NODE_ENV: "production" })).toMatchObject({ code: 0 });
  return folder;
}

beforeAll(async () => ([browser, built] = await Promise.all([launchBrowser(), build(copySample(scratch()))])));
afterAll(() => browser?.close());

beforeEach(async () => {
  ledger = await startInvoiceLedger();
  page = await browser.newPage({ viewport: { width: 940, height: 520 } });
});

afterEach(async () => {
  await page.close();
  await vite?.stop();
  await ledger.close();
});

describe("the built page", () => {
  beforeEach(async () => {
    await serve("preview", built);
    await row("Boiler service").waitFor();
  });

  test("lists, creates and settles invoices", async () => {
    await createInvoice({ debtor: "bob", amount: "1.12345678901", memo: "Chess set" });
    await page.getByText("10 after").waitFor();
    expect(ledger.state.end).toBe(2);
    await createInvoice({ amount: "19.99" });
    await row("Chess set").waitFor();
    expect(await row("Chess set").getByRole("cell").allTextContents()).toEqual([
      "alice",
      "bob",
      "19.99",
      "Chess set",
      "Settle",
    ]);
    ledger.issue("dana", "alice", "7.25", "Seed potatoes");
    await row("Seed potatoes").waitFor();
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

    await row("Boiler service").getByRole("button").click();
    await row("Boiler service").waitFor({ state: "detached" });
  });

  test("shows a refused command, and keeps what was typed", async () => {
    await row("Piano lesson").getByRole("button").click();
    expect(await page.getByRole("alert").textContent()).toContain("requires authorizers carol");

    await createInvoice({ debtor: "bob", amount: "0", memo: "Nothing" });
    await page.getByRole("alert").filter({ hasText: "The model refused" }).waitFor();
    expect([await page.getByLabel("memo").inputValue(), await page.locator("tbody tr").count()]).toEqual([
      "Nothing",
      2,
    ]);
  });

  test("keeps its rows while the node is away, and then shows what it missed", async () => {
    await ledger.close();
    await hasStatus("Reconnecting");
    expect(await page.locator("tbody tr").count()).toBe(2);
    ledger.issue("dana", "alice", "7.25", "Seed potatoes");
    await ledger.start(Number(new URL(ledger.url).port));
    await row("Seed potatoes").waitFor();
    await hasStatus("Live");
    expect(await page.locator("tbody tr").count()).toBe(3);
  });

  test("shows only the new party's invoices after a change of party, and can try again after a failure", async () => {
    let refuse;
    ledger.fail("state/active-contracts", (_usual, response) =>
      new Promise((resolve) => (refuse = resolve)).then(() => response.writeHead(403).end("Not for you")),
    );
    await page.getByLabel("Party").fill("carol");
    await page.getByRole("button", { name: "Switch" }).click();
    await until(() => refuse && ledger.sockets.size === 0);
    expect([await page.getByRole("status").textContent(), await page.locator("tbody tr").count()]).toEqual([
      "Loading…",
      0,
    ]);

    refuse();
    await page.getByRole("button", { name: "Try again" }).click();
    await hasStatus("Live");
    expect(await page.locator("tbody tr").allTextContents()).toEqual([expect.stringContaining("Piano lesson")]);
  });
});

test("an output outside the app's folder uses the app's React, though another lies nearer", async () => {
  const root = scratch();
  link(join(repository, "tests/browser/frameworks/node_modules/react"), join(root, "node_modules/react"));
  const folder = await build(copySample(join(root, "app"), "../generated"));
  for (const command of ["preview", "dev"]) {
    await serve(command, folder);
    await row("Boiler service").waitFor();
    expect(await page.getByRole("status").textContent()).toBe("Live");
    await vite.stop();
  }
});

test("the dev server follows the model, and shows its errors in the overlay", async () => {
  const folder = copySample(scratch());
  await serve("dev", folder);
  await row("Boiler service").waitFor();
  expect(await columns()).toEqual(["issuer", "debtor", "amount", "memo"]);
  const original = read(folder, modelFile);
  const addField = (field) =>
    writeFiles(folder, { [modelFile]: original.replace("    memo : Text\n", `$&    ${field}\n`) });

  addField("due : Optional Daet");
  const overlay = page.locator("vite-error-overlay");
  await overlay.getByText("Did you mean Date?").waitFor();
  expect(await overlay.locator(".message-body").textContent()).toContain("Invoices.daml:10:20: error UNKNOWN_TYPE");

  addField("due : Optional Date");
  await page.getByRole("columnheader", { name: "due" }).waitFor();
  await row("Boiler service").waitFor();
  expect(await overlay.count()).toBe(0);
  expect(await columns()).toEqual(["issuer", "debtor", "amount", "memo", "due"]);
});
