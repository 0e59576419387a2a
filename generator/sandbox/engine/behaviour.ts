// What runs a sandbox's commands: the code of its DARs, and the rules of `simulate` for a package that has no DAR.
import type { MachineOptions } from "../../engine/machine.js";
import type { PackageStore } from "../../engine/packages/store.js";
import { type Behaviour, bodyOf } from "../../runtime/memory/behaviour.js";
import { rulesBehaviour } from "../../runtime/memory/rules-behaviour.js";
import type { Simulated } from "../../runtime/memory/simulation.js";
import { engineBehaviour } from "./engine-behaviour.js";

export interface BehaviourOptions extends MachineOptions {
  readonly store: PackageStore;
  readonly templates?: readonly Pick<Simulated, "templateId" | "rules">[] | undefined;
}

const packageRefOf = (id: string): string => id.split(":")[0];

export function sandboxBehaviour({ store, templates = [], ...options }: BehaviourOptions): Behaviour {
  const engine = engineBehaviour(store, options);
  if (templates.length === 0) return engine;
  const rules = rulesBehaviour(
    templates.map(({ templateId, rules }) => [templateId, rules]),
    { strict: true },
  );

  const simulatedIds = templates.flatMap(({ templateId, rules }) => [
    templateId,
    ...Object.keys(rules.interfaces ?? {}),
  ]);
  const simulatedPackages = new Set(simulatedIds.map(packageRefOf));
  const sourceOf = (id: string): Behaviour => {
    const packageRef = packageRefOf(id);
    // A model's own code always goes before rules that stand in for it.
    if (store.packages.has(packageRef) || store.versionsOf(packageRef.slice(1)).length > 0) return engine;
    return simulatedPackages.has(packageRef) || rules.book.find(id) ? rules : engine;
  };

  return {
    prepare(submission) {
      // The engine checks and runs its commands as one batch, as Canton does.
      if (submission.commands.every((command) => sourceOf(bodyOf(command).templateId) === engine))
        return engine.prepare(submission);
      const runs = submission.commands.map((command) =>
        sourceOf(bodyOf(command).templateId).prepare({ ...submission, commands: [command] }),
      );
      return (draft) => runs.forEach((run) => run(draft));
    },
    resolve: (id, kind) => sourceOf(id).resolve(id, kind),
    instanceOf: (contract, id) => ("rules" in contract.template ? rules : engine).instanceOf(contract, id),
  };
}
