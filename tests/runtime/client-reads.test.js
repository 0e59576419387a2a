// Reads under faults and orders of events that a real node cannot be told to produce.
import { jest } from "@jest/globals";
import { amountsOf, failureOf } from "../../build/scenarios/mishaps.js";
import { applyEvent, createLedger } from "../../dist/runtime/ledger.js";
import { rejecting, source, startCoinLedger } from "../support/coins.js";
import { compile } from "../support/generated.js";

let Coin, Note, Asset, server, ledger, sent;

async function connect(serverOptions, clientOptions) {
  await server?.close();
  ({ server, ledger, sent } = await startCoinLedger(serverOptions, clientOptions));
}

beforeAll(async () => ({ Coin, Note, Asset } = (await compile(source)).Main));
beforeEach(() => connect());
afterEach(() => jest.useRealTimers().restoreAllMocks());
afterAll(() => server.close());

const create = (amount) => ({
  CreateCommand: { templateId: Coin.templateId, createArguments: { owner: "alice", amount } },
});
const mint = (...amounts) =>
  server.commit({ actAs: ["alice"], commands: amounts.map(create) }).nodes.map(({ contract }) => contract.contractId);

async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

describe("a contract that cannot be read", () => {
  test("a failed view is a warning, in a list and in a stream", async () => {
    const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
    const [, broken] = mint("1", "13");
    expect(amountsOf(await ledger.activeContracts(Asset))).toEqual([1]);
    expect(amountsOf((await all(ledger.stream(Asset, { after: 0, until: 1 })))[0].created)).toEqual([1]);
    expect(warn.mock.calls).toEqual(new Array(2).fill([expect.stringMatching(`${broken}.*unlucky`)]));
  });

  test("a payload that does not decode throws with the contract's id, unless onUnreadable hears it", async () => {
    const [, broken] = mint("1", "many");
    for (const reading of [() => ledger.activeContracts(Coin), () => ledger.contractById(Coin, broken)])
      expect(await failureOf(reading())).toMatchObject({
        name: "DecodeError",
        path: ["amount"],
        message: expect.stringContaining(broken),
      });
    const heard = [];
    const listening = createLedger({ ...ledger.options, onUnreadable: (contract) => heard.push(contract) });
    expect(amountsOf(await listening.activeContracts([Coin, Note]))).toEqual([1]);
    expect(heard).toMatchObject([{ contractId: broken, reason: expect.stringMatching(/^amount: /) }]);
  });
});

test("no types, or one twice, is refused before the ledger takes it for all", async () => {
  for (const types of [[], [Coin, Coin]]) await expect(ledger.activeContracts(types)).rejects.toThrow("each once");
});

test("history comes whole from a node with a small list limit", async () => {
  for (let amount = 0; amount < 120; amount++) mint(String(amount));
  const tooLong = (_usual, response) => response.writeHead(413).end();
  const fetch = (url, init) => (
    /limit=(200|100)/.test(url) && server.fail("updates", tooLong),
    globalThis.fetch(url, init)
  );
  const history = await all(createLedger({ ...ledger.options, fetch }).transactions(Coin, { after: 3, until: 110 }));
  expect(history.map(({ offset }) => offset)).toEqual(Array.from({ length: 107 }, (_, index) => index + 4));
});

test("a web page in place of the API is not asked for again", async () => {
  server.fail("state/ledger-end", (_usual, response) => response.writeHead(200).end("<!doctype html>"));
  expect(await failureOf(ledger.ledgerEnd())).toMatchObject({
    kind: "connection",
    hint: expect.stringContaining("url"),
  });
});

test("a list and a stream survive a restart of the node", async () => {
  await connect({}, { retries: 30, retryDelay: 5 });
  const states = [];
  const stream = ledger.stream(Coin, { after: 0, onConnection: (state) => states.push(state) });
  mint("1");
  await stream.next();
  await server.close();
  mint("2");
  const [listing, streaming] = [ledger.activeContracts(Coin), stream.next()];
  await new Promise((resolve) => setTimeout(resolve, 50));
  await server.start(Number(new URL(server.url).port));
  expect([amountsOf(await listing), amountsOf((await streaming).value.created)]).toEqual([[1, 2], [2]]);
  expect([states[0], states[1], states.at(-1)]).toEqual(["live", "reconnecting", "live"]);
  await stream.return();
});

