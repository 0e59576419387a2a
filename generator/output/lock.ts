// Lets one run at a time write to an output folder.
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { error, Failure } from "../diagnostics/diagnostics.js";

const claimPrefix = ".daml-codegen.lock.";
const patienceMilliseconds = 120_000;
/** No run holds the lock this long. It covers a process id that was used again, and another machine's claim. */
const abandonedMilliseconds = 60_000;
const host = hostname().replace(/\W/g, "_");

let serial = 0;

function isAbandoned(folder: string, claim: string): boolean {
  const [claimHost, pid] = claim.slice(claimPrefix.length).split(".");
  const madeAt = statSync(join(folder, claim), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - madeAt > abandonedMilliseconds) return true;
  try {
    return claimHost === host && !process.kill(Number(pid), 0);
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code !== "EPERM";
  }
}

/**
 * Each run writes a claim under a name of its own, and holds the lock if it then sees no other.
 * So clearing a killed run's claim can never remove a live one.
 */
export async function withLock<T>(folder: string, work: () => T): Promise<T> {
  const claim = `${claimPrefix}${host}.${process.pid}.${serial++}`;
  const deadline = Date.now() + patienceMilliseconds;
  do {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, claim), "");
    try {
      const others = readdirSync(folder).filter((name) => name.startsWith(claimPrefix) && name !== claim);
      const abandoned = others.filter((other) => isAbandoned(folder, other));
      for (const other of abandoned) rmSync(join(folder, other), { force: true });
      if (abandoned.length === others.length) return work();
    } finally {
      rmSync(join(folder, claim), { force: true });
    }
    await sleep(20 + Math.random() * 80);
  } while (Date.now() < deadline);
  throw new Failure(
    error("CANNOT_WRITE", "another run is still writing to this folder", { file: folder }, "Wait for it, or stop it."),
  );
}
