// Maps in both their forms: the helpers against Daml's results, and what becomes of a Map that is copied.
import { deepStrictEqual, notDeepStrictEqual } from "node:assert";
import { inspect } from "node:util";
import { jest } from "@jest/globals";
import { configureStore } from "@reduxjs/toolkit";
import { dehydrate, hydrate, QueryClient, QueryObserver } from "@tanstack/query-core";
import { LedgerServer } from "../../build/ledger-server/server.js";
import { damlYaml, project } from "../support/files.js";
import { failurePath, generateFrom } from "../support/generated.js";

const shop = (more) => `
import DA.Map (Map)
import DA.Set (Set)
import DA.TextMap (TextMap)
type Perhaps a = Optional a
type Table a = Map Text (Perhaps a)
data Note = Note with twice : Perhaps (Optional Int); table : Table (Optional Int)
data Size = Small | Large
data Slot = Free | Taken with by : Set Party${more}
data Stock = Stock with prices : Map Decimal Text
interface Stocked where
  viewtype Stock
template Shelf
  with
    owner : Party
    prices : Map Decimal Text
    slots : [Optional (Optional (Map (Set Int) Slot))]
    named : TextMap (Map Size Time)
  where
    signatory owner
    key (owner, prices) : (Party, Map Decimal Text)
    maintainer key._1
    choice Reprice : Map Decimal Text with changes : Map Decimal Text controller owner do pure changes
    interface instance Stocked for Shelf where view = Stock prices`;

async function open(plain) {
  const files = {
    ...project("v1", damlYaml("shop", "1.0.0"), { Shop: shop("") }),
    ...project("v2", damlYaml("shop", "2.0.0"), { Shop: shop("; since : Optional Date") }),
  };
  const { load, module } = await generateFrom(files, { input: ["v1", "v2"], plain });
  const entries = ["index", "map", "set", "records", "convert", "testing", "upgrade", "query", "ledger", "store"];
  const loaded = [];
  for (const name of entries) loaded.push(await load(`runtime/${name}.js`));
  const [daml, maps, sets, ...others] = loaded;
  const [Shop, V2] = [await module("shop-1.0.0", "Shop"), await module("shop-2.0.0", "Shop")];
  return Object.assign({ daml, maps, sets, V2 }, Shop, ...others);
}

const forms = {};
beforeAll(async () => {
  [forms.hashed, forms.plain] = [await open(false), await open(true)];
});
afterEach(() => jest.restoreAllMocks());

const viaJson = (value) => JSON.parse(JSON.stringify(value));
const keyed = (keys) => keys.map((key) => [key, {}]);

const shelfJson = {
  owner: "ann",
  prices: [
    ["10", "jug"],
    ["9.50", "cup"],
  ],
  slots: [[], [[]], [[[[{ map: keyed(["2", "1"]) }, { tag: "Taken", value: { by: { map: keyed(["bo"]) } } }]]]]],
  named: { top: [["Large", "2024-01-01T01:00:00+01:00"]] },
};

