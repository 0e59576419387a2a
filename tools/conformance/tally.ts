import { Skip } from "../corpus.js";

/** A subject that we are known to get wrong. */
export interface KnownFailure {
  readonly subject: string;
  /** Matches the message with which it fails. Any other message is a new failure. */
  readonly message: RegExp;
  readonly because: string;
}

/** Subjects, grouped by a reason. */
type Groups = Map<string, string[]>;

const addTo = (groups: Groups, reason: string, subject: string): Groups =>
  groups.set(reason, [...(groups.get(reason) ?? []), subject]);

const sizeOf = (groups: Groups): number => [...groups.values()].flat().length;

const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/** One row of the table. */
export class Tally {
  passed = 0;
  /** The failures that are not on the list of known ones. */
  readonly failures: string[] = [];
  readonly knownFailures: Groups = new Map();
  /** The subjects that passed although they are on that list. */
  readonly unexpectedPasses: string[] = [];
  readonly leftOut: Groups = new Map();

  /** `known` is this row's list from known-failures.ts. */
  constructor(
    readonly title: string,
    private readonly known: readonly KnownFailure[] = [],
  ) {}

  get counts(): [passed: number, failed: number, leftOut: number] {
    return [this.passed, this.failures.length + sizeOf(this.knownFailures), sizeOf(this.leftOut)];
  }

  /** For a subject that has no right answer to compare with. Never leave one out because it fails. */
  leaveOut(subject: string, reason: string): void {
    addTo(this.leftOut, reason, subject);
  }

  /** `work` passes unless it throws. It throws `Skip` if what it needs is not at hand. */
  async check<T>(subject: string, work: () => T | Promise<T>): Promise<T | undefined> {
    const known = this.known.find((entry) => entry.subject === subject);
    try {
      const result = await work();
      this.passed++;
      if (known) this.unexpectedPasses.push(subject);
      return result;
    } catch (thrown) {
      const { message } = asError(thrown);
      if (thrown instanceof Skip) this.leaveOut(subject, message);
      else if (known?.message.test(message)) addTo(this.knownFailures, known.because, subject);
      else this.failures.push(`${subject}: ${message.slice(0, 600)}`);
      return undefined;
    }
  }

  /** For invalid input. `work` passes only if it throws an error that `isRight` accepts. */
  checkRefusal(subject: string, work: () => unknown, isRight: (error: Error) => boolean): Promise<void> {
    return this.check(subject, () => assertRefused(work, isRight));
  }
}

export async function assertRefused(work: () => unknown, isRight: (error: Error) => boolean): Promise<void> {
  try {
    await work();
  } catch (thrown) {
    if (thrown instanceof Skip || !isRight(asError(thrown))) throw thrown;
    return;
  }
  throw new Error("it was accepted, but should have been refused");
}

export function assertSameText(actual: string, expected: string): void {
  if (actual === expected) return;
  let index = 0;
  while (actual[index] === expected[index]) index++;
  const around = (text: string): string => text.slice(Math.max(0, index - 120), index + 160);
  throw new Error(`expected …${around(expected)}… but got …${around(actual)}…`);
}
