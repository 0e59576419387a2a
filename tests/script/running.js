import { dar } from "../../build/lf-text/index.js";
import { PackageStore } from "../../dist/engine/packages/store.js";
import { unpackDar } from "../../dist/lf/unpack.js";
import { describeRun, resultJson } from "../../dist/script/results/describe-run.js";
import { runScript } from "../../dist/script/run.js";
import { scriptsIn } from "../../dist/script/scripts.js";
import { market, scriptPackage } from "../support/scripts.js";

export function load(text, options) {
  const store = new PackageStore();
  const main = store.add(unpackDar("test.dar", dar(scriptPackage(text, options))));
  return { store, main, script: (name) => [...scriptsIn(store, main)].find((one) => one.name.endsWith(`:${name}`)) };
}

export function outcomeOf({ store, script }, name, options) {
  const run = runScript(store, script(name), options);
  const view = describeRun(run);
  return { run, view, result: resultJson(run), failure: view.failure?.message };
}

/** A script of the market that begins with a bank, Alice, Bob, and `cash` of 5 euros that Alice owns. */
export const marketScript = (name, type, statements) => `
val ${name} : Script (${type}) = do script {
  bank <- allocatePartyByHint "Bank"; alice <- allocatePartyByHint "Alice"; bob <- allocatePartyByHint "Bob";
  cash <- pay Payment { bank, owner = alice, amount = 5.0 };
  let giveTo = \\receiver -> (exerciseCmd (typeRep @Cash) cash (toAny Transfer { receiver }) : Commands (ContractId Cash));
  ${statements} }`;

/** Runs one such script. `more` has the definitions that it needs. */
export function runMarket(lf, type, statements, { more = "", ...options } = {}) {
  return outcomeOf(load(market + more + marketScript("subject", type, statements), { lf }), "subject", options);
}
