// Faults that only a server of our own can be told to have. tools/scenarios has those that any node can show.
import { jest } from "@jest/globals";
import { amountsOf, failureOf } from "../../build/scenarios/mishaps.js";
import { createLedger } from "../../dist/runtime/ledger.js";
import { assertion, Rejection } from "../../dist/runtime/memory/rejection.js";
import { rejecting, source, startCoinLedger, submitRoute } from "../support/coins.js";
import { compile } from "../support/generated.js";

let Coin, Asset, server, ledger, sent;

async function connect(serverOptions, clientOptions) {
  await server?.close();
  ({ server, ledger, sent } = await startCoinLedger(serverOptions, clientOptions));
}

beforeAll(async () => ({ Coin, Asset } = (await compile(source)).Main));
beforeEach(() => connect());
afterAll(() => server.close());

const completions = "commands/completions";
const coin = (amount) => Coin.create({ owner: "alice", amount: String(amount) });
const always = (fault) => new Array(20).fill(fault);
const cut = (_commit, response) => response.destroy();
const timeOut = rejecting("REQUEST_TIME_OUT", 3, "The request timed out");
const committingThen = (fault) => (commit, response) => (commit(), fault(commit, response));
const held = async () => amountsOf(await ledger.activeContracts(Coin));

test.each([
  ["the ledger's time-out", timeOut],
  ["a time-out in plain text", (_commit, response) => response.writeHead(503).end("timed out")],
  ["an internal error", rejecting("NA", 4, "An error occurred")],
  ["half an answer", (_commit, response) => response.writeHead(200).end('{"transac')],
  ["an answer with no transaction", () => ({})],
])("after %s, completions give the result and nothing is sent again", async (_name, fault) => {
  const id = await ledger.submit(coin(8));
  server.fail(submitRoute, committingThen(fault));
  const { _1 } = await ledger.submit(Coin.Split.exercise(id, { part: "3" }));
  expect((await ledger.contractById(Coin, _1)).payload.amount).toBe("3");
  expect([sent(submitRoute).length, sent(completions)[0].beginExclusive]).toEqual([2, 1]);
});

test("a request that is never answered is given up, and settled", async () => {
  await connect({}, { timeout: 1500 });
  server.fail(submitRoute, (commit) => (commit(), new Promise(() => {})));
  await ledger.submit(coin(1));
  expect(await held()).toEqual([1]);
});

test("without completions, the refusal of the next try leads to the transaction", async () => {
  server.fail(completions, ...always(rejecting("NA", 7, "denied")));
  server.fail(submitRoute, committingThen(cut));
  const id = await ledger.submit(coin(8));
  server.fail(submitRoute, committingThen(cut));
  await ledger.submit(Coin.Split.exercise(id, { part: "3" }));
  expect(await held()).toEqual([3, 5]);
});

test("a ledger that cannot tell gives an unknown outcome each time, never the refusal", async () => {
  const id = await ledger.submit(coin(8));
  for (const route of [completions, "events/events-by-contract-id"]) server.fail(route, ...always(cut));
  server.fail(submitRoute, committingThen(cut));
  const archive = () => failureOf(ledger.submit(Coin.Archive.exercise(id, {}), { commandId: "burn" }));
  for (const failure of [await archive(), await archive()])
    expect(failure).toMatchObject({
      kind: "unknown-outcome",
      commandId: "burn",
      detail: { code: "CONTRACT_NOT_FOUND" },
    });
});

test("a command that commits late is waited for, though its next try was refused", async () => {
  let commitLater;
  server.fail(
    submitRoute,
    (commit) => ((commitLater = commit), timeOut()),
    () => Promise.reject(assertion("too late")),
  );
  server.fail(completions, ...[1, 2, 3].map(() => (usual) => usual()), (usual) => (commitLater(), usual()));
  await ledger.submit(coin(1));
  expect(await held()).toEqual([1]);
});

test("one that stays in flight is an unknown outcome", async () => {
  server.fail(submitRoute, timeOut, () => Promise.reject(assertion("too late")));
  expect((await failureOf(ledger.submit(coin(1)))).kind).toBe("unknown-outcome");
});

test("a node that refuses while it reconnects is asked again, and does not settle an earlier try", async () => {
  const notConnected = rejecting("NOT_CONNECTED_TO_ANY_SYNCHRONIZER", 9, "not connected");
  server.fail(submitRoute, notConnected, cut, notConnected);
  await ledger.submit(coin(1));
  server.fail(submitRoute, cut, ...always(notConnected));
  expect((await failureOf(ledger.submit(coin(2)))).kind).toBe("unknown-outcome");
  expect(await held()).toEqual([1]);
});

test("a rejection among the completions is the outcome", async () => {
  server.fail(submitRoute, () => {
    const rejection = new Rejection(
      "LOCAL_VERDICT_INACTIVE_CONTRACTS",
      11,
      "Referring to inactive contracts (a, b): no",
    );
    const { commandId, actAs, userId, submissionId } = sent(submitRoute)[0].commands;
    const time = server.state.clock.now();
    server.participant.history.record({
      commandId,
      actAs,
      userId,
      submissionId,
      offset: server.state.nextOffset(),
      time,
      rejection,
    });
    timeOut();
  });
  expect(await failureOf(ledger.submit(coin(1)))).toMatchObject({
    kind: "contract-not-found",
    detail: { errorCategory: 11, cause: "Referring to inactive contracts (a, b): no" },
  });
  expect(sent(submitRoute)).toHaveLength(1);
});

