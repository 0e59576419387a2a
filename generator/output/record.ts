// The record of the files that a run wrote. It is what tells them from the user's.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, error, Failure, warning } from "../diagnostics/diagnostics.js";

export const recordFile = ".daml-codegen.json";
const format = 1;

/** SHA-256 digests by path. */
export type Digests = ReadonlyMap<string, string>;

export interface OutputRecord {
  readonly files: Digests;
  /** What an unfinished run was about to write. Such a file is ours only if it has that very content. */
  readonly pending: Digests;
}

/** A record may have been edited, so a path in it that could leave the folder is ignored. */
export const isInside = (path: string): boolean => !/[\\:\0]|(^|\/)([./]|$)/.test(path);

function digestsIn(table: unknown): Digests {
  return new Map(Object.entries(table ?? {}).filter(([path, digest]) => isInside(path) && typeof digest === "string"));
}

export function readRecord(folder: string, diagnostics: Diagnostic[]): OutputRecord {
  const file = join(folder, recordFile);
  let stored: Record<string, unknown> = {};
  try {
    stored = { ...(JSON.parse(readFileSync(file, "utf8").replace(/^\ufeff/, "")) as object) };
  } catch (thrown) {
    const isAbsent = ["ENOENT", "ENOTDIR"].includes((thrown as NodeJS.ErrnoException).code ?? "");
    const hint = "Restore it, or delete the generated folders and generate again.";
    if (!isAbsent)
      diagnostics.push(
        warning("CANNOT_READ", "this record is damaged, so no file counts as generated", { file }, hint),
      );
  }
  if (typeof stored.format === "number" && stored.format > format) {
    throw new Failure(
      error("OUTPUT_CONFLICT", "a newer daml-ts-codegen wrote this folder", { file }, "Update daml-ts-codegen."),
    );
  }
  return { files: digestsIn(stored.files), pending: digestsIn(stored.pending) };
}

export function recordText({ files, pending }: OutputRecord): string {
  const table = (digests: Digests): object =>
    Object.fromEntries([...digests].sort(([left], [right]) => (left < right ? -1 : 1)));
  return `${JSON.stringify({ format, files: table(files), pending: pending.size > 0 ? table(pending) : undefined }, undefined, 2)}\n`;
}
