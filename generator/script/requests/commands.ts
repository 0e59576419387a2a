// Reads a script's commands. Both libraries give their constructors and fields the same names.
import { illTyped, unsupported } from "../../engine/errors.js";
import type { Command } from "../../engine/ledger/commands.js";
import type { Interface, Template } from "../../engine/packages/definitions.js";
import type { PackageStore } from "../../engine/packages/store.js";
import { asAny, asContractId, asStruct, asTypeRep, asVariant, fieldOf } from "../../engine/values/expect.js";
import type { Value } from "../../engine/values/values.js";
import { asTemplate, keyIn, templateOrInterface, typeNamedBy, unwrapped } from "./request.js";

function contractIn(store: PackageStore, anyTemplate: Value): { template: Template; payload: Value } {
  const { type, value } = asAny(unwrapped(anyTemplate));
  return { template: asTemplate(templateOrInterface(store, type)), payload: value };
}

/** A choice has the name of its argument's type. SDK 2.4 pairs the argument of an interface's choice with the interface. */
function choiceIn(
  store: PackageStore,
  anyChoice: Value,
): { choice: string; argument: Value; type?: Template | Interface } {
  const { type, value } = asAny(unwrapped(anyChoice));
  if (type.kind === "con") return { choice: type.ref.name, argument: value };
  const argumentType = type.kind === "struct" ? type.types[type.names.indexOf("choice")] : undefined;
  if (argumentType?.kind !== "con") throw illTyped("the argument of a choice is no record");
  const [argument, iface] = asStruct(value).fields;
  return { choice: argumentType.ref.name, argument, type: templateOrInterface(store, asTypeRep(iface).type) };
}

export function commandIn(store: PackageStore, command: Value): Command {
  const { name, value } = asVariant(command);
  const field = (label: string): Value => fieldOf(value, label);
  switch (name) {
    case "Create":
      return { kind: "create", ...contractIn(store, field("argC")) };
    case "Exercise":
      return {
        kind: "exercise",
        type: typeNamedBy(store, field("tplId")),
        contractId: asContractId(field("cId")).id,
        ...choiceIn(store, field("argE")),
      };
    case "ExerciseByKey":
      return {
        kind: "exerciseByKey",
        template: asTemplate(typeNamedBy(store, field("tplId"))),
        key: keyIn(field("keyE")),
        ...choiceIn(store, field("argE")),
      };
    case "CreateAndExercise":
      return {
        kind: "createAndExercise",
        ...contractIn(store, field("tplArgCE")),
        ...choiceIn(store, field("choiceArgCE")),
      };
    default:
      throw unsupported(`the Daml Script command ${name}`);
  }
}

export const subjectOf = (command: Command): Template | Interface =>
  command.kind === "exercise" ? command.type : command.template;
