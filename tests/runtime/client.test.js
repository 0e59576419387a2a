import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { QueryClient } from "@tanstack/query-core";
import { buildSync } from "esbuild";
import { amountsOf, failureOf } from "../../build/scenarios/mishaps.js";
import { applyEvent } from "../../dist/runtime/ledger.js";
import { activeContractsQuery, contractQuery, queryKey } from "../../dist/runtime/query.js";
import { rejecting, source, startCoinLedger, submitRoute } from "../support/coins.js";
import { link, repository } from "../support/files.js";
import { compile } from "../support/generated.js";
import { typeErrors, until } from "../support/processes.js";

let Coin, Note, Asset, generated, server, ledger, sent;

async function connect(serverOptions, clientOptions) {
  await server?.close();
  ({ server, ledger, sent } = await startCoinLedger(serverOptions, clientOptions));
}

beforeAll(async () => ({ Coin, Note, Asset } = (generated = await compile(source)).Main));
beforeEach(() => connect());
afterAll(() => server.close());

const coin = (amount, owner = "alice") => Coin.create({ owner, amount: String(amount) });
const mint = (...amounts) => server.commit({ actAs: ["alice"], commands: amounts.map((amount) => coin(amount)) });

describe("submitting", () => {
  test("gives the typed result of each kind of command, alone or in a batch", async () => {
    const id = await ledger.submit(coin(10));
    const [halves, note, appraisal, parts] = await ledger.submit([
      Coin.Split.exercise(id, { part: "4" }),
      Note.create({ owner: "alice" }),
      Asset.Appraise.exercise(Coin.toInterface(Asset, await ledger.submit(coin(7))), {}),
      Coin.Split.createAndExercise({ owner: "alice", amount: "3" }, { part: "1" }),
    ]);
    const amountOf = async (contractId) => (await ledger.contractById(Coin, contractId)).payload.amount;
    expect(await Promise.all([halves._1, halves._2, parts._1, parts._2].map(amountOf))).toEqual(["4", "6", "1", "2"]);
    expect([(await ledger.contractById(Note, note)).payload, appraisal.get("gold")]).toEqual([{ owner: "alice" }, "7"]);

    const { results, events, offset } = await ledger.transact([Coin.Split.exerciseByKey("alice", { part: "1" })]);
    expect(events.flatMap(({ CreatedEvent }) => (CreatedEvent ? Coin.fromEvent(CreatedEvent).contractId : []))).toEqual(
      Object.values(results[0]),
    );
    expect(offset).toBe(4);
  });

  test("passes on parties, disclosures and the package preference", async () => {
    mint(5);
    const [contract] = await ledger.activeContracts(Asset, { includeCreatedEventBlob: true });
    const command = Asset.Appraise.exercise(contract.contractId, {});
    const options = { actAs: ["bob"], readAs: ["carol"], commandId: "mine", packageIdSelectionPreference: ["ab"] };
    expect((await failureOf(ledger.submit(command, options))).kind).toBe("contract-not-found");
    expect((await ledger.submit(command, { ...options, disclosedContracts: [contract] })).get("gold")).toBe("5");
    const { contractId, templateId, createdEventBlob, synchronizerId } = contract;
    expect(sent(submitRoute)[1].commands).toMatchObject({
      ...options,
      userId: "app",
      disclosedContracts: [{ contractId, templateId, createdEventBlob, synchronizerId }],
    });
    await expect(ledger.submit(command, { disclosedContracts: await ledger.activeContracts(Coin) })).rejects.toThrow(
      "includeCreatedEventBlob",
    );
  });

  test("tells refusals apart, with the ledger's detail, and tries none again", async () => {
    const id = await ledger.submit(coin(2), { commandId: "first" });
    const failures = [
      await failureOf(ledger.submit(coin(1, "bob"))),
      await failureOf(ledger.submit(Coin.Archive.exercise("00ff", {}))),
      await failureOf(ledger.submit(Coin.Split.exercise(id, { part: "9" }))),
      await failureOf(ledger.submit(coin(2), { commandId: "first" })),
    ];
    expect(failures.map(({ kind }) => kind)).toEqual([
      "missing-authorization",
      "contract-not-found",
      "assertion-failed",
      "duplicate-command",
    ]);
    expect(failures[2]).toMatchObject({
      name: "LedgerError",
      status: 400,
      detail: { code: "DAML_FAILURE", cause: expect.stringContaining("too large a part") },
    });
    expect(sent(submitRoute)).toHaveLength(5);
  });

  test("asks for the token each time, and says when it has expired", async () => {
    let token = "old";
    await connect({ tokens: ["new"] }, { token: async () => token });
    expect((await failureOf(ledger.submit(coin(1)))).kind).toBe("token-expired");
    token = "new";
    expect(await ledger.submit(coin(1))).toMatch(/^00/);
  });

  test("tries a retryable failure again under the same command id", async () => {
    server.fail(submitRoute, rejecting("LOCKED", 2, "contention"), rejecting("SERVER_IS_SHUTTING_DOWN", 1, "later"));
    await ledger.submit(coin(1));
    const distinct = (key) => new Set(sent(submitRoute).map(({ commands }) => commands[key])).size;
    expect([distinct("commandId"), distinct("submissionId"), server.state.end]).toEqual([1, 3, 1]);

    server.fail(submitRoute, ...new Array(4).fill(rejecting("LOCKED", 2, "contention")));
    expect(await failureOf(ledger.submit(coin(1)))).toMatchObject({ kind: "refused", detail: { code: "LOCKED" } });
  });

  test("an abort before sending is an abort, and after it an unknown outcome", async () => {
    expect((await failureOf(ledger.submit(coin(1), { signal: AbortSignal.abort() }))).name).toBe("AbortError");
    const controller = new AbortController();
    server.fail(submitRoute, (commit) => (controller.abort(), commit()));
    expect((await failureOf(ledger.submit(coin(1), { signal: controller.signal }))).kind).toBe("unknown-outcome");
    expect(sent(submitRoute)).toHaveLength(1);
  });

  test("a result that does not fit is not taken for a failure to commit", async () => {
    const id = await ledger.submit(coin(8));
    server.fail(submitRoute, (commit) => JSON.parse(JSON.stringify(commit()).replace('"_2"', '"other"')));
    expect(await failureOf(ledger.submit(Coin.Split.exercise(id, { part: "1" })))).toMatchObject({
      kind: "unreadable-result",
      cause: { path: ["_2"] },
    });
  });

  test("uses the caller's fetch", async () => {
    const urls = [];
    await connect({}, { fetch: (url, init) => (urls.push(url), fetch(url, init)) });
    await ledger.submit(coin(1));
    expect(urls).toEqual(["state/ledger-end", submitRoute].map((route) => `${server.url}/v2/${route}`));
  });
});

