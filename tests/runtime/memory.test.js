import { Random } from "../../dist/runtime/core/random.js";
import { timeText, parseTime } from "../../dist/runtime/memory/clock.js";
import { Journal } from "../../dist/runtime/memory/journal.js";
import { disclosureOf } from "../../dist/runtime/memory/parties.js";
import { LedgerState } from "../../dist/runtime/memory/state.js";

const template = { id: "#demo:Main:Iou", idWithPackageId: "ab:Main:Iou", packageName: "demo" };
const unit = { json: {} };
const iou = (signatories, observers = [], key = undefined) => ({ template, value: unit, signatories, observers, key });
const keyOf = (identity, more) => ({ value: { json: identity }, identity, maintainers: ["bank"], ...more });
const call = (controllers, more) => ({ choice: "Use", argument: unit, consuming: false, controllers, ...more });
const idsOf = (contracts) => contracts.map(({ contractId }) => contractId);

function commit(state, submitters, build) {
  const draft = state.begin(Array.isArray(submitters) ? { actAs: submitters } : submitters);
  const result = build(draft);
  state.commit(draft);
  return result;
}

const create = (state, contract) => commit(state, contract.signatories, (draft) => draft.create(contract));

function archive(draft, { contractId, signatories }) {
  draft.beginExercise(draft.find(contractId), call(signatories, { consuming: true }));
  draft.endExercise(unit);
}

function reasonOf(work) {
  try {
    work();
  } catch (thrown) {
    if (!thrown.reason) throw thrown;
    return [thrown.reason.kind, thrown.reason.action ?? thrown.reason.absence].filter(Boolean).join(" ");
  }
  return "allowed";
}

describe("authority", () => {
  test.each([
    ["every signatory", iou(["bank", "ann"]), "authorization create"],
    ["at least one signatory", iou([]), "authorization create"],
    ["maintainers that sign", iou(["bank"], [], keyOf("k", { maintainers: ["ann"] })), "authorization maintainers"],
    ["no observer", iou(["bank"], ["ann"]), "allowed"],
  ])("a create needs %s", (_, contract, verdict) => {
    const draft = new LedgerState().begin({ actAs: ["bank"], readAs: ["ann"] });
    expect(reasonOf(() => draft.create(contract))).toBe(verdict);
  });

  test.each([
    [call(["ann", "bob"]), "allowed"],
    [call(["ann", "bank"]), "authorization exercise"],
    [call([]), "authorization exercise"],
    [call(["ann"], { authorizers: [] }), "authorization exercise"],
    [call(["ann"], { authorizers: ["bank"] }), "authorization exercise"],
  ])("an exercise needs all its controllers and authorizers, and one at least", (choice, verdict) => {
    const state = new LedgerState();
    const contract = create(state, iou(["bank"], ["ann"]));
    expect(reasonOf(() => state.begin({ actAs: ["ann", "bob"] }).beginExercise(contract, choice))).toBe(verdict);
  });

  test("a choice has the authority of its controllers and signatories, and none of its caller's", () => {
    const state = new LedgerState();
    const contract = create(state, iou(["bank"], ["ann"]));
    const draft = state.begin({ actAs: ["ann", "bob"] });
    draft.beginExercise(contract, call(["ann"]));
    expect(draft.authority).toEqual(["ann", "bank"]);
    draft.endExercise(unit);
    expect(draft.authority).toEqual(["ann", "bob"]);
    draft.beginExercise(contract, call(["ann"], { authorizers: ["bob"] }));
    expect(draft.authority).toEqual(["bob"]);
  });

  test("a fetch needs one stakeholder and a look-up every maintainer, whoever can see the contract", () => {
    const state = new LedgerState();
    const contract = create(state, iou(["bank"], ["ann"], keyOf("k")));
    const as = (party) => state.begin({ actAs: [party], readAs: ["bank"] });
    expect(["ann", "bob"].map((party) => reasonOf(() => as(party).fetch(contract)))).toEqual([
      "allowed",
      "authorization fetch",
    ]);
    expect(["bank", "ann"].map((party) => reasonOf(() => as(party).lookUp(template, keyOf("none"))))).toEqual([
      "allowed",
      "authorization lookUp",
    ]);
  });

  test("every submitter and informee must be allocated, where the ledger checks", () => {
    const state = new LedgerState({ checksParties: true });
    expect([state.allocateParty("bank"), state.allocateParty("bank")]).toEqual([true, false]);
    expect(reasonOf(() => create(state, iou(["bank"], ["ghost"])))).toBe("unknownParties");
    expect(reasonOf(() => commit(state, ["bank", "ghost"], (draft) => draft.create(iou(["bank"]))))).toBe(
      "unknownParties",
    );
    expect([state.end, reasonOf(() => create(state, iou(["bank"])))]).toEqual([0, "allowed"]);
  });
});

