// Starts the page on a sandbox. The model has no DAR here, so the rules of `simulate` stand in for its Daml.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { generate } from "daml-ts-codegen";
import { createSandbox } from "daml-ts-codegen/sandbox";

const cwd = fileURLToPath(new URL(".", import.meta.url));
await generate({ cwd });
const { createLedger } = await import("@daml.js/model/runtime/ledger");
const { simulate } = await import("@daml.js/model/runtime/testing");
const { Invoice } = await import("@daml.js/model/invoices/Invoices");

// Who signs, observes and controls is read from the model.
const rules = simulate(Invoice, { ensure: ({ amount }) => Number(amount) > 0, choices: { Settle: () => ({}) } });
const sandbox = await createSandbox({ templates: [rules] });
const [alice, bob, carol] = ["alice", "bob", "carol"].map((name) => sandbox.allocateParty(name));

const issue = (invoice) =>
  createLedger({ transport: sandbox.transport, actAs: [invoice.issuer] }).submit(Invoice.create(invoice));
await issue({ issuer: bob, debtor: alice, amount: "120.50", memo: "Boiler service" });
await issue({ issuer: alice, debtor: carol, amount: "42.00", memo: "Piano lesson" });

const url = await sandbox.listen(0);
console.log(`The ledger is the sandbox at ${url}. Rules in demo.js stand in for the model's Daml.`);
const options = { cwd, env: { ...process.env, LEDGER_URL: url }, stdio: "inherit" };
const vite = spawn(process.execPath, ["node_modules/vite/bin/vite.js", ...process.argv.slice(2)], options);
process.on("SIGTERM", () => vite.kill());
[process.exitCode] = await once(vite, "exit");
await sandbox.close();
