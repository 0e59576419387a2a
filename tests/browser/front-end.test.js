import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { chromium } from "playwright-core";
import { link, read, repository, scratch, writeFiles } from "../support/files.js";
import { run, until } from "../support/processes.js";
import { startInvoiceLedger } from "./invoice-ledger.js";

const sample = join(repository, "sample-projects/front-end");
const modelFile = "model/daml/Invoices.daml";

/** The tests edit the model, so they work on a copy. */
function copySample() {
  const folder = scratch();
  cpSync(sample, folder, {
    recursive: true,
    filter: (path) => !["node_modules", "generated", "dist"].includes(basename(path)),
  });
  for (const name of readdirSync(join(sample, "node_modules")).filter((entry) => !/^(@daml\.js|\.vite)/.test(entry))) {
    link(join(sample, "node_modules", name), join(folder, "node_modules", name));
  }
  link(join(folder, "generated"), join(folder, "node_modules/@daml.js/model"));
  return folder;
}

function launchBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync), args });
}

let browser, ledger, page, folder, vite;

async function serve(command) {
  const args = ["node_modules/vite/bin/vite.js", command, "--host", "127.0.0.1", "--port", "0"];
  vite = spawn(process.execPath, args, {
    cwd: folder,
    env: { ...process.env, NODE_ENV: "development", LEDGER_URL: ledger.url },
  });
  let output = "";
  for (const stream of [vite.stdout, vite.stderr])
    stream.on("data", (data) => (output += stripVTControlCharacters(String(data))));
  const address = () => /http:\/\/127\.0\.0\.1:\d+\//.exec(output)?.[0];
  await until(() => address() || vite.exitCode !== null);
  if (!address()) throw new Error(output);
  await page.goto(address());
}

const row = (text) => page.getByRole("row").filter({ hasText: text });
const columns = () => page.getByRole("columnheader").allTextContents();

async function createInvoice(fields) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label).fill(value);
  await page.getByRole("button", { name: "Create" }).click();
}

beforeAll(async () => (browser = await launchBrowser()));
afterAll(() => browser?.close());

beforeEach(async () => {
  folder = copySample();
  ledger = await startInvoiceLedger();
  page = await browser.newPage({ viewport: { width: 940, height: 520 } });
});

afterEach(async () => {
  await page.close();
  if (vite?.kill()) await once(vite, "exit");
  await ledger.close();
});

test("the built page lists, creates and settles invoices, and shows a refusal", async () => {
  expect(await run("npm", ["run", "build"], folder, { NODE_ENV: "production" })).toMatchObject({ code: 0 });
  await serve("preview");
  await row("Boiler service").waitFor();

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

  await row("Boiler service").getByRole("button").click();
  await row("Boiler service").waitFor({ state: "detached" });

  ledger.dropConnections();
  ledger.issue("dana", "alice", "7.25", "Seed potatoes");
  await row("Seed potatoes").waitFor();

  await row("Piano lesson").getByRole("button").click();
  expect(await page.getByRole("alert").textContent()).toContain("requires authorizers carol");
  expect(await page.locator("tbody tr").count()).toBe(3);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
});

test("the dev server follows the model, and shows its errors in the overlay", async () => {
  await serve("dev");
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