describe("reading", () => {
  const many = Array.from({ length: 10_000 }, (_, index) => 100 + index);

  test.each([true, false])("10,000 active contracts come whole, with paging %s", async (hasPages) => {
    await connect({ hasPages });
    mint(...many);
    // Without paging they come over a WebSocket, and the first one drops half-way.
    let frames = 0;
    server.fail("ws:state/active-contracts", (serve, { send, socket }) =>
      serve((frame) => (++frames < 500 ? send(frame) : socket.terminate())),
    );
    expect(amountsOf(await ledger.activeContracts(Coin))).toEqual(many);
  });

  test("only the parties' own contracts of the type are listed", async () => {
    mint(1);
    await ledger.submit([coin(2, "bob"), Note.create({ owner: "bob" })], { actAs: ["bob"] });
    expect(await ledger.activeContracts(Coin)).toMatchObject([
      { payload: { amount: "1" }, key: "alice", signatories: ["alice"] },
    ]);
    expect(amountsOf(await ledger.activeContracts(Asset, { readAs: ["alice", "bob"] }))).toEqual([1, 2]);
  });

  test("an archived or hidden contract is not found by its id", async () => {
    const id = await ledger.submit(coin(1));
    expect(await ledger.contractById(Coin, id, { readAs: ["bob"] })).toBeUndefined();
    await ledger.submit(Coin.Archive.exercise(id, {}));
    expect(await ledger.contractById(Coin, id)).toBeUndefined();
  });

  test("TanStack Query takes the keys and the options", async () => {
    const client = new QueryClient({ defaultOptions: { queries: { staleTime: Infinity, gcTime: Infinity } } });
    const list = async () => amountsOf(await client.fetchQuery(activeContractsQuery(ledger, Coin)));
    expect(await list()).toEqual([]);
    mint(4);
    await client.invalidateQueries({ queryKey: queryKey(ledger, Note) });
    expect(await list()).toEqual([]);
    await client.invalidateQueries({ queryKey: queryKey(ledger, Coin) });
    expect([await list(), await client.fetchQuery(contractQuery(ledger, Coin, "00ff"))]).toEqual([[4], null]);
  });
});

