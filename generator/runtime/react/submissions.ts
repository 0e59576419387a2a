// The state behind `useSubmit`.
import type { Ledger } from "../client/ledger.js";
import type { SubmitOptions } from "../client/options.js";
import type { AnyCommand } from "../client/results.js";
import { catchUpStores } from "../store/open-feeds.js";

export interface Submitter {
  /**
   * As `ledger.submit`, but it resolves only when the lists on the page show the effect.
   * A refusal rejects the promise and sets `error`. A caller that shows `error` may ignore the promise.
   * @example <button onClick={() => submit(Iou.Settle.exercise(contractId, {}))}>Settle</button>
   */
  readonly submit: Ledger["submit"];
  /** Whether a command of this hook is under way. */
  readonly isPending: boolean;
  /** Why a command failed. The next `submit` clears it, and so does a change of ledger. */
  readonly error: Error | undefined;
  /**
   * Clears `error`.
   * @example <button onClick={reset}>Dismiss</button>
   */
  readonly reset: () => void;
}

interface Submissions {
  readonly subscribe: (listener: () => void) => () => void;
  readonly getSnapshot: () => Submitter;
}

/** The commands of one hook on one ledger. A late answer for an earlier ledger lands in a state that nobody shows. */
export function submissionsTo(ledger: Ledger): Submissions {
  const listeners = new Set<() => void>();
  let pending = 0;
  const update = (change: number, error: Error | undefined): void => {
    pending += change;
    current = { ...current, isPending: pending > 0, error };
    for (const listener of listeners) listener();
  };

  const send = async (commands: AnyCommand | readonly AnyCommand[], options?: SubmitOptions): Promise<unknown> => {
    update(1, undefined);
    try {
      const { results, offset } = await ledger.transact([commands].flat(), options);
      await catchUpStores(ledger, offset);
      update(-1, current.error);
      return Array.isArray(commands) ? results : results[0];
    } catch (thrown) {
      update(-1, thrown as Error);
      throw thrown;
    }
  };
  const submit: typeof send = (commands, options) => {
    const sent = send(commands, options);
    // The failure is in `error`, so it is no unhandled rejection.
    sent.catch(() => {});
    return sent;
  };

  let current = { submit, isPending: false, error: undefined, reset: () => update(0, undefined) } as Submitter;
  return {
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    getSnapshot: () => current,
  };
}
