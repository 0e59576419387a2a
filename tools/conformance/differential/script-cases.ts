// The submissions of a DAR's scripts, each with the contracts that it needs, so that it can be sent alone.
import type { Command } from "../../../dist/engine/ledger/commands.js";
import type { Template } from "../../../dist/engine/packages/definitions.js";
import type { PackageStore } from "../../../dist/engine/packages/store.js";
import { typeOf } from "../../../dist/engine/packages/types.js";
import { toJson } from "../../../dist/engine/values/to-json.js";
import type { StoredContract } from "../../../dist/runtime/memory/records.js";
import type { LedgerState } from "../../../dist/runtime/memory/state.js";
import { scriptLedger } from "../../../dist/script/host.js";
import { runScript } from "../../../dist/script/run.js";
import { testsIn } from "../../../dist/script/scripts.js";
import type { Submitted } from "../../../dist/script/session.js";
import type { Model } from "./model.js";
import type { WireCommand } from "./session.js";

/** Its contract ids and its times are those of the script's own ledger. */
export interface ScriptCase extends Pick<Submitted, "actAs" | "readAs" | "time"> {
  readonly probe: string;
  readonly commands: readonly WireCommand[];
  readonly disclosed: readonly string[];
  /** The oldest comes first. */
  readonly inputs: readonly StoredContract[];
}

export const scriptContractIds = /\b00[\da-f]{64}(?:ca[\da-f]{70})?\b/g;

/** Making more would take longer than the case is worth. */
const mostInputs = 25;

function wireCommand(store: PackageStore, command: Command): WireCommand {
  const type = command.kind === "exercise" ? command.type : command.template;
  const templateId = type.id;
  const createArguments = "payload" in command ? toJson(store, typeOf(type), command.payload) : undefined;
  if (command.kind === "create") return { CreateCommand: { templateId, createArguments } };
  const { choice, argument } = command;
  const call = { templateId, choice, choiceArgument: toJson(store, type.choices.get(choice)!.argumentType, argument) };
  if (command.kind === "exercise") return { ExerciseCommand: { ...call, contractId: command.contractId } };
  if (command.kind === "createAndExercise") return { CreateAndExerciseCommand: { ...call, createArguments } };
  return { ExerciseByKeyCommand: { ...call, contractKey: toJson(store, (type as Template).key!.type, command.key) } };
}

/** What a commit used. A refusal leaves no nodes, so there it is all that the commands lead to. */
function inputsOf(state: LedgerState, { transaction }: Submitted, commands: readonly WireCommand[]): StoredContract[] {
  const namedIn = (json: unknown): StoredContract[] =>
    (JSON.stringify(json).match(scriptContractIds) ?? []).flatMap((id) => state.contracts.get(id) ?? []);
  const used = transaction?.nodes.flatMap((node) => ("contract" in node ? [node.contract] : []));
  const inputs = new Set(used?.filter(({ steps }) => steps.length > 0 && steps[0].offset < transaction!.offset));
  if (!transaction) {
    for (const contract of namedIn(commands)) inputs.add(contract);
    for (const { value } of inputs) for (const contract of namedIn(value.json)) inputs.add(contract);
  }
  return [...inputs].filter(({ archived }) => transaction || !archived).sort((one, other) => one.serial - other.serial);
}

/** Submissions that run the same choices, or fail in the same way, are of one kind. */
function kindOf({ transaction, refusal, commands }: Submitted): string {
  const choices = transaction?.nodes.map((node) =>
    node.kind === "exercise" ? node.call.choice : "contract" in node && node.contract.template.id,
  );
  const roots = commands.map((command) => ("choice" in command ? command.choice : command.template.id));
  return JSON.stringify([roots, [...new Set(choices)], refusal?.message.replace(/\w*\d[\w.:-]*/g, "").slice(0, 160)]);
}

/** One case of each kind. A script that needs more parties than there are gives the cases up to that point. */
export function scriptCases({ store, dars: [{ main }] }: Model, parties: readonly string[]): ScriptCase[] {
  const cases = new Map<string, ScriptCase>();
  for (const script of testsIn(store, main)) {
    const [ledger, free] = [scriptLedger(script), [...parties]];
    const allocateParty = (): string | undefined => {
      const party = free.shift();
      if (party) ledger.state.allocateParty(party);
      return party;
    };
    const onSubmit = (submitted: Submitted): void => {
      const kind = kindOf(submitted);
      if (cases.has(kind) || submitted.commands.length === 0) return;
      const commands = submitted.commands.map((command) => wireCommand(store, command));
      const inputs = inputsOf(ledger.state, submitted, commands);
      const disclosed = inputs
        .map(({ contractId }) => contractId)
        .filter((id) => [...submitted.disclosed].includes(id));
      const { actAs, readAs, time } = submitted;
      const { choice = "create" } = Object.values(commands[0])[0];
      if (inputs.length <= mostInputs)
        cases.set(kind, { probe: `${script.name} ${choice}`, commands, actAs, readAs, disclosed, inputs, time });
    };
    runScript(store, script, { host: { ...ledger, allocateParty }, onSubmit });
  }
  return [...cases.values()];
}
