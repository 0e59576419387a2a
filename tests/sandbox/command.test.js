// `codegen sandbox`, and the Vite plugin's option.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import WebSocket from "ws";
import { damlYaml, link, project, repository, scratch, writeFiles } from "../support/files.js";
import { bin, codegen, runScript, until } from "../support/processes.js";
import { scriptDar } from "../support/scripts.js";
import { dar, generateMarket, model } from "./market.js";

const dearer = scriptDar(model.replaceAll("120.0", "200.0"));
const running = [];

function startSandbox(folder, ...args) {
  const child = spawn(process.execPath, [bin, "sandbox", "--port", "0", ...args], { cwd: folder });
  const sandbox = { child, output: "", exit: once(child, "exit") };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (sandbox.output += data));
  sandbox.prints = async (pattern) => {
    await until(() => pattern.test(sandbox.output) || child.exitCode !== null);
    expect(sandbox.output).toMatch(pattern);
    return pattern.exec(sandbox.output)[0];
  };
  running.push(sandbox);
  return sandbox;
}

afterEach(() => Promise.all(running.splice(0).map(({ child, exit }) => (child.kill(), exit))));

const urlPattern = /http:\/\/127\.0\.0\.1:\d+/;

test("--run gets the URL of a seeded ledger, and its exit code is the command's", async () => {
  const check = `
    const { partyDetails } = await (await fetch(process.env.LEDGER_URL + "/v2/parties")).json();
    console.log("found", partyDetails.map(({ party }) => party.split("::")[0]).join());
    process.exit(3);`;
  const folder = scratch({ "market.dar": dar, "check.mjs": check });
  const args = ["sandbox", "market.dar", "--port", "0", "--init", "Market:setup", "--run", "node check.mjs"];
  expect(await codegen(args, folder)).toMatchObject({
    code: 3,
    stdout: expect.stringContaining("found Alice,Bank,Bob"),
  });
});

test("a signal ends what --run started, and then the sandbox", async () => {
  const lasting =
    'process.on("SIGTERM", () => (console.log("ended"), process.exit())); console.log("started"); setInterval(() => {}, 1e3);';
  const sandbox = startSandbox(
    scratch({ "market.dar": dar, "lasting.js": lasting }),
    "market.dar",
    "--run",
    "node lasting.js; true",
  );
  await sandbox.prints(/started/);
  sandbox.child.kill();
  await once(sandbox.child, "close");
  expect(sandbox.output).toContain("ended");
});

test("what stops it from starting is one clear message", async () => {
  const folder = scratch({ "market.dar": dar, ...project("unbuilt", damlYaml("unbuilt"), { Main: "" }) });
  const { port } = new URL(await startSandbox(folder, "market.dar").prints(urlPattern));
  const cases = [
    [["market.dar", "--port", port], 1, `port ${port} is in use`],
    [["market.dar", "--port", "99999"], 2, "from 0 to 65535"],
    [["unbuilt", "--port", "0"], 1, "dpm build"],
    [["market.dar", "--port", "0", "--init", "Market:setpu"], 1, "Market:setup"],
    [["market.dar", "--port", "0", "--init", "Market:broken"], 1, "This script always fails."],
  ];
  for (const [args, code, message] of cases) {
    const outcome = await codegen(["sandbox", ...args], folder);
    expect(outcome).toMatchObject({ code, stdout: "", stderr: expect.stringContaining(message) });
    expect(outcome.stderr).not.toMatch(/INTERNAL|node:/);
  }
});

test("--watch seeds a rebuilt DAR anew, an open store recovers, and a broken DAR changes nothing", async () => {
  const { Market, createLedger, load } = await generateMarket();
  const { createContractStore } = await load("runtime/store.js");
  const folder = scratch({ "dist/market.dar": dar });
  const sandbox = startSandbox(folder, "dist/market.dar", "--watch", "--init", "Market:setup");
  const [url, alice] = [await sandbox.prints(urlPattern), await sandbox.prints(/Alice::\w+/)];
  const ledger = createLedger({ url, actAs: [alice], userId: "app", WebSocket, retryDelay: 5 });
  const store = createContractStore(ledger, Market.Cash);
  const shows = (amount) =>
    until(() => String(store.getSnapshot().contracts.map(({ payload }) => +payload.price.amount)) === amount);
  const stop = store.subscribe(() => {});
  try {
    await shows("120");
    rmSync(join(folder, "dist"), { recursive: true });
    writeFiles(folder, { "dist/market.dar": dearer });
    await shows("200");
    writeFiles(folder, { "dist/market.dar": dar.slice(0, 300) });
    await sandbox.prints(/BAD_ARCHIVE/);
    expect(await ledger.activeContracts(Market.Cash)).toHaveLength(1);
    await ledger.submit(Market.Goods.create({ owner: "nobody", item: "Hat", count: "1" })).catch(() => {});
    await sandbox.prints(/Refused: DAML_AUTHORIZATION_ERROR/);
  } finally {
    stop();
  }
});

test("`codegen sandbox -o out` generates from a folder of that name", async () => {
  const folder = scratch(project("sandbox", damlYaml("demo"), { Main: "data T = T" }));
  expect(await codegen(["sandbox", "-o", "out"], folder)).toMatchObject({ code: 0 });
  expect(existsSync(join(folder, "out/demo-1.0.0"))).toBe(true);
});

test("Vite proxies /v2 to a sandbox that follows the DAR, outlasts a restart, and ends with the server", async () => {
  const folder = scratch({ "market.dar": dar, "dearer.bin": dearer, "package.json": '{ "type": "module" }' });
  link(join(repository, "node_modules/vite"), join(folder, "node_modules/vite"));
  link(join(repository, "node_modules/ws"), join(folder, "node_modules/ws"));
  const script = `
    import { once } from "node:events";
    import { copyFileSync } from "node:fs";
    import { setTimeout as sleep } from "node:timers/promises";
    import { createServer } from "vite";
    import WebSocket from "ws";
    import { daml } from ${JSON.stringify(join(repository, "dist/vite.js"))};
    const plugins = [daml({ input: ["market.dar"], sandbox: { init: "Market:setup" } })];
    const server = await createServer({ configFile: false, logLevel: "silent", plugins, server: { host: "127.0.0.1", port: 0 } });
    await server.listen();
    async function firstAmount() {
      const socket = new WebSocket(server.resolvedUrls.local[0].replace("http", "ws") + "v2/updates");
      await once(socket, "open");
      socket.send(JSON.stringify({ filter: { filtersForAnyParty: {} } }));
      const [frame] = await once(socket, "message");
      socket.close();
      return Number(/"amount":"(.*?)"/.exec(frame)[1]);
    }
    const amounts = [await firstAmount()];
    await server.restart();
    copyFileSync("dearer.bin", "market.dar");
    for (let tries = 0; tries < 1200 && (await firstAmount()) === 120; tries++) await sleep(25);
    amounts.push(await firstAmount());
    const { offset } = await (await fetch(server.resolvedUrls.local[0] + "v2/state/ledger-end")).json();
    await server.close();
    console.log(...amounts, offset);`;
  expect(await runScript(folder, "main.js", script)).toBe("120 200 3");
});
