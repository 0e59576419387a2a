import { cpSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { link, read, repository, scratch, writeFiles } from "../support/files.js";
import { run, until } from "../support/processes.js";
import { launchBrowser, startVite } from "./browser.js";
import { startFrontEndLedger } from "./front-end-ledger.js";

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

let browser, ledger, page, vite, built, pageErrors;

async function serve(command, folder, search = "") {
  vite = await startVite(command, folder, { LEDGER_URL: ledger.url });
  await page.goto(vite.url + search);
}

const row = (text) => page.getByRole("listitem").filter({ hasText: text });
const memos = () => page.locator("li strong").allTextContents();
const totals = () => page.getByRole("definition").allTextContents();
const field = (label) => page.getByLabel(label, { exact: true });
const actor = () => page.getByRole("combobox", { name: "Acting as" });
const chosen = (select) => select.locator("option:checked").textContent();
const button = (name) => page.getByRole("button", { name });
const notice = (text) => page.getByRole("log").getByRole("paragraph").filter({ hasText: text });
const hasStatus = (text) => page.getByRole("status").filter({ hasText: text }).waitFor();
const hasFocus = (locator) => locator.evaluate((element) => element === element.ownerDocument.activeElement);

/** What a screen reader says after the field's label. */
const problemOf = async (label) =>
  page.locator(`[id="${await field(label).getAttribute("aria-describedby")}"]`).textContent();

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function fillInvoice(debtor, amount, memo) {
  await field("Debtor").selectOption({ label: debtor });
  await field("Amount").fill(amount);
  await field("Memo").fill(memo);
}

/** Gives a function that clicks where the element is now, whatever has come to lie there by then. */
async function pointAt(locator) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  return () => page.mouse.click(x + width / 2, y + height / 2);
}

async function signIn(token) {
  if (!(await field("Access token").isVisible())) await page.getByText("with a token").click();
  await field("Access token").fill(token);
  await button("Sign in").click();
}

async function build(folder) {
  expect(await run("npm", ["run", "build"], folder, { NODE_ENV: "production" })).toMatchObject({ code: 0 });
  return folder;
}

beforeAll(async () => ([browser, built] = await Promise.all([launchBrowser(), build(copySample(scratch()))])));
afterAll(() => browser?.close());

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 860, height: 820 } });
  pageErrors = [];
  page.on("pageerror", (error) => pageErrors.push(error.message));
});

afterEach(async () => {
  await page.close();
  await vite?.stop();
  await ledger.close();
  expect(pageErrors).toEqual([]);
});

