import * as convert from "../../dist/runtime/convert.js";
import * as daml from "../../dist/runtime/index.js";
import * as DamlMap from "../../dist/runtime/map.js";
import * as optional from "../../dist/runtime/optional.js";
import * as records from "../../dist/runtime/records.js";
import * as DamlSet from "../../dist/runtime/set.js";
import { sample, samples } from "../../dist/runtime/testing.js";
import * as variants from "../../dist/runtime/variants.js";
import { compile } from "../support/generated.js";
import { typeErrors } from "../support/processes.js";

const source = `
import DA.Map (Map)
data Size = Small | Large
data Place = Place with city : Text; floor : Optional Int
data Order = Order with home : Place; work : Optional Place; stock : Map Size Place; twice : Optional (Optional Int)
data Pay = Card with amount : Decimal; digits : Text; tag1 : Int | Cash with amount : Decimal; tag1 : Bool
data Fare = Free | Paid with amount : Decimal | Token Int
data Endless = Endless with next : Endless
data Branching = Fork (Branching, Branching, Branching) | Dead Endless | Tip with e : [Endless]`;

let Main, folder;
beforeAll(async () => {
  const generated = await compile(source);
  [Main, folder] = [generated.Main, generated.install()];
});

const compiles = async (imports, snippet) => {
  const header = `import * as daml from "@daml.js/model/runtime";\nimport { Fare, Order, Pay, Place, Size } from "@daml.js/model/demo/Main";`;
  const more = imports.map((name) => `import * as ${name} from "@daml.js/model/runtime/${name}";`);
  expect(await typeErrors(folder, [header, ...more, "declare const order: Order;", snippet].join("\n"))).toBe("");
};

/** Pairs of seeded values. */
const pairs = (codec, count = 150) => samples(codec, count).map((value, seed) => [value, sample(codec, seed + count)]);

describe("records", () => {
  test("an update changes one field and leaves its argument alone", () => {
    for (const [order, { home }] of pairs(Main.Order)) {
      const before = Main.Order.encode(order);
      const expected = { ...order, home: { ...order.home, city: home.city } };
      expect(records.setIn(order, ["home", "city"], home.city)).toEqual(expected);
      expect(records.update(order, "home", (place) => records.set(place, "city", home.city))).toEqual(expected);
      expect(
        records.getIn(
          records.updateIn(order, ["home", "city"], (city) => `${city}!`),
          ["home", "city"],
        ),
      ).toBe(`${records.get(order.home, "city")}!`);
      expect(Main.Order.encode(order)).toEqual(before);
    }
  });

  test("lenses keep their laws through Optionals and Maps", () => {
    const city = records.lens().field("city");
    const order = records.lens();
    for (const lens of [
      order.field("home").compose(city),
      order.field("work").some().compose(city),
      order.field("stock").at("Large").field("city"),
    ]) {
      for (const value of samples(Main.Order, 100)) {
        const part = lens.get(value);
        expect(lens.get(lens.set(value, "Oslo"))).toBe(part === undefined ? undefined : "Oslo");
        expect(lens.set(lens.set(value, "Oslo"), part)).toEqual(value);
      }
    }
  });

  test("types", () =>
    compiles(
      ["records"],
      `const city = records.getIn(order, ["home", "city"]);
      same<typeof city, string>(true);
      const moved = records.updateIn(records.setIn(order, ["home", "floor"], null), ["home", "city"], (name) => name.trim());
      same<typeof moved, Order>(true);
      records.set(order, "work", records.get(order, "home"));
      const floor = records.lens<Order>().field("stock").at("Small").field("floor").some().get(order);
      same<typeof floor, string | undefined>(true);
      // @ts-expect-error
      records.get(order, "hom");
      // @ts-expect-error
      records.set(order.home, "city", 1);
      // @ts-expect-error
      records.setIn(order, ["home", "town"], "Oslo");
      // @ts-expect-error
      records.setIn(order, ["home", "city"], null);
      // @ts-expect-error
      records.getIn(order, ["work", "city"]);
      // @ts-expect-error
      records.lens<Order>().field("work").field("city");
      // @ts-expect-error
      records.lens<Order>().field("stock").at("Medium");
      // @ts-expect-error
      records.lens<Order>().field("twice").some();`,
    ));
});

