// The answers of the JSON Ledger API, as far as the client reads them.
import type { CreatedEvent, ExercisedEvent } from "../core/events.js";

interface EventBase {
  readonly contractId: string;
  readonly templateId: string;
  readonly packageName?: string;
  readonly offset?: number;
  readonly witnessParties?: readonly string[];
}

export interface LedgerExercisedEvent extends ExercisedEvent {
  readonly offset?: number;
  readonly nodeId: number;
  /** The events up to this one are the choice's consequences. */
  readonly lastDescendantNodeId: number;
  readonly consuming: boolean;
  readonly actingParties: readonly string[];
  readonly witnessParties?: readonly string[];
}

/** An event as the ledger sent it. It has one of the three members. */
export interface LedgerEvent {
  readonly CreatedEvent?: CreatedEvent & { readonly nodeId: number };
  readonly ArchivedEvent?: EventBase;
  readonly ExercisedEvent?: LedgerExercisedEvent;
}

export interface Transaction {
  readonly updateId: string;
  readonly commandId?: string;
  readonly workflowId?: string;
  readonly offset: number;
  readonly effectiveAt: string;
  readonly recordTime?: string;
  readonly synchronizerId: string;
  readonly events: readonly LedgerEvent[];
}

export interface Counted {
  /** How often the contract has moved, this move included. */
  readonly reassignmentCounter?: number;
}

export interface Assigned extends Counted {
  readonly createdEvent: CreatedEvent;
  readonly target: string;
}

export interface Unassigned extends Counted {
  readonly contractId: string;
}

export interface Reassignment {
  readonly updateId?: string;
  readonly offset: number;
  readonly events: readonly {
    readonly JsAssignmentEvent?: Assigned;
    readonly JsUnassignedEvent?: { readonly value: Unassigned };
  }[];
}

export interface Update {
  readonly Transaction?: { readonly value: Transaction };
  readonly Reassignment?: { readonly value: Reassignment };
  readonly OffsetCheckpoint?: { readonly value: { readonly offset: number } };
}

export interface Active extends Counted {
  readonly createdEvent: CreatedEvent;
  readonly synchronizerId?: string;
}

export interface ListEntry {
  readonly contractEntry?: {
    readonly JsActiveContract?: Active;
  };
}

export interface Completion {
  readonly commandId: string;
  readonly submissionId?: string;
  readonly actAs?: readonly string[];
  readonly updateId?: string;
  readonly offset: number;
  readonly status?: { readonly code?: number; readonly message: string };
  readonly synchronizerTime?: { readonly recordTime?: string } | null;
}

/** Each kind of update and of completion wraps a value that has an offset. */
export const offsetOf = (wrapped: unknown): number =>
  (Object.values(wrapped ?? {})[0] as { value?: { offset?: number } } | undefined)?.value?.offset ?? 0;
