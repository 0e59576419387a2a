// A read shows what its parties see, and no more.
import { amountsOf } from "../../build/scenarios/mishaps.js";
import { asParty, createLedger, transactionById } from "../../dist/runtime/ledger.js";
import { activeContractsQuery } from "../../dist/runtime/query.js";
import { createContractStore } from "../../dist/runtime/store.js";
import { createTestLedger } from "../../dist/runtime/testing.js";
import { createWalletLedger } from "../../dist/runtime/wallet.js";
import { source } from "../support/coins.js";
import { compile } from "../support/generated.js";
import { typeErrors, until } from "../support/processes.js";

let generated, Coin, anyone, ofAnn, ofBob;

const clientOf = (parties) => createLedger({ ...anyone.options, ...parties });

beforeAll(async () => {
  generated = await compile(source);
  ({ Coin } = generated.Main);
  anyone = createTestLedger({ strict: true, userId: "app" });
  ofAnn = await anyone.as("ann").transact([Coin.create({ owner: "ann", amount: "1" })]);
  ofBob = await anyone.as("bob").transact([Coin.create({ owner: "bob", amount: "2" })]);
});

describe.each([
  ["activeContracts", (ledger, call) => ledger.activeContracts(Coin, call)],
  ["contractById", (ledger, call) => ledger.contractById(Coin, ofBob.results[0], call)],
  ["contractByKey", (ledger, call) => ledger.contractByKey(Coin, "bob", call)],
  ["stream", (ledger, call) => ledger.stream(Coin, call).next()],
  ["transactions", (ledger, call) => ledger.transactions(Coin, call).next()],
  ["transactionById", (ledger, call) => transactionById(ledger, ofBob.updateId, call)],
  ["transactionById with types", (ledger, call) => transactionById(ledger, ofBob.updateId, Coin, call)],
])("%s", (_name, read) => {
  test.each([
    [{ actAs: ["ann"] }, { readAs: [] }],
    [{ actAs: ["ann"] }, { actAs: [] }],
    [{}, { actAs: [], readAs: [] }],
    [{ actAs: [] }, {}],
    [{ readAs: [] }, { readAs: undefined }],
  ])("on a client with %j refuses %j", async (own, call) => {
    await expect(read(clientOf(own), call)).rejects.toThrow("The list of parties is empty");
  });

  test.each(["", "ann"])("refuses the text %j in place of a list", async (readAs) => {
    await expect(read(clientOf({}), { readAs })).rejects.toThrow("are lists of parties");
  });

  test("refuses an empty list through asParty", async () => {
    await expect(read(asParty(clientOf({}), "ann"), { readAs: [] })).rejects.toThrow("is empty");
  });
});

test("a client with no parties at all reads as every party, and one list that has a party is enough", async () => {
  expect(amountsOf(await anyone.activeContracts(Coin))).toEqual([1, 2]);
  expect(amountsOf(await anyone.activeContracts(Coin, { actAs: [], readAs: ["ann"] }))).toEqual([1]);
});

test("an empty list shares neither a store nor a cached query with a read as every party", async () => {
  const keyOf = (ledger, call) => activeContractsQuery(ledger, Coin, call).queryKey;
  expect(keyOf(anyone, { readAs: [] })).not.toEqual(keyOf(anyone));
  expect(keyOf(clientOf({ actAs: [] }))).not.toEqual(keyOf(anyone));

  const stores = [{}, { readAs: [] }].map((call) => createContractStore(anyone, Coin, call));
  const stops = stores.map((store) => store.subscribe(() => {}));
  await until(() => stores.every((store) => store.getSnapshot().status !== "loading"));
  expect(stores.map((store) => store.getSnapshot())).toMatchObject([
    { status: "live", contracts: [{}, {}] },
    { status: "failed", contracts: [] },
  ]);
  for (const stop of stops) stop();
});

test("transactionById reads as a wallet's account, also as the first call", async () => {
  async function request({ method, params }) {
    if (method === "getPrimaryAccount") return { partyId: "ann" };
    const { url, fetch } = anyone.options;
    const answer = await fetch(url + params.resource, { body: JSON.stringify(params.body) });
    return { response: await answer.text() };
  }
  const find = ({ updateId }) => transactionById(createWalletLedger({ request }), updateId);
  expect([(await find(ofAnn)).offset, await find(ofBob)]).toEqual([ofAnn.offset, undefined]);
});

describe("asParty", () => {
  test("drops the other client's readers, from its reads, its commands and its options", async () => {
    const ann = asParty(clientOf({ actAs: ["bob"], readAs: ["bob"] }), "ann");
    for (const ledger of [ann, createLedger(ann.options)]) {
      expect(amountsOf(await ledger.activeContracts(Coin))).toEqual([1]);
      const archiving = ledger.submit(Coin.Archive.exercise(ofBob.results[0], {}));
      await expect(archiving).rejects.toMatchObject({ kind: "contract-not-found" });
    }
    expect(amountsOf(await ann.activeContracts(Coin, { readAs: ["bob"] }))).toEqual([2]);
    expect(amountsOf(await asParty(ann, "bob").activeContracts(Coin))).toEqual([2]);
  });

  test.each([[undefined], [""], [["ann"]]])("refuses %j for a party", (party) => {
    expect(() => asParty(anyone, party)).toThrow("one party");
  });
});

test("transactionById takes its types from the templates", async () => {
  const snippet = `
    import { Coin, Note } from "@daml.js/model/demo/Main";
    import { asParty, type Ledger, transactionById } from "@daml.js/model/runtime/ledger";
    declare const ledger: Ledger;
    for (const event of (await transactionById(asParty(ledger, "ann"), "u", [Coin, Note], { readAs: ["bob"] }))!.events)
      if (event.kind === "exercised" && event.choice === "Split") same<typeof event.argument.part, string>(true);
    for (const event of (await transactionById(ledger, "u", { includeCreatedEventBlob: true }))!.events) {
      if (event.kind === "created") same<typeof event.contract.payload, unknown>(true);
      if (event.kind === "created") Coin.fromEvent(event.event)?.payload.amount satisfies string | undefined;
      if (event.kind === "exercised") Coin.Split.fromEvent(event.event)?.argument.part satisfies string | undefined;
    }`;
  expect(await typeErrors(generated.install(), snippet)).toBe("");
});
