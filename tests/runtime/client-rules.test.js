// The four rules of a command's outcome, with one case for each way in which a client can break them.
import { jest } from "@jest/globals";
import { failureOf } from "../../build/scenarios/mishaps.js";
import { forbidden, owner } from "../../build/simulation/model.js";
import { day, hour, minute, second, sleep } from "../../build/simulation/time.js";
import { emptyMap } from "../../dist/runtime/index.js";
import { answerLost, atDesk, cut, model, order, sending } from "../support/desk.js";

const { Order, Quote, Account } = model;
const { terms } = order();
const create = Order.create(order());
const refusable = Order.create(order({ reference: forbidden }));
const amend = (id) => Order.Amend.exercise(id, { reference: "b", terms, note: null });
const account = (number) => Account.create({ owner, number, balance: "100" });
const book = (number, amount) =>
  Account.Book.exerciseByKey({ _1: owner, _2: number }, { reference: "", amount, terms });
const lookUps = /completions|events-by-contract-id/;

const eachLedger = test.each(["direct", "signing"]);
const eachId = test.each(["direct", "signing"].flatMap((kind) => [undefined, "mine"].map((id) => [kind, id])));

describe("a command commits at most once within its period", () => {
  eachId(
    "on the %s ledger under the id %s, long after the node's own period",
    atDesk(async (desk, kind, id) => {
      const { commandId } = await desk.blackOut(() => desk[kind]().submit(create, { commandId: id }));
      await sleep(6 * day);
      const receipt = await desk[kind]().transact([create], { commandId });
      expect(desk.node.commits.map(({ updateId }) => updateId)).toEqual([receipt.updateId]);
      expect(desk.sent(sending)).toHaveLength(1);
    }),
  );

  eachLedger(
    "after a crash, the period in the %s ledger's request holds the caller's id",
    atDesk(async (desk, kind) => {
      const submit = (options) => desk[kind]().submit(create, { commandId: "mine", ...options });
      await submit();
      desk.crash();
      await sleep(6 * day);
      expect((await failureOf(submit())).kind).toBe("duplicate-command");
      await sleep(2 * day);
      expect((await failureOf(submit({ deduplicationPeriod: 9 * day }))).kind).toBe("duplicate-command");
      expect(desk.node.commits).toHaveLength(1);
      await submit();
      expect(desk.node.commits).toHaveLength(2);
    }),
  );

  test(
    "an open id of the client's is not sent for another user or other parties, and the caller's is kept apart",
    atDesk(async (desk) => {
      const { commandId } = await desk.blackOut(() => desk.direct().submit(create));
      const actAs = [owner, "bob::1220bb"];
      for (const other of [{ actAs }, { userId: "worker" }])
        await expect(desk.direct(other).submit(create, { commandId })).rejects.toThrow("could commit twice");
      await desk.blackOut(() => desk.direct().submit(create, { commandId: "mine" }));
      await desk.direct({ actAs }).submit(create, { commandId: "mine" });
      const { updateId } = await desk.direct().transact([create], { commandId: "mine" });
      expect(desk.node.commits.map((commit) => commit.updateId === updateId)).toEqual([false, true, false]);
    }),
  );

  test.each([0, -1, NaN, Infinity, "7d"])(
    "a period of %p is refused",
    atDesk(async (desk, deduplicationPeriod) => {
      await expect(desk.direct({ deduplicationPeriod }).submit(create)).rejects.toThrow(/positive number/);
      expect(desk.requests).toEqual([]);
    }),
  );

  eachId(
    "past a pruning, the %s ledger does not repeat the id %s, and says so",
    atDesk(async (desk, kind, id) => {
      await desk[kind]().submit(create);
      const { commandId } = await desk.blackOut(() => desk[kind]().submit(create, { commandId: id }));
      await desk.prune();
      if (!id) desk.crash();
      const failure = await failureOf(desk[kind]().submit(create, { commandId }));
      expect(failure).toMatchObject({ kind: "unknown-outcome", hint: expect.stringContaining("not sent again") });
      expect(desk.sent(sending)).toHaveLength(2);
    }),
  );

  eachLedger(
    "nor is it sent again if it was the first command of the %s ledger, which knew no offset",
    atDesk(async (desk, kind) => {
      const submit = () => desk[kind]().submit(create, { commandId: "mine" });
      await desk.blackOut(submit);
      await desk.prune();
      expect((await failureOf(submit())).hint).toContain("not sent again");
      expect(desk.sent(sending)).toHaveLength(1);
    }),
  );

  eachLedger(
    "a new command of the %s ledger commits on a node that was pruned an hour ago",
    atDesk(async (desk, kind) => {
      const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
      const ledger = desk[kind]({ transport: { ...desk.transport, id: kind } });
      await ledger.submit(create);
      await desk.prune();
      await sleep(hour);
      await ledger.submit(create);
      expect(warn).not.toHaveBeenCalled();
      await ledger.submit(create, { commandId: "first" });
      desk.plan(sending, answerLost);
      await ledger.submit(create, { commandId: "second" });
      await sleep(day);
      expect((await failureOf(ledger.submit(create, { commandId: "first" }))).kind).toBe("duplicate-command");
      expect(desk.node.commits).toHaveLength(4);
      expect(warn.mock.calls).toEqual([[expect.stringContaining("deduplicationPeriod")]]);
      warn.mockRestore();
    }),
  );

  eachLedger(
    "the %s ledger does not send an id that it saw commit before a pruning, until the period is over",
    atDesk(async (desk, kind) => {
      const submit = () => desk[kind]().submit(create, { commandId: "mine" });
      await submit();
      await desk.prune();
      const failure = await failureOf(submit());
      expect([failure.kind, failure.message]).toEqual(["duplicate-command", expect.stringContaining("pruned")]);
      expect(desk.sent(sending)).toHaveLength(1);
      await sleep(8 * day);
      await submit();
      expect(desk.node.commits).toHaveLength(2);
    }),
  );

  eachLedger(
    "a period that the caller names is never shortened by the %s ledger",
    atDesk(async (desk, kind) => {
      const submit = (commandId, deduplicationPeriod) =>
        desk[kind]({ deduplicationPeriod }).submit(create, { commandId });
      await submit("old", day);
      await desk.prune();
      await sleep(hour);
      desk.crash();
      const failure = await failureOf(submit("old", day));
      expect([failure.kind, failure.hint]).toEqual(["unknown-outcome", expect.stringContaining("deduplicationPeriod")]);
      await submit("new", 30 * minute);
      expect(desk.node.commits).toHaveLength(2);
    }),
  );
});

