// The record of the files that a run wrote. It is what tells them from the user's.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { error, Failure } from "../diagnostics/diagnostics.js";

export const recordFile = ".daml-codegen.json";
const format = 1;

/** SHA-256 digests by path. */
export type Digests = ReadonlyMap<string, string>;

export interface OutputRecord {
  readonly files: Digests;
  /** What an unfinished run was about to write. Such a file is ours only if it has that very content. */
  readonly pending: Digests;
}

export interface StoredRecord extends OutputRecord {
  /** Of a record that is not sound, the entries that can still be read count. */
  readonly state: "sound" | "missing" | "conflicted" | "damaged";
  /** Every digest in it, on either side of a conflict. */
  readonly digests: ReadonlySet<string>;
  /** The paths that both sides of a conflict changed. What Git made of such a file has neither digest. */
  readonly contested: ReadonlySet<string>;
}

type Entry = readonly [path: string, digest: string];

/** A record may have been edited, so a path in it that could leave the folder is ignored. */
export const isInside = (path: string): boolean => !/[\\:\0]|(^|\/)([./]|$)/.test(path);

function recordOf(state: StoredRecord["state"], files: readonly Entry[], pending: readonly Entry[]): StoredRecord {
  const [finished, unfinished] = [files, pending].map((entries) => new Map(entries.filter(([path]) => isInside(path))));
  return {
    state,
    files: finished,
    pending: unfinished,
    digests: new Set([...files, ...pending].map(([, digest]) => digest)),
    contested: new Set(files.filter(([path, digest]) => finished.get(path) !== digest).map(([path]) => path)),
  };
}

const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const entriesOf = (table: unknown): Entry[] =>
  Object.entries(isTable(table) ? table : {}).filter(
    (entry): entry is [string, string] => typeof entry[1] === "string",
  );

/** A generated path needs no escapes in JSON. */
const entriesIn = (text: string): Entry[] =>
  [...text.matchAll(/"([^"\\\n]+)"\s*:\s*"([\da-f]{64})"/g)].map(([, path, digest]) => [path, digest]);

function parseRecord(text: string): StoredRecord {
  try {
    const stored: unknown = JSON.parse(text);
    if (isTable(stored) && isTable(stored.files))
      return recordOf("sound", entriesOf(stored.files), entriesOf(stored.pending));
  } catch {
    // Its lines are read one by one.
  }
  const [files, ...pending] = text.split('"pending"').map(entriesIn);
  return recordOf(files.length > 0 && /^<{7}/m.test(text) ? "conflicted" : "damaged", files, pending.flat());
}

export function readRecord(folder: string): StoredRecord {
  const file = join(folder, recordFile);
  let text: string;
  try {
    text = readFileSync(file, "utf8").replace(/^\ufeff/, "");
  } catch (thrown) {
    const isAbsent = ["ENOENT", "ENOTDIR"].includes((thrown as NodeJS.ErrnoException).code ?? "");
    return recordOf(isAbsent ? "missing" : "damaged", [], []);
  }
  if ([...text.matchAll(/"format"\s*:\s*([\d.]+)/g)].some(([, number]) => Number(number) > format)) {
    throw new Failure(
      error("OUTPUT_CONFLICT", "a newer daml-ts-codegen wrote this folder", { file }, "Update daml-ts-codegen."),
    );
  }
  return parseRecord(text);
}

export function recordText({ files, pending }: OutputRecord): string {
  const table = (digests: Digests): object =>
    Object.fromEntries([...digests].sort(([left], [right]) => (left < right ? -1 : 1)));
  return `${JSON.stringify({ format, files: table(files), pending: pending.size > 0 ? table(pending) : undefined }, undefined, 2)}\n`;
}
