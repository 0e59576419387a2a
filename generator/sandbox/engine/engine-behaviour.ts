// A DAR's own code, as a source of behaviour for the ledger in memory.
import { runCommands } from "../../engine/ledger/commands.js";
import { templateOf } from "../../engine/ledger/contracts.js";
import { viewOf } from "../../engine/ledger/implementers.js";
import { readCommand } from "../../engine/ledger/read-command.js";
import { Machine, type MachineOptions } from "../../engine/machine.js";
import type { Template } from "../../engine/packages/definitions.js";
import type { PackageStore } from "../../engine/packages/store.js";
import type { Behaviour } from "../../runtime/memory/behaviour.js";
import { checkContractIds, checkPreference } from "./command-checks.js";
import { diagnosing } from "./diagnosis.js";
import { resolveFilter } from "./filters.js";

/** Views come from the highest version, so an old contract gains the interfaces that its template has gained. */
function highestVersion(store: PackageStore, template: Template): Template | undefined {
  if (!template.package.isUpgradable) return template;
  const { module, name } = template;
  return store.template({ packageId: store.preferred(template.packageName)!.id, module, name });
}

/** The store may gain and lose packages meanwhile. The limit of steps holds for each submission, and for each view. */
export function engineBehaviour(store: PackageStore, options: MachineOptions = {}): Behaviour {
  return {
    prepare: (submission) =>
      diagnosing(() => {
        const { packageIdSelectionPreference: preference = [] } = submission;
        checkPreference(store, preference);
        const commands = submission.commands.map((command) => readCommand(store, command, preference));
        commands.forEach(checkContractIds);
        return (draft) =>
          void diagnosing(() => runCommands(new Machine(store, options), draft, commands, preference), draft);
      }),
    resolve: (id, kind) => diagnosing(() => resolveFilter(store, id, kind)),
    instanceOf: (contract, interfaceId) =>
      diagnosing(() => {
        const template = highestVersion(store, templateOf(contract));
        const name = template && store.interfacesOf(template).find(({ id }) => id === interfaceId);
        return (
          name && {
            name,
            template,
            view: () => diagnosing(() => viewOf(new Machine(store, options), contract, name)!.json),
          }
        );
      }),
  };
}
