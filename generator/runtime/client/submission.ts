// A command on its way, and the ways in which it can be sent.
import type { Disclosure } from "./disclosure.js";
import { everythingOf, withExercises } from "./formats.js";
import type { Transaction } from "./messages.js";
import type { LedgerOptions } from "./options.js";
import type { AnyCommand } from "./results.js";

/** The commands of one transaction, and all that the API takes beside them. */
export interface Envelope {
  readonly commands: readonly AnyCommand[];
  readonly commandId: string;
  readonly actAs: readonly string[];
  readonly readAs?: readonly string[];
  readonly userId?: string;
  readonly workflowId?: string;
  readonly synchronizerId?: string;
  readonly disclosedContracts?: readonly Disclosure[];
  readonly packageIdSelectionPreference?: readonly string[];
}

/** One call of `submit` or `transact`. */
export interface Submission {
  readonly ledger: LedgerOptions;
  readonly envelope: Envelope;
  readonly signal: AbortSignal | undefined;
  readonly includeCreatedEventBlob: boolean;
  /** The caller's deduplication period, in milliseconds. */
  readonly period: number;
  /** The caller named the period, so a node that has pruned part of it will not do. */
  readonly isPeriodBinding: boolean;
  /** The id was made for this call, so nothing else can have used it. */
  readonly isNew: boolean;
  /** The ledger end before this call sent anything, if it was read. */
  readonly startedAfter: number | undefined;
}

export const transactionFormatOf = ({ envelope, includeCreatedEventBlob }: Submission): object =>
  withExercises(everythingOf(envelope.actAs, includeCreatedEventBlob));

export interface Attempt {
  readonly submissionId: string;
  /** As the API spells it. */
  readonly deduplicationPeriod: object;
  /** The sender calls it once the command may commit. A try that fails before that leaves no doubt. */
  readonly onSend: () => void;
  /** What was sent cannot commit, so the sender starts over. It gives a submission id that has no completion yet. */
  readonly startOver: () => string;
  /** The try has failed after its caller stopped waiting. */
  readonly onLateFailure: (failure: unknown) => void;
}

/** The tries of one call. */
export interface Channel {
  readonly send: (attempt: Attempt) => Promise<Transaction>;
  /** A wallet's user has yet to decide on an earlier call under this id. If its commands are the same, `send` joins it. */
  readonly undecided?: "same commands" | "other commands" | undefined;
}

/** How commands reach the ledger: directly, signed by an outside key, or through a wallet. */
export interface Sender {
  /** A wallet asks its user at each try, names no deduplication period, and makes its own submission ids. */
  readonly isWallet?: boolean;
  /** Throws for commands that can never be sent this way. */
  check?(envelope: Omit<Envelope, "commandId">): void;
  /** Reads the ledger end before a first try, where that is not to be done as for a node. */
  offsetBefore?(ledger: LedgerOptions, signal?: AbortSignal): Promise<number | undefined>;
  open(submission: Submission): Channel;
}