describe("the built page", () => {
  beforeEach(async () => {
    ledger = await startFrontEndLedger();
    await serve("preview", built);
    await row("Boiler service").waitFor();
  });

  test("lists, creates and settles invoices, with totals and receipts", async () => {
    ledger.issue("dana", "alice", "7.25", "Seed potatoes");
    await row("Seed potatoes").waitFor();
    expect(await totals()).toEqual(["127.75", "42.00"]);

    await fillInvoice("bob", " 1250.1 ", "Garden wall");
    await button("Create").click();
    await notice("Sent an invoice for 1,250.10 to bob.").waitFor();
    expect(await totals()).toEqual(["127.75", "1,292.10"]);

    await button("Settle: Seed potatoes").click();
    await notice("Settled: Seed potatoes, 7.25 from dana.").waitFor();
    expect(await notice("Settled").textContent()).toMatch(
      new RegExp(`Transaction …${ledger.lastUpdateId().slice(-8)}, recorded at \\d`),
    );
    expect(await totals()).toEqual(["120.50", "1,292.10"]);
    expect(ledger.openMemos()).toEqual(["Boiler service", "Piano lesson", "Garden wall"]);
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  });

  test("offers Settle only to the party that controls it", async () => {
    expect(await page.getByRole("list").getByRole("button").count()).toBe(1);
    expect(await row("Piano lesson").textContent()).toContain("Unpaid");
    await actor().selectOption({ label: "carol" });
    await button("Settle: Piano lesson").waitFor();
  });

  test("keeps every digit of a total, even of one that no Decimal holds", async () => {
    for (const memo of ["One", "Two"]) ledger.issue("bob", "alice", `${"9".repeat(28)}.0000000001`, memo);
    await row("Two").waitFor();
    expect((await totals())[0]).toBe("Too large");
    await button("Settle: One").click();
    await button("Settle: Boiler service").click();
    await button("Settled: Boiler service").waitFor();
    await button("Settled: One").waitFor();
    expect((await totals())[0]).toBe(`9${",999".repeat(9)}.0000000001`);
  });

  describe("with three invoices to pay", () => {
    let clickFirst;
    beforeEach(async () => {
      for (const memo of ["Second", "Third"]) ledger.issue("bob", "alice", "10", memo);
      await row("Third").waitFor();
      clickFirst = await pointAt(button("Settle: Boiler service"));
    });

    test("a second click on Settle, after the first is done, settles nothing more", async () => {
      await clickFirst();
      await notice("Settled: Boiler service").waitFor();
      await clickFirst();
      await button("Settle: Third").click();
      await notice("Settled: Third").waitFor();
      expect([ledger.openMemos(), ledger.submissions()]).toEqual([["Piano lesson", "Second"], 2]);
    });

    test("nor does one while the first is under way", async () => {
      const release = ledger.holdNextCommand();
      await clickFirst();
      await button("Settling…: Boiler service").waitFor();
      await clickFirst();
      release();
      await notice("Settled: Boiler service").waitFor();
      expect([ledger.openMemos(), ledger.submissions()]).toEqual([["Piano lesson", "Second", "Third"], 1]);
    });

    test("a click just after another tab settled the invoice says so", async () => {
      ledger.settle("Boiler service");
      await button("Closed: Boiler service").waitFor();
      await clickFirst();
      await notice("Already settled or withdrawn: Boiler service").waitFor();
      expect([ledger.openMemos(), ledger.submissions()]).toEqual([["Piano lesson", "Second", "Third"], 0]);
    });

    test("so does a click that loses the race at the ledger", async () => {
      const release = ledger.holdNextCommand();
      await clickFirst();
      ledger.settle("Boiler service");
      release();
      await notice("Boiler service, 120.50 from bob: It was already settled or withdrawn.").waitFor();
      expect(ledger.openMemos()).toEqual(["Piano lesson", "Second", "Third"]);
    });
  });

  test("the debtor is a choice among the ledger's parties, and sees the invoice", async () => {
    // As on Canton, the participant has a party of its own.
    expect(await field("Debtor").getByRole("option").allTextContents()).toEqual([
      "Choose…",
      "bob",
      "carol",
      "dana",
      "sandbox",
    ]);
    await fillInvoice("bob", "19.99", "Chess set");
    await button("Create").click();
    await row("Chess set").waitFor();
    await actor().selectOption({ label: "bob" });
    await button("Settle: Chess set, 19.99 from alice").waitFor();
  });

  test("a wrong amount gets a plain sentence beside the field, and nothing is sent", async () => {
    for (const [amount, sentence] of [
      ["-5", "Enter an amount above zero."],
      ["", "This field is required."],
      ["1,5", "Enter a number such as 1234.5."],
      ["0.00", "Enter an amount above zero."],
      ["1.12345678901", "Use at most 10 decimal places."],
      ["9".repeat(29), "This number is too large."],
    ]) {
      await fillInvoice("bob", amount, "Chess set");
      await button("Create").click();
      expect([amount, await problemOf("Amount")]).toEqual([amount, sentence]);
    }
    const [input, sentence] = await Promise.all(
      [field("Amount"), page.getByText("too large")].map((one) => one.boundingBox()),
    );
    expect(sentence.y - (input.y + input.height)).toBeLessThan(10);
    expect(ledger.submissions()).toBe(0);
    await field("Amount").fill("5");
    expect(await problemOf("Amount")).toBe("");
  });

  test.each([390, 860])("it fits %i px, with a long URL in a memo and a long amount", async (width) => {
    await page.setViewportSize({ width, height: 760 });
    await page.getByText("with a token").click();
    ledger.issue("bob", "alice", `${"1".repeat(28)}.1234567891`, `https://example.com/${"a".repeat(300)}`);
    await button("Settle: https").click();
    await notice("Settled: https").waitFor();
    const overhanging = await page
      .locator("main *:not(option)")
      .evaluateAll(
        (all, edge) => all.filter((one) => one.getBoundingClientRect().right > edge).map((one) => one.outerHTML),
        width,
      );
    expect(overhanging).toEqual([]);
    expect(await page.locator("html").evaluate((html) => html.scrollWidth)).toBe(width);
  });

  test("it says who is acting, acts as them at once, and keeps them over a reload", async () => {
    expect(await chosen(actor())).toBe("alice");
    await actor().selectOption({ label: "bob" });
    await row("to alice").waitFor();
    await page.reload();
    await row("to alice").waitFor();
    expect([await chosen(actor()), await memos()]).toEqual(["bob", ["Boiler service"]]);
    await fillInvoice("carol", "3", "Tea");
    await button("Create").click();
    await row("Tea").waitFor();
    expect(ledger.open().at(-1).issuer).toBe(ledger.parties.bob);
  });

  test("a party that the ledger does not have gets a message", async () => {
    await page.goto(`${vite.url}?party=José`);
    expect(await page.getByRole("alert").textContent()).toContain("You cannot act as “José”");
    expect(await button("Create").count()).toBe(0);
    await actor().selectOption({ label: "alice" });
    await row("Boiler service").waitFor();
  });

  test("a slow save says Saving…, and a double click creates one invoice and no error", async () => {
    await fillInvoice("bob", "19.99", "Chess set");
    const [release, click] = [ledger.holdNextCommand(), await pointAt(button("Create"))];
    await click();
    await button("Saving…").waitFor();
    await click();
    release();
    await notice("Sent an invoice for 19.99 to bob.").waitFor();
    await click();
    expect([await problemOf("Debtor"), await problemOf("Amount"), await field("Memo").inputValue()]).toEqual([
      "",
      "",
      "",
    ]);
    expect(ledger.submissions()).toBe(1);
    await field("Amount").fill("1");
    await button("Create").waitFor();
  });

  test("a refusal is shown in view, and what was typed stays", async () => {
    await page.setViewportSize({ width: 390, height: 400 });
    ledger.state.parties.delete(ledger.parties.dana);
    await fillInvoice("dana", "5", "Nothing");
    await button("Create").click();
    const { y, height } = await page.getByText("The ledger refused").boundingBox();
    expect([y >= 0, y + height <= 400, await field("Memo").inputValue()]).toEqual([true, true, "Nothing"]);
  });

  test("with the keyboard, focus goes to the invalid field, and stays on a button that names its invoice", async () => {
    await button("Create").press("Enter");
    expect(await hasFocus(field("Debtor"))).toBe(true);
    await press("b", "Tab", "-", "5", "Tab", "x", "Enter");
    expect([await hasFocus(field("Amount")), await field("Amount").getAttribute("aria-invalid")]).toEqual([
      true,
      "true",
    ]);
    await press("Home", "Delete", "Tab", "Tab", "Enter");
    await notice("Sent an invoice for 5.00 to bob.").waitFor();
    expect(await hasFocus(button("Saved"))).toBe(true);

    await press("Tab");
    expect(await hasFocus(button("Settle: Boiler service, 120.50 from bob"))).toBe(true);
    await press("Enter");
    await notice("Settled").waitFor();
    expect(await hasFocus(button("Settled: Boiler service, 120.50 from bob"))).toBe(true);
  });

  test("keeps its rows while the node is away, and then shows what it missed", async () => {
    await ledger.close();
    await hasStatus("Reconnecting");
    expect(await memos()).toEqual(["Boiler service", "Piano lesson"]);
    ledger.issue("dana", "alice", "7.25", "Seed potatoes");
    await ledger.start(Number(new URL(ledger.url).port));
    await row("Seed potatoes").waitFor();
    await hasStatus("Live");
    expect(await memos()).toEqual(["Boiler service", "Piano lesson", "Seed potatoes"]);
  });

  test("shows only the new party's invoices after a change of party, and can try again after a failure", async () => {
    let refuse;
    ledger.fail("state/active-contracts", (_usual, response) =>
      new Promise((resolve) => (refuse = resolve)).then(() => response.writeHead(403).end("Not for you")),
    );
    await actor().selectOption({ label: "carol" });
    await until(() => refuse && ledger.sockets.size === 0);
    expect([await page.getByRole("status").textContent(), await memos(), await totals()]).toEqual([
      "Loading…",
      [],
      ["–", "–"],
    ]);

    refuse();
    await button("Try again").click();
    await hasStatus("Live");
    expect(await memos()).toEqual(["Piano lesson"]);
  });
});

