import { once } from "node:events";
import { basename } from "node:path";
import { Workspace } from "../project/workspace.js";
import type { GenerateResult } from "../run/result.js";
import { Session } from "../run/session.js";
import { run } from "./generate.js";
import type { Options } from "./options.js";
import { prepare } from "./settings.js";

export interface WatchListener {
  readonly onStart?: () => void;
  readonly onResult?: (result: GenerateResult) => void;
  /** A `CodegenError` for bad input. The last good output stays, and the watch goes on. */
  readonly onError?: (error: Error) => void;
}

export interface Watcher {
  close(): Promise<void>;
}

/** An editor's save is several events: long enough to see them as one. */
const quietMilliseconds = 10;

/** Generates now, and again whenever an input changes. It resolves after the first run. */
export async function watch(options: Options, listener: WatchListener = {}): Promise<Watcher> {
  const chokidar = await import("chokidar");
  const session = new Session();
  let workspace: Workspace | undefined;
  let watcher: ReturnType<typeof chokidar.watch> | undefined;
  let watched = "";
  let timer: NodeJS.Timeout | undefined;
  let queue = Promise.resolve();
  let closed = false;

  // An event only says that it is worth looking. What changed is found by asking the last run's questions again.
  const schedule = (): void => {
    clearTimeout(timer);
    if (!closed) timer = setTimeout(() => (queue = queue.then(refresh)), quietMilliseconds);
  };

  const follow = async (folders: ReadonlySet<string>): Promise<void> => {
    const key = [...folders].sort().join("\n");
    if (key === watched) return;
    watched = key;
    await watcher?.close();
    // Watching a folder reports changes to its files too, so only those that could be inputs get a watch of their own.
    const ignored = (path: string, stats?: { isFile(): boolean }): boolean =>
      stats !== undefined &&
      !folders.has(path) &&
      !(stats.isFile() && /\.(daml|yaml|dar|dalf|lock|hbs)$/i.test(basename(path)));
    watcher = chokidar.watch([...folders], { depth: 0, ignoreInitial: true, ignorePermissionErrors: true, ignored });
    watcher
      .on("all", schedule)
      .on("raw", schedule)
      .on("error", (thrown) => listener.onError?.(thrown as Error));
    await once(watcher, "ready").catch(() => {});
    // Something may have changed while nothing was watching.
    schedule();
  };

  const refresh = async (): Promise<void> => {
    if (closed) return;
    const probe = new Workspace(session.files);
    if (workspace && (await probe.stillHolds(workspace.observations))) return follow(probe.folders());
    workspace = new Workspace(session.files);
    listener.onStart?.();
    await prepare(options, session, workspace)
      .then((context) => run(context, { keepsStamp: false }))
      .then(listener.onResult, listener.onError ?? (() => {}));
    await follow(workspace.folders());
  };

  await (queue = refresh());
  return {
    async close() {
      closed = true;
      clearTimeout(timer);
      await queue;
      await watcher?.close();
    },
  };
}
