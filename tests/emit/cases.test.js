// One test for each model in cases/. Each is a fault or a wish that users of the official generator have reported.
import { existsSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv/dist/2020.js";
import { build } from "esbuild";
import { contentsOf, read, repository, scratch, writeFiles } from "../support/files.js";
import { failurePath, generateCase, generateIn } from "../support/generated.js";
import { node, runScript, typeErrors } from "../support/processes.js";

const open = async (name, module, key = `${name}-0.0.0`, options = {}) => {
  const generated = await generateCase(name, options);
  return { ...generated, ...(await generated.module(key, module)) };
};

const roundTrip = (codec, json, options) => codec.encode(codec.decode(json, options), options);

test("absent-optional", async () => {
  const { Packet } = await open("absent-optional", "Seedbank");
  const full = { curator: "p::1", origin: { valley: "north", altitude: null }, remark: null };
  expect(Packet.decode({ curator: "p::1", origin: { valley: "north" } })).toStrictEqual(full);
  expect(Packet.decode(full)).toStrictEqual(full);
  expect(() => Packet.decode({ curator: "p::1" })).toThrow(/^origin: /);
});

test("bad-argument", async () => {
  const { Oven, install } = await open("bad-argument", "Bakery");
  expect(Oven.Bake.exercise("00ab", { recipe: { grams: "500" } }).ExerciseCommand.choiceArgument).toEqual({
    recipe: { grams: "500" },
  });
  expect(failurePath(() => Oven.Bake.exercise("00ab", { recipe: "" }))).toBe("recipe");
  const snippet = `
    import { Oven } from "@daml.js/model/bad-argument/Bakery";
    import type { ContractId } from "@daml.js/model/runtime";
    declare const id: ContractId<Oven>;
    Oven.Bake.exercise(id, { recipe: { grams: "500" } });
    // @ts-expect-error
    Oven.Bake.exercise(id, { recipe: "" });
    // @ts-expect-error
    Oven.Archive.exercise(id, { recipe: "" });`;
  expect(await typeErrors(install(), snippet)).toBe("");
});

test("commands", async () => {
  const { Rental, install } = await open("commands", "Locker", "locker-room-1.0.0");
  const templateId = "#locker-room:Locker:Rental";
  const payload = { renter: "p::1", door: "4" };
  expect(Rental.create(payload)).toStrictEqual({ CreateCommand: { templateId, createArguments: payload } });
  expect(JSON.stringify(Rental.SwapDoor.exercise("00ab", { newDoor: "5" }))).toBe(
    `{"ExerciseCommand":{"templateId":"${templateId}","contractId":"00ab","choice":"SwapDoor","choiceArgument":{"newDoor":"5"}}}`,
  );
  expect(Rental.SwapDoor.createAndExercise(payload, { newDoor: "5" })).toEqual({
    CreateAndExerciseCommand: {
      templateId,
      createArguments: payload,
      choice: "SwapDoor",
      choiceArgument: { newDoor: "5" },
    },
  });

  const event = {
    contractId: "00ab",
    templateId: `${"c".repeat(64)}:Locker:Rental`,
    packageName: "locker-room",
    createArgument: payload,
  };
  expect(Rental.fromEvent(event)).toMatchObject({ contractId: "00ab", payload });
  expect(Rental.fromEvent({ ...event, packageName: "other-room" })).toBeUndefined();
  expect(Rental.fromEvent({ ...event, templateId: `${"c".repeat(64)}:Other.Locker:Rental` })).toBeUndefined();
  const snippet = `
    import { Rental } from "@daml.js/model/locker-room/Locker";
    import type { ContractId, ResultOf } from "@daml.js/model/runtime";
    const contract = Rental.fromEvent(${JSON.stringify(event)})!;
    const command = Rental.SwapDoor.exercise(contract.contractId, { newDoor: contract.payload.door });
    same<ResultOf<typeof command>, ContractId<Rental>>(true);`;
  expect(await typeErrors(install(), snippet)).toBe("");
});

test("contract-id-brands", async () => {
  const { Draft, load, install } = await open("contract-id-brands", "Twins");
  const { ContractId } = await load("runtime/index.js");
  expect(roundTrip(ContractId(Draft), "00ab")).toBe("00ab");
  const snippet = `
    import { Draft, Proof } from "@daml.js/model/contract-id-brands/Twins";
    import { ContractId } from "@daml.js/model/runtime";
    const draft: ContractId<Draft> = ContractId(Draft).decode("00ab");
    const text: string = draft;
    // @ts-expect-error
    const proof: ContractId<Proof> = draft;
    // @ts-expect-error
    const bare: ContractId<Draft> = "00ab";
    // @ts-expect-error
    Proof.Archive.exercise(draft, {});
    declare const payload: Draft;
    Proof.create({ ...payload });
    same<keyof Draft, "author" | "title">(true);`;
  expect(await typeErrors(install(), snippet)).toBe("");
});

test("doc-comments", async () => {
  const { out, install } = await open("doc-comments", "Observatory");
  const declarations = read(out, "doc-comments-0.0.0/lib/Observatory/module.d.ts");
  const docOf = (name) => new RegExp(`/\\*\\*((?:(?!\\*/)[^])*)\\*/\\s*${name}`).exec(declarations)[1];
  expect(docOf("export interface Night")).toContain("One night booked on the telescope.");
  expect(docOf("astronomer:")).toContain("Who looks through it.");
  expect(docOf("target:")).toContain("such as deep/*\\/faint.");
  expect(docOf("readonly CallOff")).toContain("Give the night up because of cloud.");
  expect(await typeErrors(install(), 'import "@daml.js/model/doc-comments";')).toBe("");
});

test("es-module", async () => {
  const { out, install } = await open("es-module", "Kite");
  const entry = 'import { Flight } from "@daml.js/model/es-module/Kite";\nconsole.log(Flight.templateId);';
  const folder = install();
  expect(await runScript(folder, "main.js", entry)).toBe("#es-module:Kite:Flight");
  expect(await typeErrors(folder, entry)).toBe("");
  expect(
    Object.values(contentsOf(out)).filter((text) => /\brequire\(|\bexports\.|\beval\(|new Function/.test(text)),
  ).toEqual([]);

  const withVite = `
    import { build, createServer } from ${JSON.stringify(join(repository, "node_modules/vite/dist/node/index.js"))};
    const [{ output }] = [await build({ logLevel: "silent", build: { write: false, lib: { entry: "main.js", formats: ["es"], fileName: "main" } } })].flat();
    await import("data:text/javascript," + encodeURIComponent(output[0].code));
    const server = await createServer({ logLevel: "silent", server: { middlewareMode: true, ws: false }, ssr: { noExternal: true } });
    await server.ssrLoadModule("/main.js");
    await server.close();`;
  expect(await runScript(folder, "with-vite.js", withVite)).toBe("#es-module:Kite:Flight\n#es-module:Kite:Flight");
});

test("exact-numbers", async () => {
  const { Reading } = await open("exact-numbers", "Gauge");
  const json = { ticks: "9223372036854775807", depth: "1234567890123456789.0123456789", tilt: "-0.25" };
  expect(roundTrip(Reading, json)).toEqual(json);
  expect(roundTrip(Reading, { ...json, ticks: 7 }).ticks).toBe("7");
  for (const wrong of [{ ticks: 2 ** 53 + 2 }, { ticks: "9223372036854775808" }, { tilt: "0.125" }]) {
    expect(failurePath(() => Reading.decode({ ...json, ...wrong }))).toBe(Object.keys(wrong)[0]);
  }
});

test("exercise-by-key", async () => {
  const { Peg, Stub, install } = await open("exercise-by-key", "Cloakroom");
  const contractKey = { _1: "p::1", _2: "8" };
  expect(Peg.Vacate.exerciseByKey(contractKey, {})).toEqual({
    ExerciseByKeyCommand: { templateId: Peg.templateId, contractKey, choice: "Vacate", choiceArgument: {} },
  });
  expect([Stub.key, Stub.Collect.exerciseByKey]).toEqual([undefined, undefined]);
  const event = {
    contractId: "00",
    templateId: Peg.templateId,
    createArgument: { porter: "p::1", pegNo: "8" },
    contractKey,
  };
  expect(Peg.fromEvent(event).key).toEqual(contractKey);
  const snippet = `
    import { Peg, Stub } from "@daml.js/model/exercise-by-key/Cloakroom";
    Peg.Vacate.exerciseByKey({ _1: "p::1", _2: "8" }, {});
    // @ts-expect-error
    Peg.Vacate.exerciseByKey(["p::1", "8"], {});
    // @ts-expect-error
    Stub.Collect.exerciseByKey(undefined as never, {});
    // @ts-expect-error
    Stub.key;`;
  expect(await typeErrors(install(), snippet)).toBe("");
});

test("interface-id", async () => {
  const { Loanable } = await open("interface-id", "Lendable", "tool-library-1.0.0");
  expect(Loanable.templateId).toBe("#tool-library:Lendable:Loanable");
  expect(roundTrip(Loanable.view, { lender: "p::1" })).toEqual({ lender: "p::1" });
});

test("interface-instance", async () => {
  const { Bell, module, install } = await open("interface-instance", "Belfry");
  const { Ringable } = await module("interface-instance-0.0.0", "Ringing");
  expect([Ringable.templateId, Bell.templateId]).toEqual([
    "#interface-instance:Ringing:Ringable",
    "#interface-instance:Belfry:Bell",
  ]);
  expect(Ringable.Ring.exercise(Bell.toInterface(Ringable, "00ab"), {})).toEqual({
    ExerciseCommand: { templateId: Ringable.templateId, contractId: "00ab", choice: "Ring", choiceArgument: {} },
  });
  expect(await typeErrors(install(), 'import "@daml.js/model/interface-instance/Belfry";')).toBe("");
});

test("interface-result", async () => {
  const { Machine, Snack, install } = await open("interface-result", "Vending");
  expect(Machine.Vend.result.decode("00ab")).toBe("00ab");
  const interfaceViews = [{ interfaceId: "abc:Vending:Snack", viewStatus: { code: 0 }, viewValue: { buyer: "p::1" } }];
  const event = {
    contractId: "00ab",
    templateId: "def:Unknown:Crisps",
    createArgument: { salt: true },
    interfaceViews,
  };
  expect(Snack.fromEvent(event).payload).toEqual({ buyer: "p::1" });
  expect(Machine.fromEvent(event)).toBeUndefined();
  const snippet = `
    import { Machine, Snack } from "@daml.js/model/interface-result/Vending";
    import type { ContractId } from "@daml.js/model/runtime";
    const snack: ContractId<Snack> = Machine.Vend.result.decode("00ab");
    // @ts-expect-error
    Machine.Vend.exercise(snack, {});`;
  expect(await typeErrors(install(), snippet)).toBe("");
});

test("json-schema", async () => {
  const { out } = await generateCase("json-schema", { jsonSchema: true });
  const accepts = new Ajv().compile(JSON.parse(read(out, "json-schema-0.0.0/schemas/Tram/Ride.json")));
  const ride = { rider: "p::1", fare: { tag: "Paid", value: "2.5" }, boardedAt: "2024-05-01T08:00:00Z" };
  expect(
    [ride, { ...ride, fare: { tag: "Free", value: {} } }, { ...ride, rider: undefined }].map((json) => accepts(json)),
  ).toEqual([true, false, false]);
});

test("nested-maps", async () => {
  const { Board } = await open("nested-maps", "Timetable");
  const json = { stops: [["quay", [["7", true]]]], byPair: [[{ _1: "2", _2: "b" }, "late"]] };
  expect(roundTrip(Board, json)).toEqual(json);
  expect(roundTrip(Board, { stops: [], byPair: [] })).toEqual({ stops: [], byPair: [] });
  expect(Board.decode(json).byPair.get({ _2: "b", _1: "2" })).toBe("late");
});

test("nested-optional", async () => {
  const { Answer } = await open("nested-optional", "Survey");
  const answers = (scores) => scores.map((score) => ({ score, asked: true }));
  const inMemory = answers([null, [], ["7"]]);
  for (const [dialect, wire] of [
    ["v2", answers([[], [[]], [["7"]]])],
    ["v1", inMemory],
  ]) {
    expect(wire.map((json) => Answer.decode(json, { dialect }))).toEqual(inMemory);
    expect(inMemory.map((value) => Answer.encode(value, { dialect }))).toEqual(wire);
    expect(Answer.safeDecode({ score: [null], asked: true }, { dialect }).ok).toBe(false);
  }
});

test("parent-and-child-module", async () => {
  const { load, install } = await generateCase("parent-and-child-module");
  const { Garden } = await load("parent-and-child-module-0.0.0/lib/index.js");
  expect(Garden.Shed.Rake.decode({ usedOn: Garden.Plot.encode({ paces: "9" }) })).toEqual({ usedOn: { paces: "9" } });
  const snippet = `
    import { Garden } from "@daml.js/model/parent-and-child-module";
    same<Garden.Shed.Rake["usedOn"], Garden.Plot>(true);`;
  expect(await typeErrors(install(), snippet)).toBe("");
});

test("pinned-id", async () => {
  const unpinned = await open("pinned-id", "Ferry", "ferry-line-1.0.0");
  expect(unpinned.Crossing.templateId).toBe("#ferry-line:Ferry:Crossing");
  expect(unpinned.Crossing).not.toHaveProperty("templateIdWithPackageId");
  expect((await unpinned.load("ferry-line-1.0.0/lib/index.js")).packageId).toBeUndefined();

  const id = "ab".repeat(32);
  const { Crossing } = await open("pinned-id", "Ferry", "ferry-line-1.0.0", { packageId: { "ferry-line-1.0.0": id } });
  expect([Crossing.templateId, Crossing.templateIdWithPackageId]).toEqual([
    "#ferry-line:Ferry:Crossing",
    `${id}:Ferry:Crossing`,
  ]);
});

test("reflection", async () => {
  const { Pot, load } = await open("reflection", "Pottery");
  const { choicesOf, fieldsOf } = await load("runtime/reflect.js");
  expect(choicesOf(Pot).map(({ name }) => name)).toEqual(["Archive", "Fire"]);
  expect(fieldsOf(Pot.Fire.argument)).toMatchObject([
    { name: "glaze", type: { kind: "enum", constructors: ["Matte", "Gloss"] } },
    { name: "hours", type: { kind: "numeric", scale: 1, damlType: "Numeric 1" } },
    { name: "memo", type: { kind: "optional", item: { kind: "text" }, damlType: "Optional Text" } },
  ]);
});

test("sets", async () => {
  const { Roster, install } = await open("sets", "Choir");
  for (const map of [[["p::2", {}]], []])
    expect(roundTrip(Roster, { conductor: "p::1", singers: { map } }).singers).toEqual({ map });
  const snippet = `
    import { Roster } from "@daml.js/model/sets/Choir";
    import { Party, type Wire } from "@daml.js/model/runtime";
    import * as DamlSet from "@daml.js/model/runtime/set";
    const wire: Wire<Roster> = { conductor: "p::1", singers: { map: [["p::2", {}]] } };
    // @ts-expect-error
    const roster: Roster = wire;
    Roster.create({ conductor: "p::1", singers: DamlSet.fromList(Party, ["p::2"]) });`;
  expect(await typeErrors(install(), snippet)).toBe("");
});

test("stale-output", async () => {
  const folder = scratch({ "out/notes.txt": "mine" });
  const generateStep = (step) => generateIn(folder, { input: [join(repository, "tests/cases/stale-output", step)] });
  await generateStep("before");
  const { out, install } = await generateStep("after");
  expect(Object.keys(contentsOf(out)).filter((path) => path.includes("Spindle"))).toEqual([]);
  expect([existsSync(join(out, "before-0.0.0")), read(out, "notes.txt")]).toEqual([false, "mine"]);
  expect(await typeErrors(install(), 'import { Yarn } from "@daml.js/model/before/Spindle";')).toContain(
    "Cannot find module",
  );
});

test("standard-schema", async () => {
  const { Cask } = await open("standard-schema", "Cellar");
  const cask = { vintner: "p::1", years: ["2019"], sealedOn: "2020-02-29" };
  expect(Cask["~standard"].validate(cask)).toEqual({ value: cask });
  expect(Cask["~standard"].validate({ ...cask, years: ["old"] }).issues).toMatchObject([{ path: ["years", 0] }]);
});

test("template-id", async () => {
  const { Sapling, install } = await open("template-id", "Orchard.Rows", "orchard-core-2.4.1");
  expect(Sapling.templateId).toBe("#orchard-core:Orchard.Rows:Sapling");
  const snippet = `
    import { Sapling } from "@daml.js/model/orchard-core/Orchard/Rows";
    same<typeof Sapling.templateId, "#orchard-core:Orchard.Rows:Sapling">(true);`;
  expect(await typeErrors(install(), snippet)).toBe("");
});

test("tree-shaking", async () => {
  const folder = (await generateCase("tree-shaking")).install();
  const bundle = async (contents) =>
    (
      await build({
        stdin: { contents, resolveDir: folder },
        bundle: true,
        minify: true,
        format: "esm",
        write: false,
        ignoreAnnotations: false,
      })
    ).outputFiles[0].text;
  const jar = await bundle('export { Jar } from "@daml.js/model/tree-shaking/Pantry";');
  expect(jar).toContain("jarLabel");
  for (const absent of [
    "neverBundledField",
    "lodash",
    "json-type-validation",
    "ConversionError",
    "WebSocket",
    "DamlMap",
  ])
    expect(jar).not.toContain(absent);

  // Without the package's own claim, a bundler must still find nothing to keep.
  writeFiles(folder, { "out/package.json": read(folder, "out/package.json").replace('"sideEffects": false,', "") });
  expect(await bundle('import "@daml.js/model/tree-shaking/Pantry";')).toBe("");
});

test("unbuilt-dependency", async () => {
  const { module, packages } = await generateCase("unbuilt-dependency/app");
  expect(packages).toEqual(["daml-stdlib", "rope-shop-1.0.0", "rope-units-1.0.0"]);
  const [{ Coil }, { Span }] = [await module("rope-shop-1.0.0", "Rope"), await module("rope-units-1.0.0", "Units")];
  expect(Coil.encode({ maker: "p::1", reach: Span.decode({ cubits: "12" }) })).toEqual({
    maker: "p::1",
    reach: { cubits: "12" },
  });
});

test("version-free-import", async () => {
  const folder = scratch({
    "main.js":
      'import { Mooring } from "@daml.js/model/buoy-yard/Buoy";\nconsole.log(JSON.stringify(Mooring.create({ skipper: "p" })));',
  });
  const generateVersion = (version) =>
    generateIn(folder, { input: [join(repository, "tests/cases/version-free-import", version)] });
  const command = async () => JSON.parse((await node(["main.js"], folder)).stdout).CreateCommand;
  (await generateVersion("v1")).install();
  expect(await command()).toEqual({ templateId: "#buoy-yard:Buoy:Mooring", createArguments: { skipper: "p" } });
  await generateVersion("v2");
  expect(await command()).toEqual({
    templateId: "#buoy-yard:Buoy:Mooring",
    createArguments: { skipper: "p", colour: null },
  });
});
