// What the scenarios cannot show on every node: each way in which a wallet fails, and the SDK's types.
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { HttpTransport } from "@canton-network/core-rpc-transport";
import { amountsOf, executeRoute, failureOf } from "../../build/scenarios/mishaps.js";
import { MockWallet } from "../../build/scenarios/mock-wallet.js";
import { outsider, walletModule } from "../../build/scenarios/outsider.js";
import { startServedStage } from "../../build/scenarios/served-stage.js";
import { generatePurse } from "../../build/scenarios/stage.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { link, repository, scratch } from "../support/files.js";
import { typeErrors, until } from "../support/processes.js";

let stage, server, Coin, createWalletLedger, isUserRejection, carol, wallet, ledger;

const connect = (provider, options) =>
  createWalletLedger(provider, { retries: 2, retryDelay: 1, pollInterval: 5, ...options });

/** The wallet, with `ledgerApi` answered by `answer`. */
const withApi = (answer) => ({
  request: (args) =>
    args.method === "ledgerApi" ? answer(() => wallet.request(args), args.params) : wallet.request(args),
});

const seed = (amount) => server.commit({ commands: [carol.coin(amount)], actAs: [carol.party] });

beforeAll(async () => {
  ({ stage, server } = await startServedStage(await generatePurse({ hasKeys: true }), "a secret"));
  ({ createWalletLedger, isUserRejection } = await walletModule(stage));
  ({ Coin } = stage.purse.types);
});
beforeEach(async () => {
  carol = await outsider(stage);
  wallet = new MockWallet(carol);
  ledger = connect(wallet);
});
afterAll(() => server.close());

describe("a command through a wallet", () => {
  const locked = new Rejection("LOCAL_VERDICT_LOCKED_CONTRACTS", 2, "Locked", { retryInfo: "1 minute" }).body;
  const gone = new Rejection("CONTRACT_NOT_FOUND", 11, "Gone").body;
  const overHttp = (error) => ({ error: { code: 500, message: "", data: JSON.stringify({ jsonrpc: "2.0", error }) } });

  test.each([
    ["an extension's rejection", { code: 4001, message: "No" }, "refused", true],
    ["a rejection as an Error", Object.assign(new Error("No"), { code: 4001 }), "refused", true],
    ["a gateway's rejection", overHttp({ code: 4001, message: "No" }), "refused", true],
    ["the SDK's UserCancelled", { status: "error", error: 1, details: "" }, "refused", true],
    ["the SDK's TransactionFailed", { status: "error", error: 3, details: "Failed" }, "refused", false],
    ["the SDK's Timeout", { status: "error", error: 2, details: "Timed out" }, "unknown-outcome", false],
    ["an account that is not allowed", { code: 4100, message: "No" }, "permission-denied", false],
    ["a method that it lacks", { code: 4200, message: "No" }, "refused", false],
    ["the ledger's refusal through a gateway", overHttp({ code: -32603, data: gone }), "contract-not-found", false],
    ["a refusal that createLedger would retry", { code: -32603, data: locked }, "refused", false],
    ["an internal error", { code: -32603, message: "Oops" }, "unknown-outcome", false],
    ["a network's failure", new TypeError("Failed to fetch"), "unknown-outcome", false],
    ["nothing at all", undefined, "unknown-outcome", false],
  ])("%s is classed, and the user is asked once", async (_name, thrown, kind, isRejection) => {
    wallet.plan(() => Promise.reject(thrown));
    const failure = await failureOf(ledger.submit(carol.coin(1)));
    expect([failure.kind, isUserRejection(failure), wallet.prompts]).toEqual([kind, isRejection, 1]);
  });

  test("a wallet that is disconnected beforehand leaves no doubt", async () => {
    wallet.isDisconnected = true;
    const failure = await failureOf(connect(wallet, { actAs: [carol.party] }).submit(carol.coin(1)));
    expect([failure.kind, failure.hint, wallet.prompts]).toEqual(["connection", expect.stringContaining("Connect"), 0]);
  });

  test("an answer that names no transaction is looked up", async () => {
    wallet.plan((usual) => usual().then(() => ({ tx: { status: "executed" } })));
    expect(amountsOf([await ledger.contractById(Coin, await ledger.submit(carol.coin(4)))])).toEqual([4]);
  });

  test("a commit whose transaction cannot be read is reported as a commit", async () => {
    const blind = connect(withApi(() => Promise.reject({ code: 4200, message: "No" })));
    const failure = await failureOf(blind.submit(carol.coin(1)));
    expect(failure).toMatchObject({ kind: "unreadable-result", updateId: expect.stringMatching(/^\w+$/) });
    expect(await ledger.activeContracts(Coin)).toHaveLength(1);
  });

  test("after an abort, submitting again waits for the request that is still open", async () => {
    let approve;
    wallet.plan((usual) => new Promise((resolve) => (approve = () => resolve(usual()))));
    const controller = new AbortController();
    const first = failureOf(ledger.submit(carol.coin(1), { signal: controller.signal }));
    await until(() => approve);
    controller.abort();
    const { kind, commandId } = await first;
    server.fail("commands/completions", (usual) => (setTimeout(approve, 100), usual()));
    await ledger.submit(carol.coin(1), { commandId });
    expect([kind, wallet.prompts, amountsOf(await ledger.activeContracts(Coin))]).toEqual(["unknown-outcome", 1, [1]]);
  });

  test("an earlier rejection under the same id says nothing of a command whose answer is lost", async () => {
    const commandId = "rent for May";
    const rejected = {
      commandId,
      actAs: [carol.party],
      offset: 1,
      status: { code: 9, message: "DAML_FAILURE(9,0): No" },
    };
    const withoutEnd = withApi(async (usual, { resource }) => {
      if (resource === "/v2/state/ledger-end") throw { code: -32603 };
      if (resource === "/v2/commands/completions") return [{ completionResponse: { Completion: { value: rejected } } }];
      return usual();
    });
    wallet.plan(() => Promise.reject({ code: -32603 }));
    expect((await failureOf(connect(withoutEnd).submit(carol.coin(1), { commandId }))).kind).toBe("unknown-outcome");
  });

  test("a workflowId, which the wallet cannot pass on, is refused", async () => {
    for (const client of [ledger, carol.connect()])
      await expect(client.submit(carol.coin(1), { workflowId: "w" })).rejects.toThrow(TypeError);
    expect([wallet.prompts, carol.asked]).toEqual([0, []]);
  });
});

