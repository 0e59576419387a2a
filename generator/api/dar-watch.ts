// Tells when a DAR has been built again.
import { dirname } from "node:path";
import { ancestorsOf, fileSignature, statOf } from "../project/disk.js";
import { type DarPlace, placesOfDars } from "./dars.js";
import { FolderWatch } from "./folder-watch.js";
import type { Watcher } from "./watch.js";

/** A compiler writes a DAR in several steps. */
const quietMilliseconds = 100;

/** A clean removes a DAR's folder, so the nearest folder that is there is watched, and the project's own. */
function foldersAround({ path, project }: DarPlace): string[] {
  const existing = ancestorsOf(dirname(path)).filter((folder) => statOf(folder));
  return [existing[0], ...(project ? [project.folder] : [])];
}

function stampOf({ path }: DarPlace): string {
  const stats = statOf(path);
  return `${path} ${stats && fileSignature(stats)}`;
}

/** Calls `load` now, and after each change, one call at a time. It resolves after the first call. */
export async function watchDars(
  input: readonly string[],
  cwd: string | undefined,
  load: () => Promise<void>,
  onError: (thrown: unknown) => void,
): Promise<Watcher> {
  let places = await placesOfDars(input, { cwd });
  let loaded: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  let queue = Promise.resolve();
  let closed = false;

  const schedule = (): void => {
    clearTimeout(timer);
    if (!closed) timer = setTimeout(() => (queue = queue.then(refresh).catch(onError)), quietMilliseconds);
  };
  const folders = new FolderWatch(schedule, onError);

  const refresh = async (): Promise<void> => {
    if (closed) return;
    // While a build has removed a DAR, or a daml.yaml is half edited, the last places still hold.
    places = await placesOfDars(input, { cwd }).catch(() => places);
    const stamp = places.map(stampOf).join("\n");
    const isBeingBuilt = loaded !== undefined && places.some(({ path }) => !statOf(path));
    if (stamp !== loaded && !isBeingBuilt) await load().catch(onError);
    loaded = stamp;
    await folders.follow(new Set(places.flatMap(foldersAround)));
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
