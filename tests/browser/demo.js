// Starts the front-end sample against the test ledger.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { repository } from "../support/files.js";
import { startInvoiceLedger } from "./invoice-ledger.js";

const ledger = await startInvoiceLedger();
const options = {
  cwd: join(repository, "sample-projects/front-end"),
  env: { ...process.env, LEDGER_URL: ledger.url },
  stdio: "inherit",
};
const vite = spawn(process.execPath, ["node_modules/vite/bin/vite.js", ...process.argv.slice(2)], options);
process.on("SIGTERM", () => vite.kill());
await once(vite, "exit");
await ledger.close();
