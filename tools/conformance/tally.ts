import { Skip } from "../corpus.js";

/** Gives a reason for an error that it knows, and nothing for any other. */
export type Explanation = (error: Error) => string | false | undefined;

export interface Explanations {
  /** Why the subject has no right answer to compare with. Never for a wrong answer. */
  readonly leftOut?: Explanation;
  /** Why we are known to get the subject wrong. It still counts as a failure. */
  readonly known?: Explanation;
}

/** Subjects by a reason. */
type Groups = Map<string, string[]>;

const addTo = (groups: Groups, reason: string, subject: string): Groups =>
  groups.set(reason, [...(groups.get(reason) ?? []), subject]);

const sizeOf = (groups: Groups): number => [...groups.values()].flat().length;

/** One row of the table. */
export class Tally {
  passed = 0;
  /** The failures that nothing explains. */
  readonly failures: string[] = [];
  readonly knownFailures: Groups = new Map();
  readonly leftOut: Groups = new Map();

  constructor(readonly title: string) {}

  get counts(): [passed: number, failed: number, leftOut: number] {
    return [this.passed, this.failures.length + sizeOf(this.knownFailures), sizeOf(this.leftOut)];
  }

  leaveOut(subject: string, reason: string): void {
    addTo(this.leftOut, reason, subject);
  }

  /** `work` passes unless it throws. */
  async check<T>(subject: string, work: () => T | Promise<T>, explain: Explanations = {}): Promise<T | undefined> {
    try {
      const result = await work();
      this.passed++;
      return result;
    } catch (thrown) {
      const error = thrown instanceof Error ? thrown : new Error(String(thrown));
      const [leftOut, known] = [
        error instanceof Skip ? error.message : explain.leftOut?.(error),
        explain.known?.(error),
      ];
      if (leftOut) this.leaveOut(subject, leftOut);
      else if (known) addTo(this.knownFailures, known, subject);
      else this.failures.push(`${subject}: ${error.message.slice(0, 600)}`);
      return undefined;
    }
  }
}

export function assertSameText(actual: string, expected: string): void {
  if (actual === expected) return;
  let index = 0;
  while (actual[index] === expected[index]) index++;
  const around = (text: string): string => text.slice(Math.max(0, index - 120), index + 160);
  throw new Error(`expected …${around(expected)}… but got …${around(actual)}…`);
}