describe("visibility", () => {
  /** `witness` sees a create, and `divulgee` a later fetch. */
  function shown(policy) {
    const state = new LedgerState(policy);
    const inChoice = (observer, body) =>
      commit(state, ["bank"], (draft) => {
        draft.beginExercise(draft.create(iou(["bank"])), call(["bank"], { observers: [observer] }));
        const result = body(draft);
        draft.endExercise(unit);
        return result;
      });
    const contract = inChoice("witness", (draft) => draft.create(iou(["bank"], ["ann", "bank"])));
    inChoice("divulgee", (draft) => draft.fetch(contract));
    return { contract, find: (submitters) => reasonOf(() => state.begin(submitters).find(contract.contractId)) };
  }
  const parties = ["bank", "ann", "witness", "divulgee", "stranger"];

  test("each party knows of a contract in its own way", () => {
    const { contract } = shown();
    expect(parties.map((party) => disclosureOf(contract, party))).toEqual(["S", "O", "W", "D", undefined]);
  });

  test("only stakeholders can use a contract, unless it is disclosed or the ledger allows divulgence", () => {
    const users = ({ find }) => parties.filter((party) => find({ actAs: [party] }) === "allowed");
    expect(users(shown())).toEqual(["bank", "ann"]);
    expect(users(shown({ usesDivulged: true }))).toEqual(["bank", "ann", "witness", "divulgee"]);
    const { contract, find } = shown();
    expect(find({ actAs: ["stranger"] })).toBe("contract hidden");
    expect(find({ actAs: ["stranger"], readAs: ["ann"] })).toBe("allowed");
    expect(find({ actAs: ["stranger"], disclosed: [contract.contractId] })).toBe("allowed");
  });

  test("observers see a choice only if it consumes, and then all that it does", () => {
    const witnessesOf = (consuming) => {
      const draft = new LedgerState().begin({ actAs: ["bank"] });
      draft.beginExercise(draft.create(iou(["bank"], ["ann"])), call(["bank"], { consuming }));
      return draft.create(iou(["bank"], ["bob"])).witnesses;
    };
    expect(witnessesOf(false)).toEqual(["bank", "bob"]);
    expect(witnessesOf(true)).toEqual(["bank", "ann", "bob"]);
  });

  test("a contract is absent once it is consumed or archived, and before its time", () => {
    const state = new LedgerState({ refusesFutureContracts: true });
    state.clock.set(10n);
    const contract = create(state, iou(["bank"]));
    const find = (draft) => reasonOf(() => draft.find(contract.contractId));
    expect(find(state.begin({ actAs: ["bank"], time: 9n }))).toBe("contract future");
    expect(commit(state, ["bank"], (draft) => (archive(draft, contract), find(draft)))).toBe("contract consumed");
    expect(find(state.begin({ actAs: ["bank"], disclosed: [contract.contractId] }))).toBe("contract archived");
  });
});

describe("keys", () => {
  test("a search gives the transaction's own contracts, then the disclosed, then the rest, newest first", () => {
    const state = new LedgerState();
    const [disclosed, older, hidden, newer, consumed] = [[], ["ann"], [], ["ann"], ["ann"]].map((observers) =>
      create(state, iou(["bank"], observers, keyOf("k"))),
    );
    create(state, iou(["bank"], ["ann"], keyOf("other")));
    const draft = state.begin({ actAs: ["ann"], disclosed: [disclosed.contractId] });
    draft.beginExercise(consumed, call(["ann"], { consuming: true }));
    const [first, second] = [1, 2].map(() => draft.create(iou(["bank"], [], keyOf("k"))));
    const found = idsOf(draft.lookUp(template, keyOf("k"), 9));
    expect(found).toEqual(idsOf([second, first, disclosed, newer, older]));
    expect(found).not.toContain(hidden.contractId);
    expect(draft.findByKey(template, keyOf("k"))).toEqual([second]);
  });

  test("a unique key has one active contract, seen or not", () => {
    const [state, key] = [new LedgerState(), keyOf("k", { isUnique: true })];
    const first = create(state, iou(["bank"], [], key));
    expect(reasonOf(() => create(state, iou(["bank"], [], key)))).toBe("duplicateKey");
    expect(reasonOf(() => state.begin({ actAs: ["ann"] }).findByKey(template, key))).toBe("keyHidden");
    const draft = state.begin({ actAs: ["bank"] });
    archive(draft, first);
    expect([1, 2].map(() => reasonOf(() => draft.create(iou(["bank"], [], key))))).toEqual(["allowed", "duplicateKey"]);
  });
});

