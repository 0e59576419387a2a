import { deepStrictEqual, notDeepStrictEqual } from "node:assert";
import { emptyMap as officialEmptyMap } from "@daml/types";
import * as daml from "../../dist/runtime/index.js";
import { samples } from "../../dist/runtime/testing.js";
import { compile, failurePath } from "../support/generated.js";

const [v1, v34] = [{ dialect: "v1" }, { dialect: "v2-3.4" }];
const nines = (count) => "9".repeat(count);

describe.each([
  ["Unit", daml.Unit, [{}], [null, [], "", 0, new Date(0)]],
  ["Bool", daml.Bool, [true, false], ["true", 1, null]],
  [
    "Int",
    daml.Int,
    ["0", "-0", "+7", "007", "9223372036854775807", "-9223372036854775808"],
    ["", "1.0", "1e3", " 1", "1\n", "0x10", "9223372036854775808", "-9223372036854775809", 1.5, 2 ** 53, NaN, 1n],
  ],
  [
    "Decimal",
    daml.Decimal,
    ["1", "1.", "+1.50", "-0.0000000001", `${nines(28)}.${nines(10)}`, "1.500000000000", `0${nines(28)}`],
    ["", ".5", "1e3", "1,5", "0.00000000001", nines(29), "NaN", 1.5, 1],
  ],
  ["Numeric 0", daml.Numeric(0), ["42.", "42", "42.00", nines(38)], ["0.5", nines(39)]],
  ["Numeric 37", daml.Numeric(37), [`9.${nines(37)}`, "0"], ["10", `0.${nines(38)}`]],
  ["Text", daml.Text, ["", "é🙂\n"], [1, null, ["a"]]],
  ["Party", daml.Party, ["a b-c_d::1220", "a".repeat(255), "a-b"], ["", "a".repeat(256), "é", "a.b", "a.b", "a\n"]],
  ["ContractId", daml.ContractId(), ["00ab", "#1:0"], ["", 1]],
  [
    "Date",
    daml.Date,
    ["0001-01-01", "9999-12-31", "2000-02-29", "2024-02-29"],
    ["0000-01-01", "1900-02-29", "2023-02-29", "2024-04-31", "2024-13-01", "2024-1-1", "2024-01-01T00:00:00Z"],
  ],
  [
    "Time",
    daml.Time,
    [
      "0001-01-01T00:00:00Z",
      "9999-12-31T23:59:59.999999Z",
      "1970-01-01T00:00:00.00001Z",
      "2024-05-01T08:00:00.123456000Z",
      "2024-05-01T08:00:00+02:00",
      "2024-05-01T08:00Z",
    ],
    [
      "2024-05-01T08:00:00",
      "2024-05-01",
      "2024-02-30T00:00:00Z",
      "2024-05-01T24:00:00Z",
      "2024-05-01T08:00:60Z",
      "2024-05-01T08:00:00.1234567Z",
      "0001-01-01T00:00:00+01:00",
      "9999-12-31T23:59:59-01:00",
      new Date(0),
    ],
  ],
  ["List", daml.List(daml.Int), [[], ["1"]], [{}, "1", [null], new Array(1)]],
  ["TextMap", daml.TextMap(daml.Int), [{}, { "": "1" }], [[], null, { a: "x" }, new Map([["a", "1"]])]],
])("%s", (_name, codec, valid, invalid) => {
  test("passes what the ledger accepts through unchanged", () => {
    expect(valid.map((json) => codec.decode(json))).toEqual(valid);
    expect(valid.map((value) => codec.encode(value))).toEqual(valid);
  });

  test("refuses the rest, both ways", () => {
    for (const value of [...invalid, undefined]) {
      expect(() => codec.decode(value)).toThrow(daml.DecodeError);
      expect(() => codec.encode(value)).toThrow(daml.EncodeError);
    }
  });
});

