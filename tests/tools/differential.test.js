// A second sandbox takes Canton's place here. So these tests show only that the comparison notices a difference.
import { jest } from "@jest/globals";
import { createSandbox } from "../../dist/sandbox.js";
import { Random } from "../../dist/runtime/core/random.js";
import { Canton } from "../../build/conformance/differential/canton.js";
import { Model } from "../../build/conformance/differential/model.js";
import { eventsOf } from "../../build/conformance/differential/recording.js";
import { Replay, Tallies } from "../../build/conformance/differential/replay.js";
import { SampledRun } from "../../build/conformance/differential/sampled.js";
import { Session } from "../../build/conformance/differential/session.js";
import { assemble, dar } from "../../build/lf-text/index.js";

const bytes = dar(
  assemble(`
    template Note { issuer: Party, holder: Party, amount: Int } where
      signatory [issuer]  observer [holder]
      choice Give { heir: Party } : ContractId Note controller [holder] do { create this with { holder = heir } }
      nonconsuming choice Add { other: ContractId Note } : Int controller [holder] do { note <- fetch other; pure (amount + note.amount) }`),
);

const lines = [];
const live = new Tallies();

beforeAll(async () => {
  const node = await createSandbox();
  try {
    const canton = await Canton.connect(await node.listen());
    const [stranger, ...parties] = await Promise.all(["stranger", "alice", "bob"].map((hint) => canton.party(hint)));
    const model = await Model.load([{ path: "notes.dar", bytes }]);
    await canton.upload(bytes, model.dars[0].main.id);
    const replay = await Replay.start([bytes], [stranger, ...parties], live);
    const save = (line) => lines.push(line);
    const stage = { name: "notes", model, canton, replay, parties, stranger, random: new Random(1), save };
    await new SampledRun(new Session(stage), []).run(12);
  } finally {
    await node.close();
  }
}, 60_000);

const failuresIn = (tallies) => tallies.rows.flatMap(({ failures }) => failures);

async function replayed(alter) {
  const [exchanges, tallies] = [lines.map((line) => JSON.parse(line)), new Tallies()];
  alter(exchanges);
  const replay = await Replay.start([bytes], exchanges[0].parties, tallies);
  for (const exchange of exchanges) await replay.check(exchange);
  return failuresIn(tallies);
}

const lastCommit = (exchanges) => exchanges.findLast(({ status }) => status === 200);
const lastEvent = (exchanges) => eventsOf(lastCommit(exchanges).answer.transaction).at(-1);

test("a run has commits, refusals and reads, and its recording replays on a ledger with other ids", async () => {
  for (const tally of [live.committed, live.refused, live.reads]) expect(tally.passed).toBeGreaterThan(4);
  expect(failuresIn(live)).toEqual([]);
  expect(await replayed(() => {})).toEqual([]);
});

test.each([
  [
    "a command that only the sandbox commits",
    (all) => Object.assign(lastCommit(all), { status: 400, answer: { code: "DAML_AUTHORIZATION_ERROR" }, reads: [] }),
    /THE SANDBOX ACCEPTED IT/,
  ],
  ["another code", (all) => (all.find(({ status }) => status === 400).answer.code = "OTHER"), /Canton: 400 OTHER/],
  ["another witness", (all) => lastEvent(all).witnessParties.push("mallory"), /mallory/],
  ["another place in the tree", (all) => (lastEvent(all).nodeId = 77), /"nodeId":77/],
  [
    "another value",
    (all) => (eventsOf(all.find(({ status }) => status === 200).answer.transaction)[0].createArgument.amount = "4242"),
    /4242/,
  ],
  [
    "an event that one party does not see",
    (all) => lastCommit(all).reads[0].answer.update.Transaction.value.events.pop(),
    /read 1/,
  ],
])("%s is a failure", async (_, alter, message) => {
  expect((await replayed(alter))[0]).toMatch(message);
});

test("a command whose answer timed out is recorded with its true outcome", async () => {
  const node = await createSandbox({ dars: [bytes] });
  const [issuer, holder] = ["issuer", "holder"].map((hint) => node.allocateParty(hint));
  const canton = await Canton.connect(await node.listen());
  const { fetch } = globalThis;
  const spy = jest.spyOn(globalThis, "fetch");

  function createAs(party) {
    spy.mockImplementationOnce(async (...args) => (await fetch(...args), new Response("Too slow.", { status: 503 })));
    const create = { templateId: "#test:Main:Note", createArguments: { issuer, holder, amount: "1" } };
    const commands = { commands: [{ CreateCommand: create }], commandId: party, userId: "user", actAs: [party] };
    const eventFormat = { filtersByParty: { [party]: {} } };
    const transactionFormat = { eventFormat, transactionShape: "TRANSACTION_SHAPE_LEDGER_EFFECTS" };
    return canton.submit({ commands, transactionFormat }, 0);
  }

  try {
    expect(eventsOf((await createAs(issuer)).answer.transaction)).toMatchObject([{ signatories: [issuer] }]);
    expect((await createAs(holder)).answer.code).toBe("DAML_AUTHORIZATION_ERROR");
  } finally {
    spy.mockRestore();
    await node.close();
  }
}, 30_000);
