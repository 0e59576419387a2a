import { printable } from "../diagnostics/format.js";
import { Workspace } from "../project/workspace.js";
import type { GenerateResult } from "../run/result.js";
import { Session } from "../project/session.js";
import { FolderWatch } from "./folder-watch.js";
import { run } from "./generate.js";
import type { Options } from "./options.js";
import { prepare } from "./settings.js";

export interface WatchListener {
  readonly onStart?: () => void;
  readonly onResult?: (result: GenerateResult) => void;
  /** A `CodegenError` for bad input, or what another of these callbacks threw. The last good output stays, and the watch goes on. */
  readonly onError?: (error: Error) => void;
}

export interface Watcher {
  /**
   * Stops watching. It resolves once a run that is under way has ended.
   *
   * @example
   * process.once("SIGINT", () => void watcher.close());
   */
  close(): Promise<void>;
}

/** An editor's save is several events: long enough to see them as one. */
const quietMilliseconds = 10;

/** Calls back without waiting, as a callback may itself wait for `close`. What it throws or rejects with goes to `fail`. */
function callBack(callback: () => unknown, fail: (thrown: unknown) => void): void {
  new Promise((resolve) => resolve(callback())).catch(fail);
}

/** For what no callback can be told. */
const warn = (thrown: unknown): void => process.emitWarning(printable(`A callback of watch() threw ${String(thrown)}`));

/**
 * Generates now, and again whenever an input changes. It resolves after the first run.
 *
 * @example
 * const watcher = await watch({ input: ["../model"] }, { onResult: console.log, onError: console.error });
 * await watcher.close();
 */
export async function watch(options: Options, listener: WatchListener = {}): Promise<Watcher> {
  const session = new Session();
  let workspace: Workspace | undefined;
  let timer: NodeJS.Timeout | undefined;
  let queue = Promise.resolve();
  let closed = false;

  const fail = (thrown: unknown): void => callBack(() => listener.onError?.(thrown as Error), warn);
  const tell = (callback: () => unknown): void => callBack(callback, listener.onError ? fail : warn);

  // An event only says that it is worth looking. What changed is found by asking the last run's questions again.
  const schedule = (): void => {
    clearTimeout(timer);
    if (!closed) timer = setTimeout(() => (queue = queue.then(refresh).catch(fail)), quietMilliseconds);
  };
  const folders = new FolderWatch(schedule, fail);

  const refresh = async (): Promise<void> => {
    if (closed) return;
    const probe = new Workspace(session);
    if (workspace && (await probe.stillHolds(workspace.observations))) return folders.follow(probe.folders());
    workspace = new Workspace(session);
    tell(() => listener.onStart?.());
    await prepare(options, session, workspace)
      .then((context) => run(context, { keepsStamp: false }))
      .then((result) => tell(() => listener.onResult?.(result)), fail);
    await folders.follow(workspace.folders());
  };

  await (queue = refresh());
  return {
    async close() {
      closed = true;
      clearTimeout(timer);
      await queue;
      await folders.close();
    },
  };
}
