import { Coverage } from "../../dist/script/results/coverage.js";
import { coverageText, failureText, tablesText, transactionsText } from "../../dist/script/results/text.js";
import { excerptOf, plainText } from "../../dist/script/results/views.js";
import { market, marketModel, scriptPackage } from "../support/scripts.js";
import { load, marketScript, outcomeOf, runMarket } from "./running.js";
import { positionIn, shop } from "./shop.js";

const loaded = load(shop);
const [trade, inspect, underpay] = ["trade", "inspect", "underpay"].map((name) => outcomeOf(loaded, name));

const textOf = (lines) => lines.join("\n");
const positionOf = ({ line, column }) => `${line}:${column}`;

describe("the tables", () => {
  test("have the active contracts, with a column for each party and each nested field", () => {
    expect(textOf(tablesText(trade.view))).toBe(`
Market:Cash
id    status  Alice  Bank  Bob  bank    owner    price.amount  price.currency
────  ──────  ─────  ────  ───  ──────  ───────  ────────────  ──────────────
#2:3  active  X      X     X    'Bank'  'Alice'  120.0         "EUR"

Market:Goods
id    status  Alice  Bob  owner  item       count
────  ──────  ─────  ───  ─────  ─────────  ─────
#2:4  active  X      X    'Bob'  "Bicycle"  1`);
  });

  test("can have the archived contracts, and say why each party sees one", () => {
    expect(textOf(tablesText(trade.view, { archived: true, disclosure: true }))).toContain(`
id    status    Alice  Bank  Bob  bank    owner    price.amount  price.currency
────  ────────  ─────  ────  ───  ──────  ───────  ────────────  ──────────────
#0:0  archived  D      S     O    'Bank'  'Bob'    120.0         "EUR"
#2:3  active    O      S     W    'Bank'  'Alice'  120.0         "EUR"
`);
  });

  const goods = (owner, item) =>
    `submit ${owner} (createCmd (toAny Goods { owner = ${owner}, item = "${item}", count = 1 }) : Commands (ContractId Goods));`;
  const rowsFor = (statements) => tablesText(runMarket("2.3", "()", `${statements} done ()`).view).slice(-2);

  test("have a dash for a party that never saw the contract, and stay aligned around wide characters", () => {
    expect(rowsFor(goods("alice", "自転車") + goods("bob", "Lamp"))).toEqual([
      `#1:0  active  X      -    'Alice'  "自転車"  1`,
      `#2:0  active  -      X    'Bob'    "Lamp"    1`,
    ]);
  });

  test("do not widen every row for one long value", () => {
    const [long, short] = rowsFor(goods("alice", "x".repeat(5000)) + goods("bob", "Lamp"));
    expect(long).toContain("x".repeat(5000));
    expect(short.length).toBeLessThan(150);
  });

  test("say so where there is no contract", () => {
    const { view } = outcomeOf(load("module Idle val idle : Script () = done ()"), "idle");
    expect(tablesText(view)).toEqual(["", "No active contracts."]);
  });
});

