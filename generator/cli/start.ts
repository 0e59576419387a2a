// Runs the command line through the code cache.
import { cachedCreateRequire } from "./startup/cached-require.js";
import { CodeCache } from "./startup/code-cache.js";
import type * as Main from "./main.js";

export async function start(): Promise<void> {
  const cache = new CodeCache();
  const { main } = cachedCreateRequire(cache)(import.meta.url)("./main.bundle.cjs") as typeof Main;

  // A reader such as `head` may close the pipe early.
  process.stdout.on("error", () => {});
  process.exitCode = await main(process.argv.slice(2));
  cache.save();
}
