import { jest } from "@jest/globals";
import WebSocket from "ws";
import { LedgerServer } from "../../build/ledger-server/server.js";
import { applyEvent, createLedger } from "../../dist/runtime/ledger.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { catchUpStores, createContractStore } from "../../dist/runtime/store.js";
import { createTestLedger } from "../../dist/runtime/testing.js";
import { link, read, repository } from "../support/files.js";
import { compile } from "../support/generated.js";
import { typeErrors, until } from "../support/processes.js";

const source = `
data Weight = Weight with grams : Int
interface Cargo where viewtype Weight
template Crate with owner : Party; grams : Int where
  signatory owner
  choice Weigh : Int controller owner do undefined
  interface instance Cargo for Crate where view = undefined
template Label with owner : Party; text : Text where signatory owner`;

const signatories = ({ owner }) => [owner];
const templates = {
  "#demo:Main:Crate": { signatories, interfaces: { "#demo:Main:Cargo": { view: ({ grams }) => ({ grams }) } } },
  "#demo:Main:Label": { signatories },
};

let Crate, Label, Cargo, generated, server, ledger;
const stops = [];

const crate = (grams, owner = "ann") => Crate.create({ owner, grams: String(grams) });
const gramsIn = (store) => store.getSnapshot().contracts.map(({ payload }) => Number(payload.grams));
const reaches = (store, status) => until(() => store.getSnapshot().status === status);
const requestsTo = (route) => server.requests.filter((request) => request.route === route).length;
const silent = () => {};
const refuse = () => {
  throw new Rejection("INVALID_ARGUMENT", 8, "not today");
};

/** Subscribes until the test ends, and gives each snapshot that the subscriber was told of. */
function watch(store) {
  const seen = [];
  stops.push(store.subscribe(() => seen.push(store.getSnapshot())));
  return seen;
}

async function live(types, options, client = ledger) {
  const store = createContractStore(client, types, options);
  watch(store);
  await reaches(store, "live");
  return store;
}

/** A store whose stream gives what the test pushes. `push` resolves when the store has taken the event. */
function scripted() {
  let deliver, onTaken;
  async function* stream(_types, options) {
    for (;;) {
      yield await new Promise((resolve) => (deliver = resolve));
      options.onConnection("live");
      onTaken();
    }
  }
  const store = createContractStore({ options: { url: "scripted" }, stream }, Crate);
  return { store, push: (event) => new Promise((resolve) => ((onTaken = resolve), deliver(event))) };
}

beforeAll(async () => {
  generated = await compile(source);
  ({ Crate, Label, Cargo } = generated.Main);
});

beforeEach(async () => {
  server = await new LedgerServer(templates).start();
  ledger = createLedger({ url: server.url, actAs: ["ann"], userId: "app", WebSocket, retryDelay: 5, retries: 3 });
});

afterEach(async () => {
  jest.useRealTimers();
  for (const stop of stops.splice(0)) stop();
  await server.close();
});

