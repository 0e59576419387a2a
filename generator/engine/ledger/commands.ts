// Runs the commands of one submission.
import type { Draft } from "../../runtime/memory/draft.js";
import type { Routine } from "../code.js";
import type { Machine } from "../machine.js";
import type { Interface, Template } from "../packages/definitions.js";
import type { Value } from "../values/values.js";
import { create } from "./actions.js";
import { exercise, exerciseByKey, exerciseInterface } from "./exercise.js";
import type { Transaction } from "./transaction.js";

interface ChoiceCommand {
  readonly choice: string;
  readonly argument: Value;
}

export type Command =
  | { readonly kind: "create"; readonly template: Template; readonly payload: Value }
  | (ChoiceCommand & { readonly kind: "exercise"; readonly type: Template | Interface; readonly contractId: string })
  | (ChoiceCommand & { readonly kind: "exerciseByKey"; readonly template: Template; readonly key: Value })
  | (ChoiceCommand & { readonly kind: "createAndExercise"; readonly template: Template; readonly payload: Value });

function* run(transaction: Transaction, command: Command): Routine {
  if (command.kind === "create") return yield* create(transaction, command.template, command.payload);
  const { choice, argument } = command;
  if (command.kind === "exerciseByKey")
    return yield* exerciseByKey(transaction, command.template, command.key, choice, argument);
  if (command.kind === "createAndExercise") {
    const { id } = yield* create(transaction, command.template, command.payload);
    return yield* exercise(transaction, command.template, id, choice, argument);
  }
  const { type, contractId } = command;
  return yield* type.kind === "template"
    ? exercise(transaction, type, contractId, choice, argument)
    : exerciseInterface(transaction, type, contractId, choice, argument);
}

/** Gives each command's result. After a failure, the draft holds the partial transaction. */
export function runCommands(
  machine: Machine,
  draft: Draft,
  commands: readonly Command[],
  preference: readonly string[] = [],
): Value[] {
  const outer = machine.transaction;
  const transaction = { machine, draft, preference, checked: new Map() };
  machine.transaction = transaction;
  try {
    return commands.map((command) => machine.run(run(transaction, command)));
  } finally {
    machine.transaction = outer;
  }
}
