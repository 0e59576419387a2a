// A read never joins two histories, and a stream outlasts a slow reader and a quiet ledger.
import { jest } from "@jest/globals";
import { amountsOf, failureOf } from "../../build/scenarios/mishaps.js";
import { createLedger } from "../../dist/runtime/ledger.js";
import { catchUpStores, createContractStore } from "../../dist/runtime/store.js";
import { createTestLedger } from "../../dist/runtime/testing.js";
import { rejecting, source, startCoinLedger } from "../support/coins.js";
import { compile } from "../support/generated.js";
import { until } from "../support/processes.js";

let Coin, Note, server, ledger, sent, life;

beforeAll(async () => ({ Coin, Note } = (await compile(source)).Main));
beforeEach(async () => {
  life = new AbortController();
  ({ server, ledger, sent } = await startCoinLedger());
});
afterEach(() => {
  life.abort();
  jest.useRealTimers();
  return server.close();
});

function commit(command) {
  // A pruned node refuses a longer period.
  const deduplicationPeriod = { DeduplicationOffset: { value: server.state.end } };
  return server.commit({ actAs: ["alice"], commands: [command], deduplicationPeriod });
}

const mint = (amount) => commit(Coin.create({ owner: "alice", amount: String(amount) })).nodes[0].contract.contractId;
const pass = () => commit(Note.create({ owner: "alice" }));
const prune = () => server.participant.history.prune(server.state.end);

/** As on a real node, no connection outlives it. */
function restore(backup) {
  server.dropConnections();
  server.state.restore(backup);
}

/** Reads in the background until the test ends. */
async function follow(open) {
  const reader = { events: [], states: [] };
  const events = open({ signal: life.signal, onConnection: (state) => reader.states.push(state) });
  void (async () => {
    for await (const event of events) reader.events.push(event);
  })().catch((thrown) => (reader.failure = thrown));
  await until(() => reader.states.length > 0 && sent("ws:updates").length > 0);
  return reader;
}

async function watch(client = ledger) {
  const store = createContractStore(client, Coin);
  const shown = [];
  life.signal.onabort = store.subscribe(() => shown.push(amountsOf(store.getSnapshot().contracts).join()));
  await until(() => store.getSnapshot().status === "live");
  return {
    store,
    shown,
    reaches: (list) => until(() => shown.at(-1) === list && store.getSnapshot().status === "live"),
  };
}

// The backup has coin 1. Each case has what happens after it, and what happens in its place after the restore.
describe.each([
  ["ends earlier", () => [mint(2), mint(3)], () => mint(7), "1,7"],
  ["ends at the same offset", () => mint(2), () => mint(7), "1,7"],
  ["has grown past the offset", () => mint(2), () => [mint(7), mint(8)], "1,7,8"],
  ["has only other contracts there", () => mint(2), () => [pass(), mint(8)], "1,8"],
  ["has undone an archive", (first) => commit(Coin.Archive.exercise(first, {})), () => [pass(), mint(8)], "1,8"],
])("a restored node that %s", (_name, lose, replace, expected) => {
  let first, backup;
  beforeEach(() => {
    first = mint(1);
    backup = server.state.snapshot();
  });

  test.each(["stream", "transactions"])("fails a `%s` that has read the lost updates", async (call) => {
    const reader = await follow((options) => ledger[call](Coin, { ...options, after: 1 }));
    lose(first);
    await until(() => reader.events.at(-1)?.offset === server.state.end);
    const { length } = reader.events;
    restore(backup);
    replace();
    await until(() => reader.failure);
    expect(reader.failure).toMatchObject({ kind: "refused", hint: expect.stringContaining("restored") });
    expect(reader.events).toHaveLength(length);
  });

  test("fails a stream that has read only its snapshot", async () => {
    lose(first);
    const reader = await follow((options) => ledger.stream(Coin, options));
    restore(backup);
    replace();
    await until(() => reader.failure);
    expect([reader.failure.hint, reader.events.length]).toEqual([expect.stringContaining("restored"), 1]);
  });

  test("is listed anew by a store, which never shows a mixture", async () => {
    lose(first);
    const { shown, reaches } = await watch();
    restore(backup);
    replace();
    await reaches(expected);
    expect([...new Set(shown)]).toEqual([shown[0], expected]);
    mint(9);
    await reaches(`${expected},9`);
  });
});

test("a store that is cut off catches up by a new list, as it cannot know of a restore", async () => {
  const backup = server.state.snapshot();
  mint(1);
  const { store, shown } = await watch();
  await until(() => sent("ws:updates").length > 0);
  server.fail("ws:updates", rejecting("INVALID_ARGUMENT", 8, "not today"));
  server.dropConnections();
  await until(() => store.getSnapshot().status === "failed");
  server.state.restore(backup);
  mint(7);
  mint(8);
  await catchUpStores(ledger, server.state.end);
  expect([...new Set(shown)]).toEqual(["1", "7,8"]);
});