describe.each(["hashed", "plain"])("%s Maps", (form) => {
  test("the fromListWith family gives the results that DA.Map documents", () => {
    const { daml, maps } = forms[form];
    const list = ["A1", "A2", "B2", "B1", "A3"].map(([key, item]) => [key, item]);
    const joined = (name) => maps.values(maps[name](daml.Text, (left, right) => left + right, list));
    expect(["fromListWithL", "fromListWithR", "fromListWith"].map(joined)).toEqual([
      ["321", "12"],
      ["123", "21"],
      ["123", "21"],
    ]);
    const moves = [100, 30, 5].map((amount) => ["clay", amount]);
    expect(maps.values(maps.fromListWith(daml.Text, (left, right) => left - right, moves))).toEqual([65]);
  });

  test("keys compare as in Daml through every change", () => {
    const { Shelf, daml, maps, sets, lens } = forms[form];
    const shelf = Shelf.decode(shelfJson);
    const changed = maps.delete("+10.0", maps.insert("9.5", "mug", maps.insert("100", "urn", shelf.prices)));
    expect(maps.toList(changed)).toEqual([
      ["9.5", "mug"],
      ["100", "urn"],
    ]);
    expect([maps.lookup("9.500", changed), maps.get("10", changed), maps.size(changed)]).toEqual(["mug", undefined, 2]);
    const price = lens().field("prices").at("9.5");
    expect(price.get(price.update(shelf, (name) => `${name}s`))).toBe("cups");
    expect(maps.member(sets.fromList(daml.Int, ["01", "2"]), shelf.slots[2][0])).toBe(true);
    expect(
      maps.values(maps.unionWith((a, b) => a + b, maps.singleton(daml.Decimal, "10.0", "a "), shelf.prices)),
    ).toEqual(["cup", "a jug"]);
    expect(Shelf.encode(shelf)).toEqual(shelfJson);
  });

  test("a run of changes agrees with a native Map", () => {
    const { daml, maps } = forms[form];
    const model = new Map();
    let map = maps.empty(daml.Int);
    for (let step = 0; step < 600; step++) {
      const key = (step * 37) % 101;
      map = step % 3 === 2 ? maps.delete(`+${key}`, map) : maps.insert(String(key), step, map);
      if (step % 3 === 2) model.delete(String(key));
      else model.set(String(key), step);
      expect([maps.size(map), maps.get("07", map)]).toEqual([model.size, model.get("7")]);
    }
    expect([...map]).toEqual([...model]);
  });

  test("the functions of DA.Set", () => {
    const { daml, maps, sets } = forms[form];
    const [one, both] = [sets.singleton(daml.Decimal, "1.0"), sets.fromList(daml.Decimal, ["2", "1"])];
    expect([sets.null(one), sets.null(sets.difference(one, both)), maps.null(sets.toMap(one))]).toEqual([
      false,
      true,
      false,
    ]);
    expect([sets.isProperSubsetOf(one, both), sets.isProperSubsetOf(both, both)]).toEqual([true, false]);
    expect([sets.notMember("2.0", one), sets.notMember("2.0", both)]).toEqual([true, false]);
    const untyped = sets.fromMap(maps.insert("2.00", {}, daml.emptyMap()));
    expect([sets.intersection(both, untyped), sets.intersection(untyped, both)].map(sets.size)).toEqual([1, 1]);
  });

  test("a Map without a key codec is sorted too, with one warning where the keys leave a doubt", () => {
    const { daml, maps } = forms[form];
    const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
    const inOrder = (keys) =>
      expect(maps.keys(keys.reduceRight((map, key) => maps.insert(key, 0, map), daml.emptyMap()))).toEqual(keys);
    inOrder(["10", "9", "clay", "slip"]);
    inOrder([null, false, true]);
    inOrder([[], ["a"], ["a", "b"], ["b"]]);
    inOrder([
      { _2: "b", _1: "a" },
      { _2: "a", _1: "b" },
    ]);
    expect(warn).not.toHaveBeenCalled();
    inOrder(["-1", "9.5", "10"]);
    inOrder(["2024-01-01T00:00:00Z", "2024-01-01T00:00:00.5Z"]);
    inOrder([
      { tag: "A", value: "9" },
      { tag: "A", value: "10" },
      { tag: "B", value: {} },
    ]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("emptyMap(codec)")]]);
  });

  test("two equal keys are refused", () => {
    const { daml } = forms[form];
    expect(failurePath(() => daml.Map(daml.Decimal, daml.Unit).decode(keyed(["1.5", "1.50"])))).toBe("1");
    expect(failurePath(() => daml.Map(daml.Text, daml.Unit).decode(keyed(["a", "b", "a"])))).toBe("2");
    expect(failurePath(() => daml.Map(daml.Int, daml.Unit).decode(keyed(["0", "7", "-0"])))).toBe("2");
    const roundedAlike = keyed(["9007199254740993", "9007199254740992"]);
    expect([...daml.Map(daml.Int, daml.Unit).decode(roundedAlike)]).toEqual(roundedAlike);
    const sets = [keyed(["1", "2"]), keyed(["2", "01"])].map((map) => ({ map }));
    expect(failurePath(() => daml.Map(daml.Set(daml.Int), daml.Unit).decode(keyed(sets)))).toBe("1");
  });

  test("a structuredClone encodes as its original does", () => {
    const { Shelf, Stock, maps, samples } = forms[form];
    for (const shelf of [Shelf.decode(shelfJson), ...samples(Shelf, 40)])
      expect(Shelf.create(structuredClone(shelf))).toEqual(Shelf.create(shelf));
    const stock = { prices: maps.insert("1", "pin", Stock.decode(shelfJson).prices) };
    expect(Stock.decode(structuredClone(stock))).toEqual(stock);
  });

  test("restore makes a copy whole, and leaves a whole value as it is", () => {
    const { Shelf, maps, restore, samples } = forms[form];
    for (const shelf of [Shelf.decode(shelfJson), ...samples(Shelf, 40)]) {
      expect(restore(Shelf, shelf)).toBe(shelf);
      for (const copy of [viaJson(shelf), structuredClone(shelf)]) expect(restore(Shelf, copy)).toEqual(shelf);
    }
    const { prices } = restore(Shelf, viaJson(Shelf.decode(shelfJson)));
    expect([maps.lookup("9.5", prices), maps.keys(prices)]).toEqual(["cup", ["9.50", "10"]]);
    expect(() => restore(Shelf, { prices: keyed(["1", "1.0"]) })).toThrow("repeats");
  });

  test("versions convert", () => {
    const { Shelf, Stocked, V2, convertContractId, downgrade, upgrade, maps, samples } = forms[form];
    for (const shelf of samples(Shelf, 40))
      expect(downgrade(V2.Shelf, Shelf, upgrade(Shelf, V2.Shelf, shelf))).toEqual(shelf);
    const [slot] = maps.values(upgrade(Shelf, V2.Shelf, Shelf.decode(shelfJson)).slots[2][0]);
    expect(slot.value.since).toBe(null);
    expect(convertContractId(Stocked, V2.Stocked, "00")).toBe("00");
    expect(() => convertContractId(Stocked, Shelf, "00")).toThrow("no version of");
  });

  test("a synonym has the wire form of the field that it describes", () => {
    const { daml, Note, Perhaps, Table, samples } = forms[form];
    const inner = daml.Optional(daml.Int);
    expect(Perhaps(inner).encode(["1"])).toEqual([["1"]]);
    for (const note of samples(Note, 40))
      expect({ twice: Perhaps(inner).encode(note.twice), table: Table(inner).encode(note.table) }).toEqual(
        Note.encode(note),
      );
  });

  test("the client creates, exercises and finds contracts", async () => {
    const { Shelf, createLedger, maps, restore } = forms[form];
    const server = await new LedgerServer({
      [Shelf.templateId]: {
        signatories: ({ owner }) => [owner],
        key: ({ owner, prices }) => ({ _1: owner, _2: prices }),
        choices: { Reprice: { controllers: ({ owner }) => [owner], run: (_shelf, { changes }) => changes } },
      },
    }).start();
    try {
      const ledger = createLedger({ url: server.url, actAs: ["ann"], userId: "app" });
      const shelf = Shelf.decode(shelfJson);
      const id = await ledger.submit(Shelf.create(structuredClone(shelf)));
      const [contract] = await ledger.activeContracts(Shelf);
      expect([contract.payload, maps.lookup("9.5", contract.payload.prices)]).toEqual([shelf, "cup"]);
      if (form === "plain") expect(contract).toStrictEqual(viaJson(contract));
      const prices = restore(Shelf, {
        prices: [
          ["9.5", "cup"],
          ["10.0", "jug"],
        ],
      }).prices;
      expect((await ledger.contractByKey(Shelf, { _1: "ann", _2: prices })).contractId).toBe(id);
      expect(maps.lookup("10", await ledger.submit(Shelf.Reprice.exercise(id, { changes: prices })))).toBe("jug");
    } finally {
      await server.close();
    }
  });

  test("keys compare as in Daml in the test ledger's rules, and in a store", async () => {
    const { Shelf, catchUpStores, createContractStore, createTestLedger, maps, simulate } = forms[form];
    const rules = simulate(Shelf, {
      key: ({ owner, prices }) => ({ _1: owner, _2: prices }),
      choices: {
        Reprice({ payload, argument, run }) {
          const prices = maps.union(argument.changes, payload.prices);
          run(Shelf.create({ ...payload, prices }));
          return prices;
        },
      },
    });
    const ledger = createTestLedger({ actAs: ["ann"], templates: [rules] });
    const store = createContractStore(ledger, Shelf);
    const unsubscribe = store.subscribe(() => {});
    try {
      const id = await ledger.submit(Shelf.create(Shelf.decode(shelfJson)));
      const changes = structuredClone(Shelf.decode({ ...shelfJson, prices: [["9.5", "mug"]] }).prices);
      await catchUpStores(ledger, (await ledger.transact([Shelf.Reprice.exercise(id, { changes })])).offset);
      const snapshot = store.getSnapshot();
      const [{ payload, key }] = snapshot.contracts;
      expect([maps.values(payload.prices), maps.lookup("9.500", key._2)]).toEqual([["mug", "jug"], "mug"]);
      if (form === "plain") expect(snapshot.contracts).toStrictEqual(viaJson(snapshot.contracts));
    } finally {
      unsubscribe();
    }
  });

  describe("in TanStack Query", () => {
    const event = (contractId, createArgument) => ({
      contractId,
      createArgument,
      templateId: "#shop:Shop:Shelf",
      contractKey: { _1: "ann", _2: shelfJson.prices },
      interfaceViews: [{ interfaceId: "#shop:Shop:Stocked", viewValue: createArgument }],
    });
    const ledgerOf = (events) => ({
      options: { url: "/", actAs: ["ann"] },
      activeContracts: async (type) => events.map((each) => type.fromEvent(each)),
      contractById: async (type, id) =>
        events.flatMap((each) => (each.contractId === id ? type.fromEvent(each) : []))[0],
    });
    const newClient = () => new QueryClient({ defaultOptions: { queries: { gcTime: Infinity } } });

    test("Maps survive a persisted cache", async () => {
      const { Shelf, Stocked, activeContractsQuery, contractQuery, maps } = forms[form];
      const ledger = ledgerOf([event("00", shelfJson)]);
      const queries = [
        activeContractsQuery(ledger, Shelf),
        contractQuery(ledger, Stocked, "00"),
        contractQuery(ledger, Shelf, "ff"),
      ];
      const [before, after] = [newClient(), newClient()];
      const fetched = await Promise.all(queries.map((query) => before.fetchQuery(query)));
      hydrate(after, viaJson(dehydrate(before)));
      const seen = queries.map((query) => new QueryObserver(after, query).getCurrentResult().data);
      expect(seen).toEqual(fetched);
      const [[shelf], view] = seen;
      for (const prices of [shelf.payload.prices, shelf.key._2, view.payload.prices])
        expect(maps.lookup("9.5", prices)).toBe("cup");
    });

    test("a refetch keeps the identity of what is unchanged", async () => {
      const { Shelf, activeContractsQuery, maps } = forms[form];
      const events = [event("00", shelfJson), event("01", shelfJson)];
      const observer = new QueryObserver(newClient(), activeContractsQuery(ledgerOf(events), Shelf));
      const { data: first } = await observer.refetch();
      expect((await observer.refetch()).data).toBe(first);
      events[1] = event("01", { ...shelfJson, prices: [shelfJson.prices[0], ["9.50", "mug"]] });
      const { data: changed } = await observer.refetch();
      expect(changed[0]).toBe(first[0]);
      expect(changed[1].payload.named).toBe(first[1].payload.named);
      expect(maps.lookup("9.5", changed[1].payload.prices)).toBe("mug");
    });
  });
});

