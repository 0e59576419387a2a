// The client under test: as it is built, or with one of its safeguards taken out, to show that the simulation notices.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Direct from "../../dist/runtime/ledger.js";
import type * as Wallet from "../../dist/runtime/wallet.js";
import type { Exports } from "../models.js";
import { repository, scratch } from "../support/files.js";

export interface Client {
  /** Gives the client as a new process would find it, with no memory of earlier commands. */
  startProcess(): typeof Direct & typeof Wallet;
}

/** Each makes one function of the built runtime return at once. */
const removals = {
  comparison: { file: "client/comparison.js", head: /function compareWith\(.*\{/, result: '"same"' },
  period: { file: "client/outcome.js", head: /^ +period\(\) \{/m, result: "undefined" },
  search: { file: "client/search.js", head: /function search\(.*\{/, result: "{}" },
};

export type Safeguard = keyof typeof removals;
export const safeguards = Object.keys(removals) as Safeguard[];

function runtimeWithout(safeguard: Safeguard, built: string): string {
  const { file, head, result } = removals[safeguard];
  const copy = scratch({ "package.json": '{ "type": "module" }' });
  cpSync(built, copy, { recursive: true });
  const code = readFileSync(join(copy, file), "utf8");
  if (!head.test(code)) throw new Error(`${file} no longer has ${head}`);
  writeFileSync(join(copy, file), code.replace(head, `$& return ${result};`));
  return copy;
}

export async function loadClient(without?: Safeguard): Promise<Client> {
  const built = join(repository, "dist/runtime");
  const folder = without ? runtimeWithout(without, built) : built;
  const all = {};
  for (const file of ["ledger.js", "wallet.js", "client/tries.js", "client/used-ids.js", "client/command-ids.js"])
    Object.assign(all, await import(pathToFileURL(join(folder, file)).href));
  const { unsettled, lastCommits, usedIds, thisProcess } = all as Exports;
  return {
    startProcess() {
      unsettled.clear();
      usedIds.clear();
      lastCommits.clear();
      delete thisProcess.tag;
      return all as never;
    },
  };
}