describe("a command is reported as committed only if these very commands ran", () => {
  const line = { item: "tea", price: "1.5", remark: null };
  const plain = {
    ...terms,
    amount: "10",
    due: "2030-01-01T10:00:00Z",
    labels: { a: null, b: "x" },
    shares: emptyMap().set(line, "1"),
    route: { tag: "Via", value: { hops: [owner], fee: null } },
    limit: null,
    lines: [line, line],
    memo: null,
  };
  const having = (changes) => Order.create(order({ terms: { ...plain, ...changes } }));

  /** The outcome of `second` under the id with which `first` has committed. */
  const repeat = async (desk, first, second) => {
    await desk.direct().submit([account("2026.1"), account("2026.10")]);
    const { commandId } = await desk.blackOut(() => desk.direct().submit(first));
    // A new process has only the transaction to go by.
    desk.crash();
    const outcome = await desk
      .direct()
      .transact([second].flat(), { commandId })
      .catch((thrown) => thrown);
    expect(desk.node.commits).toHaveLength(2);
    return outcome;
  };

  test.each([
    ["a value in a record", having(), having({ amount: "9000" })],
    ["a value in a list of records", having(), having({ lines: [line, { ...line, price: "15" }] })],
    ["the length of a list", having(), having({ lines: [line] })],
    ["a None in a TextMap", having(), having({ labels: { b: "x" } })],
    ["a value in a Map", having(), having({ shares: emptyMap().set(line, "2") })],
    ["a key of a Map", having(), having({ shares: emptyMap().set({ ...line, remark: "" }, "1") })],
    ["a constructor", having(), having({ route: { tag: "Direct", value: {} } })],
    ["None and Some None", having(), having({ limit: [] })],
    ["a trailing Optional", having(), having({ memo: "" })],
    ["a microsecond", having(), having({ due: "2030-01-01T10:00:00.000001Z" })],
    ["a Text that looks like a number", having({ memo: "2026.1" }), having({ memo: "2026.10" })],
    ["the template", create, Quote.create(order())],
    ["the key", book("2026.1", "5"), book("2026.10", "5")],
    ["a command that is left out", [create, book("2026.1", "5")], create],
    ["a command that is added", create, [create, create]],
  ])(
    "%s tells them apart",
    atDesk(async (desk, _name, first, second) => {
      const outcome = await repeat(desk, first, second);
      expect([outcome.kind, outcome.message]).toEqual(["duplicate-command", expect.stringContaining("other commands")]);
    }),
  );

  test(
    "the caller's list may change while the call waits",
    atDesk(async (desk) => {
      const batch = [create];
      const pending = desk.direct().transact(batch);
      batch[0] = having({ amount: "9000" });
      await pending;
      expect(desk.node.commits[0].commands).toBe(JSON.stringify([create]));
    }),
  );

  test.each([
    ["trailing Nones, which the node leaves out", having(), having()],
    ["a Decimal with a sign and zeros", having({ amount: "+010.0" }), having()],
    ["minus zero", having({ amount: "-0.0" }), having({ amount: "0" })],
    ["the order of a TextMap", having(), having({ labels: { b: "x", a: null } })],
    ["a choice by key", book("2026.1", "5"), book("2026.1", "5")],
  ])(
    "the result is given despite %s",
    atDesk(async (desk, _name, first, second) => {
      expect((await repeat(desk, first, second)).updateId).toBe(desk.node.commits[1].updateId);
    }),
  );
});

