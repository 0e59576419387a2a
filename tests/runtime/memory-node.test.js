import { Participant } from "../../dist/runtime/memory/participant.js";
import { rulesBehaviour } from "../../dist/runtime/memory/rules-behaviour.js";
import { LedgerState } from "../../dist/runtime/memory/state.js";
import { transportOf } from "../../dist/runtime/memory/transport.js";

const templateId = "#demo:Main:Note";
const rules = {
  signatories: ({ owner }) => [owner],
  observers: ({ reader }) => (reader ? [reader] : []),
  choices: { Show: { consuming: false, controllers: (_, { viewer }) => [viewer] } },
};
const note = (owner = "ann", reader = undefined) => ({
  CreateCommand: { templateId, createArguments: { owner, reader } },
});
const exercise = (contractId, choice = "Archive", choiceArgument = {}) => ({
  ExerciseCommand: { templateId, contractId, choice, choiceArgument },
});
const eventFormat = { filtersByParty: { ann: {} } };
const updateFormat = { includeTransactions: { eventFormat, transactionShape: "TRANSACTION_SHAPE_ACS_DELTA" } };
const seconds = (count) => ({
  deduplicationPeriod: { DeduplicationDuration: { value: { seconds: count, nanos: 0 } } },
});
const afterOffset = (value) => ({ deduplicationPeriod: { DeduplicationOffset: { value } } });

let state, participant, transport, sent;

function start(options = { strict: true, maxDeduplicationMs: 30_000 }) {
  state = new LedgerState({ checksParties: true });
  state.clock.set(0n);
  ["ann", "bob"].forEach((party) => state.allocateParty(party));
  participant = new Participant(state, rulesBehaviour([[templateId, rules]], options), options);
  [transport, sent] = [transportOf(participant), 0];
}
beforeEach(() => start());

const wait = (count) => state.clock.set(state.clock.now() + BigInt(count) * 1_000_000n);
const post = async (route, body) => (await transport.request({ method: "POST", path: `/v2/${route}`, body })).body;
const envelope = (more) => ({ commands: [note()], actAs: ["ann"], userId: "app", commandId: `c${++sent}`, ...more });
const submit = async (more) => (await post("commands/submit-and-wait", envelope(more))).code ?? "committed";
const newest = () => state.active.list().at(-1).contractId;
const disclosing = (contractId, more) => ({ disclosedContracts: [{ createdEventBlob: btoa(contractId), ...more }] });

async function completions() {
  const frames = await post("commands/completions", {
    userId: "app",
    parties: ["ann"],
    beginExclusive: participant.prunedUpTo,
  });
  return frames.map(({ completionResponse }) => completionResponse.Completion.value.status.message.split("(")[0]);
}

describe("deduplication", () => {
  test("the node's maximum is only the default, and a request may name a longer period or an offset", async () => {
    const repeat = (more) => submit({ commandId: "same", ...more });
    await repeat();
    wait(30);
    expect(await repeat()).toBe("DUPLICATE_COMMAND");
    wait(1);
    expect([await repeat(seconds(31)), await repeat(afterOffset(0))]).toEqual([
      "DUPLICATE_COMMAND",
      "DUPLICATE_COMMAND",
    ]);
    expect(await repeat({ deduplicationPeriod: { Empty: {} } })).toBe("committed");
    expect(await repeat(afterOffset(state.end))).toBe("committed");
    expect([await repeat({ userId: "other" }), await repeat({ actAs: ["bob", "ann"] })]).toEqual([
      "committed",
      "committed",
    ]);
    expect([await repeat(seconds(-1)), await repeat(afterOffset(-1))]).toEqual(["INVALID_FIELD", "NEGATIVE_OFFSET"]);
  });

  test("a lenient ledger remembers a command for ever", async () => {
    start({});
    await submit({ commandId: "same" });
    wait(1e9);
    expect(await submit({ commandId: "same" })).toBe("DUPLICATE_COMMAND");
  });

  test("a command is interpreted first, and only the later refusals leave a completion", async () => {
    await submit({ commandId: "make" });
    const archive = { commandId: "end", commands: [exercise(newest())] };
    const disclosure = disclosing(newest());
    await submit(archive);
    expect(await submit(archive)).toBe("CONTRACT_NOT_FOUND");
    expect(await submit({ ...archive, ...disclosure })).toBe("DUPLICATE_COMMAND");
    expect(await submit({ ...archive, ...disclosure, commandId: "new" })).toBe("LOCAL_VERDICT_INACTIVE_CONTRACTS");
    expect(await post("commands/async/submit", envelope({ commandId: "make" }))).toEqual({});
    expect(await completions()).toEqual([
      "",
      "",
      "DUPLICATE_COMMAND",
      "LOCAL_VERDICT_INACTIVE_CONTRACTS",
      "DUPLICATE_COMMAND",
    ]);
    expect(state.active.list()).toEqual([]);
  });
});