test("Date agrees with the calendar on every day of four centuries", () => {
  const pad = (number) => String(number).padStart(2, "0");
  const wrong = [];
  for (let year = 1800; year <= 2200; year++) {
    for (let index = 0; index < 12 * 31; index++) {
      const [month, day] = [Math.floor(index / 31), (index % 31) + 1];
      const text = `${year}-${pad(month + 1)}-${pad(day)}`;
      const isReal = new Date(Date.UTC(year, month, day)).getUTCDate() === day;
      if (!daml.Date["~standard"].validate(text).issues !== isReal) wrong.push(text);
    }
  }
  expect(wrong).toEqual([]);
});

test("v1 takes exponents that lose nothing, and no offsets", () => {
  expect(daml.Decimal.decode("1.5E3", v1)).toBe("1.5E3");
  expect(["1e-11", "1e28"].map((text) => daml.Decimal.safeDecode(text, v1).ok)).toEqual([false, false]);
  expect(daml.Time.safeDecode("2024-05-01T08:00:00+02:00", v1).ok).toBe(false);
  expect(() => daml.Int.decode("1", { dialect: "v3" })).toThrow("Unknown dialect");
});

test("text that the wire would damage is not encoded", () => {
  expect(() => daml.Text.encode("\ud800", v1)).toThrow(daml.EncodeError);
  expect(() => daml.Text.encode("a\0")).toThrow(daml.EncodeError);
  expect(() => daml.TextMap(daml.Int).encode({ "\udc00": "1" })).toThrow(daml.EncodeError);
  expect(daml.Text.encode("a\0", v1)).toBe("a\0");
});

test("a TextMap keeps a key named __proto__", () => {
  const decoded = daml.TextMap(daml.Unit).decode(JSON.parse('{"__proto__":{}}'));
  expect([Object.keys(decoded), Object.getPrototypeOf(decoded)]).toEqual([["__proto__"], Object.prototype]);
});

describe("nested Optionals", () => {
  const thrice = daml.Optional(daml.Optional(daml.Optional(daml.Int)));

  test.each([
    [null, []],
    [[], [[]]],
    [[[]], [[[]]]],
    [[["1"]], [[["1"]]]],
  ])("%j is %j in v2, and itself in v1", (value, wire) => {
    expect([thrice.encode(value), thrice.decode(wire)]).toEqual([wire, value]);
    expect([thrice.encode(value, v1), thrice.decode(value, v1)]).toEqual([value, value]);
  });

  test("other shapes are refused", () => {
    for (const json of [null, "1", ["1"], [["1"]], [[], []], [[[null]]]])
      expect(thrice.safeDecode(json).ok).toBe(false);
  });

  test("a list inside an Optional is not taken for a level of it", () => {
    const codec = daml.Optional(daml.Optional(daml.List(daml.Int)));
    expect([null, [], [[]]].map((value) => codec.encode(value))).toEqual([[], [[]], [[[]]]]);
  });

  test("through a type parameter, v2 does not nest, and Some None is refused and not lost", async () => {
    const { Main } = await compile(
      "data Box a = Box with item : Optional a\ndata Deep a = Deep with item : Optional (Optional a)",
    );
    const [box, deep] = [Main.Box(daml.Optional(daml.Int)), Main.Deep(daml.Optional(daml.Int))];
    expect([null, ["42"]].map((item) => box.encode({ item }).item)).toEqual([null, "42"]);
    expect(box.decode({ item: "42" })).toEqual({ item: ["42"] });
    expect(failurePath(() => box.encode({ item: [] }))).toBe("item");
    expect([null, [], ["42"]].map((item) => box.encode({ item }, v34).item)).toEqual([[], [[]], [["42"]]]);
    expect([null, [], ["42"]].map((item) => box.encode({ item }, v1).item)).toEqual([null, [], ["42"]]);

    const [values, wire] = [
      [null, [], [[]], [["1"]]],
      [[], [[]], [[null]], [["1"]]],
    ];
    expect(values.map((item) => deep.encode({ item }).item)).toEqual(wire);
    expect(wire.map((item) => deep.decode({ item }).item)).toEqual(values);
  });
});

