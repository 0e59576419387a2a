import { existsSync } from "node:fs";
import { join } from "node:path";
import { read, scratch } from "../support/files.js";
import { codegen } from "../support/processes.js";
import { marketModel, scriptDar } from "../support/scripts.js";
import { awkwardShop, builtProject, markupText, positionIn, shop } from "./shop.js";

const folder = scratch({
  ...builtProject(".", shop),
  "dars/awkward.dar": scriptDar(awkwardShop),
  "dars/model.dar": scriptDar(marketModel, { name: "model" }),
  "dars/old.dar": scriptDar("module Old val idle : Script () = done ()", { name: "old", lf: "1.15" }),
  "dars/cut.dar": scriptDar(marketModel).subarray(0, 500),
});

async function run(...args) {
  const outcome = await codegen(["test", ...args], folder);
  return { ...outcome, stdout: outcome.stdout.replace(/\d+ ms/g, "0 ms") };
}

const failedSubmit = positionIn(shop, "submit bob", "val underpay");

test("each script gets a line, a failure its details, and the run a summary", async () => {
  const { code, stdout, stderr } = await run();
  expect([code, stderr]).toEqual([1, ""]);
  expect(stdout.split("\n").filter((line) => /^\S/.test(line))).toEqual([
    "ok   Market:trade (2 active contracts, 3 transactions, 0 ms)",
    "ok   Market:inspect (2 active contracts, 3 transactions, 0 ms)",
    "FAIL Market:underpay (2 active contracts, 2 transactions, 0 ms)",
    `${join("daml", "Market.daml")}:${failedSubmit}: error SCRIPT_FAILED: Market:underpay: Unhandled exception AssertionFailed: The payment differs from the price.`,
    "Choices that no script exercised:",
    "4 of 4 templates created, 3 of 5 choices exercised.",
    "3 scripts: 2 passed, 1 failed.",
  ]);
  expect(stdout).toMatch(/1 failed\.\n {2}Market:underpay: .*differs from the price\.\n$/);
});

