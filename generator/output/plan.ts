// Compares the files that should be in the output folder with those that are. It writes nothing.
import crypto from "node:crypto";
import { lstatSync, readdirSync, readFileSync, type Stats } from "node:fs";
import { join, posix } from "node:path";
import { type Diagnostic, error, warning } from "../diagnostics/diagnostics.js";
import { type Digests, isInside, readRecord, recordFile, type StoredRecord } from "./record.js";

export interface Plan {
  /** Of the generated files that are there now. */
  readonly ours: Digests;
  /** Of every file that should be there. */
  readonly digests: Digests;
  readonly create: readonly string[];
  readonly replace: readonly string[];
  readonly remove: readonly string[];
  /** All that is out of date, in order. It has the record too, where that needs more than to follow the files. */
  readonly stale: readonly string[];
}

/** What earlier runs learned of each file, by path, so that only what changed is read and hashed. */
export interface OutputCache {
  readonly wanted: Map<string, { readonly text: string; readonly digest: string }>;
  /** The digest holds while the file has that signature. */
  readonly found: Map<string, { readonly signature: string; readonly digest: string }>;
}

/** A file this young may change again within the same tick of the file system's clock. */
const settleMilliseconds = 2000;

/** `hash` is much faster on small files. Node has it from 20.12. */
const digestOf = (text: string): string =>
  crypto.hash?.("sha256", text) ?? crypto.createHash("sha256").update(text).digest("hex");

/** Git may check a generated file out with CRLF. That does not count as an edit. */
const textOnDisk = (file: string): string => readFileSync(file, "utf8").replaceAll("\r\n", "\n");

/** Whether the official generator wrote a file: it has one of its names, in a package that bears its mark. */
function isOfficial(folder: string, path: string): boolean {
  if (!/^[^/]+\/(package\.json|tsconfig\.json|lib\/(.*\/)?(index|module)\.(js|d\.ts))$/.test(path)) return false;
  try {
    const manifest = readFileSync(join(folder, path.split("/")[0], "package.json"), "utf8");
    return manifest.includes('"@mojotech/json-type-validation"') && /"main":\s*"lib\/index\.js"/.test(manifest);
  } catch {
    return false;
  }
}

class Survey {
  private readonly folders = new Map<string, "folder" | "absent" | "blocked">([[".", "folder"]]);

  constructor(
    private readonly root: string,
    private readonly cache: OutputCache,
  ) {}

  /** The path is already normal, and `join` would take as long as the system call. */
  private place(path: string): string {
    return `${this.root}/${path}`;
  }

  private stat(path: string): Stats | undefined {
    return lstatSync(this.place(path), { throwIfNoEntry: false });
  }

  /** A link on the way counts as blocked: writing through it could reach any place. */
  private folder(path: string): string {
    if (!this.folders.has(path)) {
      const parent = this.folder(posix.dirname(path));
      const stats = parent === "folder" ? this.stat(path) : undefined;
      this.folders.set(
        path,
        parent === "blocked" || (stats && !stats.isDirectory()) ? "blocked" : stats ? "folder" : "absent",
      );
    }
    return this.folders.get(path)!;
  }

  /** A digest, or `absent`, or `blocked` where something other than a plain file is in the way. */
  onDisk(path: string): string {
    const parent = this.folder(posix.dirname(path));
    if (parent !== "folder") return parent;
    const stats = this.stat(path);
    if (!stats?.isFile()) return stats ? "blocked" : "absent";
    const signature = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const found = this.cache.found.get(path);
    if (found?.signature === signature) return found.digest;

    const isSettled = Date.now() - stats.ctimeMs > settleMilliseconds;
    const [text, wanted] = [textOnDisk(this.place(path)), this.cache.wanted.get(path)];
    const digest = text === wanted?.text ? wanted.digest : digestOf(text);
    if (isSettled) this.cache.found.set(path, { signature, digest });
    return digest;
  }

  wanted(path: string, text: string): string {
    const { wanted } = this.cache;
    if (wanted.get(path)?.text !== text) wanted.set(path, { text, digest: digestOf(text) });
    return wanted.get(path)!.digest;
  }
}

export interface PlanOptions {
  readonly cache: OutputCache;
  /** Whether files that the official generator wrote may be replaced. */
  readonly adoptsOfficial: boolean;
}

