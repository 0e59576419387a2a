// Moves a contract between synchronizers, one step for each request. The shipped sandbox has only one of them.
import type { Participant } from "../../dist/runtime/memory/participant.js";
import type { EventFormat } from "../../dist/runtime/memory/reader.js";
import { reassignmentWriter } from "../../dist/runtime/memory/updates.js";

interface Request {
  readonly reassignmentCommands: {
    readonly commandId: string;
    readonly submitter: string;
    readonly commands: readonly {
      readonly command: {
        readonly UnassignCommand?: { readonly value: { readonly contractId: string; readonly target: string } };
        readonly AssignCommand?: { readonly value: { readonly reassignmentId: string } };
      };
    }[];
  };
  readonly eventFormat: EventFormat;
}

export function reassign(participant: Participant, { reassignmentCommands, eventFormat }: Request): object {
  const { commandId, submitter, commands } = reassignmentCommands;
  const { UnassignCommand: unassign, AssignCommand: assign } = commands[0].command;
  // The ledger in memory starts a reassignment's id with that of its contract.
  const contractId =
    unassign?.value.contractId ?? assign!.value.reassignmentId.slice(0, participant.state.contractIdOf(0).length);
  const update = participant.state.reassign(contractId, commandId, submitter, unassign?.value.target);
  return { reassignment: reassignmentWriter(participant, eventFormat)(update) };
}
