// What an error tells the developer, and what it must not.
import { inspect } from "node:util";
import WebSocket from "ws";
import { LedgerServer } from "../../build/ledger-server/server.js";
import { failureOf } from "../../build/scenarios/mishaps.js";
import { createAdmin } from "../../dist/runtime/admin.js";
import { createLedger } from "../../dist/runtime/ledger.js";
import { createTestLedger, simulate } from "../../dist/runtime/testing.js";
import { compile } from "../support/generated.js";

const source = `
data Tier = Bronze | Silver deriving (Eq, Show)
data Perk = Lounge | Miles Int deriving (Eq, Show)
template Card with owner : Party; tier : Tier; perks : [Perk] where
  signatory owner
  choice Use : () controller owner do pure ()`;

let Card;
beforeAll(async () => ({ Card } = (await compile(source)).Main));

const card = { owner: "ann", tier: "Bronze", perks: [] };

/** A ledger that gives one answer to all but a question for its end. */
function answering(ok, body) {
  const request = async ({ path }) => (path.endsWith("ledger-end") ? { ok: true, body: { offset: 1 } } : { ok, body });
  return createLedger({ transport: { id: "node", request }, actAs: ["ann"], retries: 0 });
}

const refusalOf = (code, cause) =>
  failureOf(answering(false, { code, cause, errorCategory: 9 }).submit(Card.Use.exercise("c1", {})));

describe.each(["Invalid template for a card", "non-optional", 'missing a user-id\nUser abort: "{x}"'])(
  "the words %j",
  (words) => {
    const failed = "Interpretation error: Error:";
    test.each([
      ["DAML_FAILURE", `${failed} User failure: UNHANDLED_EXCEPTION/M:AssertionFailed (error category 9): ${words}`],
      ["DAML_FAILURE", `${failed} User failure: example.org/too-late (error category 9): ${words}`],
      ["UNHANDLED_EXCEPTION", `${failed} Unhandled Daml exception: M:AssertionFailed@3f4deaf1{ message = "${words}" }`],
      ["INTERPRETATION_USER_ERROR", `${failed} User abort: ${words}`],
    ])("are the modelMessage of %s, and bring no hint", async (code, cause) => {
      const { kind, modelMessage, hint } = await refusalOf(code, cause);
      expect([kind, modelMessage, hint]).toEqual(["assertion-failed", words, undefined]);
    });

    test.each(["CONTRACT_KEY_NOT_FOUND", "DUPLICATE_CONTRACT_KEY"])("in a key bring no hint to %s", async (code) => {
      const { modelMessage, hint } = await refusalOf(code, `The key (ann, "${words}")`);
      expect([modelMessage, hint]).toEqual([undefined, undefined]);
    });
  },
);

test.each([false, true])("a rule's words are the modelMessage on the test ledger (strict: %s)", async (strict) => {
  const templates = [simulate(Card, { choices: { Use: ({ fail }) => fail("The card has expired.") } })];
  const using = createTestLedger({ actAs: ["ann"], templates, strict }).submit(Card.Use.createAndExercise(card, {}));
  expect((await failureOf(using)).modelMessage).toBe("The card has expired.");
});

test.each([{ tier: "Gold" }, { perks: [{ tag: "Upgrade", value: {} }] }])(
  "a contract with the unknown constructor in %j may be of a newer version",
  async (newer) => {
    const createdEvent = { contractId: "c1", templateId: Card.templateId, createArgument: { ...card, ...newer } };
    const ledger = answering(true, [{ contractEntry: { JsActiveContract: { createdEvent } } }]);
    await expect(ledger.activeContracts(Card)).rejects.toThrow(/c1.*\n.*newer version.*generate the code again/);
  },
);

test("a command with no party says where `actAs` goes", async () => {
  await expect(createTestLedger().submit(Card.create(card))).rejects.toThrow(/`actAs` to createLedger, or in/);
});

test.each([
  [Promise.resolve("c1"), "a Promise. Put `await`"],
  [{ contractId: "c1" }, "a contract. Pass its `contractId`"],
  [undefined, "undefined"],
  ["", "empty text"],
  [7, "7"],
])("%p is no contract id", async (id, found) => {
  const message = `needs a contract id, but was given ${found}`;
  expect(() => Card.Use.exercise(id, {})).toThrow(`Use ${message}`);
  await expect(createTestLedger().contractById(Card, id)).rejects.toThrow(`contractById ${message}`);
});

describe("an error about the connection shows the URL, and never the token", () => {
  const token = "eyJzZWNyZXQ.dG9rZW4";
  let server;
  beforeEach(async () => (server = await new LedgerServer({ [Card.templateId]: {} }).start()));
  afterEach(() => server.close());

  const connect = (more) => createLedger({ url: server.url, token, WebSocket, actAs: ["a"], retries: 0, ...more });
  const stream = (more) => connect(more).stream(Card, { after: 0 }).next();
  const answer = (status, text) => server.fail("state/ledger-end", (_usual, out) => out.writeHead(status).end(text));
  class Quoting {
    constructor(_url, protocols) {
      throw new SyntaxError(`The subprotocol '${protocols[0]}' is invalid.`);
    }
  }

  test.each([
    ["a node that is down", () => server.close().then(() => connect().ledgerEnd())],
    ["an admin's call to it", () => server.close().then(() => createAdmin(connect().options).createUser({ id: "a" }))],
    ["a stream from it", () => server.close().then(() => stream())],
    ["a time-out", () => connect({ timeout: 1, fetch: () => new Promise(() => {}) }).ledgerEnd()],
    ["a web page", () => (answer(200, "<html>"), connect().ledgerEnd())],
    ["a proxy that quotes the header", () => (answer(401, `Bad header: Bearer ${token}`), connect().ledgerEnd())],
    ["a socket that is cut", () => (server.fail("ws:updates", () => server.dropConnections()), stream())],
    ["a socket that quotes the token", () => stream({ WebSocket: Quoting, token: `${token}==` })],
  ])("%s", async (_name, fail) => {
    const error = await failureOf(fail());
    expect(error.message).toContain(`${server.url}/v2/`);
    expect(inspect(error, { depth: 9 })).not.toContain(token);
  });
});