test("a pruning hides the history, keeps the contracts, and refuses a period that reaches past it", async () => {
  await submit({ commandId: "old" });
  expect(() => participant.history.prune(1)).toThrow("only up to offset 0");
  wait(60);
  await submit();
  participant.history.prune(1);

  expect(await post("state/latest-pruned-offsets")).toMatchObject({ participantPrunedUpToInclusive: 1 });
  const pruned = { code: "PARTICIPANT_PRUNED_DATA_ACCESSED", context: { earliest_offset: "1" } };
  expect(await post("updates", { beginExclusive: 0, updateFormat })).toMatchObject(pruned);
  expect(await post("commands/completions", { userId: "app", parties: ["ann"] })).toMatchObject(pruned);
  expect((await post("updates/update-by-offset", { offset: 1, updateFormat })).code).toBe("UPDATE_NOT_FOUND");
  expect(await post("updates", { beginExclusive: 1, updateFormat })).toHaveLength(1);
  expect(await post("state/active-contracts", { activeAtOffset: 2, eventFormat })).toHaveLength(2);

  for (const period of [seconds(60), afterOffset(0)])
    expect(await submit({ commandId: "old", ...period })).toBe("INVALID_DEDUPLICATION_PERIOD");
  expect([await submit(seconds(59)), await submit(afterOffset(1))]).toEqual(["committed", "committed"]);
});

test.each([
  [{ commands: [] }, "MISSING_FIELD"],
  [{ actAs: [] }, "MISSING_FIELD"],
  [{ commandId: "a@b" }, "INVALID_FIELD"],
  [{ commandId: "x".repeat(256) }, "INVALID_FIELD"],
  [{ workflowId: "a@b" }, "INVALID_ARGUMENT"],
  [{ readAs: ["a@b"] }, "INVALID_ARGUMENT"],
  [{ commands: [exercise("nope")] }, "INVALID_FIELD"],
  [{ synchronizerId: "x" }, "INVALID_FIELD"],
  [{ synchronizerId: "x::1220ab" }, "INVALID_PRESCRIBED_SYNCHRONIZER_ID"],
  [{ disclosedContracts: [{ createdEventBlob: "AAAA" }] }, "INVALID_ARGUMENT"],
  [disclosing("0".repeat(66), { contractId: "00".padEnd(66, "1") }), "INVALID_ARGUMENT"],
  [{ actAs: ["ghost"] }, "UNKNOWN_INFORMEES"],
  [{ actAs: ["ann", "ghost"] }, "UNKNOWN_SUBMITTERS"],
  [{ commands: [note("ann", "ghost")] }, "UNKNOWN_INFORMEES"],
  [{ minLedgerTimeRel: { seconds: 61, nanos: 0 } }, "LOCAL_VERDICT_LEDGER_TIME_OUT_OF_BOUND"],
])("a strict ledger refuses %j with %s", async (spoiled, code) => {
  expect(await submit(spoiled)).toBe(code);
  expect(state.updates).toEqual([]);
});

test("a bad format is refused before anything commits", async () => {
  const transactionFormat = { ...updateFormat.includeTransactions, eventFormat: {} };
  const answer = await post("commands/submit-and-wait-for-transaction", { commands: envelope(), transactionFormat });
  expect([answer.code, state.end]).toEqual(["INVALID_ARGUMENT", 0]);
});