test("any text as the token gets a message and is never shown, and a user's token gives their party", async () => {
  ledger = await startFrontEndLedger({ secret: "for this test" });
  await serve("preview", built);
  const asksForToken = () => page.getByRole("alert").filter({ hasText: "valid access token" }).waitFor();
  await asksForToken();

  await signIn("my sécret → text");
  expect([await problemOf("Access token"), await hasFocus(field("Access token"))]).toEqual([
    expect.stringContaining("That is not an access token"),
    true,
  ]);
  await signIn("my.secret.text");
  await until(() => ledger.requests.some(({ token }) => token === "my.secret.text"));
  await asksForToken();
  expect(await page.locator("body").innerText()).not.toMatch(/cret/);

  await signIn(ledger.tokenOf("carol"));
  await row("Piano lesson").waitFor();
  await page.reload();
  await button("Settle: Piano lesson").click();
  await notice("Settled").waitFor();
  expect(await actor().getByRole("option").allTextContents()).toEqual(["carol"]);
  // She may not list the ledger's parties, but knows alice from the invoice.
  expect(await field("Debtor").getByRole("option").allTextContents()).toEqual(["Choose…", ledger.parties.alice]);
});

test("an output outside the app's folder uses the app's React, though another lies nearer", async () => {
  ledger = await startFrontEndLedger();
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
  ledger = await startFrontEndLedger();
  const folder = copySample(scratch());
  await serve("dev", folder);
  await button("Settle: Boiler service").waitFor();
  const original = read(folder, modelFile);
  const edit = (from, to) => writeFiles(folder, { [modelFile]: original.replace(from, to) });

  edit("    memo : Text\n", "$&    due : Optional Daet\n");
  const overlay = page.locator("vite-error-overlay");
  await overlay.getByText("Did you mean Date?").waitFor();
  expect(await overlay.locator(".message-body").textContent()).toContain("Invoices.daml:10:20: error UNKNOWN_TYPE");

  edit("controller debtor", "controller issuer");
  await button("Settle: Piano lesson").waitFor();
  expect([await overlay.count(), await button("Settle: Boiler service").count()]).toEqual([0, 0]);
});