describe("Map", () => {
  const prices = daml.Map(daml.Decimal, daml.Text);

  test("is immutable, and keeps the order of insertion", () => {
    const first = prices.decode([
      ["2", "b"],
      ["1", "a"],
    ]);
    const second = first.set("3", "c").set("2", "B").delete("1");
    expect([first.entriesArray(), second.entriesArray()]).toEqual([
      [
        ["2", "b"],
        ["1", "a"],
      ],
      [
        ["2", "B"],
        ["3", "c"],
      ],
    ]);
    expect([[...second.keys()], [...second.values()], [...second.entries()]]).toEqual([
      ["2", "3"],
      ["B", "c"],
      second.entriesArray(),
    ]);
    const seen = [];
    second.forEach((value, key, map) => seen.push([value, key, map === second]));
    expect(seen).toEqual([
      ["B", "2", true],
      ["c", "3", true],
    ]);
  });

  test("compares keys as Daml does", () => {
    const lookUp = (codec, stored, asked) => daml.emptyMap(codec).set(stored, true).has(asked);
    expect(lookUp(daml.Decimal, "1.5", "+01.50")).toBe(true);
    expect(lookUp(daml.Decimal, "0", "-0.0")).toBe(true);
    expect(lookUp(daml.Decimal, "10", "1")).toBe(false);
    expect(lookUp(daml.Text, "1.5", "1.50")).toBe(false);
    expect(lookUp(daml.Time, "2024-01-01T01:00:00+01:00", "2024-01-01T00:00:00.000Z")).toBe(true);
    expect(lookUp(daml.Time, "2024-01-01T00:00:00.000001Z", "2024-01-01T00:00:00Z")).toBe(false);
    expect(lookUp(daml.List(daml.Text), ["a", "b"], ["ab"])).toBe(false);
    expect(lookUp(daml.Optional(daml.Optional(daml.Int)), null, [])).toBe(false);
    expect(
      lookUp(
        prices,
        prices.decode([
          ["1", "a"],
          ["2", "b"],
        ]),
        prices.decode([
          ["2.0", "b"],
          ["1", "a"],
        ]),
      ),
    ).toBe(true);
    expect(lookUp(undefined, { a: "1", b: "2" }, { b: "2", a: "1" })).toBe(true);
  });

  test("refuses two keys that the ledger would merge", () => {
    expect(
      failurePath(() =>
        prices.decode([
          ["1.5", "a"],
          ["1.50", "b"],
        ]),
      ),
    ).toBe("1");
    expect(failurePath(() => prices.encode(daml.emptyMap().set("1.5", "a").set("1.50", "b")))).toBe("1");
  });

  test("encodes a map from @daml/types, and no array or native Map", () => {
    expect(prices.encode(officialEmptyMap().set("1", "a"))).toEqual([["1", "a"]]);
    for (const other of [[], new Map()]) expect(() => prices.encode(other)).toThrow(daml.EncodeError);
  });

  test("deep equality sees the entries", () => {
    deepStrictEqual(prices.decode([["1", "a"]]), daml.emptyMap().set("1", "a"));
    notDeepStrictEqual(prices.decode([["1", "a"]]), daml.emptyMap().set("1", "b"));
    expect(prices.decode([["1", "a"]])).not.toEqual(prices.decode([["1", "b"]]));
  });

  test("every version of a large map stays right", () => {
    const model = new Map();
    const versions = [];
    let map = daml.Map(daml.Int, daml.Int).decode([]);
    for (let step = 0; step < 30_000; step++) {
      const key = String((step * 7919) % 5003);
      map = step % 3 === 2 ? map.delete(key) : map.set(key, step);
      if (step % 3 === 2) model.delete(key);
      else model.set(key, step);
      if (step % 5000 === 4999) versions.push([map, [...model]]);
    }
    for (const [version, entries] of versions) {
      expect(version.entriesArray()).toEqual(entries);
      expect(entries.every(([key, value]) => version.get(key) === value)).toBe(true);
    }
  });
});