describe("a hashed Map", () => {
  const pair = () => {
    const { daml } = forms.hashed;
    const codec = daml.Map(daml.Int, daml.Text);
    return [codec.decode(Object.entries({ 1: "a", 2: "b" })), daml.emptyMap().set("2", "b").set("1", "a")];
  };

  test("is iterable, has a size and logs its entries", () => {
    const [, built] = pair();
    expect([[...built], built.size, built.set("1", "z").size, built.delete("1").delete("1").size]).toEqual([
      built.entriesArray(),
      2,
      2,
      1,
    ]);
    expect(inspect({ built })).toMatch(/DamlMap\(2\).* \{ '2' => 'b', '1' => 'a' \}/);
  });

  test("equals a Map of the same entries in any order, and no other", () => {
    const [decoded, built] = pair();
    expect({ map: decoded }).toStrictEqual({ map: built });
    deepStrictEqual(decoded, built);
    for (const other of [built.set("1", "z"), built.delete("1"), built.delete("1").set("3", "a")]) {
      expect(decoded).not.toEqual(other);
      notDeepStrictEqual(decoded, other);
    }
    expect(() => expect({ map: decoded }).toEqual({ map: built.set("1", "zebra") })).toThrow(/zebra/);
  });
});

describe("plain values", () => {
  test("are JSON data, which Redux takes without a warning", () => {
    const { Shelf, samples } = forms.plain;
    const complain = jest.spyOn(console, "error");
    const patient = { warnAfter: Infinity };
    const store = configureStore({
      reducer: (state = null, action) => action.payload ?? state,
      middleware: (defaults) => defaults({ serializableCheck: patient, immutableCheck: patient }),
    });
    for (const shelf of samples(Shelf, 20)) {
      const contract = Shelf.fromEvent({
        contractId: "00",
        templateId: Shelf.templateId,
        createArgument: Shelf.encode(shelf),
      });
      expect(contract).toStrictEqual(viaJson(contract));
      expect(contract.payload).toStrictEqual(shelf);
      store.dispatch({ type: "set", payload: contract });
    }
    expect(complain).not.toHaveBeenCalled();
  });

  test("a copy is read by spelling, and refuses a question that only the key type can answer", () => {
    const { Shelf, maps, sets } = forms.plain;
    const { prices, slots } = viaJson(Shelf.decode(shelfJson));
    expect([maps.lookup("9.50", prices), maps.lookup("7", prices), maps.size(maps.insert("7", "pin", prices))]).toEqual(
      ["cup", null, 3],
    );
    expect(maps.lookup("1.50", keyed(["1.5", "one"]))).toBe(null);
    const questions = [
      () => maps.lookup("9.5", prices),
      () => maps.insert("10.0", "urn", prices),
      () => maps.union(prices, [["9.5", "mug"]]),
      () => sets.member("2024-01-01T00:00:00Z", { map: keyed(["2024-01-01T00:00:00.000Z"]) }),
      () => maps.member({ map: keyed(["1", "2"]) }, slots[2][0]),
    ];
    for (const question of questions) expect(question).toThrow("key type");
  });

  test("an array that was changed in place is read afresh", () => {
    const { Stock, maps } = forms.plain;
    const { prices } = Stock.decode(shelfJson);
    expect(maps.lookup("10", prices)).toBe("jug");
    prices.shift();
    prices.push(["3.0", "pin"]);
    expect(["10", "9.5", "3"].map((price) => maps.lookup(price, prices))).toEqual([null, "cup", "pin"]);
  });
});

test("a choice reads its own exercised event, and no other", () => {
  const { Shelf, Stocked } = forms.plain;
  const event = {
    contractId: "00",
    templateId: `${"ab".repeat(32)}:Shop:Shelf`,
    packageName: "shop",
    choice: "Reprice",
    choiceArgument: { changes: [["1", "pin"]] },
    exerciseResult: [],
  };
  expect(Shelf.Reprice.fromEvent(event)).toStrictEqual({
    contractId: "00",
    argument: event.choiceArgument,
    result: [],
  });
  expect(Shelf.Reprice.fromEvent({ ...event, packageName: "other" })).toBeUndefined();
  const archive = { ...event, choice: "Archive", choiceArgument: {}, exerciseResult: {} };
  const viaInterface = { ...archive, interfaceId: `${"ab".repeat(32)}:Shop:Stocked` };
  const readers = (exercised) =>
    [Shelf.Reprice, Shelf.Archive, Stocked.Archive].map((choice) => !!choice.fromEvent(exercised));
  expect([archive, viaInterface].map(readers)).toEqual([
    [false, true, false],
    [false, false, true],
  ]);
});
