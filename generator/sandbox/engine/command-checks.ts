// What a participant checks of commands, and the ledger of a script does not.
import { preprocessingFailed } from "../../engine/errors.js";
import type { Command } from "../../engine/ledger/commands.js";
import type { PackageStore } from "../../engine/packages/store.js";
import { itemsOf } from "../../engine/values/expect.js";
import type { Value } from "../../engine/values/values.js";
import { invalidArgument, Rejection } from "../../runtime/memory/rejection.js";

/** Each preferred package must be known, and be the only one of its name. */
export function checkPreference(store: PackageStore, preference: readonly string[]): void {
  const byName = new Map<string | undefined, string>();
  for (const id of preference) {
    if (!/^[\w -]{1,64}$/.test(id))
      throw invalidArgument(`packageIdSelectionPreferences: ${JSON.stringify(id)} is no package id`);
    const preferred = store.packages.get(id);
    if (!preferred) throw new Rejection("JSON_API_PACKAGE_SELECTION_FAILED", 9, `Package-id ${id} not known`);
    const { name = id } = preferred;
    if (byName.has(name))
      throw invalidArgument(`duplicate preference for package-name ${name}: ${byName.get(name)} vs ${id}`);
    byName.set(name, id);
  }
}

/** An id without a suffix is one that a contract has only inside the transaction that creates it. */
function checkSuffix(contractId: string): void {
  const [version, bareLength] = contractId.startsWith("00") ? ["V1", 66] : ["V2", 26];
  if (contractId.length > bareLength) return;
  throw preprocessingFailed(`Illegal Contract ID "${contractId}", non-suffixed ${version} Contract IDs are forbidden`);
}

function checkIdsIn(value: Value): void {
  if (typeof value !== "object") return;
  if (value.kind === "contractId") checkSuffix(value.id);
  else if (value.kind === "record") value.fields.forEach(checkIdsIn);
  else if (value.kind === "variant" || value.kind === "some") checkIdsIn(value.value);
  else if (value.kind === "cons") itemsOf(value).forEach(checkIdsIn);
  else if (value.kind === "map") value.entries().flat().forEach(checkIdsIn);
}

export function checkContractIds(command: Command): void {
  if ("contractId" in command) checkSuffix(command.contractId);
  if ("payload" in command) checkIdsIn(command.payload);
  if ("key" in command) checkIdsIn(command.key);
  if ("argument" in command) checkIdsIn(command.argument);
}