describe("variants", () => {
  test("match undoes the constructors", () => {
    const build = variants.constructors(Main.Fare);
    expect(build.Free()).toEqual({ tag: "Free", value: {} });
    for (const fare of samples(Main.Fare, 60)) {
      expect(variants.match(fare, build)).toEqual(fare);
      expect(Object.keys(build).filter((tag) => variants.is(fare, tag))).toEqual([fare.tag]);
    }
    expect(() => variants.match({ tag: "toString", value: {} }, build)).toThrow("no handler");
  });

  test("a shared field is updated in whichever case it is", () => {
    for (const pay of samples(Main.Pay, 60)) {
      const changed = variants.updateShared(pay, "amount", () => "1.0");
      expect(variants.getShared(changed, "amount")).toBe("1.0");
      expect(variants.setShared(changed, "amount", pay.value.amount)).toEqual(pay);
    }
  });

  test("types", () =>
    compiles(
      ["variants"],
      `const { Free, Token } = variants.constructors(Fare);
      const fare = Math.random() ? Free() : Token("1");
      const cost = variants.match(fare, { Free: () => 0, Paid: ({ amount }) => amount, Token: (count) => count });
      same<typeof cost, number | string>(true);
      if (variants.is(fare, "Paid")) fare.value.amount;
      declare const pay: Pay;
      const amount = variants.getShared(variants.updateShared(pay, "amount", (text) => text + "0"), "amount");
      same<typeof amount, string>(true);
      // @ts-expect-error
      Token();
      // @ts-expect-error
      variants.match(fare, { Free: () => 0, Paid: () => 1 });
      // @ts-expect-error
      variants.getShared(pay, "digits");
      // @ts-expect-error
      variants.getShared(fare, "amount");
      // @ts-expect-error
      variants.setShared(pay, "tag1", true);`,
    ));
});

describe("Optionals", () => {
  test("the functions agree with lists of at most one", () => {
    for (const values of samples(daml.List(daml.Optional(daml.Bool)), 100)) {
      expect(optional.catOptionals(values)).toEqual(values.flatMap(optional.optionalToList));
      expect(optional.mapOptional((value) => value, values)).toEqual(values.filter(optional.isSome));
      for (const value of values) {
        const list = optional.optionalToList(value);
        expect([optional.listToOptional(list), optional.isNone(value), optional.fromOptional("none", value)]).toEqual([
          value,
          list.length === 0,
          [...list, "none"][0],
        ]);
        expect(optional.whenSome(value, optional.fromSome)).toBe(list[0]);
        expect(optional.optional([], Array.of, value)).toEqual(list);
        expect(optional.whenNone(value, () => "none")).toBe(list.length === 0 ? "none" : undefined);
      }
      expect(optional.findOptional((value) => value, values)).toBe(optional.catOptionals(values)[0] ?? null);
    }
    expect(() => optional.fromSomeNote("no owner", null)).toThrow("no owner");
    expect([null, [], ["1"]].map(optional.isSome)).toEqual([false, true, true]);
  });

  test("types", () =>
    compiles(
      ["optional"],
      `declare const lists: daml.Optional<string[]>;
      const values = [optional.fromSome(order.work).city, optional.fromOptional("0", order.home.floor), optional.fromSome(lists)[0], ...optional.catOptionals([order.home.floor]), ...optional.mapOptional((place: Place) => place.floor, [])];
      same<typeof values, string[]>(true);
      if (optional.isSome(order.twice)) order.twice.length;
      optional.whenSome(order.work, (place) => place.city);
      // @ts-expect-error
      optional.fromSome(order.twice);
      // @ts-expect-error
      optional.fromOptional([], order.twice);
      // @ts-expect-error
      optional.catOptionals([order.twice]);
      // @ts-expect-error
      optional.optionalToList(order.twice);
      // @ts-expect-error
      optional.listToOptional([order.work]);
      // @ts-expect-error
      optional.mapOptional(() => order.twice, [1]);
      // @ts-expect-error
      optional.whenSome(order.twice, () => {});`,
    ));
});