describe("a store", () => {
  test("connects at its first subscriber, and follows creations and archivals", async () => {
    const first = await ledger.submit(crate(1));
    const store = createContractStore(ledger, Crate);
    expect(store.getSnapshot()).toEqual({ status: "loading", contracts: [], error: undefined });
    expect(server.requests.at(-1).route).toMatch(/^commands/);

    const seen = watch(store);
    await reaches(store, "live");
    expect(store.getSnapshot()).toBe(store.getSnapshot());
    const second = await ledger.submit(crate(2));
    await ledger.submit(Crate.Archive.exercise(first, {}));
    await until(() => seen.length === 3);
    // Each list is read only now, and is still the one of its moment.
    expect(seen.map(({ contracts }) => contracts.map(({ payload }) => payload.grams))).toEqual([
      ["1"],
      ["1", "2"],
      ["2"],
    ]);
    expect([store.get(first), store.get(second)]).toEqual([undefined, seen[2].contracts[0]]);
    expect(store.getServerSnapshot().status).toBe("loading");
  });

  test("shares one socket for a query, and closes it with the last subscriber", async () => {
    await ledger.submit(crate(1));
    const queries = [[[Crate, Label]], [[Label, Crate], {}], [[Crate, Label], { readAs: ["ann"] }]];
    const stores = queries.map((query) => createContractStore(ledger, ...query));
    const [one, two, three] = stores.map((store) => store.subscribe(silent));
    await until(() => requestsTo("ws:updates") > 0);
    [one, one, two].forEach((stop) => stop());
    await ledger.submit(crate(2));
    await until(() => gramsIn(stores[0]).length === 2);
    expect([requestsTo("ws:updates"), requestsTo("state/active-contracts"), server.sockets.size]).toEqual([1, 1, 1]);

    three();
    expect(stores[0].getSnapshot()).toMatchObject({ status: "loading", contracts: [] });
    await until(() => server.sockets.size === 0);
    await ledger.submit(crate(3));
    expect(gramsIn(await live([Crate, Label]))).toEqual([1, 2, 3]);
  });

  test("shares nothing between other parties, options or ledgers", async () => {
    await ledger.submit(crate(1));
    await ledger.submit(crate(2, "bo"), { actAs: ["bo"] });
    const stores = [
      await live(Crate),
      await live(Crate, { readAs: ["bo"] }),
      await live(Crate, { includeCreatedEventBlob: true }),
      await live(Crate, {}, createLedger({ ...ledger.options, token: "other" })),
    ];
    expect(stores.map(gramsIn)).toEqual([[1], [2], [1], [1]]);
    expect(stores.map((store) => "createdEventBlob" in store.getSnapshot().contracts[0])).toEqual([
      false,
      false,
      true,
      false,
    ]);
    expect(new Set(stores).size).toBe(4);
  });

  test("holds a contract once for each of its types", async () => {
    const store = await live([Crate, Cargo, Label]);
    const typesHeld = () => store.getSnapshot().contracts.map(({ type }) => type);
    const [id] = await ledger.submit([crate(1), Label.create({ owner: "ann", text: "fragile" })]);
    await until(() => typesHeld().length > 0);
    expect(typesHeld()).toEqual([Crate, Cargo, Label].map(({ templateId }) => templateId));
    await ledger.submit(Crate.Archive.exercise(id, {}));
    await until(() => typesHeld().length < 3);
    expect(typesHeld()).toEqual([Label.templateId]);
  });

  test("keeps its list while it reconnects, and misses nothing", async () => {
    await ledger.submit(crate(1));
    const store = await live(Crate);
    const { contracts } = store.getSnapshot();
    const seen = watch(store);
    server.dropConnections();
    server.commit({ actAs: ["ann"], commands: [crate(2)] });
    await until(() => gramsIn(store).length === 2);
    expect(seen.map(({ status, error }) => [status, error?.kind])).toEqual([
      ["reconnecting", "connection"],
      ["live", undefined],
      ["live", undefined],
    ]);
    expect(seen[0].contracts).toBe(contracts);
  });

  test("fails with the reason, and starts again at a retry", async () => {
    await ledger.submit(crate(1));
    server.fail("state/active-contracts", refuse);
    server.fail("ws:updates", refuse);
    const store = createContractStore(ledger, Crate);
    const seen = watch(store);
    for (let failure = 0; failure < 2; failure++) {
      await reaches(store, "failed");
      expect(store.getSnapshot().error.message).toContain("not today");
      await ledger.submit(crate(2 + failure));
      store.retry();
      store.retry();
    }
    await reaches(store, "live");
    expect(seen.map(({ status, contracts }) => `${status} ${contracts.length}`).join()).toBe(
      "failed 0,loading 0,live 2,failed 2,reconnecting 2,reconnecting 3,live 3",
    );
    expect(requestsTo("state/active-contracts")).toBe(3);
  });

  test("shows its list, but not as live, while a handshake gets no answer", async () => {
    jest.useFakeTimers();
    const memory = createTestLedger({ actAs: ["ann"] });
    await memory.submit(crate(1));
    class Unanswered {
      addEventListener() {}
      close() {}
    }
    const store = createContractStore(createLedger({ ...memory.options, WebSocket: Unanswered }), Crate);
    watch(store);
    await jest.advanceTimersByTimeAsync(2000);
    expect([store.getSnapshot().status, gramsIn(store)]).toEqual(["reconnecting", [1]]);
  });

  test("goes on for the others when one subscriber throws", async () => {
    const reported = jest.spyOn(console, "error").mockImplementation(silent);
    stops.push(createContractStore(ledger, Crate).subscribe(() => JSON.parse("{")));
    const seen = watch(await live(Crate));
    await ledger.submit(crate(1));
    await until(() => seen.length === 1);
    expect(reported).toHaveBeenCalledTimes(2);
    reported.mockRestore();
  });

  test.each([[undefined], ["#demo:Main:Crate"], [[null]]])("refuses %j for a type", (type) => {
    expect(() => createContractStore(ledger, type)).toThrow("Expected a generated template or interface");
  });

  test("gives the lists of applyEvent, for any run of updates and moves", async () => {
    const { store, push } = scripted();
    const seen = watch(store);
    let seed = 7;
    const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
    const expected = [[]];
    await push({ kind: "snapshot", offset: 0, contracts: [] });
    for (let offset = 1; offset <= 500; offset++) {
      const someId = () => expected.at(-1)[random(expected.at(-1).length || 1)]?.contractId ?? "unknown";
      const isMove = random(5) === 0;
      const ids = isMove ? [someId()] : Array.from({ length: random(3) }, (_, index) => `${offset}.${index}`);
      const event = {
        kind: "update",
        offset,
        created: ids.flatMap((contractId) => ["A", "B"].slice(random(2)).map((type) => ({ contractId, type, offset }))),
        archived: isMove ? [] : Array.from({ length: random(3) }, () => (random(9) ? someId() : `${offset}.0`)),
        ...(isMove && { reassignment: true }),
      };
      expected.push(applyEvent(expected.at(-1), event));
      await push(event);
    }
    expect(seen.map(({ contracts }) => contracts)).toEqual(expected);
  });

  test("tells a burst on a long list as one change, and is current meanwhile", async () => {
    const { store, push } = scripted();
    const lengths = [];
    stops.push(store.subscribe(() => lengths.push(store.getSnapshot().contracts.length)));
    const contracts = Array.from({ length: 1000 }, (_, index) => ({ contractId: `${index}` }));
    await push({ kind: "snapshot", offset: 0, contracts });
    for (let offset = 1; offset <= 50; offset++)
      await push({ kind: "update", offset, created: [], archived: [`${offset}`] });
    expect(store.getSnapshot().contracts).toHaveLength(950);
    await until(() => lengths.length > 1);
    expect(lengths).toEqual([1000, 950]);
  });
});

