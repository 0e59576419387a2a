// Node's own compiled code holds only under V8's default flags, so the larger modules that a run needs load first.
import "node:child_process";
import "node:zlib";
import { setFlagsFromString } from "node:v8";

/** How much bytecode a function runs between two looks at whether it is hot. The default is 67,584. */
const interruptBudget = 250_000;

/**
 * Node 20 spends a third of a run's processor time on optimized code that comes too late to be of use.
 * Later versions decide in another way, and would complain of the flag.
 * Call it before anything goes through the code cache, whose files hold for one set of flags.
 */
export function optimizeOnlyHotCode(): void {
  if (process.versions.node.startsWith("20.")) setFlagsFromString(`--interrupt-budget=${interruptBudget}`);
}
