// `codegen js`, with the real @daml libraries.
import { existsSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { WebSocketServer } from "ws";
import { listen } from "../../build/ledger-server/listen.js";
import { generateJs } from "../../dist/index.js";
import { dalf, dar } from "../support/archives.js";
import { damlYaml, link, project, read, repository, scratch } from "../support/files.js";
import { errorsOf } from "../support/generated.js";
import { codegen, runScript, typeErrors } from "../support/processes.js";

const packageId = "a".repeat(64);
const source = `
import DA.Map (Map)
data Colour = Red | Green
data Box a = Empty | Full with item : Optional a
data View = View with amount : Int
interface Asset where
  viewtype View
  nonconsuming choice Appraise : Int controller [] do undefined
template Coin with owner : Party; amount : Int; tags : Map Text Int; mint' : Optional (Optional Int) where
  signatory owner
  key (owner, amount) : (Party, Int)
  choice Split : [ContractId Coin] with part : Int controller owner do undefined
  interface instance Asset for Coin where view = undefined
template Note with owner : Party where signatory owner`;
const files = (more = "") =>
  project(".", damlYaml("mint", "1.0.0", `sdk-version: 2.10.0\n${more}`), { "Bank.Coins": source });

/** Generates, and links the packages and a version of @daml/types as an install would. */
async function install(types = "@daml/types", options = {}) {
  const folder = scratch({ ...files(), "package.json": '{ "type": "module" }' });
  await generateJs({ cwd: folder, output: "daml.js", packageId: { "mint-1.0.0": packageId }, ...options });
  for (const name of readdirSync(join(folder, "daml.js")))
    link(join(folder, "daml.js", name), join(folder, "node_modules/@daml.js", name));
  link(join(repository, "node_modules", types), join(folder, "node_modules/@daml/types"));
  link(join(repository, "node_modules/@daml/ledger"), join(folder, "node_modules/@daml/ledger"));
  return { folder, require: createRequire(join(folder, "main.js")) };
}

test("@daml/ledger 2.10 creates, exercises, queries and streams", async () => {
  const templateId = `${packageId}:Bank.Coins:Coin`;
  const payload = { owner: "alice", amount: "5", tags: [["a", "1"]], mint$u0027: [] };
  const created = {
    templateId,
    contractId: "#1:0",
    payload,
    key: { _1: "alice", _2: "5" },
    signatories: ["alice"],
    observers: [],
    agreementText: "",
  };
  const note = { ...created, templateId: `${packageId}:Bank.Coins:Note`, payload: { owner: "alice" }, key: undefined };
  const results = {
    create: created,
    exercise: {
      exerciseResult: ["#2:1"],
      events: [{ archived: { templateId, contractId: "#1:0" } }, { created: note }],
    },
    query: [created],
  };
  const bodies = [];
  const server = createServer(async (request, response) => {
    bodies.push(await json(request));
    response.end(JSON.stringify({ status: 200, result: results[request.url.slice("/v1/".length)] }));
  });
  new WebSocketServer({ server }).on("connection", (socket) =>
    socket.once("message", () =>
      socket.send(JSON.stringify({ events: [{ created, matchedQueries: [0] }], offset: "1" })),
    ),
  );
  const { url, close } = await listen(server);

  const script = `
    import damlLedger from "@daml/ledger";
    import { emptyMap } from "@daml/types";
    import { Coin } from "@daml.js/mint-1.0.0/lib/Bank/Coins";
    const print = console.log;
    console.log = console.debug = () => {};
    const ledger = new damlLedger.default({ token: "t", httpBaseUrl: "${url}/", multiplexQueryStreams: true });
    const coin = await ledger.create(Coin, { owner: "alice", amount: "5", tags: emptyMap().set("a", "1"), mint$u0027: [] });
    const [ids, events] = await ledger.exerciseByKey(Coin.Split, coin.key, { part: "2" });
    const [found] = await ledger.query(Coin, { owner: "alice" });
    const stream = ledger.streamQueries(Coin, []);
    const [streamed] = await new Promise((resolve) => stream.on("change", resolve));
    stream.close();
    const seen = [coin.payload.tags.get("a"), ids, events[1].created.payload, found.key, streamed.payload];
    print(JSON.stringify(seen, (_key, value) => value?.entriesArray?.() ?? value));
    process.exit();`;
  const printed = await runScript((await install()).folder, "main.js", script).finally(close);
  expect(JSON.parse(printed)).toEqual(["1", ["#2:1"], { owner: "alice" }, created.key, payload]);
  expect(bodies).toMatchObject([
    { templateId, payload },
    { templateId, key: created.key, choice: "Split", argument: { part: "2" } },
    { templateIds: [templateId] },
  ]);
});

describe.each([
  ["@daml/types", { sdkVersion: "2.10.4" }],
  ["daml-types-3", { componentVersionString: expect.stringMatching(/^3\./) }],
])("on %s", (types, versionMember) => {
  test("it has the official members, registers its templates, and logs nothing", async () => {
    const { folder, require } = await install(types);
    const damlTypes = require("@daml/types");
    const { Bank, packageId: exportedId } = require("@daml.js/mint-1.0.0");
    const { Coin, Note, Asset, Box, Colour } = Bank.Coins;
    expect([
      exportedId,
      damlTypes.lookupTemplate(`${packageId}:Bank.Coins:Coin`),
      Coin.Split.template(),
      Asset.Appraise.template(),
    ]).toEqual([packageId, Coin, Coin, Asset]);
    expect(Coin).toMatchObject({ ...versionMember, templateIdWithPackageId: `${packageId}:Bank.Coins:Coin` });
    expect([
      Colour.keys,
      Colour.Red,
      Coin.toInterface(Asset, "x"),
      Note.keyDecoder.runWithException(undefined),
    ]).toEqual([["Red", "Green"], "Red", "x", undefined]);

    const nested = Box(damlTypes.Optional(damlTypes.Int));
    for (const item of [null, [], ["1"]])
      expect(nested.encode(nested.decoder.runWithException({ tag: "Full", value: { item } })).value).toEqual({ item });
    expect([Box.Full(Colour).encode({ item: "Red" }), Box(Colour).Full.encode({ item: null })]).toEqual([
      { item: "Red" },
      { item: null },
    ]);
    expect(damlTypes.List(Asset).decoder.run([{ amount: "1.5" }]).error.at).toBe("input[0].amount");

    const paths = [
      "",
      "/lib",
      "/lib/index.js",
      "/lib/Bank",
      "/lib/Bank/Coins/index",
      "/lib/Bank/Coins/module",
      "/lib/Bank/Coins/module.js",
    ];
    const imports = paths.map((path) => `import "@daml.js/mint-1.0.0${path}";`).join("\n");
    expect(
      await runScript(
        folder,
        "main.js",
        `${imports}\nimport { Bank } from "@daml.js/mint-1.0.0";\nconsole.log(typeof Bank.Coins.Coin);`,
      ),
    ).toBe("object");
  });

  test("its types are the user's own", async () => {
    const snippet = `
      import * as damlTypes from "@daml/types";
      import { Bank } from "@daml.js/mint-1.0.0";
      import { Asset, Box, Coin, type CoinInterface, Note } from "@daml.js/mint-1.0.0/lib/Bank/Coins/module";
      const template: damlTypes.Template<Coin, Coin.Key, typeof Coin.templateId> & CoinInterface = Bank.Coins.Coin;
      const choice: damlTypes.Choice<Coin, { part: string }, damlTypes.ContractId<Coin>[], Coin.Key> = Coin.Split;
      const companion: damlTypes.InterfaceCompanion<Asset, undefined> = Asset;
      declare const event: Coin.CreateEvent;
      same<typeof event.key, { _1: string; _2: string }>(true);
      same<typeof event.payload.tags, damlTypes.Map<string, string>>(true);
      const asset: damlTypes.ContractId<Asset> = Coin.toInterface(Asset, event.contractId);
      const full: damlTypes.Serializable<Box.Full<string>> = Box.Full(damlTypes.Text);
      Box(damlTypes.Text).Full.encode({ item: null });
      Coin.Archive as damlTypes.Choice<Coin, {}, damlTypes.ContractId<Coin>, Coin.Key>;
      // @ts-expect-error
      Note.toInterface(Asset, event.contractId);`;
    const withLedger = `
      declare global { type Buffer<T> = T }
      import type { CreateEvent, Ledger } from "@daml/ledger";
      declare const ledger: Ledger;
      const [ids] = await ledger.exercise(Coin.Split, event.contractId, { part: "1" });
      same<typeof ids, damlTypes.ContractId<Coin>[]>(true);
      const created = await ledger.create(Coin, event.payload);
      same<typeof created.key, Coin.Key>(true);
      const theirs: CreateEvent<Coin, Coin.Key, typeof Coin.templateId> = event;
      const ours: Coin.CreateEvent = theirs;`;
    expect(await typeErrors((await install(types)).folder, snippet + (types === "@daml/types" ? withLedger : ""))).toBe(
      "",
    );
  });
});

test("--dialect v2 changes the wire form of nested Optionals", async () => {
  const { Coin } = (await install(undefined, { dialect: "v2" })).require("@daml.js/mint-1.0.0").Bank.Coins;
  const json = { owner: "a", amount: "1", tags: [], mint$u0027: [[]] };
  expect(Coin.decoder.runWithException(json).mint$u0027).toEqual([]);
  expect(Coin.encode(Coin.decoder.runWithException(json))).toEqual(json);
});

test("a decoded Map is the one of the user's @daml/types", async () => {
  const { require } = await install();
  const { Coin } = require("@daml.js/mint-1.0.0").Bank.Coins;
  const tags = Object.entries({ b: "2", a: "1" });
  const decoded = Coin.decoder.runWithException({ owner: "a", amount: "1", tags, mint$u0027: null }).tags;
  expect(decoded).toStrictEqual(require("@daml/types").emptyMap().set("a", "1").set("b", "2"));
});

test("it reads the stanza, and warns that source alone gives types only", async () => {
  const folder = scratch(files("codegen:\n  js:\n    output-directory: ui/gen\n    npm-scope: acme"));
  expect((await codegen(["js"], folder)).stderr).toContain("cannot use these templates");
  const manifest = JSON.parse(read(folder, "ui/gen/mint-1.0.0/package.json"));
  expect(manifest).toMatchObject({ name: "@acme/mint-1.0.0", main: "lib/index.js", types: "lib/index.d.ts" });
  expect(manifest).not.toHaveProperty("sideEffects");
  expect(await codegen(["js", ".", "--output-directory", "other", "--npm-scope", "x", "-V", "0"], folder)).toEqual({
    code: 0,
    stdout: "",
    stderr: "",
  });
});

test.each([
  ["1.17", "d14e08374fc7197d6a0de468c968ae8ba3aadbf9315476fd39071831f5923662"],
  ["2.1", "ghc-stdlib-DA-Internal-Template-1.0.0"],
])("on Daml-LF %s the standard library has its official folders", async (lf, archiveFolder) => {
  const main = dalf({
    name: "shop",
    lf,
    modules: {
      Main: { types: { Till: { record: {} } }, templates: { Till: {} }, interfaces: { Open: { view: "Main:Till" } } },
    },
  });
  const folder = scratch({ "shop.dar": dar(main) });
  expect((await generateJs({ cwd: folder, input: ["shop.dar"] })).packages).toEqual([archiveFolder, "shop-1.0.0"]);
  expect(read(folder, "out/shop-1.0.0/lib/Main/module.js").match(/templateId: .*/g)).toEqual([
    `templateId: "${lf === "2.1" ? "#shop" : main.id}:Main:Open",`,
    'templateId: "#shop:Main:Till",',
  ]);
  expect(read(folder, "out/shop-1.0.0/lib/index.js")).toContain('exports.packageReference = "#shop";');
});

test("it replaces what the official generator wrote, and nothing else", async () => {
  const official = '{ "main": "lib/index.js", "dependencies": { "@mojotech/json-type-validation": "^3.1.0" } }';
  const earlier = (manifest) =>
    scratch({
      ...files(),
      "out/mint-1.0.0/package.json": manifest,
      "out/mint-1.0.0/lib/index.js": "old",
      "out/mint-1.0.0/notes.txt": "",
    });
  const folder = earlier(official);
  await generateJs({ cwd: folder });
  expect([read(folder, "out/mint-1.0.0/lib/index.js"), existsSync(join(folder, "out/mint-1.0.0/notes.txt"))]).toEqual([
    expect.stringContaining("exports.Bank"),
    true,
  ]);
  expect(await errorsOf(generateJs({ cwd: earlier("{}") }))).toMatchObject([
    { code: "OUTPUT_CONFLICT" },
    { code: "OUTPUT_CONFLICT" },
  ]);
});