describe("streaming", () => {
  const next = async (stream) => (await stream.next()).value;

  test("a snapshot, then each change once, across dropped connections", async () => {
    await connect({ tokens: ["t"] }, { token: "t" });
    mint(1);
    const stream = ledger.stream(Coin);
    const snapshot = await next(stream);
    for (const amount of [2, 3, 4]) mint(amount);
    await ledger.submit(Note.create({ owner: "alice" }));
    await ledger.submit(Coin.Archive.exercise(snapshot.contracts[0].contractId, {}));

    // The first connection drops after one frame, and the second repeats its first.
    const dropAfterOne = (serve, { send, socket }) =>
      serve((frame) => (socket.isCut ||= (send(frame), socket.close(1011), true)));
    const stutter = (serve, { send }) => serve((frame) => (send(frame), send(frame)));
    server.fail("ws:updates", dropAfterOne, stutter);
    const events = [snapshot, await next(stream), await next(stream), await next(stream), await next(stream)];
    server.dropConnections();
    mint(5);
    events.push(await next(stream));

    expect(events.map(({ kind, offset }) => `${kind} ${offset}`)).toEqual([
      "snapshot 1",
      "update 2",
      "update 3",
      "update 4",
      "update 6",
      "update 7",
    ]);
    expect(amountsOf(events.reduce(applyEvent, []))).toEqual([2, 3, 4, 5]);
    expect(sent("ws:updates").map(({ beginExclusive }) => beginExclusive)).toEqual([1, 2, 6]);
    await stream.return();
    await until(() => server.sockets.size === 0);
  });

  test("an error frame ends it, unless it is retryable", async () => {
    mint(1);
    server.fail(
      "ws:updates",
      rejecting("ACCESS_TOKEN_EXPIRED", 2, "expired"),
      rejecting("PARTICIPANT_PRUNED_DATA_ACCESSED", 9, "pruned"),
    );
    expect(await failureOf(next(ledger.stream(Coin, { after: 0 })))).toMatchObject({
      kind: "refused",
      detail: { cause: "pruned" },
    });
    expect(amountsOf((await next(ledger.stream(Asset, { after: 0 }))).created)).toEqual([1]);
  });

  test("it gives up on a ledger that stays away", async () => {
    await server.close();
    expect((await failureOf(next(ledger.stream(Coin, { after: 0 })))).kind).toBe("connection");
  });

  test("an abort ends the wait and closes the connection", async () => {
    const controller = new AbortController();
    const waiting = failureOf(next(ledger.stream(Coin, { after: 0, signal: controller.signal })));
    await until(() => server.state.followers.size === 1);
    controller.abort();
    expect((await waiting).name).toBe("AbortError");
    await until(() => server.sockets.size === 0);
  });

  test("without a WebSocket it says what to pass", async () => {
    const own = globalThis.WebSocket;
    globalThis.WebSocket = undefined;
    await connect({}, { WebSocket: undefined });
    await expect(next(ledger.stream(Coin)).finally(() => (globalThis.WebSocket = own))).rejects.toThrow("`ws`");
  });
});

