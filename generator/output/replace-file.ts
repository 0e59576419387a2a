import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { error, Failure, messageOf } from "../diagnostics/diagnostics.js";

export function unwritable(file: string, thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown;
  const hint = "Check that the folder is writable and that the disk has room.";
  return new Failure(error("CANNOT_WRITE", `cannot write here: ${messageOf(thrown)}`, { file }, hint));
}

/** Writes a file so that a reader, or a crash, finds either the old content or the new. */
export function replaceFile(file: string, content: string | Buffer, draft = `${file}.${process.pid}.tmp`): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, content);
    try {
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (thrown) {
    throw unwritable(file, thrown);
  }
}