describe("reads through a wallet", () => {
  test("a ledger keeps its account, and a new one has the new account and another cache key", async () => {
    seed(1);
    expect(await ledger.activeContracts(Coin)).toHaveLength(1);
    wallet.account = { ...carol, party: (await outsider(stage)).party };
    expect(await ledger.activeContracts(Coin)).toHaveLength(1);
    const next = connect(wallet);
    await next.ledgerEnd();
    expect(next.options.actAs).toEqual([wallet.account.party]);
    expect(next.options.url).not.toBe(ledger.options.url);
  });

  test("a list past the node's limit is whole, and so is a burst of updates", async () => {
    for (let count = 0; count < 205; count++) seed(1);
    const stream = ledger.stream(Coin);
    expect((await stream.next()).value.contracts).toHaveLength(205);
    const amounts = Array.from({ length: 205 }, (_, index) => index + 1);
    amounts.forEach(seed);
    const seen = [];
    for await (const { created } of stream) if (seen.push(...amountsOf(created)) === 205) break;
    expect(seen).toEqual(amounts);
  });

  test("an answer as text is read, and an error or an empty answer is not taken for an empty ledger", async () => {
    seed(7);
    const asText = withApi(async (usual) => ({ response: JSON.stringify(await usual()) }));
    expect(amountsOf(await connect(asText).activeContracts(Coin))).toEqual([7]);
    const refusing = withApi(async () => ({ response: JSON.stringify(new Rejection("NA", 6, "Hidden").body) }));
    await expect(connect(refusing).ledgerEnd()).rejects.toMatchObject({
      kind: "token-expired",
      hint: expect.stringContaining("wallet"),
    });
    await expect(connect(withApi(async () => null)).ledgerEnd()).rejects.toMatchObject({ kind: "connection" });
  });

  test("a stream ends with the wallet's refusal", async () => {
    const noUpdates = withApi((usual, { resource }) =>
      resource === "/v2/updates" ? Promise.reject({ code: 4100 }) : usual(),
    );
    seed(1);
    await expect(connect(noUpdates).stream(Coin, { after: 0 }).next()).rejects.toMatchObject({
      kind: "permission-denied",
    });
  });

  test("a store follows, and stops polling with its last subscriber", async () => {
    const { createContractStore } = await stage.purse.generated.load("runtime/store.js");
    let requests = 0;
    const store = createContractStore(connect(withApi((usual) => (requests++, usual()))), Coin);
    const unsubscribe = store.subscribe(() => {});
    await until(() => store.getSnapshot().status === "live");
    seed(3);
    await until(() => amountsOf(store.getSnapshot().contracts)[0] === 3);
    unsubscribe();
    let before;
    await until(() => before === (before = requests));
  });

  test("a store stays the same one when the ledger learns its account", async () => {
    const { createContractStore } = await stage.purse.generated.load("runtime/store.js");
    const store = createContractStore(ledger, Coin);
    await ledger.ledgerEnd();
    expect(createContractStore(ledger, Coin)).toBe(store);
  });

  test("no provider is an error at once", () => {
    expect(() => createWalletLedger(null)).toThrow("Connect a wallet");
  });
});

