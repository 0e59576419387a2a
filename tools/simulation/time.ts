// A clock that jumps from timer to timer, so that a week takes milliseconds and a seed always gives the same run.
import { setImmediate } from "node:timers/promises";

export const [second, minute, hour, day] = [1000, 60_000, 3_600_000, 86_400_000];

export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

export const never = <T>(): Promise<T> => new Promise(() => {});

interface Timer {
  readonly at: number;
  readonly ring: () => void;
}

/** Runs some work with `setTimeout` and `Date.now` replaced. Timers that are left at its end never ring. */
export async function inSimulatedTime<T>(work: () => Promise<T>): Promise<T> {
  const real = { setTimeout, clearTimeout, now: Date.now, stackTraceLimit: Error.stackTraceLimit };
  const timers = new Set<Timer>();
  let now = Date.parse("2030-01-01T00:00:00Z");
  Date.now = () => now;
  // Most requests end in an error, and their stacks would take much of the time.
  Error.stackTraceLimit = 0;
  Object.assign(globalThis, {
    setTimeout(ring: () => void, milliseconds = 0): Timer {
      const timer = { at: now + milliseconds, ring };
      timers.add(timer);
      return timer;
    },
    clearTimeout: (timer: Timer) => timers.delete(timer),
  });

  try {
    let isDone = false;
    const working = work().finally(() => (isDone = true));
    working.catch(() => {});
    for (await setImmediate(); !isDone; await setImmediate()) {
      if (timers.size === 0) throw new Error("The work waits for something that will never happen.");
      const next = [...timers].reduce((first, timer) => (timer.at < first.at ? timer : first));
      timers.delete(next);
      now = next.at;
      next.ring();
    }
    return await working;
  } finally {
    [Date.now, Error.stackTraceLimit] = [real.now, real.stackTraceLimit];
    Object.assign(globalThis, { setTimeout: real.setTimeout, clearTimeout: real.clearTimeout });
  }
}