describe("rollback", () => {
  function failInTry(draft, old) {
    draft.beginExercise(old, call(["bank"]));
    draft.beginTry();
    archive(draft, old);
    const undone = draft.create(iou(["bank"], [], keyOf("k")));
    draft.beginExercise(undone, call(["bank"]));
    draft.fetch(undone);
    draft.rollbackTry();
    return undone;
  }

  test("undoes the block, closes its open choices, and keeps its nodes under one of its own", () => {
    const state = new LedgerState();
    const old = create(state, iou(["bank"], [], keyOf("k")));
    const draft = state.begin({ actAs: ["bank"] });
    const undone = failInTry(draft, old);
    expect(reasonOf(() => draft.find(undone.contractId))).toBe("contract unknown");
    expect(draft.findByKey(template, keyOf("k"), 9)).toEqual([old]);
    const kept = draft.create(iou(["bank"]));
    draft.endExercise(unit);

    const { nodes, roots } = state.commit(draft);
    expect(
      nodes.map(({ nodeId, kind, lastDescendantNodeId: last = "" }) => `${nodeId} ${kind} ${last}`.trim()),
    ).toEqual([...["0 exercise 6", "1 rollback", "2 exercise 2", "3 create", "4 exercise 5", "5 fetch", "6 create"]]);
    expect(roots[0].children.map(({ kind }) => kind)).toEqual(["rollback", "create"]);
    expect(state.active.list()).toEqual([old, kept]);
    expect(new Set(idsOf([old, undone, kept, create(state, iou(["bank"]))])).size).toBe(4);
  });

  test("a ledger may refuse to undo a write, and still undo a read", () => {
    const state = new LedgerState({ refusesEffectfulRollback: true });
    const old = create(state, iou(["bank"]));
    expect(reasonOf(() => failInTry(state.begin({ actAs: ["bank"] }), old))).toBe("effectfulRollback");
    const draft = state.begin({ actAs: ["bank"] });
    draft.beginTry();
    draft.fetch(old);
    draft.rollbackTry();
    expect(draft.roots).toMatchObject([{ kind: "rollback", children: [{ kind: "fetch", isRolledBack: true }] }]);
  });
});

describe("snapshots", () => {
  test("any snapshot gives its state back, in any order of snapshots and restores", () => {
    const run = (steps) => {
      const state = new LedgerState({ now: () => new Date(0) });
      const describe = () => ({
        active: idsOf(state.active.list()),
        keyed: idsOf([...state.active.withKey(template, keyOf("k"))]),
        all: [...state.contracts.values()].map(({ contractId, archived }) => [contractId, archived]),
        rest: [state.end, state.clock.now(), [...state.parties], state.updates.map(({ updateId }) => updateId)],
      });
      const [saved, ids] = [[[state.snapshot(), describe()]], []];
      for (const [action, pick] of steps) {
        const active = state.active.list();
        if (action === "create")
          ids.push(create(state, iou(["bank"], [], keyOf("k"))).contractId, state.updates.at(-1).updateId);
        if (action === "archive" && active.length > 0)
          commit(state, ["bank"], (draft) => archive(draft, active[pick % active.length]));
        if (action === "other" && state.allocateParty(`p${pick}`)) state.clock.set(BigInt(pick));
        if (action === "save") saved.push([state.snapshot(), describe()]);
        if (action !== "restore") continue;
        const [snapshot, expected] = saved[pick % saved.length];
        state.restore(snapshot);
        expect(describe()).toEqual(expected);
      }
      expect(new Set(ids).size).toBe(ids.length);
    };
    const random = new Random(7);
    const step = () => [random.pick(["create", "archive", "other", "save", "restore"]), random.below(20)];
    for (let trial = 0; trial < 40; trial++) run(Array.from({ length: 60 }, step));
  });

  test("a snapshot of another ledger is refused, and so is a draft of an earlier state", () => {
    const state = new LedgerState();
    expect(() => state.restore(new Journal().snapshot())).toThrow("no snapshot of this ledger");
    const draft = state.begin({ actAs: ["bank"] });
    create(state, iou(["bank"]));
    expect(() => state.commit(draft)).toThrow("has changed");
  });
});

test("the contracts of an earlier offset include those archived since", () => {
  const state = new LedgerState();
  const [first, second] = [1, 2].map(() => create(state, iou(["bank"])));
  const third = commit(state, ["bank"], (draft) => (archive(draft, first), draft.create(iou(["bank"]))));
  expect([0, 1, 2, 3].map((offset) => state.activeAt(offset))).toEqual([[], [first], [first, second], [second, third]]);
  expect(state.activeAt(2, ["#demo:Main:Other"])).toEqual([]);
});

test("times keep their microseconds, before 1970 and in 9999", () => {
  for (const text of ["1969-12-31T23:59:59.999999Z", "9999-12-31T23:59:59.000001Z", "2030-01-01T00:00:00.120Z"])
    expect(timeText(parseTime(text))).toBe(text);
  expect(timeText(parseTime("2030-01-01T02:00:00.000000999+02:00"))).toBe("2030-01-01T00:00:00Z");
  expect(["2030-02-30T00:00:00Z", "2030-01-01", ""].map(parseTime)).toEqual([undefined, undefined, undefined]);
});

test("a draft knows the ledger times at which it would have run the same", () => {
  const draft = new LedgerState().begin({ actAs: ["bank"], time: 10n });
  expect([20n, 30n, 10n, 5n].map((bound) => draft.isBefore(bound))).toEqual([true, true, false, false]);
  expect(draft.timeBounds).toEqual({ earliest: 10n, latest: 19n });
  expect([draft.time, draft.timeBounds]).toEqual([10n, { earliest: 10n, latest: 10n }]);
});