describe("Maps and Sets", () => {
  const smallMaps = () =>
    pairs(daml.List(daml.List(daml.Bool))).map((lists) =>
      lists.map((keys) =>
        DamlMap.fromList(
          daml.List(daml.Bool),
          keys.map((key, index) => [key, index + 1]),
        ),
      ),
    );
  const plain = (map) => Object.fromEntries(map.entriesArray());

  test("the functions agree with plain objects", () => {
    for (const [left, right] of smallMaps()) {
      const [first, second] = [plain(left), plain(right)];
      const keys = Object.keys({ ...first, ...second });
      const sums = Object.fromEntries(keys.map((key) => [key, (first[key] ?? 0) * 10 + (second[key] ?? 0)]));
      expect(plain(DamlMap.union(left, right))).toEqual({ ...second, ...first });
      expect(
        plain(
          DamlMap.unionWith(
            (a, b) => a + b,
            DamlMap.mapValues((value) => value * 10, left),
            right,
          ),
        ),
      ).toEqual(sums);
      expect(
        Object.keys(
          plain(
            DamlMap.merge(
              () => null,
              () => null,
              (_key, a) => a,
              left,
              right,
            ),
          ),
        ),
      ).toEqual(keys.filter((key) => key in first && key in second));
      expect(DamlMap.values(DamlMap.filter((value) => value > 1, left)).sort()).toEqual(
        Object.values(first)
          .filter((value) => value > 1)
          .sort(),
      );
      expect(
        DamlMap.lookup(
          [],
          DamlMap.alter((value) => (value ?? 0) + 1, [], left),
        ),
      ).toBe((first[""] ?? 0) + 1);
      expect(plain(DamlMap.alter(() => null, [], left))).toEqual(
        plain(DamlMap.delete([], DamlMap.insert([], 5, left))),
      );

      const [a, b] = [left, right].map((map) => DamlSet.fromList(daml.List(daml.Bool), map.keys()));
      expect(DamlSet.size(DamlSet.union(a, b))).toBe(keys.length);
      expect(DamlSet.toList(DamlSet.union(DamlSet.difference(a, b), DamlSet.intersection(a, b)))).toEqual(
        DamlSet.toList(a),
      );
      expect([DamlSet.isSubsetOf(DamlSet.delete([], a), a), DamlSet.member([], DamlSet.insert([], a))]).toEqual([
        true,
        true,
      ]);
    }
  });

  test("equal Numeric keys are one key in every function", () => {
    const prices = DamlMap.fromList(daml.Decimal, [["1.5", ["a"]]]);
    expect(
      DamlMap.values(
        DamlMap.append(
          "1.50",
          "b",
          DamlMap.filter(() => true, prices),
        ),
      ),
    ).toEqual([["a", "b"]]);
    expect(
      DamlMap.values(DamlMap.insertWith((added, existing) => [...added, ...existing], "1.500", ["z"], prices)),
    ).toEqual([["z", "a"]]);
    expect(DamlMap.size(DamlMap.union(daml.emptyMap().set("01.5", []), prices))).toBe(1);
    expect(
      DamlMap.values(
        DamlMap.fromListWith(daml.Int, (a, b) => a + b, [
          ["1", "x"],
          ["+1", "y"],
        ]),
      ),
    ).toEqual(["xy"]);
  });

  test("lists come in Daml's order", () => {
    const inOrder = (codec, values) =>
      expect(DamlSet.toList(DamlSet.fromList(codec, values.toReversed()))).toEqual(values);
    inOrder(daml.Decimal, ["-10", "-9.5", "0", "9", "10"]);
    inOrder(daml.Text, ["", "Z", "a", "ab", "\uffff", "🙂"]);
    inOrder(daml.Time, ["2024-01-01T05:00:00+06:00", "2024-01-01T00:00:00Z", "2024-01-01T00:00:00.5Z"]);
    inOrder(Main.Size, ["Small", "Large"]);
    inOrder(daml.Optional(daml.Optional(daml.Int)), [null, [], ["2"], ["10"]]);
    inOrder(Main.Fare, [
      { tag: "Free", value: {} },
      { tag: "Paid", value: { amount: "2" } },
      { tag: "Paid", value: { amount: "11" } },
      { tag: "Token", value: "0" },
    ]);
  });

  test("insertion does not touch the entries that are already there", () => {
    let reads = 0;
    const key = (id) => ({
      get id() {
        return (reads++, id);
      },
    });
    let map = daml.emptyMap();
    for (let id = 0; id < 20_000; id++) map = DamlMap.insert(key(id), id, map);
    expect([reads, DamlMap.lookup({ id: 12_345 }, map)]).toEqual([20_000, 12_345]);
  });

  test("types", () =>
    compiles(
      ["map", "set"],
      `const place = map.lookup("Small", map.insert("Large", order.home, order.stock));
      same<typeof place, Place | null>(true);
      const cities = map.append("Small", "Oslo", map.mapValues(({ city }) => [city], order.stock));
      same<typeof cities, daml.Map<Size, string[]>>(true);
      const merged = map.merge((_key, { city }) => city, () => null, (_key, { city }) => city, order.stock, cities);
      same<typeof merged, daml.Map<Size, string>>(true);
      map.alter((found) => found && { ...found, floor: null }, "Small", map.delete("Large", order.stock));
      const sizes = set.toList(set.insert("Large", set.fromList(Size, ["Small"])));
      same<typeof sizes, Size[]>(true);
      // @ts-expect-error
      map.insert("Medium", order.home, order.stock);
      // @ts-expect-error
      map.lookup("Small", map.mapValues(({ floor }) => floor, order.stock));
      // @ts-expect-error
      set.fromList(Size, ["Medium"]);`,
    ));
});