test("the whole client has not drifted far from 16 kB, minified and gzipped", () => {
  const entryPoints = [join(generated.out, "runtime/ledger.js")];
  const [bundle] = buildSync({ entryPoints, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  expect(gzipSync(bundle.contents).length).toBeLessThan(18_000);
});

test("the stubs and the client are typed, and fit Canton's and TanStack's types", async () => {
  const folder = generated.install();
  for (const name of ["@canton-network", "@tanstack"])
    link(join(repository, "node_modules", name), join(folder, "node_modules", name));
  const snippet = `
    import { Asset, Coin, type Holding, Note, Pledgeable, Unrelated } from "@daml.js/model/demo/Main";
    import type { ContractId, Map } from "@daml.js/model/runtime";
    import { createLedger, disclose, isLedgerError } from "@daml.js/model/runtime/ledger";
    import { activeContractsQuery } from "@daml.js/model/runtime/query";
    import type { LedgerCommonSchemas, v3_4, v3_5 } from "@canton-network/core-ledger-client-types";
    import { QueryClient } from "@tanstack/query-core";

    const ledger = createLedger({ url: "", fetch, WebSocket });
    const id = await ledger.submit(Coin.create({ owner: "a", amount: "1" }));
    same<typeof id, ContractId<Coin>>(true);
    const asset = Coin.toInterface(Asset, id);
    same<typeof asset, ContractId<Asset>>(true);
    const batch = await ledger.submit([Note.create({ owner: "a" }), Asset.Appraise.exercise(asset, {})]);
    same<typeof batch, [ContractId<Note>, Map<string, string>]>(true);
    const views = await new QueryClient().fetchQuery(activeContractsQuery(ledger, Asset));
    same<(typeof views)[0]["payload"], Holding>(true);
    for await (const event of ledger.stream(Coin)) if (event.kind === "update") same<typeof event.archived, ContractId<Coin>[]>(true);

    declare const pledgeable: ContractId<Pledgeable>;
    Asset.Appraise.exercise(Pledgeable.toInterface(Asset, pledgeable), {});
    Note.toInterface(Unrelated, batch[0]);
    // @ts-expect-error
    Coin.toInterface(Unrelated, id);
    // @ts-expect-error
    Note.toInterface(Asset, batch[0]);
    // @ts-expect-error
    Asset.toInterface(Pledgeable, asset);
    // @ts-expect-error
    Asset.Appraise.exercise(id, {});
    // @ts-expect-error
    Asset.Appraise.createAndExercise;
    // @ts-expect-error
    ledger.contractById(Note, id);

    for (const contract of await ledger.activeContracts([Coin, Note, Asset], { activeAtOffset: await ledger.ledgerEnd() })) {
      if (contract.type === Coin.templateId) same<typeof contract.payload, Coin>(true);
      else if (contract.type === Asset.templateId) same<typeof contract.contractId, ContractId<Asset>>(true);
      else same<typeof contract.payload, Note>(true);
    }
    for await (const event of ledger.stream([Coin, Note]))
      if (event.kind === "update") for (const one of event.created) if (one.type === Coin.templateId) one.payload.amount;
    for await (const { events } of ledger.transactions([Coin, Asset])) for (const event of events) {
      if (event.kind === "exercised" && event.choice === "Split") same<typeof event.argument.part, string>(true);
      if (event.kind === "exercised" && event.choice === "Appraise") same<typeof event.result, Map<string, string>>(true);
      if (event.kind === "created" && event.contract.type === Coin.templateId) event.contract.payload.owner;
    }
    const byKey = await ledger.contractByKey(Coin, "a");
    same<NonNullable<typeof byKey>["payload"], Coin>(true);
    // @ts-expect-error
    ledger.contractByKey(Note, "a");
    // @ts-expect-error
    ledger.contractByKey(Coin, 1);
    const [{ ExercisedEvent }] = (await ledger.transact([])).events;
    const split = Coin.Split.fromEvent(ExercisedEvent!)!;
    same<[typeof split.contractId, typeof split.result._1], [ContractId<Coin>, ContractId<Coin>]>(true);
    ExercisedEvent?.contractId.length, ExercisedEvent?.choiceArgument;

    // The wallet SDK's commands and disclosures are these.
    declare const foreign: { ExerciseCommand: LedgerCommonSchemas["ExerciseCommand"] } | { CreateCommand: LedgerCommonSchemas["CreateCommand"] };
    declare const disclosedContracts: LedgerCommonSchemas["DisclosedContract"][];
    const untyped = await ledger.submit(foreign, { disclosedContracts });
    same<typeof untyped, unknown>(true);
    disclosedContracts.push(...(await ledger.activeContracts(Coin, { includeCreatedEventBlob: true })));
    disclosedContracts.push((await ledger.contractById(Coin, id, { includeCreatedEventBlob: true }))!, disclose(views[0]));
    // @ts-expect-error
    disclosedContracts.push(...(await ledger.activeContracts(Coin)));

    declare const maybe: { text: string | undefined; signal: AbortSignal | undefined };
    createLedger({ url: "/", token: maybe.text, userId: maybe.text }).submit(foreign, { commandId: maybe.text, signal: maybe.signal });

    declare const thrown: unknown;
    if (isLedgerError(thrown) && thrown.kind === "unknown-outcome") thrown.commandId.length;
    if (isLedgerError(thrown) && thrown.kind === "assertion-failed") thrown.detail.cause.length;

    type Schemas = [v3_4.components["schemas"], v3_5.components["schemas"]];
    const payload = { owner: "a", amount: "1" };
    const commands = [Coin.create(payload), Coin.Split.exercise(id, { part: "1" }), Coin.Split.exerciseByKey("a", { part: "1" }), Coin.Split.createAndExercise(payload, { part: "1" })];
    const forCanton: [Schemas[0]["Command"][], Schemas[1]["Command"][]] = [commands, commands];
    declare const event: Schemas[number]["CreatedEvent"];
    Coin.fromEvent(event)?.payload.amount;
    Asset.fromEvent(event)?.payload.amount;`;
  expect(
    await typeErrors(folder, snippet, { skipLibCheck: true, exactOptionalPropertyTypes: true, lib: ["esnext", "dom"] }),
  ).toBe("");
});
