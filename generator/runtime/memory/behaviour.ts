// What runs the commands: the rules that a test gives to `simulate`, or a DAR's own code.
import type { AnyCommand } from "../client/results.js";
import type { Envelope } from "../client/submit.js";
import type { Draft } from "./draft.js";
import type { StoredContract, TypeName } from "./records.js";

export interface Duration {
  readonly seconds: number;
  readonly nanos: number;
}

export interface RequestedPeriod {
  readonly DeduplicationDuration?: { readonly value: Duration };
  readonly DeduplicationOffset?: { readonly value: number };
  readonly Empty?: object;
}

/** The commands of one transaction, as the JSON Ledger API takes them. */
export interface Submission extends Omit<Envelope, "deduplicationPeriod"> {
  readonly submissionId?: string | undefined;
  readonly deduplicationPeriod?: RequestedPeriod | undefined;
  readonly minLedgerTimeAbs?: string | undefined;
  readonly minLedgerTimeRel?: Duration | undefined;
}

/** The members of the four kinds of command. */
export interface CommandBody {
  readonly templateId: string;
  readonly createArguments?: unknown;
  readonly contractId?: string;
  readonly contractKey?: unknown;
  readonly choice?: string;
  readonly choiceArgument?: unknown;
}

export const bodyOf = (command: AnyCommand): CommandBody => Object.values(command)[0] as CommandBody;

/** How one contract implements an interface. */
export interface Instance {
  readonly name: TypeName;
  /** The version of the template that computes the view. */
  readonly template: TypeName;
  /** It gives wire JSON, or throws. */
  view(): unknown;
}

/** Each method refuses by throwing a `Rejection`. */
export interface Behaviour {
  /** Checks the names and values of all the commands. The function that it gives runs them, and may be called again. */
  prepare(submission: Submission): (draft: Draft) => void;
  /** The `id` of the template or interface that a reader's filter names. */
  resolve(id: string, kind: "template" | "interface"): string;
  instanceOf(contract: StoredContract, interfaceId: string): Instance | undefined;
}
