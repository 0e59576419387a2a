// The state behind `useSubmit`.
import type { Ledger } from "../client/ledger.js";
import type { SubmitOptions } from "../client/options.js";
import type { AnyCommand, Committed } from "../client/results.js";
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
   * Clears `error` and `receipt`.
   * @example <button onClick={reset}>Dismiss</button>
   */
  readonly reset: () => void;
}

/** What `useSubmit` gives. */
export interface SubmitterWithReceipts extends Submitter {
  /**
   * As `submit`, but it gives the receipt, as `ledger.transact` does.
   * @example const { updateId, recordTime } = await transact([Iou.create(iou)]);
   */
  readonly transact: Ledger["transact"];
  /** Of the command of this hook that committed last. The next command clears it, and so does `reset`. */
  readonly receipt: Committed<unknown[]> | undefined;
}

interface Submissions {
  readonly subscribe: (listener: () => void) => () => void;
  readonly getSnapshot: () => SubmitterWithReceipts;
}

const cleared = { error: undefined, receipt: undefined };

/** The failure is in `error`, so it is no unhandled rejection. */
function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** The commands of one hook on one ledger. A late answer for an earlier ledger lands in a state that nobody shows. */
export function submissionsTo(ledger: Ledger): Submissions {
  const listeners = new Set<() => void>();
  let pending = 0;
  const update = (change: number, news: Partial<SubmitterWithReceipts>): void => {
    pending += change;
    current = { ...current, ...news, isPending: pending > 0 };
    for (const listener of listeners) listener();
  };

  const send = async (commands: readonly AnyCommand[], options?: SubmitOptions): Promise<Committed<unknown[]>> => {
    update(1, cleared);
    try {
      const receipt = await ledger.transact(commands, options);
      await catchUpStores(ledger, receipt.offset);
      update(-1, { receipt });
      return receipt;
    } catch (thrown) {
      update(-1, { error: thrown as Error });
      throw thrown;
    }
  };
  const transact: typeof send = (commands, options) => handled(send(commands, options));
  const submit = (commands: AnyCommand | readonly AnyCommand[], options?: SubmitOptions): Promise<unknown> =>
    handled(send([commands].flat(), options).then(({ results }) => (Array.isArray(commands) ? results : results[0])));
  const reset = (): void => update(0, cleared);

  let current = { submit, transact, reset, isPending: false, ...cleared } as unknown as SubmitterWithReceipts;
  return {
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    getSnapshot: () => current,
  };
}