test("a lost connection alone ends no stream, whatever it has read, and even after a pruning", async () => {
  mint(1);
  const reader = await follow((options) => ledger.stream(Coin, options));
  const cut = async () => {
    const { length } = reader.states;
    server.dropConnections();
    await until(() => reader.failure || reader.states.length === length + 2);
  };
  await cut();
  mint(2);
  await until(() => reader.events.length === 2);
  await cut();
  prune();
  await cut();
  mint(3);
  await until(() => reader.failure || reader.events.length === 3);
  expect([reader.failure, reader.events.map(({ offset }) => offset)]).toEqual([undefined, [1, 2, 3]]);
});

describe("on a pruned node", () => {
  test("each read says how to go on, and a history names the first offset left", async () => {
    [1, 2, 3].forEach(mint);
    prune();
    mint(4);
    const hintOf = async (reading) => (await failureOf(reading)).hint;
    for (const range of [{}, { until: 4 }])
      expect(await hintOf(ledger.transactions(Coin, range).next())).toMatch(/first offset left is 4\. Pass `after: 3`/);
    expect((await ledger.transactions(Coin, { after: 3, until: 4 }).next()).value.offset).toBe(4);
    expect(await hintOf(ledger.stream(Coin, { after: 1 }).next())).toContain("Leave out `after`");
    expect(await hintOf(ledger.activeContracts(Coin, { activeAtOffset: 1 }))).toContain("later `activeAtOffset`");
  });

  test("a store that was away for too long lists anew", async () => {
    const { reaches } = await watch();
    server.dropConnections();
    [1, 2].forEach(mint);
    prune();
    await reaches("1,2");
  });
});

describe("an offset", () => {
  const offsetsOf = async (range) => {
    const offsets = [];
    for await (const { offset } of ledger.transactions(Coin, range)) offsets.push(offset);
    return offsets;
  };

  test("may come as text or as a bigint", async () => {
    for (let amount = 1; amount <= 12; amount++) mint(amount);
    expect(await offsetsOf({ after: "9", until: "12" })).toEqual([10, 11, 12]);
    expect(await offsetsOf({ after: null, until: 2n })).toEqual([1, 2]);
    expect((await ledger.stream(Coin, { until: "3" }).next()).value.offset).toBe(3);
  });

  test.each([NaN, -1, 1.5, "", "1e3", "begin", 2 ** 53])("is not %p", async (offset) => {
    await expect(offsetsOf({ after: offset, until: 1 })).rejects.toThrow("`after` must be an offset");
    await expect(ledger.stream(Coin, { until: offset }).next()).rejects.toThrow("`until` must be an offset");
    await expect(ledger.activeContracts(Coin, { activeAtOffset: offset })).rejects.toThrow("`activeAtOffset` must");
    expect(server.requests).toEqual([]);
  });

  test("that was saved before a reset is refused, and one at the end gives an empty history", async () => {
    mint(1);
    expect(await offsetsOf({ after: 1, until: 1 })).toEqual([]);
    for (const end of [1, 600, undefined]) await expect(offsetsOf({ after: 500, until: end })).rejects.toThrow("reset");
    await expect(ledger.stream(Coin, { activeAtOffset: 1, until: 0 }).next()).rejects.toThrow("is past `until`");
  });
});

test("a reader that falls behind has its socket closed, and then gets each update once", async () => {
  const memory = createTestLedger({ actAs: ["alice"] });
  const workflowId = "x".repeat(1_000_000);
  for (let amount = 0; amount < 30; amount++)
    await memory.submit(Coin.create({ owner: "alice", amount: String(amount) }), { workflowId });
  let arrived = 0;
  class Counted extends memory.options.WebSocket {
    addEventListener(type, listener) {
      super.addEventListener(type, (event) => ((arrived += Number(type === "message")), listener(event)));
    }
  }
  const [offsets, states, backlogs] = [[], [], []];
  const client = createLedger({ ...memory.options, WebSocket: Counted });
  for await (const { offset } of client.transactions(Coin, { onConnection: (state) => states.push(state) })) {
    await new Promise(setImmediate);
    backlogs.push(arrived - offsets.push(offset));
    if (offset === 30) break;
  }
  expect(offsets).toEqual(Array.from({ length: 30 }, (_, index) => index + 1));
  expect(Math.max(...backlogs)).toBeLessThan(15);
  expect(states).toEqual(["live"]);
});

test("a store stays live on a quiet ledger, and does not read its list again", async () => {
  jest.useFakeTimers();
  const memory = createTestLedger({ actAs: ["alice"] });
  await memory.submit(Coin.create({ owner: "alice", amount: "1" }));
  const fetch = jest.fn(memory.options.fetch);
  const store = createContractStore(createLedger({ ...memory.options, fetch }), Coin);
  const statuses = [];
  life.signal.onabort = store.subscribe(() => statuses.push(store.getSnapshot().status));
  await jest.advanceTimersByTimeAsync(60 * 60_000);
  expect(statuses).toEqual(["live"]);
  expect(fetch.mock.calls.filter(([url]) => url.includes("active-contracts"))).toHaveLength(1);
});

test.each(["live", "reconnecting"])("what onConnection throws at %s ends the loop, and the socket", async (when) => {
  const thrown = new Error("the gauge is not registered");
  const onConnection = (state) => {
    if (state === when) throw thrown;
    server.dropConnections();
  };
  await expect(ledger.transactions(Coin, { onConnection }).next()).rejects.toBe(thrown);
  await until(() => server.sockets.size === 0);
});