describe("conversions", () => {
  test("there and back loses nothing", () => {
    for (const int of samples(daml.Int, 200)) expect(convert.intFromBigInt(convert.intToBigInt(int))).toBe(int);
    for (const day of samples(daml.Date, 200)) expect(convert.dayFromDate(convert.dayToDate(day))).toBe(day);
    const sameKey = (codec, left, right) => expect(daml.emptyMap(codec).set(left, 1).has(right)).toBe(true);
    for (const time of samples(daml.Time, 200))
      sameKey(daml.Time, time, convert.timeFromMicroseconds(convert.timeToMicroseconds(time)));
    for (const scale of [0, 10, 37]) {
      for (const number of samples(daml.Numeric(scale), 100))
        sameKey(daml.Numeric(scale), number, convert.numericFromBigInt(convert.numericToBigInt(number, scale), scale));
    }
    expect([
      convert.numericToBigInt("-1.5", 2),
      convert.numericFromBigInt(-5n, 2),
      convert.timeFromMicroseconds(-1n),
    ]).toEqual([-150n, "-0.05", "1969-12-31T23:59:59.999999Z"]);
    expect([convert.toTuple({ _2: "b", _1: "a" }), convert.fromTuple(["a", "b"])]).toEqual([
      ["a", "b"],
      { _1: "a", _2: "b" },
    ]);
  });

  test("values compare as in Daml, however they are spelled", () => {
    const { compareValues } = convert;
    expect([
      compareValues(daml.Decimal, "1.5", "1.5000000000"),
      compareValues(daml.Decimal, "9", "10"),
      compareValues(daml.Decimal, "9007199254740993", "9007199254740992"),
      compareValues(daml.Time, "2026-01-01T00:00:00.000Z", "2026-01-01T00:00:00Z"),
      compareValues(Main.Place, { city: "Bern", floor: "-1" }, { city: "Bern", floor: null }),
    ]).toEqual([0, -1, 1, 0, 1]);
    expect(() => compareValues(Main.Size, "Small", "Huge")).toThrow("Huge");
  });

  test("a loss of precision throws, unless it is asked for", () => {
    const time = "1969-12-31T23:59:59.999999Z";
    const losses = [
      () => convert.timeToDate(time),
      () => convert.dayFromDate(new Date(1)),
      () => convert.intToNumber("9007199254740993"),
      () => convert.intFromNumber(0.5),
      () => convert.intFromBigInt(2n ** 63n),
      () => convert.numericToBigInt("0.125", 2),
      () => convert.timeFromDate(new Date("+010000-01-01")),
    ];
    for (const loss of losses) expect(loss).toThrow();
    expect(convert.timeFromDate(convert.timeToDate(time, { truncate: true }))).toBe("1969-12-31T23:59:59.999Z");
  });

  test("types", () =>
    compiles(
      ["convert"],
      `declare const triple: { _1: string; _2: boolean; _3: Place };
      const plain = convert.toTuple(triple);
      same<typeof plain, [string, boolean, Place]>(true);
      const back = convert.fromTuple(plain);
      same<typeof back, typeof triple>(true);
      // @ts-expect-error
      convert.intFromBigInt(1);`,
    ));
});

describe("seeded values", () => {
  test("the same seed gives the same value, and other seeds others", () => {
    expect(sample(Main.Order, 7)).toEqual(sample(Main.Order, 7));
    expect(new Set(samples(daml.Party, 50)).size).toBe(50);
    expect(new Set(samples(Main.Fare, 50).map(({ tag }) => tag)).size).toBe(3);
  });

  test("recursive types end, and one with no value says so", () => {
    for (const value of samples(Main.Branching, 100))
      expect(Main.Branching.decode(Main.Branching.encode(value))).toEqual(value);
    expect(() => sample(Main.Endless)).toThrow("no value");
  });

  test("types", () =>
    compiles(
      ["testing", "reflect"],
      `const value = testing.sample(Order);\nsame<typeof value, Order>(true);\nconst type = reflect.describe(Fare);\nif (type.kind === "variant") type.constructors[0].type.damlType;`,
    ));
});
