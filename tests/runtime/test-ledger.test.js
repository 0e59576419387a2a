import { jest } from "@jest/globals";
import { amountsOf, failureOf } from "../../build/scenarios/mishaps.js";
import { createTestLedger, simulate } from "../../dist/runtime/testing.js";
import { compile } from "../support/generated.js";
import { typeErrors } from "../support/processes.js";

const source = `
data Holding = Holding with amount : Int
interface Asset where
  viewtype Holding
  nonconsuming choice Appraise : Int controller [] do undefined
template Iou with issuer : Party; owner : Party; amount : Int where
  signatory issuer
  choice Transfer : ContractId Iou with newOwner : Party controller owner do undefined
  choice Merge : ContractId Iou with other : ContractId Iou controller owner do undefined
  choice Redeem : () controller owner do undefined
  interface instance Asset for Iou where view = undefined
template Rate with owner : Party; level : Decimal where
  signatory owner
  key (owner, level) : (Party, Decimal)`;

let generated, Iou, Rate, Asset, bank;

beforeAll(async () => ({ Iou, Rate, Asset } = (generated = await compile(source)).Main));
beforeEach(() => {
  const iou = simulate(Iou, {
    signatories: ({ issuer }) => [issuer],
    observers: ({ owner }) => [owner],
    ensure: ({ amount }) => Number(amount) > 0,
    controllers: { Transfer: ({ owner }) => [owner] },
    choices: {
      Transfer: ({ payload, argument, run }) => run(Iou.create({ ...payload, owner: argument.newOwner })),
      Merge({ payload, argument, run, fetch, fail }) {
        const other = fetch(Iou, argument.other).payload;
        run(Iou.Archive.exercise(argument.other, {}));
        if (other.amount === "13") fail("unlucky");
        return run(Iou.create({ ...payload, amount: String(+payload.amount + +other.amount) }));
      },
    },
  }).implement(Asset, { view: ({ amount }) => ({ amount }), choices: { Appraise: ({ payload }) => payload.amount } });
  const rate = simulate(Rate, { key: ({ owner, level }) => ({ _1: owner, _2: level }) });
  bank = createTestLedger({ actAs: ["bank"], templates: [iou, rate], now: () => new Date(0) });
});

const issue = (amount, owner = "alice") => Iou.create({ issuer: "bank", owner, amount: String(amount) });

test("effects run with the choice's authority, and each party sees its own contracts", async () => {
  const [one, two] = await bank.submit([issue(1), issue(2)]);
  const alice = bank.as("alice");
  const merged = await alice.submit(Iou.Merge.exercise(one, { other: two }));
  expect(await alice.submit(Asset.Appraise.exercise(merged, {}))).toBe("3");
  const given = await alice.submit(Iou.Transfer.exercise(merged, { newOwner: "bob" }));
  expect(await alice.activeContracts(Iou)).toEqual([]);
  expect(await bank.as("bob").activeContracts(Asset)).toMatchObject([
    { contractId: given, payload: { amount: "3" }, signatories: ["bank"], createdAt: "1970-01-01T00:00:00.000Z" },
  ]);
});

test("refusals have the real kinds, and a refused batch leaves nothing", async () => {
  const [one, unlucky] = await bank.submit([issue(1), issue(13)], { commandId: "first" });
  const failures = [
    await failureOf(bank.as("alice").submit(issue(1))),
    await failureOf(bank.submit([issue(5), Iou.Transfer.exercise(one, { newOwner: "bob" })])),
    await failureOf(bank.as("bob").submit(Iou.Archive.exercise(one, {}))),
    await failureOf(bank.submit([Iou.Archive.exercise(one, {}), Iou.Archive.exercise(one, {})])),
    await failureOf(bank.submit(issue(0))),
    await failureOf(bank.as("alice").submit(Iou.Merge.exercise(one, { other: unlucky }))),
    await failureOf(bank.submit(issue(1), { commandId: "first" })),
  ];
  expect(failures.map(({ kind }) => kind).join(" ")).toBe(
    "missing-authorization missing-authorization contract-not-found contract-not-found assertion-failed assertion-failed duplicate-command",
  );
  expect(amountsOf(await bank.activeContracts(Iou))).toEqual([1, 13]);
});

