import { setAlarm } from "../client/alarm.js";
import { ledgerError } from "../client/errors.js";

/** Waits for work that cannot be cancelled, such as a person's decision, until the time is up or `signal` aborts. */
export function within<T>(milliseconds: number, work: T | Promise<T>, signal?: AbortSignal): Promise<T> {
  let turnOff!: () => void;
  const waiting = new Promise<T>((resolve, reject) => {
    const giveUp = (): void =>
      reject(
        signal?.aborted ? signal.reason : ledgerError("The wallet did not answer in time", { kind: "connection" }),
      );
    turnOff = setAlarm(giveUp, milliseconds, signal);
    if (signal?.aborted) giveUp();
    Promise.resolve(work).then(resolve, reject);
  });
  return waiting.finally(turnOff);
}
