import { chmodSync, chownSync, mkdirSync, rmSync, type Stats, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { error, Failure, messageOf } from "../diagnostics/diagnostics.js";
import { renameFile } from "./rename.js";

export function unwritable(file: string, thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown;
  const isHeld = ["EPERM", "EBUSY"].includes((thrown as NodeJS.ErrnoException).code ?? "");
  const hint = isHeld
    ? "Close any program that has these files open, and check that the folder is writable."
    : "Check that the folder is writable and that the disk has room.";
  return new Failure(error("CANNOT_WRITE", `cannot write here: ${messageOf(thrown)}`, { file }, hint));
}

function ifPermitted(change: () => void): void {
  try {
    change();
  } catch {
    // Only root may give a file away, and some file systems have no owners or modes.
  }
}

function copyPermissions({ uid, gid, mode }: Stats, file: string): void {
  const unchanged = -1;
  ifPermitted(() => chownSync(file, unchanged, gid));
  ifPermitted(() => chownSync(file, uid, unchanged));
  ifPermitted(() => chmodSync(file, mode));
}

/** Writes a file so that a reader, or a crash, finds either the old content or the new. Its mode and owner stay. */
export function replaceFile(file: string, content: string | Buffer, draft = `${file}.${process.pid}.tmp`): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    const earlier = statSync(file, { throwIfNoEntry: false });
    try {
      writeFileSync(draft, content, { mode: earlier?.mode });
      if (earlier) copyPermissions(earlier, draft);
      renameFile(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (thrown) {
    throw unwritable(file, thrown);
  }
}