test("what a test left out, or got wrong, fails clearly", async () => {
  const id = await bank.submit(issue(1));
  await expect(bank.submit(Iou.Redeem.exercise(id, {}))).rejects.toThrow(/no effect for Redeem of #demo:Main:Iou/);
  expect(() => simulate(Iou, { choices: { Nope: () => ({}) } })).toThrow("has no choice Nope");

  const wrong = createTestLedger({ actAs: ["bank"], templates: [simulate(Iou, { choices: { Transfer: () => 5 } })] });
  const transfer = Iou.Transfer.createAndExercise({ issuer: "bank", owner: "a", amount: "1" }, { newOwner: "b" });
  await expect(wrong.submit(transfer)).rejects.toThrow(/A rule of the test ledger threw EncodeError/);
  const key = { _1: "bank", _2: "1.0" };
  await expect(wrong.contractByKey(Rate, key)).rejects.toThrow("`key` rule");
  await expect(wrong.submit(Rate.Archive.exerciseByKey(key, {}))).rejects.toThrow("`key` rule");
});

test("keys compare as in Daml", async () => {
  const id = await bank.submit(Rate.create({ owner: "bank", level: "1.50" }));
  const key = { _1: "bank", _2: "1.5" };
  expect((await bank.contractByKey(Rate, key)).contractId).toBe(id);
  await bank.submit(Rate.Archive.exerciseByKey(key, {}));
  expect(await bank.contractByKey(Rate, key)).toBeUndefined();
  expect((await failureOf(bank.submit(Rate.Archive.exerciseByKey(key, {})))).kind).toBe("contract-not-found");
});

test("a template needs no rules, and streams run under fake timers", async () => {
  jest.useFakeTimers();
  try {
    const ledger = createTestLedger({ actAs: ["bank"] });
    const id = await ledger.submit(issue(1));
    const stream = ledger.stream(Iou);
    expect(amountsOf((await stream.next()).value.contracts)).toEqual([1]);
    const next = stream.next();
    await ledger.submit([Iou.Archive.exercise(id, {}), issue(2)]);
    expect((await next).value).toMatchObject({ archived: [id], created: [{ payload: { amount: "2" } }] });
    await stream.return();
    expect(jest.getTimerCount()).toBe(0);
  } finally {
    jest.useRealTimers();
  }
});

test("rules and effects are typed from the template", async () => {
  const snippet = `
    import { Asset, Iou, Rate } from "@daml.js/model/demo/Main";
    import type { Ledger } from "@daml.js/model/runtime/ledger";
    import { createTestLedger, simulate } from "@daml.js/model/runtime/testing";

    const iou = simulate(Iou, {
      signatories: ({ issuer }) => [issuer],
      controllers: { Transfer: ({ owner }, { newOwner }) => [owner, newOwner] },
      choices: {
        Transfer: ({ payload, argument, run }) => run(Iou.create({ ...payload, owner: argument.newOwner })),
        Merge: ({ argument, fetch, fail }) => (fetch(Iou, argument.other).payload.amount ? argument.other : fail("no")),
        Redeem: () => ({}),
      },
    }).implement(Asset, { view: ({ amount }) => ({ amount }), choices: { Appraise: ({ payload }) => payload.amount } });
    const rate = simulate(Rate, { key: ({ owner, level }) => ({ _1: owner, _2: level }) });
    const ledger: Ledger = createTestLedger({ actAs: ["bank"], templates: [iou, rate] }).as("alice");
    // @ts-expect-error
    simulate(Iou, { choices: { Transfer: () => 5 } });
    // @ts-expect-error
    simulate(Iou, { choices: { Nope: () => ({}) } });
    // @ts-expect-error
    simulate(Rate, {});
    // @ts-expect-error
    iou.implement(Asset, { view: ({ owner }) => ({ owner }) });`;
  expect(await typeErrors(generated.install(), snippet, { lib: ["esnext", "dom"] })).toBe("");
});
