// The sandbox, from the tarball that users install.
import { repository, scratch } from "../support/files.js";
import { run, runScript, tsc } from "../support/processes.js";
import { dar } from "./market.js";

const check = `
  import { once } from "node:events";
  import WebSocket from "ws";
  export async function firstOffsetAt(url) {
    const socket = new WebSocket(url.replace("http", "ws") + "/v2/updates");
    await once(socket, "open");
    socket.send(JSON.stringify({ filter: { filtersForAnyParty: {} } }));
    const [frame] = await once(socket, "message");
    socket.close();
    return JSON.parse(frame).update.Transaction.value.offset;
  }
  if (process.env.LEDGER_URL) console.log("first offset:", await firstOffsetAt(process.env.LEDGER_URL));`;

const typed = `
  import { createSandbox, type Sandbox } from "daml-ts-codegen/sandbox";
  import { createLedger } from "./out/runtime/ledger.js";
  export const ledgerOf = ({ transport }: Sandbox) => createLedger({ transport, actAs: ["alice"] });
  export const ledger = createSandbox({ dars: ["market.dar", new Uint8Array()] }).then(ledgerOf);
  // @ts-expect-error A DAR is no number.
  createSandbox({ dars: [1] });`;

let folder;

beforeAll(async () => {
  folder = scratch({ "package.json": '{ "type": "module" }', "market.dar": dar, "check.js": check, "typed.ts": typed });
  const { stdout } = await run("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], repository);
  const install = ["install", "--prefer-offline", "--no-audit", `./${stdout.trim().split("\n").at(-1)}`];
  expect(await run("npm", install, folder)).toMatchObject({ code: 0 });
});

const npx = (...args) => run("npx", ["--no", "--", "codegen", ...args], folder);

test("it runs as `npx codegen sandbox`", async () => {
  const outcome = await npx("sandbox", "market.dar", "--port", "0", "--init", "Market:setup", "--run", "node check.js");
  expect(outcome).toMatchObject({ code: 0, stdout: expect.stringContaining("first offset: 1") });
});

test("it runs as `createSandbox`, and ends once it is closed", async () => {
  const script = `
    import { createSandbox } from "daml-ts-codegen/sandbox";
    import { firstOffsetAt } from "./check.js";
    const sandbox = await createSandbox({ dars: ["market.dar"], init: "Market:setup" });
    console.log(await firstOffsetAt(await sandbox.listen(0)));
    await sandbox.close();`;
  expect(await runScript(folder, "main.js", script)).toBe("1");
});

test("its transport fits the generated client, under each way of finding types", async () => {
  expect(await npx("market.dar", "-o", "out")).toMatchObject({ code: 0 });
  for (const resolution of ["nodenext", "bundler"]) expect(await tsc(folder, ["typed.ts"], { resolution })).toBe("");
});
