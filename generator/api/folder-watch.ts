import { once } from "node:events";
import { basename } from "node:path";
import type { FSWatcher } from "chokidar";
import { statOf } from "../project/disk.js";

/** A watch stays on the folder that it began with. Another at the same path may get the same inode, but is born later. */
function identityOf(folder: string): string {
  const stats = statOf(folder);
  return `${folder} ${stats?.ino} ${stats?.birthtimeMs}`;
}

/** Watches for changes in a set of folders, but not below them. */
export class FolderWatch {
  private watcher: FSWatcher | undefined;
  private watched = "";

  constructor(
    private readonly onEvent: () => void,
    private readonly onError: (thrown: unknown) => void,
  ) {}

  /** Watches these folders from now on, and starts afresh if one of them has been replaced. */
  async follow(folders: ReadonlySet<string>): Promise<void> {
    const key = [...folders].sort().map(identityOf).join("\n");
    if (key === this.watched) return;
    this.watched = key;
    await this.close();
    // Watching a folder reports changes to its files too, so only those that could be inputs get a watch of their own.
    const ignored = (path: string, stats?: { isFile(): boolean }): boolean =>
      stats !== undefined &&
      !folders.has(path) &&
      !(stats.isFile() && /\.(daml|ya?ml|dar|dalf|lock|hbs)$/i.test(basename(path)));
    const { watch } = await import("chokidar");
    this.watcher = watch([...folders], { depth: 0, ignoreInitial: true, ignorePermissionErrors: true, ignored });
    this.watcher
      .on("all", this.onEvent)
      .on("raw", (event, name, details) => {
        // A folder that is removed or moved reports its own name. Not every file system keeps times of birth.
        const { watchedPath = "" } = (details ?? {}) as { watchedPath?: string };
        if (event === "rename" && folders.has(watchedPath) && name === basename(watchedPath)) this.watched = "";
        this.onEvent();
      })
      .on("error", this.onError);
    await once(this.watcher, "ready").catch(() => {});
    // Something may have changed while nothing was watching.
    this.onEvent();
  }

  async close(): Promise<void> {
    await this.watcher?.close();
  }
}
