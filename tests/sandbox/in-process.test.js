import { pathToFileURL } from "node:url";
import { jest } from "@jest/globals";
import { createSandbox } from "../../dist/sandbox.js";
import { until } from "../support/processes.js";
import { scriptDar } from "../support/scripts.js";
import { callerOf, dar, euros, generateMarket, model, notesDar } from "./market.js";

const { Market, createLedger, createAdmin, darPath, load } = await generateMarket();
const { Cash, Goods, Offer, Valued, Voucher } = Market;

let sandbox, bank, alice, bob;

const as = (party) => createLedger({ transport: sandbox.transport, actAs: [party] });
const amountsOf = async (party) => (await as(party).activeContracts(Cash)).map(({ payload }) => payload.price.amount);
const pay = (owner, amount) => as(bank).submit(Cash.create({ bank, owner, price: euros(amount) }));

beforeEach(async () => {
  sandbox = await createSandbox({ dars: [dar] });
  ({ bank, alice, bob } = sandbox.runScript("Market:setup"));
});
afterEach(() => jest.useRealTimers());

describe("a new sandbox", () => {
  test.each([
    ["a path", () => darPath],
    ["a URL", () => pathToFileURL(darPath)],
    ["an ArrayBuffer", () => Uint8Array.from(dar).buffer],
  ])("takes a DAR as %s, and seeds it with `init`", async (_form, given) => {
    sandbox = await createSandbox({ dars: [given()], init: "Market:setup" });
    expect(await amountsOf(alice)).toEqual(["120.0000000000"]);
  });

  test.each([
    [{ dars: ["absent.dar"] }, /absent\.dar: cannot read this DAR/],
    [{ dars: [dar, new Uint8Array(9)] }, /dars\[1\].*not a zip/],
    [{ dars: [7] }, /dars\[0\] is neither/],
    [{ templates: [Cash] }, /what `simulate` gives/],
    [{ dars: "market.dar" }, /must be an array/],
    [{ dars: [dar], init: "Market:setpu" }, /Market:setup/],
    [{ dars: [dar], init: "Market:broken" }, /This script always fails/],
    [{ dars: [dar, scriptDar(`${model}\nval more : Int = 1`)] }, /same name and version/],
  ])("says what is wrong with its options: %#", (options, message) =>
    expect(createSandbox(options)).rejects.toThrow(message),
  );
});

describe("the model's own code", () => {
  test("decides who sees what, and computes the views", async () => {
    expect([await amountsOf(alice), await amountsOf(bob)]).toEqual([["120.0000000000"], []]);
    expect((await as(bob).activeContracts(Valued)).map(({ payload }) => payload)).toEqual([{ perUnit: "120" }]);
    await expect(as(alice).submit(Goods.create({ owner: bob, item: "Hat", count: "1" }))).rejects.toMatchObject({
      kind: "missing-authorization",
    });
  });

  test("a party must have been allocated, and a hint can be used once", async () => {
    await expect(pay("carol", "1")).rejects.toMatchObject({ detail: { code: "UNKNOWN_INFORMEES" } });
    const carol = sandbox.allocateParty("carol");
    await pay(carol, "1");
    expect(await amountsOf(carol)).toEqual(["1.0000000000"]);
    expect(() => sandbox.allocateParty("carol")).toThrow(/already allocated/);
  });

  test("a script takes an input, and shares parties and users with the API", async () => {
    const carol = await createAdmin({ transport: sandbox.transport }).allocateParty("carol");
    const contractId = sandbox.runScript("Market:pay", { bank, owner: carol, amount: "2.5" });
    expect(await as(carol).activeContracts(Cash)).toMatchObject([{ contractId }]);
    expect(await callerOf(sandbox)("GET users/alice/rights")).toEqual({
      rights: [{ kind: { CanActAs: { value: { party: alice } } } }],
    });
  });

  test("a refusal is explained with its place and its partial transaction, which the wire does not carry", async () => {
    const offer = await as(alice).submit(Offer.create({ seller: alice, buyer: bob, item: "Bell", price: euros("3") }));
    const payment = await pay(bob, "2");
    const error = await as(bob)
      .submit(Offer.Accept.exercise(offer, { payment }))
      .catch((thrown) => thrown);
    await pay(bob, "-1").catch(() => {});
    expect(sandbox.explain(error)).toMatch(
      /DAML_FAILURE.*differs from the price[^]*at Market\.daml:\d+:\d+[^]*Partial transaction:[^]*Accept[^]*fetch/,
    );
    expect(JSON.stringify(error.detail)).not.toMatch(/Market\.daml|Partial/);
    expect(sandbox.explain()).toMatch(/precondition/i);
    expect(sandbox.explain(new Error("another"))).toBeUndefined();
  });
});