describe("generated codecs", () => {
  let Main;
  beforeAll(async () => {
    ({ Main } = await compile(`
import DA.Map (Map)
import DA.Set (Set)
import DA.TextMap (TextMap)
data Colour = Red | Green
data Tree a = Leaf | Node with left : Tree a; item : a; right : Tree a
data Chain = Chain with next : Optional Chain
data Leg = Leg with amount : Decimal; colour : Colour
data Trade = Trade with legs : [Leg]; tree : Tree Int; byName : TextMap Bool; byLeg : Map Leg (Set Time); deep : Optional (Optional (Optional Date))`));
  });

  test("an enum offers its constructors", () => {
    expect([Main.Colour.Red, Main.Colour.keys]).toEqual(["Red", ["Red", "Green"]]);
  });

  test("unknown fields are ignored, and every field is written", () => {
    expect(Main.Chain.decode({ extra: 1 })).toStrictEqual({ next: null });
    expect(Main.Chain.encode({ extra: 1 })).toStrictEqual({ next: null });
  });

  test("a variant needs a known tag and a value", () => {
    const tree = Main.Tree(daml.Int);
    expect(
      [{ tag: "constructor", value: {} }, { tag: "Leaf" }, { tag: "Leaf", value: null }].map((json) =>
        failurePath(() => tree.decode(json)),
      ),
    ).toEqual(["tag", "value", "value"]);
    expect(Main.Tree(daml.Int)).toBe(tree);
  });

  test("all issues are found, with their paths", () => {
    const leaf = { tag: "Leaf", value: {} };
    const json = {
      legs: [
        { amount: "1", colour: "Red" },
        { amount: 1, colour: "Blue" },
      ],
      tree: { tag: "Node", value: { left: leaf, item: "x", right: leaf } },
      byName: { "a b": 0 },
      byLeg: [[]],
    };
    const paths = [
      ["legs", 1, "amount"],
      ["legs", 1, "colour"],
      ["tree", "value", "item"],
      ["byName", "a b"],
      ["byLeg", 0],
    ];
    expect(Main.Trade["~standard"].validate(json).issues.map(({ path }) => path)).toEqual(paths);
    const { ok, error } = Main.Trade.safeDecode(json);
    expect([ok, error.name, error.path]).toEqual([false, "DecodeError", paths[0]]);
    expect(error.message).toMatch(/^legs\[1\]\.amount: expected a Numeric .* got the number 1 \(and 4 more\)$/);
  });

  test.each(["v1", "v2", "v2-3.4"])("seeded values survive JSON in %s", (dialect) => {
    for (const value of samples(Main.Trade, 200)) {
      expect(Main.Trade.decode(JSON.parse(JSON.stringify(Main.Trade.encode(value, { dialect }))), { dialect })).toEqual(
        value,
      );
    }
  });

  test("a value nested past the limit, or cyclic, is refused", () => {
    const nested = (depth) => Array.from({ length: depth }).reduce((next) => ({ next }), null);
    expect(Main.Chain.safeDecode(nested(100)).ok).toBe(true);
    expect(() => Main.Chain.decode(nested(100_000))).toThrow("nested deeper than 100");
    const cyclic = { tag: "Node", value: { item: "1" } };
    Object.assign(cyclic.value, { left: cyclic, right: cyclic });
    expect(() => Main.Tree(daml.Int).encode(cyclic)).toThrow("nested deeper than 100");
  });

  test("a long list does not overflow the stack", () => {
    expect(daml.List(daml.Int).decode(new Array(500_000).fill("1"))).toHaveLength(500_000);
    expect(daml.List(daml.Int).safeDecode(new Array(200_000).fill("x")).error.issues).toHaveLength(200_000);
  });
});