test("the ledger time is never before that of an input", async () => {
  await submit({ minLedgerTimeAbs: "1970-01-01T00:00:05Z" });
  const { transaction } = await post("commands/submit-and-wait-for-transaction", {
    commands: envelope({ commands: [exercise(newest())] }),
  });
  expect(transaction).toMatchObject({ effectiveAt: "1970-01-01T00:00:05Z", recordTime: "1970-01-01T00:00:00Z" });
});

test("an event names the readers that saw it, and a party sees only its own part", async () => {
  await submit();
  await submit({
    actAs: ["bob"],
    commands: [exercise(newest(), "Show", { viewer: "bob" }), note("bob")],
    ...disclosing(newest()),
  });
  const seenBy = async (...parties) => {
    const filtersByParty = Object.fromEntries(parties.map((party) => [party, {}]));
    const includeTransactions = {
      eventFormat: { filtersByParty },
      transactionShape: "TRANSACTION_SHAPE_LEDGER_EFFECTS",
    };
    const { update } = await post("updates/update-by-offset", { offset: 2, updateFormat: { includeTransactions } });
    const { commandId, events } = update.Transaction.value;
    return [commandId, ...events.map((event) => Object.values(event)[0].witnessParties.join())];
  };
  expect(await seenBy("ann")).toEqual(["", "ann"]);
  expect(await seenBy("bob", "ann")).toEqual(["c2", "ann,bob", "bob"]);
});

test("pages continue at their first offset, whatever commits in between", async () => {
  await submit({ commands: [note(), note(), note()] });
  const ids = state.active.list().map(({ contractId }) => contractId);
  const first = await post("state/active-contracts-page", { eventFormat, maxPageSize: 2 });
  await submit({ commands: [exercise(ids[0]), exercise(ids[2]), note()] });
  const second = await post("state/active-contracts-page", {
    eventFormat,
    maxPageSize: 2,
    pageToken: first.nextPageToken,
  });
  const entries = [...first.activeContracts, ...second.activeContracts];
  expect(entries.map(({ contractEntry }) => contractEntry.JsActiveContract.createdEvent.contractId)).toEqual(ids);
  expect(second.nextPageToken).toBeUndefined();
  expect((await post("state/active-contracts-page", { eventFormat, pageToken: "?" })).code).toBe(
    "INVALID_ACS_PAGE_TOKEN",
  );
});

test("updates can be read backwards", async () => {
  for (const owner of ["ann", "bob", "ann", "ann"]) await submit({ actAs: [owner], commands: [note(owner)] });
  const frames = await post("updates", { beginExclusive: 0, endInclusive: 3, descendingOrder: true, updateFormat });
  expect(frames.map(({ update }) => update.Transaction.value.offset)).toEqual([3, 1]);
});

describe("a stream", () => {
  async function open(path, body) {
    const life = new AbortController();
    return { life, frames: await transport.stream({ path, body, signal: life.signal }) };
  }

  test("goes on live, and lets go of the ledger when it is aborted", async () => {
    const { life, frames } = await open("/v2/commands/completions", { userId: "app", parties: ["ann"] });
    const next = frames.next();
    await submit();
    expect((await next).value.completionResponse.Completion.value).toMatchObject({ commandId: "c1", offset: 1 });
    const last = frames.next();
    life.abort();
    expect([(await last).done, state.followers.size]).toEqual([true, 0]);
  });

  test("ends with an error at a restore, even where the offsets would line up", async () => {
    const snapshot = state.snapshot();
    await submit();
    const { frames } = await open("/v2/updates", { beginExclusive: 0, updateFormat });
    await frames.next();
    state.restore(snapshot);
    expect([await submit({ commandId: "c1" }), await submit()]).toEqual(["committed", "committed"]);
    expect((await frames.next()).value).toMatchObject({ cause: expect.stringContaining("restored") });
    expect((await frames.next()).done).toBe(true);
  });
});
