// What a transaction says of the commands that made it.
import { resultReaderOf } from "../core/commands.js";
import type { LedgerEvent, Transaction } from "./messages.js";
import type { LedgerOptions } from "./options.js";

interface Create {
  readonly templateId: string;
  readonly createArguments: unknown;
}

interface Exercise {
  readonly templateId: string;
  readonly choice: string;
  readonly choiceArgument: unknown;
}

/** A command from a generated stub, or one that other code made, such as the official wallet SDK. */
export type AnyCommand =
  | { readonly CreateCommand: Create }
  | { readonly ExerciseCommand: Exercise & { readonly contractId: string } }
  | { readonly ExerciseByKeyCommand: Exercise & { readonly contractKey: unknown } }
  | { readonly CreateAndExerciseCommand: Create & Exercise };

export interface Committed<Results> {
  /** One for each command. */
  readonly results: Results;
  readonly commandId: string;
  readonly updateId: string;
  readonly offset: number;
  /** Every event that the submitting parties see, for `fromEvent`. */
  readonly events: readonly LedgerEvent[];
}

type Body = Partial<Create & Exercise & { readonly contractId: string }>;

/** Each command leaves one root event, in order, and a create-and-exercise two. */
function withEvents(commands: readonly AnyCommand[], { events }: Transaction): [Body, LedgerEvent][] {
  let lastDescendant = -1;
  const roots = events.filter(({ CreatedEvent, ExercisedEvent }) => {
    const nodeId = (CreatedEvent ?? ExercisedEvent)?.nodeId ?? 0;
    if (nodeId <= lastDescendant) return false;
    lastDescendant = ExercisedEvent?.lastDescendantNodeId ?? nodeId;
    return true;
  });
  return commands.map((command) => [
    Object.values(command)[0] as Body,
    { ...("CreateAndExerciseCommand" in command && roots.shift()), ...roots.shift() },
  ]);
}

export function resultsOf(ledger: LedgerOptions, commands: readonly AnyCommand[], transaction: Transaction): unknown[] {
  return withEvents(commands, transaction).map(([body, { CreatedEvent, ExercisedEvent }]) => {
    if (ExercisedEvent?.choice !== body.choice)
      throw new TypeError(`Expected ${body.choice}, got ${ExercisedEvent?.choice}`);
    if (!ExercisedEvent) return CreatedEvent!.contractId;
    const reader = resultReaderOf(body);
    return reader ? reader.decode(ExercisedEvent.exerciseResult, ledger) : ExercisedEvent.exerciseResult;
  });
}

/** Each plain value in some JSON with its field's name, whatever order, zeros and time zone the ledger gives them. */
const summaryOf = (...parts: unknown[]): string | undefined =>
  JSON.stringify(parts)
    .replace(/\d+-\d+-\d+T[\d:.Z+-]+/g, (time) => `${Date.parse(time)}`)
    .replace(/(?:(\.\d*[1-9])|\.)0*"/g, '$1"')
    .match(/("\w+":)?("(\\.|[^"])*"(?!:)|true|false)/g)
    ?.sort()
    .join();

/** Whether an earlier transaction came from these very commands, and not from others that had the same id. */
export function isMadeBy(commands: readonly AnyCommand[], transaction: Transaction): boolean {
  return withEvents(commands, transaction).every(
    ([body, { CreatedEvent: created, ExercisedEvent: exercised }]) =>
      summaryOf(body.createArguments, body.choice, body.choiceArgument, body.contractId) ===
      summaryOf(
        created?.createArgument,
        exercised?.choice,
        exercised?.choiceArgument,
        body.contractId && (exercised?.contractId ?? body.contractId),
      ),
  );
}
