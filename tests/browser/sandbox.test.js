// The sandbox inside a page, its own live page, and `npm run demo`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { createSandbox } from "../../dist/sandbox.js";
import { callerOf, cashOf, dar, envelope, generateMarket } from "../sandbox/market.js";
import { link, repository, writeFiles } from "../support/files.js";
import { node, until } from "../support/processes.js";
import { launchBrowser, startVite } from "./browser.js";

let browser, page, errors;

beforeAll(async () => (browser = await launchBrowser()));
afterAll(() => browser.close());
beforeEach(async () => {
  [page, errors] = [await browser.newPage(), []];
  page.on("pageerror", ({ message }) => errors.push(message));
});
afterEach(() => page.close());

const app = `
  import { createSandbox } from "daml-ts-codegen/sandbox";
  import { Cash } from "./out/market-1.0.0/lib/Market/module.js";
  import { createLedger } from "./out/runtime/ledger.js";

  async function play() {
    const sandbox = await createSandbox({ dars: [await (await fetch("/market.dar")).arrayBuffer()] });
    const { alice, bob } = sandbox.runScript("Market:setup");
    const as = (party) => createLedger({ transport: sandbox.transport, actAs: [party] });
    const [{ contractId }] = await as(alice).activeContracts(Cash);
    await as(alice).submit(Cash.Transfer.exercise(contractId, { receiver: bob }));
    const [{ payload }] = await as(bob).activeContracts(Cash);
    const refusals = [as(bob).submit(Cash.create(payload)), sandbox.listen(0), createSandbox({ dars: ["market.dar"] })];
    const reasons = await Promise.all(refusals.map((one) => one.catch((error) => error.kind ?? error.message)));
    return [payload.price.amount, ...reasons];
  }
  play().catch((error) => [String(error)]).then((lines) => (document.body.innerHTML = "<pre>" + lines.join("\\n") + "</pre>"));`;

test.each(["dev", "preview"])("a page runs a DAR's code from its bytes, under vite %s", async (command) => {
  const { folder } = await generateMarket();
  const html = '<!doctype html><script type="module" src="/app.js"></script>';
  writeFiles(folder, { "index.html": html, "app.js": app, "public/market.dar": dar });
  link(join(repository, "node_modules/vite"), join(folder, "node_modules/vite"));
  link(repository, join(folder, "node_modules/daml-ts-codegen"));
  if (command === "preview")
    expect(await node(["node_modules/vite/bin/vite.js", "build"], folder)).toMatchObject({ code: 0, stderr: "" });
  const vite = await startVite(command, folder);
  try {
    await page.goto(vite.url, { timeout: 120_000 });
    expect((await page.locator("pre").textContent({ timeout: 120_000 })).split("\n")).toEqual([
      "120.0000000000",
      "missing-authorization",
      "`listen` needs Node.js.",
      expect.stringContaining("fetch the DAR and pass its bytes"),
    ]);
  } finally {
    await vite.stop();
  }
});

test("the live page follows commands, refusals and a restore, and outlasts its server", async () => {
  const sandbox = await createSandbox({ dars: [dar] });
  const [url, bank, empty] = [await sandbox.listen(0), sandbox.allocateParty("bank"), sandbox.snapshot()];
  const mint = (amount, owner = bank) =>
    callerOf(sandbox)("commands/submit-and-wait", envelope(bank, cashOf(bank, owner, amount)));
  const text = (pattern) => page.getByText(pattern).first();
  try {
    await page.goto(url);
    await mint("71.25");
    await text(/71\.25/).waitFor();
    await mint("1", "nobody").catch(() => {});
    await text(/UNKNOWN_INFORMEES/).waitFor();
    sandbox.restore(empty);
    await text(/71\.25/).waitFor({ state: "detached" });
    await sandbox.close();
    await text(/does not answer/).waitFor();
    await mint("33.5");
    await sandbox.listen(Number(new URL(url).port));
    await text(/33\.5/).waitFor();
    expect(errors).toEqual([]);
  } finally {
    await sandbox.close();
  }
});

test("the demo serves the sample on a sandbox, and says that rules stand in for the Daml", async () => {
  const args = [join(repository, "sample-projects/front-end/demo.js"), "--host", "127.0.0.1", "--port", "0"];
  const demo = spawn(process.execPath, args, { env: { ...process.env, NODE_ENV: "development" } });
  const exit = once(demo, "exit");
  let output = "";
  for (const stream of [demo.stdout, demo.stderr])
    stream.on("data", (data) => (output += stripVTControlCharacters(String(data))));
  try {
    await until(() => /Local:.*\n/.test(output) || demo.exitCode !== null);
    expect(output).toMatch(/stand in for the model's Daml[^]*Local:/);
    await page.goto(/Local: +(\S+)/.exec(output)[1]);
    const row = page.getByRole("listitem").filter({ hasText: "Boiler service" });
    await row.getByRole("button", { name: "Settle" }).click();
    await page.getByText("Settled: Boiler service").waitFor();
    expect(errors).toEqual([]);
  } finally {
    demo.kill();
    await exit;
  }
});