describe("a command is reported as refused only if it did not commit", () => {
  const gatewayDown = async () => ({ ok: false, status: 503, body: "" });

  test.each([
    ["a cut", cut],
    ["a 503", gatewayDown],
  ])(
    "a search that fails with %s is repeated, and if it keeps failing the outcome is unknown",
    atDesk(async (desk, _name, fault) => {
      await desk.direct().submit(account("A"));
      const debit = () => desk.direct().submit(book("A", "-80"), { commandId: "mine" });
      await debit();
      desk.crash();
      desk.plan(lookUps, fault, fault);
      expect(await debit()).toBe("20");
      desk.plan(lookUps, ...new Array(50).fill(fault));
      expect((await failureOf(debit())).kind).toBe("unknown-outcome");
    }),
  );

  test(
    "an abort during the search leaves the outcome unknown",
    atDesk(async (desk) => {
      const controller = new AbortController();
      desk.plan(lookUps, () => (controller.abort(), cut()));
      const failure = await failureOf(desk.direct().submit(refusable, { commandId: "a", signal: controller.signal }));
      expect(failure.kind).toBe("unknown-outcome");
    }),
  );

  eachId(
    "a request of the %s ledger under the id %s gives its result, though a gateway sends it twice",
    atDesk(async (desk, kind, id) => {
      await desk.direct().submit(account("A"));
      const twice = (command, name) => {
        desk.plan(sending, (forward) => forward().then(forward));
        return desk[kind]().submit(command, { commandId: id && id + name });
      };
      expect(await twice(amend(await twice(create, "create")), "amend")).toMatch(/^00/);
      expect(await twice(book("A", "-80"), "debit")).toBe("20");
      expect(desk.node.commits).toHaveLength(4);
    }),
  );

  test(
    "a proxy that forwards a command and then denies it hides no commit",
    atDesk(async (desk) => {
      const denial = { ok: false, status: 403, body: "blocked" };
      desk.plan(
        sending,
        (forward) => forward().then(() => denial),
        async () => denial,
      );
      expect(await desk.direct().submit(create)).toMatch(/^00/);
      expect((await failureOf(desk.direct().submit(create))).kind).toBe("permission-denied");
    }),
  );

  test(
    "a transaction that is signed anew has its own submission id, so the old one's rejection is not taken for its own",
    atDesk(async (desk) => {
      const refusing = (code, errorCategory) => async () => ({
        ok: false,
        status: 400,
        body: { code, cause: "", errorCategory },
      });
      desk.plan(
        sending,
        refusing("LOCAL_VERDICT_LOCKED_CONTRACTS", 2),
        refusing("DUPLICATE_CONFIRMATION_REQUEST_UUID", 8),
      );
      await desk.signing().submit(create);
      expect(new Set(desk.sent(sending).map(({ submissionId }) => submissionId)).size).toBe(3);
    }),
  );

  test(
    "a try by key is waited for, though another try found that key's earlier contract gone",
    atDesk(async (desk) => {
      await desk.direct().submit(account("A"));
      const late = async (forward) => (void sleep(3 * second).then(forward), { ok: false, status: 504, body: "" });
      const gone = { code: "LOCAL_VERDICT_INACTIVE_CONTRACTS", cause: "Inactive: 00ab", errorCategory: 11 };
      desk.plan(sending, late, async () => ({ ok: false, status: 404, body: gone }));
      expect(await desk.direct().submit(book("A", "-80"))).toBe("20");
    }),
  );

  test(
    "a try that met its deadline is waited for, though the next try misses it",
    atDesk(async (desk) => {
      const id = await desk.direct().submit(create);
      const deadline = new Date(Date.now() + 100).toISOString();
      desk.plan(sending, (forward) => (void forward(), cut()));
      expect(await desk.direct().submit(Order.Bid.exercise(id, { reference: "won", deadline, terms }))).toBe("won");
      expect(desk.sent(sending)).toHaveLength(3);
    }),
  );

  eachLedger(
    "under the caller's id, a node that the %s ledger cannot reach leaves the outcome unknown",
    atDesk(async (desk, kind) => {
      desk.isDown = true;
      expect((await failureOf(desk[kind]().submit(create, { commandId: "mine" }))).kind).toBe("unknown-outcome");
      expect((await failureOf(desk[kind]().submit(create))).kind).toBe("connection");
    }),
  );
});