describe("the clock", () => {
  const issue = (until) => as(alice).submit(Voucher.create({ owner: alice, until }));
  const now = async () => as(alice).submit(Voucher.Stamp.exercise(await issue("2000-01-01T00:00:00Z"), {}));

  test("follows the wall's until it is first moved", async () => {
    jest.useFakeTimers({ now: Date.parse("2040-05-01T12:00:00Z") });
    expect(await now()).toBe("2040-05-01T12:00:00Z");
    sandbox.advanceTime(1500);
    jest.advanceTimersByTime(60_000);
    expect(await now()).toBe("2040-05-01T12:00:01.5Z");
  });

  test("keeps microseconds, and decides a deadline", async () => {
    sandbox.setTime("2040-01-01T01:00:00.000001+01:00");
    expect(await now()).toBe("2040-01-01T00:00:00.000001Z");
    const [first, second] = [await issue("2040-01-02T00:00:00Z"), await issue("2040-01-02T00:00:00Z")];
    await as(alice).submit(Voucher.Redeem.exercise(first, {}));
    sandbox.advanceTime(24 * 60 * 60 * 1000);
    await expect(as(alice).submit(Voucher.Redeem.exercise(second, {}))).rejects.toThrow(/has expired/);
  });

  test("refuses what is no time", () => {
    for (const text of ["tomorrow", "2040-02-30T00:00:00Z", "2040-01-01T00:00:00", undefined])
      expect(() => sandbox.setTime(text)).toThrow(/setTime takes/);
    for (const amount of [-1, NaN, "5", 1e18]) expect(() => sandbox.advanceTime(amount)).toThrow(/advanceTime takes/);
  });
});

describe("a snapshot", () => {
  test("holds contracts, parties, users, packages and command ids, and can be restored in any order", async () => {
    const call = callerOf(sandbox);
    const look = async () => [
      await amountsOf(bob),
      ...(await Promise.all(
        ["GET parties", "GET users", "GET packages", "GET state/ledger-end"].map((route) => call(route)),
      )),
    ];
    const change = async () => {
      await call("dars", notesDar("2.0.0"));
      await call("users", { user: { id: "carol", primaryParty: sandbox.allocateParty("carol") } });
      return as(bank).submit(Cash.create({ bank, owner: bob, price: euros("7") }), { commandId: "once" });
    };
    const packageOf = async () =>
      (
        await call("interactive-submission/preferred-packages", {
          packageVettingRequirements: [{ packageName: "notes", parties: [bank] }],
        })
      ).packageReferences[0].packageVersion;

    await call("dars", notesDar("1.0.0"));
    const [early, before] = [sandbox.snapshot(), await look()];
    const contractId = await change();
    const [late, after] = [sandbox.snapshot(), await look()];
    sandbox.restore(early);
    expect([await look(), await packageOf()]).toEqual([before, "1.0.0"]);
    expect(await change()).not.toBe(contractId);
    sandbox.restore(late);
    expect([await look(), await packageOf()]).toEqual([after, "2.0.0"]);
    await as(bob).submit(Cash.Transfer.exercise(contractId, { receiver: alice }));
  });

  test("of another sandbox is refused", async () => {
    const other = await createSandbox({ dars: [dar] });
    expect(() => sandbox.restore(other.snapshot())).toThrow(/no snapshot of this ledger/);
  });

  test("an open store follows a restore", async () => {
    const { createContractStore } = await load("runtime/store.js");
    const store = createContractStore(
      createLedger({ transport: sandbox.transport, actAs: [bob], retryDelay: 1 }),
      Cash,
    );
    const shows = (...amounts) =>
      until(
        () =>
          String(store.getSnapshot().contracts.map(({ payload }) => Number(payload.price.amount))) === String(amounts),
      );
    const [stop, empty] = [store.subscribe(() => {}), sandbox.snapshot()];
    await pay(bob, "1");
    await shows(1);
    sandbox.restore(empty);
    await pay(bob, "2");
    await pay(bob, "3");
    await shows(2, 3);
    stop();
  });
});

test("with fake timers that never advance, a sandbox starts from a path, commits and streams", async () => {
  jest.useFakeTimers();
  sandbox = await createSandbox({ dars: [darPath], init: "Market:setup" });
  const stream = as(bob).stream(Cash)[Symbol.asyncIterator]();
  expect((await stream.next()).value).toMatchObject({ kind: "snapshot", contracts: [] });
  const contractId = await pay(bob, "4");
  expect((await stream.next()).value).toMatchObject({ kind: "update", created: [{ contractId }] });
  await stream.return();
});

test("the rules of `simulate` stand in for a model with no DAR, on a ledger that is as strict", async () => {
  const { simulate } = await load("runtime/testing.js");
  const rules = simulate(Cash, {
    signatories: ({ bank }) => [bank],
    observers: ({ owner }) => [owner],
    choices: { Transfer: ({ payload, argument, run }) => run(Cash.create({ ...payload, owner: argument.receiver })) },
  });
  sandbox = await createSandbox({ templates: [rules] });
  [bank, alice, bob] = ["bank", "alice", "bob"].map((hint) => sandbox.allocateParty(hint));
  await as(alice).submit(Cash.Transfer.exercise(await pay(alice, "1.5"), { receiver: bob }));
  expect([await amountsOf(alice), await amountsOf(bob)]).toEqual([[], ["1.5000000000"]]);
  await expect(pay("nobody", "1")).rejects.toMatchObject({ detail: { code: "UNKNOWN_INFORMEES" } });
});