test("a pruned ledger is searched from where it begins", async () => {
  await ledger.submit(coin(1));
  server.fail(submitRoute, committingThen(cut));
  server.fail(completions, rejecting("PARTICIPANT_PRUNED_DATA_ACCESSED", 9, "pruned"));
  server.fail("state/latest-pruned-offsets", () => ({ participantPrunedUpToInclusive: 1 }));
  await ledger.submit(coin(2), { commandId: "mine" });
  expect(sent(completions).map(({ beginExclusive }) => beginExclusive)).toEqual([0, 1]);
  expect(sent(submitRoute)).toHaveLength(2);
});

test("a commit whose transaction cannot be read says that it committed", async () => {
  server.fail(submitRoute, committingThen(cut));
  server.fail("updates/update-by-offset", rejecting("UPDATE_NOT_FOUND", 11, "pruned"));
  expect(await failureOf(ledger.submit(coin(1)))).toMatchObject({
    kind: "unreadable-result",
    updateId: expect.stringMatching(/1$/),
  });
});

test("an id that another process made gives its result, and this process's own is a duplicate", async () => {
  const commandId = `codegen-0-0badcafe-${"1".repeat(24)}`;
  const { nodes } = server.participant.submit({ commandId, userId: "app", actAs: ["alice"], commands: [coin(1)] });
  expect(await ledger.submit(coin(1), { commandId })).toBe(nodes[0].contract.contractId);
  expect((await failureOf(ledger.submit(coin(2), { commandId }))).kind).toBe("duplicate-command");

  const own = await ledger.transact([coin(3)]);
  expect((await failureOf(ledger.submit(coin(3), { commandId: own.commandId }))).kind).toBe("duplicate-command");
  expect(await held()).toEqual([1, 3]);
});

test("the ledger's spelling of numbers and times does not hide that a command is the same", async () => {
  const create = (createArguments) => ({ CreateCommand: { templateId: Coin.templateId, createArguments } });
  const commandId = `codegen-0-0badcafe-${"2".repeat(24)}`;
  const stored = {
    at: "2025-01-01T10:00:00Z",
    from: "a",
    to: "b",
    amount: "100.5000000000",
    whole: "10.",
    owner: "alice",
  };
  server.participant.submit({ commandId, userId: "app", actAs: ["alice"], commands: [create(stored)] });
  const given = { ...stored, amount: "100.5", whole: "10", at: "2025-01-01T12:00:00.000+02:00", note: null };
  expect(await ledger.submit(create(given), { commandId })).toMatch(/^00/);
  for (const change of [{ amount: "10.5" }, { whole: "1" }, { from: "b", to: "a" }, { note: "x" }])
    expect((await failureOf(ledger.submit(create({ ...given, ...change }), { commandId }))).kind).toBe(
      "duplicate-command",
    );
});

test.each([
  ["CONTRACT_NOT_FOUND", 11],
  ["CONTRACT_NOT_ACTIVE", 11],
  ["UNKNOWN_CONTRACT_SYNCHRONIZERS", 9],
  ["UNKNOWN_CONTRACT_SYNCHRONIZER", 9],
  ["LOCAL_VERDICT_INACTIVE_CONTRACTS", 11],
])("%s is a contract that is not found", async (code, category) => {
  server.fail(submitRoute, rejecting(code, category, "gone"));
  expect((await failureOf(ledger.submit(coin(1)))).kind).toBe("contract-not-found");
});

test("a value of a kind that the ledger does not expect is a refusal, though Canton answers 500", async () => {
  server.fail(submitRoute, rejecting("LEDGER_API_INTERNAL_ERROR", 4, 'Expected ujson.Str (data: {"a":1})'));
  expect(await failureOf(ledger.submit(coin(1)))).toMatchObject({
    kind: "refused",
    hint: expect.stringContaining("generate"),
  });
});

test("a contract is disclosed once", async () => {
  await ledger.submit([coin(1), coin(2)]);
  const [first, second] = await ledger.activeContracts(Asset, { includeCreatedEventBlob: true });
  await ledger.submit(Asset.Appraise.exercise(first.contractId, {}), {
    disclosedContracts: [first, second, { ...first }],
  });
  expect(sent(submitRoute)[1].commands.disclosedContracts.map(({ contractId }) => contractId)).toEqual([
    first.contractId,
    second.contractId,
  ]);
});

test("waits double, and are never shorter than the ledger asks", async () => {
  jest.useFakeTimers();
  try {
    const times = [];
    const busy = JSON.stringify(new Rejection("BUSY", 2, "later", { retryInfo: "1 second" }).body);
    const fetch = async () => (times.push(Date.now()), { ok: false, status: 409, text: async () => busy });
    const failing = failureOf(createLedger({ url: "", actAs: ["alice"], fetch }).submit(coin(1)));
    await jest.runAllTimersAsync();
    expect((await failing).kind).toBe("refused");
    expect(times.slice(1).map((time, index) => time - times[index])).toEqual([1000, 1000, 1000, 2000, 4000, 8000]);
  } finally {
    jest.useRealTimers();
  }
});
