import { failureOf } from "../../build/scenarios/mishaps.js";
import { createTestLedger, simulate } from "../../dist/runtime/testing.js";
import { compile } from "../support/generated.js";

const source = `
import DA.Map (Map)
import DA.TextMap (TextMap)
data Leg = Leg with amount : Decimal; memo : Optional Text
data Terms = Fixed Leg | Open
template Deal with
    owner : Party; first : Optional Int; whole : Numeric 0; at : Time; legs : [Leg]; terms : Terms
    shares : Map Int Decimal; labels : TextMap Leg; nested : Optional (Optional Decimal); note : Optional Text
  where
    signatory owner
    nonconsuming choice Echo : Leg with leg : Leg controller owner do undefined
template Account with owner : Party; balance : Int where
  signatory owner
  choice Debit : ContractId Account with amount : Int controller owner do undefined
template Order with owner : Party; approvers : [Party] where
  signatory owner
  nonconsuming choice Settle : Text with account : ContractId Account; amount : Int controller owner do undefined
  nonconsuming choice Peek : Int with account : ContractId Account controller owner do undefined
  choice Approve : () controller approvers do undefined`;

let Deal, Account, Order;
beforeAll(async () => ({ Deal, Account, Order } = (await compile(source)).Main));

const deal = {
  owner: "ann",
  first: null,
  whole: "+010",
  at: "2030-01-01T02:00:00.5+02:00",
  legs: [{ amount: "-0.5", memo: null }],
  terms: { tag: "Fixed", value: { amount: "100", memo: null } },
  shares: [
    ["10", "1"],
    ["09", "0"],
  ],
  labels: { a: { amount: "1.50", memo: "x" } },
  nested: [["2"]],
  note: null,
};
const raw = (templateId, createArguments) => ({ CreateCommand: { templateId, createArguments } });
const eventsOf = async (ledger, ...commands) =>
  (await ledger.transact(commands)).events.map((event) => Object.values(event)[0]);

describe("values", () => {
  test("a strict ledger spells them as Canton does, with or without rules for their template", async () => {
    const ledger = createTestLedger({ actAs: ["ann"], strict: true });
    const [{ createArgument }] = await eventsOf(ledger, Deal.create(Deal.decode(deal)));
    expect(createArgument).toEqual({
      owner: "ann",
      first: null,
      whole: "10.",
      at: "2030-01-01T00:00:00.5Z",
      legs: [{ amount: "-0.5000000000" }],
      terms: { tag: "Fixed", value: { amount: "100.0000000000" } },
      shares: [
        ["9", "0.0000000000"],
        ["10", "1.0000000000"],
      ],
      labels: { a: { amount: "1.5000000000", memo: "x" } },
      nested: [["2.0000000000"]],
    });
  });

  test("so it does arguments and results, and a lenient one keeps them as they were written", async () => {
    const templates = [simulate(Deal, { choices: { Echo: () => ({ amount: "2", memo: null }) } })];
    const echo = Deal.Echo.createAndExercise(Deal.decode(deal), { leg: { amount: "1", memo: null } });
    const echoed = async (strict) => {
      const [, { choiceArgument, exerciseResult }] = await eventsOf(
        createTestLedger({ actAs: ["ann"], templates, strict }),
        echo,
      );
      return [choiceArgument.leg, exerciseResult];
    };
    expect(await echoed(true)).toEqual([{ amount: "1.0000000000" }, { amount: "2.0000000000" }]);
    expect(await echoed(false)).toEqual([
      { amount: "1", memo: null },
      { amount: "2", memo: null },
    ]);
  });

  test.each([
    [{ owner: "ann", balance: "1", memo: "x" }, "INVALID_ARGUMENT"],
    [{ owner: "ann", balance: "1.5" }, "INVALID_ARGUMENT"],
    [{ owner: "ann" }, "COMMAND_PREPROCESSING_FAILED"],
  ])("a strict ledger refuses the payload %j", async (payload, code) => {
    const ledger = createTestLedger({ actAs: ["ann"], templates: [simulate(Account, {})], strict: true });
    expect((await failureOf(ledger.submit(raw(Account.templateId, payload)))).detail.code).toBe(code);
  });
});