test("results, rejections and the ledger's refusals pass through the SDK's own transport", async () => {
  const gateway = createServer(async (request, response) => {
    const { id, ...args } = await json(request);
    const answer = await wallet.request(args).then(
      (result) => ({ result }),
      (error) => ({ error }),
    );
    response.writeHead(answer.error ? 500 : 200).end(JSON.stringify({ jsonrpc: "2.0", id, ...answer }));
  });
  await once(gateway.listen(0, "127.0.0.1"), "listening");
  const transport = new HttpTransport(new URL(`http://127.0.0.1:${gateway.address().port}`));
  const remote = connect({ request: async (args) => (await transport.submit(args)).result });
  try {
    const id = await remote.submit(carol.coin(5));
    expect((await remote.activeContracts(Coin)).map(({ contractId }) => contractId)).toEqual([id]);
    wallet.plan(() => Promise.reject({ code: 4001, message: "No" }));
    expect(isUserRejection(await failureOf(remote.submit(carol.coin(1))))).toBe(true);
    expect((await failureOf(remote.submit(carol.coin(-1)))).kind).toBe("assertion-failed");
  } finally {
    gateway.close().closeAllConnections();
  }
});

describe("an outside key", () => {
  const refusing = (code, category) => () => Promise.reject(new Rejection(code, category, "No"));

  test("signs once, though the node is busy at first", async () => {
    server.fail(executeRoute, refusing("PARTICIPANT_BACKPRESSURE", 2));
    await carol.connect().submit(carol.coin(1));
    expect(carol.asked).toHaveLength(1);
  });

  test("signs a new transaction when the synchronizer has judged the first", async () => {
    server.fail(
      executeRoute,
      refusing("LOCAL_VERDICT_LOCKED_CONTRACTS", 2),
      refusing("DUPLICATE_CONFIRMATION_REQUEST_UUID", 8),
    );
    await carol.connect().submit(carol.coin(1));
    expect(new Set(carol.asked.map(({ preparedTransaction }) => preparedTransaction)).size).toBe(2);
    expect(await ledger.activeContracts(Coin)).toHaveLength(1);
  });

  test("an abort while the signer waits leaves no doubt, and no signature is an error", async () => {
    const controller = new AbortController();
    const waiting = carol.connect({}, () => new Promise(() => controller.abort()));
    await expect(waiting.submit(carol.coin(1), { signal: controller.signal })).rejects.toMatchObject({
      name: "AbortError",
    });
    await expect(carol.connect({}, () => undefined).submit(carol.coin(1))).rejects.toThrow("gave no signature");
  });
});

test("the SDKs' providers, commands and disclosed contracts fit, and options take undefined", async () => {
  const folder = scratch({ "package.json": '{ "type": "module" }' });
  link(stage.purse.generated.output, join(folder, "node_modules/@daml.js/model"));
  link(join(repository, "node_modules/@canton-network"), join(folder, "node_modules/@canton-network"));
  const snippet = `
    import type { Provider } from "@canton-network/core-splice-provider";
    import type { LedgerCommonSchemas } from "@canton-network/core-ledger-client-types";
    import type { PrepareExecuteParams, RpcTypes } from "@canton-network/core-wallet-dapp-rpc-client";
    import { Coin } from "@daml.js/model/codegen-purse/Purse";
    import type { ContractId } from "@daml.js/model/runtime";
    import { disclose } from "@daml.js/model/runtime/ledger";
    import { createSigningLedger, createWalletLedger, isUserRejection } from "@daml.js/model/runtime/wallet";
    declare const provider: Provider<RpcTypes> | null, id: ContractId<Coin>, key: CryptoKey, no: undefined, thrown: unknown;
    // @ts-expect-error The SDK's types have loaded, and are not \`any\`.
    void provider?.request({ method: "prepareExecute", params: { commands: 1 } });
    const ledger = createWalletLedger(provider, { actAs: no, pollInterval: no, approvalTimeout: no, userId: no });
    const rest = await ledger.submit(Coin.Spend.exercise(id, { part: "1" }));
    same<typeof rest, ContractId<Coin>>(true);

    // What \`token.transfer.create\` of wallet-sdk gives, and what \`prepareExecute\` of dapp-sdk takes.
    type Disclosed = LedgerCommonSchemas["DisclosedContract"];
    declare const command: { ExerciseCommand: LedgerCommonSchemas["ExerciseCommand"] }, disclosedContracts: Disclosed[];
    declare function prepareExecute(params: PrepareExecuteParams): void;
    const result = await ledger.submit(command, { disclosedContracts });
    same<typeof result, unknown>(true);
    const coins = await ledger.activeContracts(Coin, { includeCreatedEventBlob: true });
    prepareExecute({ commands: [Coin.Spend.exercise(id, { part: "1" })], disclosedContracts: coins });
    prepareExecute({ commands: [], disclosedContracts: coins.map(disclose) });
    const forWalletSdk: Disclosed[] = coins.map(disclose);
    // @ts-expect-error These have no blob.
    prepareExecute({ commands: [], disclosedContracts: await ledger.activeContracts(Coin) });
    // @ts-expect-error These types have loaded too.
    const wrong: Disclosed = 1;

    if (isUserRejection(thrown)) same<typeof thrown.kind, "refused">(true);
    createSigningLedger({ url: "" }, ({ hash }) => crypto.subtle.sign("Ed25519", key, hash));
    createSigningLedger({ url: "" }, () => [{ signature: "", signedBy: no, format: no }]);
    // @ts-expect-error
    createWalletLedger({});`;
  expect(await typeErrors(folder, snippet, { exactOptionalPropertyTypes: true, skipLibCheck: true })).toBe("");
});
