// A transaction as the library's `TransactionTree`, which has only the creates and exercises that stand.
import { templateOf } from "../../engine/ledger/contracts.js";
import { valueOf } from "../../engine/ledger/ledger-value.js";
import type { Command } from "../../engine/ledger/commands.js";
import type { Interface, Template } from "../../engine/packages/definitions.js";
import { typeOf } from "../../engine/packages/types.js";
import { listOf } from "../../engine/values/build.js";
import { asRecord } from "../../engine/values/expect.js";
import { AnyValue, type Value } from "../../engine/values/values.js";
import type { CreateNode, ExerciseNode, TransactionNode } from "../../runtime/memory/records.js";
import type { Session } from "../session.js";
import { subjectOf } from "./commands.js";
import type { Asked, Committed } from "./submission.js";

// A root is given at the version that its command named, so that the script can take it apart.

function created({ contract }: CreateNode, command: Command | undefined, { library }: Session): Value {
  const { template, payload } =
    command && "payload" in command ? command : { template: templateOf(contract), payload: valueOf(contract.value) };
  const event = library.record("Created", {
    contractId: library.anyContractId(template, contract.contractId),
    argument: library.anyTemplate(template, payload),
  });
  return library.variant("TreeEvent", "CreatedEvent", event);
}

function exercised(node: ExerciseNode, command: Command | undefined, children: Value, { library }: Session): Value {
  const { contract, call } = node;
  const named = command && subjectOf(command);
  const template = named?.kind === "template" ? named : ((call.template ?? contract.template) as Template);
  const argument = command && "argument" in command ? command.argument : valueOf(call.argument);
  const owner = (call.viaInterface as Interface | undefined) ?? template;
  const argumentType = owner.choices.get(call.choice)?.argumentType ?? typeOf(asRecord(argument).type);
  const event = library.record("Exercised", {
    contractId: library.anyContractId(template, contract.contractId),
    choice: call.choice,
    argument: library.record("AnyChoice", {
      getAnyChoice: new AnyValue(argumentType, argument),
      getAnyChoiceTemplateTypeRep: library.typeRep(owner),
    }),
    childEvents: children,
  });
  return library.variant("TreeEvent", "ExercisedEvent", event);
}

export function treeValue({ commands }: Asked, { transaction: { roots, nodes } }: Committed, session: Session): Value {
  const ofRoots = commands.flatMap(({ command }): Command[] =>
    command.kind === "createAndExercise" ? [command, command] : [command],
  );
  const commandOf = new Map(roots.map((root, index) => [root, ofRoots[index]]));
  const events = new Map<TransactionNode, Value>();
  const eventsOf = (siblings: readonly TransactionNode[]): Value =>
    listOf(siblings.flatMap((node) => events.get(node) ?? []));
  // Backwards, so that children come before their parents without recursion.
  for (const node of nodes.filter(({ isRolledBack }) => !isRolledBack).reverse()) {
    if (node.kind === "create") events.set(node, created(node, commandOf.get(node), session));
    if (node.kind === "exercise")
      events.set(node, exercised(node, commandOf.get(node), eventsOf(node.children), session));
  }
  return session.library.record("TransactionTree", { rootEvents: eventsOf(roots) });
}
