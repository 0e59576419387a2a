// Every URL here is that of the test's own sandbox.
import { readFileSync } from "node:fs";
import { awaitCompletion, LedgerClient } from "@canton-network/core-ledger-client";
import { SDK } from "@canton-network/wallet-sdk";
import { afterEach, expect, test } from "vitest";
import WebSocket from "ws";
import { createSandbox } from "../../../dist/sandbox.js";

// The SDK expects the global of Node 22.
globalThis.WebSocket ??= WebSocket;

const dar = readFileSync(`${process.env.MARKET}/market.dar`);
const templateId = "#market:Market:Cash";
const secret = "for tests";
const logger = { child: () => logger, debug() {}, info() {}, warn() {}, error() {} };

let sandbox;

afterEach(() => sandbox.close());

const cash = (bank, owner, amount) => ({
  CreateCommand: { templateId, createArguments: { bank, owner, price: { amount, currency: "EUR" } } },
});

test("core-ledger-client uploads a DAR, sets up a user, submits and reads", async () => {
  sandbox = await createSandbox();
  const accessTokenProvider = { getAccessToken: async () => "" };
  const client = new LedgerClient({ baseUrl: new URL(await sandbox.listen(0)), logger, accessTokenProvider });
  await client.init();
  expect(client.getCurrentClientVersion()).toBe("3.5");

  const asBytes = { bodySerializer: (bytes) => bytes, headers: { "Content-Type": "application/octet-stream" } };
  await client.post("/v2/packages", dar, {}, asBytes);
  const synchronizerId = await client.getSynchronizerId();
  const { party } = (await client.post("/v2/parties", { partyIdHint: "bank", synchronizerId })).partyDetails;
  await client.createUser("app", party);
  await client.waitForPartyAndGrantUserRights("app", party, 3, 0);

  const submit = (commandId, amount) =>
    client.post("/v2/commands/async/submit", {
      commands: [cash(party, party, amount)],
      commandId,
      actAs: [party],
      userId: "app",
    });
  const [completion] = await Promise.all([awaitCompletion(client, 0, party, "app", "first"), submit("first", "2.5")]);
  const eventFormat = { filtersByParty: { [party]: {} } };
  const [entry] = await client.post("/v2/state/active-contracts", { activeAtOffset: completion.offset, eventFormat });
  expect(entry.contractEntry.JsActiveContract.createdEvent.createArgument.price.amount).toBe("2.5000000000");

  await expect(submit("second", "much")).rejects.toMatchObject({ code: "INVALID_ARGUMENT", errorCategory: 8 });
  await submit("first", "2.5");
  await expect(awaitCompletion(client, completion.offset, party, "app", "first")).rejects.toMatchObject({ code: 6 });
});

async function startWallet(options) {
  sandbox = await createSandbox(options);
  const url = await sandbox.listen(0);
  const credentials = { clientId: "participant_admin", clientSecret: secret, audience: "sandbox", scope: "" };
  const auth = { method: "self_signed", issuer: "tests", credentials };
  const events = { websocketURL: url.replace("http", "ws"), auth };
  const sdk = await SDK.create({ auth, ledgerClientUrl: url, events, logAdapter: { log() {} } });
  const keys = sdk.keys.generate();
  const creation = sdk.party.external.create(keys.publicKey, { partyHint: "carol" });
  const topology = await creation.topology();
  expect(await sdk.utils.hash.topologyTransaction(topology.topologyTransactions)).toBe(topology.multiHash);
  expect(await sdk.keys.fingerprint(keys.publicKey)).toBe(topology.publicKeyFingerprint);
  const { partyId } = await creation.sign(keys.privateKey).execute();

  async function submit(commands, privateKey = keys.privateKey) {
    const prepared = sdk.ledger.prepare({ partyId, commands });
    const { response } = await prepared.toJSON();
    const hash = await sdk.utils.hash.preparedTransaction(response.preparedTransaction);
    expect(hash.toBase64()).toBe(response.preparedTransactionHash);
    return prepared.sign(privateKey).execute({ partyId });
  }
  return { sdk, partyId, submit };
}

test.each([[{}], [{ secret }]])(
  "wallet-sdk allocates an external party and signs its commands, with %j",
  async (options) => {
    const { sdk, partyId, submit } = await startWallet(options);
    await sdk.ledger.dar.upload(dar, "unknown");
    const alice = await sdk.party.internal.allocate({ partyHint: "alice" });
    expect(await sdk.party.list()).toEqual([partyId, alice]);

    await sdk.ledger.internal.submit({ commands: [cash(alice, partyId, "7")], actAs: [alice] });
    const read = () => sdk.ledger.acs.read({ templateIds: [templateId], parties: [partyId], filterByParty: true });
    const [{ contractId }] = await read();
    const transfer = {
      ExerciseCommand: { templateId, contractId, choice: "Transfer", choiceArgument: { receiver: alice } },
    };
    await expect(submit(transfer, sdk.keys.generate().privateKey)).rejects.toMatchObject({
      code: "FAILED_TO_EXECUTE_TRANSACTION",
    });
    const { updateId, completionOffset } = await submit(transfer);
    expect(await read()).toEqual([]);

    const beginOffset = completionOffset - 1;
    const [updates, completions] = [
      sdk.events.updates({ partyId, templateIds: [templateId], beginOffset }),
      sdk.events.completions({ parties: [partyId], beginOffset }),
    ];
    expect((await updates.next()).value.update.Transaction.value).toMatchObject({
      updateId,
      events: [{ ArchivedEvent: { contractId } }],
    });
    expect((await completions.next()).value.completionResponse.Completion.value.updateId).toBe(updateId);
  },
);

test("wallet-sdk sends the ping that every Canton node knows", async () => {
  const { sdk, partyId, submit } = await startWallet();
  const commands = sdk.utils.ping.create([{ initiator: partyId, responder: partyId, id: "first" }]);
  await submit(commands);
  const query = { templateIds: [commands[0].CreateCommand.templateId], parties: [partyId], filterByParty: true };
  expect(await sdk.ledger.acs.read(query)).toMatchObject([{ createArgument: { id: "first" }, signatories: [partyId] }]);
  const [{ contractId, templateId }] = await sdk.ledger.acs.read(query);
  await submit({ ExerciseCommand: { templateId, contractId, choice: "Respond", choiceArgument: {} } });
  expect(await sdk.ledger.acs.read(query)).toEqual([]);
});