describe("once the network is sound, the outcome becomes known", () => {
  test.each([
    [undefined, false],
    ["mine", false],
    [undefined, true],
    ["mine", true],
  ])(
    "a refusal after a lost request under the id %s, on an old ledger (pruned: %s)",
    atDesk(async (desk, commandId, isPruned) => {
      desk.node.addHistory(250, 6000);
      if (isPruned) await desk.prune();
      await desk.direct().submit(create);
      desk.plan(sending, () => ((desk.isDown = true), cut()));
      const unknown = await failureOf(desk.direct().submit(refusable, { commandId }));
      desk.isDown = false;
      await sleep(hour);
      const refusal = await failureOf(desk.direct().submit(refusable, { commandId: unknown.commandId }));
      expect([unknown.kind, refusal.kind]).toEqual(["unknown-outcome", "assertion-failed"]);
    }),
  );

  eachLedger(
    "a command of the %s ledger that meets a restart is sent again",
    atDesk(async (desk, kind) => {
      desk.plan(sending, () => (void desk.node.restart(second, 6 * second), cut()));
      await desk[kind]().submit(create);
      expect(desk.node.commits).toHaveLength(1);
      expect(desk.sent(sending).length).toBeGreaterThan(2);
    }),
  );

  test(
    "a duplicate that cannot be looked up is a duplicate",
    atDesk(async (desk) => {
      desk.plan(sending, cut, async () => ({ ok: false, status: 409, body: { code: "DUPLICATE_COMMAND", cause: "" } }));
      desk.plan(/completions/, ...new Array(9).fill(async () => ({ ok: false, status: 404, body: "" })));
      expect((await failureOf(desk.direct().submit(create))).kind).toBe("duplicate-command");
    }),
  );

  test(
    "a commit that the node remembers but has pruned is a duplicate",
    atDesk(async (desk) => {
      desk.plan(sending, (forward) => answerLost(forward));
      desk.plan(/completions/, cut);
      const notFound = { code: "UPDATE_NOT_FOUND", cause: "", errorCategory: 11 };
      desk.plan(/update-by-offset/, async () => ({ ok: false, status: 404, body: notFound }));
      const failure = await failureOf(desk.direct().submit(create));
      expect([failure.kind, failure.message]).toEqual(["duplicate-command", expect.stringContaining("pruned")]);
    }),
  );
});