const isDigest = (found: string): boolean => found !== "absent" && found !== "blocked";

function inTheWay(file: string, record: StoredRecord, found: string): Diagnostic {
  const hint =
    record.state === "sound" || !isDigest(found)
      ? "Move it, or choose another folder with -o. If it was generated after all, delete it."
      : `The list of generated files, ${recordFile}, is ${record.state}. If the file was generated, restore that list, or delete the generated files and generate again. If it is yours, move it, or choose another folder with -o.`;
  return error("OUTPUT_CONFLICT", "a file or link that was not generated is in the way", { file }, hint);
}

export function planOutput(
  folder: string,
  files: ReadonlyMap<string, string>,
  { cache, adoptsOfficial }: PlanOptions,
  diagnostics: Diagnostic[],
): Plan {
  const before = readRecord(folder);
  if (before.state === "damaged") {
    const message = "this list of generated files is damaged, so only the files that it still lists count as generated";
    const hint = "Generating writes it again. Commit it with the generated files.";
    diagnostics.push(warning("CANNOT_READ", message, { file: join(folder, recordFile) }, hint));
  }
  const survey = new Survey(folder, cache);
  // A merge may move a generated file to another generated path, or blend two versions of it.
  const isAsWritten = (path: string, found: string): boolean =>
    isDigest(found) && (before.digests.has(found) || before.contested.has(path));
  const at = (path: string): { file: string } => ({ file: join(folder, path) });
  const digests = new Map<string, string>();
  const [create, replace, remove]: string[][] = [[], [], []];

  // On a file system that ignores case, a renamed module's new path is its old one.
  const former = [...new Set([...before.files.keys(), ...before.pending.keys()])].filter((path) => !files.has(path));
  const formerByFoldedPath = new Map(former.map((path) => [path.toLowerCase(), path]));

  for (const [path, text] of files) {
    if (!isInside(path)) throw new Error(`${path} is outside the output folder`);
    const [wanted, found] = [survey.wanted(path, text), survey.onDisk(path)];
    const formerPath = formerByFoldedPath.get(path.toLowerCase());
    digests.set(path, wanted);
    if (found === "absent" || (formerPath && isAsWritten(formerPath, found))) create.push(path);
    else if (found === wanted) continue;
    else if (found !== "blocked" && (before.files.has(path) || isAsWritten(path, found))) {
      replace.push(path);
      if (!isAsWritten(path, found))
        diagnostics.push(
          warning("EDITED_OUTPUT", "this generated file was edited, and generating overwrites the edits", at(path)),
        );
    } else if (found !== "blocked" && adoptsOfficial && isOfficial(folder, path)) replace.push(path);
    else diagnostics.push(inTheWay(at(path).file, before, found));
  }

  for (const path of former) {
    const found = survey.onDisk(path);
    if (isAsWritten(path, found)) remove.push(path);
    else if (found !== "absent" && before.files.has(path)) {
      diagnostics.push(
        warning("EDITED_OUTPUT", "this file is no longer generated, but it was edited, so it is not deleted", at(path)),
      );
    }
  }
  for (const path of cache.found.keys()) if (!files.has(path)) cache.found.delete(path);
  const created = new Set(create);
  const ours = new Map([...digests].filter(([path]) => !created.has(path)));
  for (const path of [...replace, ...remove]) ours.set(path, survey.onDisk(path));
  const changed = [...create, ...replace, ...remove];
  const isRecordBehind =
    changed.length === 0 && [...digests].some(([path, digest]) => before.files.get(path) !== digest);
  const isRecordLost = before.state !== "sound" && (before.state !== "missing" || ours.size > 0);
  const stale = [...changed, ...(isRecordBehind || isRecordLost ? [recordFile] : [])].sort();
  return { ours, digests, create, replace, remove, stale };
}

/** Whether the folder holds just what its record says, with no trace of an unfinished run. */
export function isIntact(folder: string): boolean {
  const { files, pending } = readRecord(folder);
  const survey = new Survey(folder, { wanted: new Map(), found: new Map() });
  const isTidy = readdirSync(folder).every((name) => name === recordFile || !name.startsWith(".daml-codegen."));
  return isTidy && pending.size === 0 && [...files].every(([path, digest]) => survey.onDisk(path) === digest);
}