describe("catching up", () => {
  const commit = async (command) => catchUpStores(ledger, (await ledger.transact([command])).offset);

  test("does not wait for a slow socket, whose updates then count once", async () => {
    const held = [];
    server.fail("ws:updates", (usual, { send }) => usual((frame) => held.push(() => send(frame))));
    const store = await live(Crate);
    const seen = watch(store);
    await until(() => requestsTo("ws:updates") === 1);
    await commit(crate(1));
    await commit(Crate.Archive.exercise(store.getSnapshot().contracts[0].contractId, {}));
    await ledger.submit(crate(2));
    expect(seen).toHaveLength(2);
    for (const send of held) send();
    await until(() => gramsIn(store)[0] === 2);
    expect(seen.map(({ contracts }) => contracts.length)).toEqual([1, 0, 1]);
  });

  test("covers a list that is loading, and those of other clients of the node", async () => {
    let release;
    server.fail("state/active-contracts", (usual) => new Promise((resolve) => (release = resolve)).then(usual));
    server.fail("ws:updates", silent, silent);
    const stores = [ledger, createLedger(ledger.options)].map((client) => createContractStore(client, Crate));
    stores.forEach(watch);
    await until(() => release);
    const done = catchUpStores(ledger, (await ledger.transact([crate(1)])).offset);
    release();
    await done;
    expect(stores.map(gramsIn)).toEqual([[1], [1]]);
  });

  test("needs no timer for a list that the command does not touch, or one that has failed", async () => {
    jest.useFakeTimers();
    ledger = createTestLedger({ actAs: ["ann"] });
    const stores = [Crate, Label, []].map((types) => createContractStore(ledger, types));
    stores.forEach(watch);
    await commit(crate(1));
    expect(stores.map((store) => [store.getSnapshot().status, gramsIn(store)])).toEqual([
      ["live", [1]],
      ["live", []],
      ["failed", []],
    ]);
  });

  test("gives up on a list that gets no answer", async () => {
    jest.useFakeTimers();
    ledger = createTestLedger({ actAs: ["ann"] });
    watch(createContractStore(createLedger({ ...ledger.options, fetch: () => new Promise(silent) }), Crate));
    const done = jest.fn();
    void commit(crate(1)).then(done);
    await jest.advanceTimersByTimeAsync(4999);
    expect(done).not.toHaveBeenCalled();
    await jest.advanceTimersByTimeAsync(1);
    expect(done).toHaveBeenCalled();
  });

  test("leaves no gap when a retry brings an older list meanwhile", async () => {
    const gates = [];
    const gate = () => new Promise((resolve) => gates.push(resolve));
    const update = (offset) => ({ kind: "update", offset, created: [{ contractId: `${offset}` }], archived: [] });
    let tries = 0;
    async function* stream(_types, { after, until }) {
      if (until) {
        for (let offset = after + 1; offset <= until; offset++) {
          if (offset === 2 && gates.length === 0) await gate();
          yield update(offset);
        }
        return;
      }
      yield { kind: "snapshot", offset: 0, contracts: [] };
      if (tries++ > 0) await gate();
    }
    const client = { options: { url: "scripted" }, stream };
    const store = createContractStore(client, Crate);
    watch(store);
    await reaches(store, "failed");
    const done = catchUpStores(client, 2);
    await until(() => gates.length === 1);
    store.retry();
    await until(() => gates.length === 2);
    gates[0]();
    await done;
    expect(store.getSnapshot().contracts).toEqual([{ contractId: "1" }, { contractId: "2" }]);
    gates[1]();
  });
});