describe("the transaction view", () => {
  const withoutPlaces = ({ view }) => textOf(transactionsText(view)).replace(/ \(Market:\d+:\d+\)/g, "");

  test("says who saw a contract since when, and what used and consumed it", () => {
    expect(withoutPlaces(trade)).toContain(`
  TX 0 1970-01-01T00:00:00Z
  #0:0
  │   consumed by: #2:2
  │   referenced by: #2:1, #2:2
  │   disclosed to (since): 'Bank' (0), 'Bob' (0), 'Alice' (2)
  └─> 'Bank' creates Market:Cash
      with bank = 'Bank'
           owner = 'Bob'
           price.amount = 120.0
           price.currency = "EUR"
`);
    expect(withoutPlaces(trade)).toMatch(/\nActive contracts: #2:3, #2:4\nReturn value: #2:4$/);
  });

  test("has changes of time, expected failures, and each kind of node under its parent", () => {
    expect(withoutPlaces(inspect)).toContain(`
  TX 2 2024-05-01T09:30:00Z
      The script set the time.

  TX 3 2024-05-01T09:30:00Z
      A submission by 'Eve' failed, as it must: The create of Market:Goods is missing authorization from 'Bob'. It is authorized by 'Eve'.

  TX 4 2024-05-01T09:30:00Z
  #4:0
  │   disclosed to (since): 'Bob' (4), 'Eve' (4)
  └─> 'Bob', 'Eve' exercise Inspect on #1:0 (Market:Stall)
      with goods = #0:0
      returning "Lamp"
      #4:1
      │   disclosed to (since): 'Bob' (4), 'Eve' (4)
      └─> 'Bob' fetches #0:0 (Market:Goods)
      #4:2
      │   disclosed to (since): 'Bob' (4), 'Eve' (4)
      └─> lookup by key of Market:Stall: found #1:0
          key 'Bob'
      #4:3
      │   disclosed to (since): 'Bob' (4), 'Eve' (4)
      └─> rollback
          #4:4
          │   disclosed to (since): 'Bob' (4), 'Eve' (4)
          └─> 'Bob' fetches #0:0 (Market:Goods)
`);
  });

  test("has the place of each submit, and of the code that made a node", () => {
    const { place, nodes } = inspect.view.steps[4];
    expect(positionOf(place)).toBe(positionIn(shop, "submitWith"));
    expect(positionOf(nodes[2].place)).toBe(positionIn(shop, "queryByKey"));
  });

  test("a rollback undoes a consumption and a create in the tables too", () => {
    const more = `template Trial { owner: Party } where signatory [owner]
      choice Attempt { cash: ContractId Cash } : () controller [owner] do {
        try do { exercise cash Transfer { receiver = owner }; throw (SoldOut { item = "" }) } catch { SoldOut _ -> pure () } }`;
    const attempt = "submit alice (createAndExerciseCmd (toAny Trial { owner = alice }) (toAny Attempt { cash }))";
    const { view } = runMarket("1.15", "()", attempt, { more });
    expect(view.tables[0].rows.map(({ id, isActive }) => [id, isActive])).toEqual([["#0:0", true]]);
    expect(view.steps[0].nodes[0].consumedBy).toBeUndefined();
    expect(view.steps[1].nodes.filter(({ isRolledBack }) => isRolledBack).map(({ kind }) => kind)).toEqual(
      expect.arrayContaining(["exercise", "create"]),
    );
  });

  test("a text that holds a contract's id stays as it is", () => {
    const [id] = trade.run.state.contracts.keys();
    const { view } = runMarket("2.3", "Tuple2 Text (ContractId Cash)", `done Tuple2 { _1 = "${id}", _2 = cash }`);
    expect(view.returned.filter(({ node }) => node)).toEqual([{ node: "#0:0" }]);
    expect(plainText(view.returned)).toContain(`"${id}"`);
  });
});

describe("a failure", () => {
  test("has the message, the submit, the stack, the time, the transactions and the trace", () => {
    const fileOf = () => ({ shown: "Market.daml", text: shop });
    const at = (code, after) => `Market.daml:${positionIn(shop, code, after)}`;
    const text = textOf(failureText(underpay.view, { fileOf }));
    expect(text.split("\n").slice(0, 6)).toEqual([
      `${at("submit bob", "val underpay")}: error SCRIPT_FAILED: Market:underpay: Unhandled exception AssertionFailed: The payment differs from the price.`,
      expect.stringMatching(/^ {4}submit bob /),
      "    ^",
      "",
      "  Stack:",
      `    ${at("throw (AssertionFailed")}`,
    ]);
    expect(text).toContain(`    ${at("submit bob", "val underpay")} (submit)\n\n  Ledger time: 1970-01-01T00:00:00Z\n`);
    expect(text).toMatch(
      /Partial transaction:\n {4}#2:0\n.*exercises Accept on #1:0[^]*fetches #0:0.*\n\n {2}Committed/,
    );
    expect(text.match(/TX \d/g)).toEqual(["TX 0", "TX 1"]);
    expect(text).toContain(`Trace:\n    Bob tries his luck (${at("TRACE")})`);
  });

  test("leaves no mark of its partial transaction on the ledger", () => {
    const [cash] = underpay.view.steps[0].nodes;
    expect([cash.referencedBy, cash.disclosedTo.map(({ party }) => party)]).toEqual([[], ["Bank", "Bob"]]);
    expect(underpay.view.steps[1].nodes[0].consumedBy).toBeUndefined();
  });

  test.each([
    [
      "submit alice (giveTo bob); submit alice (giveTo bob)",
      "The contract #0:0 (Market:Cash) is not active: #1:0 consumed it.",
    ],
    [
      "submit bob (giveTo bob)",
      "The contract #0:0 (Market:Cash) is not visible to the submitters. Its stakeholders are 'Bank', 'Alice'.",
    ],
    [
      "submit bank (giveTo bob)",
      "The exercise of Transfer on Market:Cash is missing authorization from 'Alice'. It is authorized by 'Bank'.",
    ],
  ])("says more than Canton would: %s", (statements, message) => {
    expect(runMarket("2.3", "ContractId Cash", statements).failure).toBe(message);
  });

  test("names the user who is not found", () => {
    const error = 'toAny UserNotFound { userId = UserId { unpack = "carol" } }';
    const { failure } = runMarket("2.3", "()", `throwScript (cast (${error}))`);
    expect(failure).toBe("Unhandled exception UserNotFound: User not found: carol");
  });

  describe.each(["1.15", "2.3"])("of the script's own code in Daml-LF %s", (lf) => {
    test.each(['check "wrong" False', '(abort "wrong" : Script ())'])("is at the line of %s", (statement) => {
      // The second script finds the constant already evaluated.
      const text = `${market}\nval failing : Script () =\n${statement}\n${["first", "second"]
        .map((name) => marketScript(name, "()", "failing; done ()"))
        .join("")}`;
      const scripts = load(text, { lf });
      const lines = ["first", "second"].map((name) => outcomeOf(scripts, name).view.failure.place.line);
      expect(lines).toEqual(Array(2).fill(parseInt(positionIn(text, statement))));
    });
  });

  test("the caret of an excerpt keeps its place after a tab", () => {
    const fileOf = () => ({ shown: "A.daml", text: "first\n\tx <- submit\nthird" });
    expect(excerptOf({ line: 2, column: 7 }, fileOf)).toEqual(["\tx <- submit", "\t     ^"]);
  });
});

describe("coverage", () => {
  function coverageOf({ store }, ...outcomes) {
    const coverage = new Coverage();
    for (const { run } of outcomes) coverage.add(run);
    coverage.include(store.packages.values());
    return textOf(coverageText(coverage.view()));
  }

  test("does not count what only a failed submission reached", () => {
    expect(coverageOf(loaded, underpay)).toBe(`
Templates that no script created:
  Market:Goods
  Market:Stall

Choices that no script exercised:
  Market:Cash: Transfer
  Market:Offer: Accept, Withdraw
  Market:Stall: Inspect
  Market:Valued: Appraise

2 of 4 templates created, 0 of 5 choices exercised.`);
  });

  test("counts a model in another package, and a choice of an interface", () => {
    const scripts = load(
      `module Tests val appraise : Script Worth = do script {
        bob <- allocateParty "Bob";
        goods <- submit bob (createCmd (toAny Goods { owner = bob, item = "Lamp", count = 1 }));
        submit bob (exerciseCmd (typeRep @Valued) (goods : ContractId Valued) (toAny Appraise { viewer = bob })) }`,
      { name: "tests", dependencies: [scriptPackage(marketModel)] },
    );
    const text = coverageOf(scripts, outcomeOf(scripts, "appraise"));
    expect(text).toContain("1 of 3 templates created, 1 of 4 choices exercised.");
    expect(text).not.toMatch(/Goods|Appraise/);
  });
});
