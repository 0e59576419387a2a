/** One row of the table. */
export class Tally {
  passed = 0;
  failures = [];
  /** The subjects that were left out, by the reason. */
  excuses = new Map();

  constructor(title) {
    this.title = title;
  }

  leaveOut(subject, reason) {
    this.excuses.set(reason, [...(this.excuses.get(reason) ?? []), subject]);
  }

  /** `work` passes unless it throws. `excuse` may give a reason to leave a failure out. */
  async check(subject, work, excuse = () => undefined) {
    try {
      const result = await work();
      this.passed++;
      return result;
    } catch (thrown) {
      if (thrown.isSkip) this.leaveOut(subject, thrown.message);
      else if (excuse(thrown)) this.leaveOut(subject, excuse(thrown));
      else this.failures.push(`${subject}: ${thrown.message.slice(0, 600)}`);
      return undefined;
    }
  }
}

export function assertSameText(actual, expected) {
  if (actual === expected) return;
  let index = 0;
  while (actual[index] === expected[index]) index++;
  const around = (text) => text.slice(Math.max(0, index - 120), index + 160);
  throw new Error(`expected …${around(expected)}… but got …${around(actual)}…`);
}
