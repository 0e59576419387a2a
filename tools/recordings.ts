// Finds events in the recorded answers of real ledgers.
import type { Corpus } from "./corpus.js";
import { read } from "./support/files.js";

export interface RecordedView {
  readonly interfaceId: string;
  readonly viewValue: unknown;
}

export interface RecordedCreation {
  readonly contractId: string;
  readonly templateId: string;
  readonly packageName?: string;
  readonly createArgument: unknown;
  readonly interfaceViews?: RecordedView[];
}

export interface RecordedExercise {
  readonly templateId: string;
  readonly interfaceId?: string;
  readonly packageName?: string;
  readonly choice: string;
  readonly choiceArgument: unknown;
  readonly exerciseResult: unknown;
}

/** Every value under a key, at any depth of some JSON. */
export function* valuesUnder<Value>(json: unknown, keys: string[]): Generator<Value> {
  for (const [key, value] of typeof json === "object" && json !== null ? Object.entries(json) : []) {
    if (keys.includes(key) && value) yield value;
    else yield* valuesUnder<Value>(value, keys);
  }
}

const eventsUnder = <Event>(corpus: Corpus, keys: string[]): Event[] =>
  corpus.recordings().flatMap((file) => [...valuesUnder<Event>(JSON.parse(read(file)), keys)]);

export const recordedCreations = (corpus: Corpus): RecordedCreation[] =>
  eventsUnder(corpus, ["CreatedEvent", "createdEvent"]);

export const recordedExercises = (corpus: Corpus): RecordedExercise[] => eventsUnder(corpus, ["ExercisedEvent"]);