test("the hooks are marked for the client once, before any code, as Next.js demands", () => {
  const statements = read(generated.out, "runtime/react.js")
    .split("\n")
    .filter((line) => /^[^/]/.test(line));
  expect(statements.lastIndexOf('"use client";')).toBe(0);
});

test("the store and the hooks take their types from the template or choice", async () => {
  const folder = generated.install();
  for (const name of ["@types/react", "csstype"])
    link(`${repository}node_modules/${name}`, `${folder}/node_modules/${name}`);
  const snippet = `
    import { createElement } from "react";
    import { Cargo, Crate, Label } from "@daml.js/model/demo/Main";
    import type { Contract, ContractId } from "@daml.js/model/runtime";
    import { LedgerProvider, useContract, useContracts, useLedger, useSubmit } from "@daml.js/model/runtime/react";
    import { createContractStore } from "@daml.js/model/runtime/store";
    declare const id: ContractId<Crate>;
    createElement(LedgerProvider, { ledger: useLedger() }, "child");

    const { contracts } = createContractStore(useLedger(), Crate).getSnapshot();
    same<typeof contracts, readonly Contract<Crate>[]>(true);
    const grams: string | undefined = useContract(Crate, id).contract?.payload.grams;
    const view: string = useContracts(Cargo, { readAs: ["ann"] }).contracts[0].payload.grams;
    const blob: string = useContracts(Crate, { includeCreatedEventBlob: true }).contracts[0].createdEventBlob;
    for (const each of useContracts([Crate, Label]).contracts) {
      const shown: string = each.type === Label.templateId ? each.payload.text : each.payload.grams;
    }
    const { submit } = useSubmit();
    const made = await submit(Crate.create({ owner: "ann", grams: "1" }));
    same<typeof made, ContractId<Crate>>(true);
    const [weight]: [string] = await submit([Crate.Weigh.exercise(id, {})]);

    // @ts-expect-error
    useContract(Label, id);
    // @ts-expect-error
    useContracts(Crate).contracts[0].payload.text;
    // @ts-expect-error
    const absent: string = useContracts(Crate).contracts[0].createdEventBlob;
    // @ts-expect-error
    useContracts(Crate, { readAss: [] });
    // @ts-expect-error
    useContracts(Crate.Weigh);`;
  expect(await typeErrors(folder, snippet)).toBe("");
});