test("a socket that goes silent is replaced, as often as it takes", async () => {
  jest.useFakeTimers();
  const sockets = [];
  class Silent {
    constructor() {
      sockets.push(this);
    }
    addEventListener(type, listener) {
      if (type === "open") Promise.resolve().then(listener);
    }
    send() {}
    close() {
      this.isClosed = true;
    }
  }
  const controller = new AbortController();
  const client = createLedger({ url: "http://ledger.test", WebSocket: Silent, retries: 1 });
  const waiting = failureOf(client.stream(Coin, { after: 5, signal: controller.signal }).next());
  await jest.advanceTimersByTimeAsync(10 * 60_000);
  expect(sockets.map(({ isClosed }) => isClosed)).toEqual([true, true, true, undefined]);
  controller.abort();
  expect([(await waiting).name, jest.getTimerCount()]).toEqual(["AbortError", 0]);
});

test("a stream whose user is deactivated ends as permission-denied", async () => {
  await connect({ tokens: ["t"] }, { token: "t" });
  server.fail(
    "ws:updates",
    (...args) => (server.options.tokens.pop(), rejecting("STALE_STREAM_AUTHORIZATION", 2, "stale")(...args)),
  );
  const fetch = async () => new Response("Forbidden", { status: 403 });
  const stream = createLedger({ ...ledger.options, fetch }).stream(Coin, { after: 0 });
  expect((await failureOf(stream.next())).kind).toBe("permission-denied");
  expect(sent("ws:updates")).toHaveLength(1);
});

describe("a move that the node hears out of order", () => {
  const createdEvent = { contractId: "00", templateId: "#demo:Main:Coin", createArgument: { owner: "a", amount: "1" } };
  const transaction = (event, synchronizerId) => (offset) => ({
    Transaction: { value: { offset, synchronizerId, events: [event] } },
  });
  const move = (event) => (offset) => ({ Reassignment: { value: { offset, events: [event] } } });
  const steps = {
    create: transaction({ CreatedEvent: createdEvent }, "north"),
    leave: move({ JsUnassignedEvent: { value: { contractId: "00", reassignmentCounter: 1 } } }),
    arrive: move({ JsAssignmentEvent: { createdEvent, target: "south", reassignmentCounter: 1 } }),
    archive: transaction({ ArchivedEvent: { contractId: "00" } }, "south"),
  };
  const entry = (synchronizerId, reassignmentCounter) => ({
    contractEntry: { JsActiveContract: { createdEvent, synchronizerId, reassignmentCounter } },
  });
  const places = (contracts) => contracts.map(({ synchronizerId }) => synchronizerId).join();

  function serving(entries, order) {
    const updates = order.split(" ").map((name, index) => ({ update: steps[name](index + 1) }));
    const fetch = async (url) => Response.json(url.includes("active-contracts") ? entries : updates);
    return createLedger({ url: "", fetch });
  }

  test.each([
    ["create leave arrive", "north,,south"],
    ["create arrive leave", "north,south"],
    ["arrive create leave", "south"],
    ["create arrive archive leave", "north,south,"],
  ])("%s", async (order, expected) => {
    const [, ...events] = await all(serving([], order).stream(Coin, { activeAtOffset: 0, until: 9 }));
    let contracts = [];
    expect(events.map((event) => places((contracts = applyEvent(contracts, event)))).join()).toBe(expected);
  });

  test("a contract that is listed twice is where it arrived last", async () => {
    const both = [entry("south", 1), entry("north", 0)];
    for (const entries of [both, both.toReversed()])
      expect(places(await serving(entries, "leave").activeContracts(Coin, { activeAtOffset: 0 }))).toBe("south");
  });

  test("a stream that resumes between the halves keeps the contract", async () => {
    expect(await all(serving([entry("south", 1)], "leave").stream(Coin, { after: 0, until: 9 }))).toEqual([]);
  });
});

test("applyEvent looks at no contract unless something is archived", () => {
  let looks = 0;
  const watched = (id) => ({
    get contractId() {
      return (looks++, id);
    },
  });
  const before = [watched("a"), watched("b")];
  const after = applyEvent(before, { kind: "update", offset: 1, created: [watched("c")], archived: [] });
  expect([looks, before.length, after.length]).toEqual([0, 2, 3]);
  expect(applyEvent(after, { kind: "update", offset: 2, created: [watched("d")], archived: ["a", "d"] })).toHaveLength(
    2,
  );
});