test.each([
  [[], [], /Market:Cash\n.*status|Transactions/],
  [["--show", "table"], [/#2:3 +active +X +X +X/], /archived|Transactions/],
  [["--show", "transactions"], [/consumed by: #2:2/, /Return value: #2:4/], /status/],
  [["--archived"], [/#0:0 +archived +X +X +X/], /Transactions/],
  [["--disclosure"], [/#2:3 +active +O +S +W/], /archived/],
])("the flags %j choose the views of the scripts that --filter leaves", async (flags, present, absent) => {
  const { code, stdout } = await run("--filter", "ket:tra", ...flags);
  expect(code).toBe(0);
  for (const pattern of [...present, /1 script: 1 passed, 0 failed/]) expect(stdout).toMatch(pattern);
  expect(stdout).not.toMatch(absent);
});

test("a filter that leaves nothing is an error, which names the scripts", async () => {
  const { code, stderr } = await run("--filter", "Trade");
  expect(code).toBe(1);
  expect(stderr).toMatch(/NO_SCRIPT: no script's name contains Trade\n.*Market:trade/);
});

test("--json is all of the output", async () => {
  const { code, stdout } = await run("--json", "--show", "table");
  const { scripts, coverage } = JSON.parse(stdout);
  const [line, column] = failedSubmit.split(":").map(Number);
  expect(code).toBe(1);
  expect(scripts).toMatchObject([
    { name: "Market:trade", ok: true, package: "market-1.0.0", activeContracts: 2, transactions: 3 },
    { name: "Market:inspect", ok: true, result: "Lamp" },
    {
      name: "Market:underpay",
      ok: false,
      trace: [{ message: "Bob tries his luck" }],
      failure: {
        location: { file: join("daml", "Market.daml"), line, column },
        ledgerTime: "1970-01-01T00:00:00Z",
        partialTransaction: [{ kind: "exercise" }, { kind: "fetch" }],
      },
      steps: [{ index: 0 }, { index: 1 }],
    },
  ]);
  expect(scripts[0].tables[1].contracts).toEqual([
    {
      id: "#2:4",
      isActive: true,
      fields: { owner: "'Bob'", item: '"Bicycle"', count: "1" },
      disclosures: { Alice: "W", Bob: "S" },
    },
  ]);
  expect(coverage.choices.missed.map(({ choice }) => choice)).toEqual(["Withdraw", "Appraise"]);
});

test("--junit has a suite for each package, and each DAR runs once", async () => {
  await run(".", "dars/old.dar", ".daml/dist/market-1.0.0.dar", "--junit", "reports/junit.xml");
  const xml = read(folder, "reports/junit.xml").replace(/ time="\d+\.\d{3}"/g, "");
  expect(xml.match(/<test\w+ [^>]*>/g)).toEqual([
    '<testsuites tests="4" failures="1" errors="0">',
    '<testsuite name="market-1.0.0" tests="3" failures="1" errors="0">',
    '<testcase name="Market:trade" classname="Market" />',
    '<testcase name="Market:inspect" classname="Market" />',
    '<testcase name="Market:underpay" classname="Market">',
    '<testsuite name="old-1.0.0" tests="1" failures="0" errors="0">',
    '<testcase name="Old:idle" classname="Old" />',
  ]);
  expect(xml).toMatch(/<failure message="[^"]*differs from the price\.">[^<]*Partial transaction[^<]*<\/failure>/);
  expect(xml).toContain("<system-out>Bob tries his luck\n</system-out>");
});

test("--html writes one page that needs nothing else, and whose links all lead somewhere", async () => {
  await run("--html", "reports/results.html", "--archived");
  const html = read(folder, "reports/results.html");
  const valuesOf = (attribute) => [...html.matchAll(new RegExp(` ${attribute}="([^"]*)"`, "g"))].map(([, one]) => one);
  const [ids, targets] = [valuesOf("id"), valuesOf("href")];
  const inPage = targets.filter((target) => target.startsWith("#")).map((target) => target.slice(1));
  expect(new Set(ids).size).toBe(ids.length);
  expect(inPage).toEqual(expect.arrayContaining(["script-0-node-2-2", "script-0-contract-0-0"]));
  expect(ids).toEqual(expect.arrayContaining(inPage));
  expect(targets.filter((target) => !/^(#|data:|vscode:)/.test(target))).toEqual([]);
  expect(targets).toContainEqual(expect.stringMatching(`^vscode://file/.*/daml/Market.daml:${failedSubmit}$`));
  expect(html).not.toMatch(/<script|\ssrc=|url\(/);
  expect(html.match(/<input[^>]*>/g)).toEqual([
    '<input type="checkbox" id="archived" checked>',
    '<input type="checkbox" id="disclosure">',
  ]);
});

test("a model's text stays text in the terminal, on the page, in XML and in JSON", async () => {
  const { stdout } = await run("dars/awkward.dar", "--show", "table", "--html", "a.html", "--junit", "a.xml");
  expect(stdout).toContain(markupText);
  expect(stdout).not.toMatch(/^ok/m);
  const json = (await run("dars/awkward.dar", "--json")).stdout;
  expect(JSON.parse(json).scripts[0].trace[0].message).toBe(`${markupText} \x1b[2J\u202e\nok   Market:forged`);
  const files = [read(folder, "a.html"), read(folder, "a.xml")];
  for (const text of [stdout, json, ...files]) expect(text).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  for (const text of files) {
    expect(text).toContain("&lt;img src=x&gt; ]]&gt; &amp;amp;");
    expect(text).not.toMatch(/<script|<img|]]>/);
  }
});

test("the source that only a DAR has is copied to where an editor can open it", async () => {
  const cache = scratch();
  const { stdout } = await codegen(["test", "dars/awkward.dar", "--json"], folder, { DAML_CODEGEN_CACHE: cache });
  const { file } = JSON.parse(stdout).scripts[0].failure.location;
  expect(file.startsWith(cache)).toBe(true);
  expect(read(file)).toBe(awkwardShop);
});

test("a DAR without scripts says so, and nothing fails", async () => {
  expect(await run("dars/model.dar")).toMatchObject({
    code: 0,
    stdout: "",
    stderr: expect.stringMatching(/^There is no script to run in model-1.0.0.\n.*pass its folder/),
  });
});

test.each([
  [["dars/cut.dar"], 1, /cut\.dar: error BAD_ARCHIVE/],
  [["dars/absent.dar"], 1, /absent\.dar: error NO_INPUT/],
  [["dars/old.dar", "--html", "daml.yaml/results.html"], 1, /results\.html: error /],
  [["--show", "all"], 2, /table, transactions/],
])("%j is refused", async (args, code, message) => {
  expect(await run(...args)).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

test("nothing is generated", async () => {
  await run("dars/old.dar");
  expect(existsSync(join(folder, "out"))).toBe(false);
});
