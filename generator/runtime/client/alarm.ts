/** Rings after a time, or as soon as the signal aborts. It gives the function that turns it off. */
export function setAlarm(ring: () => void, milliseconds: number, signal?: AbortSignal): () => void {
  // A timer holds no more than 31 bits.
  const timer = setTimeout(ring, Math.min(milliseconds, 2e9));
  signal?.addEventListener("abort", ring);
  return () => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", ring);
  };
}

/** Waits until `wake` is called, the time is up, or the signal aborts, and then throws if it has aborted. */
export async function sleep(
  milliseconds: number,
  signal?: AbortSignal,
  onWake?: (wake: () => void) => void,
): Promise<void> {
  signal?.throwIfAborted();
  let turnOff!: () => void;
  await new Promise<unknown>((wake) => {
    turnOff = setAlarm(wake as () => void, milliseconds, signal);
    onWake?.(wake as () => void);
  });
  turnOff();
  signal?.throwIfAborted();
}
