// Waits that end when their time is up or their signal aborts, and leave no timer behind.

/** A timer holds no more than 31 bits. */
const longestTimer = 2e9;

/** Calls `ring` after a time, or as soon as the signal aborts. It gives the function that turns it off. */
function setAlarm(ring: () => void, milliseconds: number, signal?: AbortSignal): () => void {
  const timer = setTimeout(ring, Math.min(milliseconds, longestTimer));
  signal?.addEventListener("abort", ring);
  if (signal?.aborted) ring();
  return () => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", ring);
  };
}

export const timeIsUp: unique symbol = /* @__PURE__ */ Symbol("time is up");

/** Gives the result of some work, or `timeIsUp`. It throws if the signal aborts first, though the work may go on. */
export function within<T>(
  milliseconds: number,
  work: T | PromiseLike<T>,
  signal?: AbortSignal,
): Promise<T | typeof timeIsUp> {
  let turnOff!: () => void;
  const waiting = new Promise<T | typeof timeIsUp>((resolve, reject) => {
    turnOff = setAlarm(() => (signal?.aborted ? reject(signal.reason) : resolve(timeIsUp)), milliseconds, signal);
    Promise.resolve(work).then(resolve, reject);
  });
  return waiting.finally(turnOff);
}

export async function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await within(milliseconds, new Promise(() => {}), signal);
}