describe.each([false, true])("with strict: %s", (strict) => {
  const owner = (payload) => [payload.owner];
  let ann, bob;

  beforeEach(() => {
    const account = simulate(Account, {
      signatories: owner,
      controllers: { Debit: owner },
      choices: {
        Debit({ payload, argument, run, fail }) {
          const balance = String(payload.balance - argument.amount);
          return balance < 0 ? fail("too little") : run(Account.create({ ...payload, balance }));
        },
      },
    });
    const order = simulate(Order, {
      signatories: ({ owner, approvers }) => (approvers.includes("nobody") ? [] : [owner]),
      controllers: { Settle: owner, Peek: owner, Approve: ({ approvers }) => approvers },
      choices: {
        Approve: () => ({}),
        Peek: ({ argument, fetch }) => fetch(Account, argument.account).payload.balance,
        Settle({ argument: { account, amount }, run }) {
          try {
            run(Account.Debit.exercise(account, { amount }));
            return "paid";
          } catch {
            return "lapsed";
          }
        },
      },
    });
    ann = createTestLedger({ actAs: ["ann"], templates: [account, order], strict });
    bob = ann.as("bob");
  });

  const open = (ledger, party) => ledger.submit(Account.create({ owner: party, balance: "100" }));
  const place = () => ann.submit(Order.create({ owner: "ann", approvers: [] }));
  const kindOf = async (submitted) => (await failureOf(submitted)).kind;
  const balances = async (ledger) => (await ledger.activeContracts(Account)).map(({ payload }) => payload.balance);

  test("seeing a contract gives no authority to fetch it", async () => {
    const peek = Order.Peek.exercise(await place(), { account: await open(bob, "bob") });
    const disclosedContracts = await bob.activeContracts(Account, { includeCreatedEventBlob: true });
    expect(await kindOf(ann.submit(peek, { disclosedContracts }))).toBe("missing-authorization");
    expect(await kindOf(ann.submit(peek, { readAs: ["bob"] }))).toBe("missing-authorization");
    expect(await ann.submit(Order.Peek.exercise(await place(), { account: await open(ann, "ann") }))).toBe("100");
  });

  test("no contract is without signatories, and no choice without controllers", async () => {
    expect(await kindOf(ann.submit(Order.create({ owner: "ann", approvers: ["nobody"] })))).toBe(
      "missing-authorization",
    );
    expect(await kindOf(ann.submit(Order.Approve.exercise(await place(), {})))).toBe("missing-authorization");
  });

  test("a failure that an effect catches leaves nothing behind", async () => {
    const settle = Order.Settle.exercise(await place(), { account: await open(ann, "ann"), amount: "500" });
    // Canton 3.5 does not roll an archive back.
    expect(await ann.submit(settle).catch(({ detail }) => detail.code)).toBe(
      strict ? "DAML_EFFECTFUL_ROLLBACK_ERROR" : "lapsed",
    );
    expect(await balances(ann)).toEqual(["100"]);
  });

  test("a failure that nothing catches keeps its own message", async () => {
    const debit = Account.Debit.exercise(await open(ann, "ann"), { amount: "500" });
    expect(await failureOf(ann.submit(debit))).toMatchObject({
      kind: "assertion-failed",
      message: expect.stringContaining("too little"),
    });
  });

  test("no effect can catch a missing authority", async () => {
    const settle = Order.Settle.exercise(await place(), { account: await open(bob, "bob"), amount: "1" });
    expect(await kindOf(ann.submit(settle, { readAs: ["bob"] }))).toBe("missing-authorization");
    expect(await balances(bob)).toEqual(["100"]);
  });

  test("a template has the same rules and the same list under any package id", async () => {
    await open(ann, "ann");
    const [{ templateId }] = await ann.activeContracts(Account);
    for (const id of [templateId, `${"ab".repeat(32)}:Main:Account`]) {
      expect(await kindOf(bob.submit(raw(id, { owner: "ann", balance: "1" })))).toBe("missing-authorization");
      await ann.submit(raw(id, { owner: "ann", balance: "1" }));
    }
    expect(await balances(ann)).toEqual(["100", "1", "1"]);
  });
});
