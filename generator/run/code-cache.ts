// Keeps what V8 has compiled of each script, so that the next process need not compile it again.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import { Script } from "node:vm";
import { fileSignature } from "../project/disk.js";
import { CacheFile, type Entry, packEntries, unpackEntries } from "./cache-file.js";
import { codeCacheFolder } from "./cache-folders.js";

const kind = { extension: ".code", most: 12 };

/** A script above this size takes long to store, so it is not stored again merely because more of it has run. */
const largeBytes = 500_000;

/** Reads a file between two ASCII texts. Joining strings would copy megabytes once more. */
function readBetween(head: string, file: string, size: number, tail: string): string {
  const bytes = Buffer.allocUnsafe(head.length + size + tail.length);
  const descriptor = fs.openSync(file, "r");
  const length = fs.readSync(descriptor, bytes, bytes.write(head), size, 0);
  fs.closeSync(descriptor);
  if (length !== size) return head + fs.readFileSync(file, "utf8") + tail;
  bytes.write(tail, head.length + size);
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}

export class CodeCache {
  private readonly file: CacheFile;
  private readonly entries: Map<string, Entry>;
  private readonly toStore = new Map<string, { from: string; script: Script }>();
  private hasMissed = false;

  /** `program` is the path of the program whose scripts these are. */
  constructor(program: string) {
    const engine = JSON.stringify([process.execPath, process.versions.v8, process.arch]);
    this.file = new CacheFile(codeCacheFolder(), kind, `${program} ${process.version}`, engine);
    this.entries = unpackEntries(this.file.read());
  }

  /** Compiles a file as the body of a function. */
  compile(file: string, parameters: readonly string[]): (...args: unknown[]) => void {
    const stats = fs.statSync(file);
    // V8 itself checks no more than the length of the source.
    const from = `${fileSignature(stats)} ${parameters.join()}`;
    const stored = this.entries.get(file);
    const cachedData = stored?.from === from ? stored.bytes : undefined;
    const source = readBetween(`(function (${parameters.join()}) {`, file, stats.size, "\n})");
    const script = new Script(source, { filename: file, cachedData });

    const isMiss = !cachedData || script.cachedDataRejected === true;
    this.hasMissed ||= isMiss;
    if (isMiss || stats.size < largeBytes) this.toStore.set(file, { from, script });
    return script.runInThisContext() as (...args: unknown[]) => void;
  }

  /** Call it after the work: V8 compiles a function when it first runs, and only then can it be stored. */
  save(): void {
    if (!this.hasMissed) return;
    this.file.write(() => {
      for (const file of this.entries.keys()) if (!fs.existsSync(file)) this.entries.delete(file);
      for (const [file, { from, script }] of this.toStore)
        this.entries.set(file, { from, bytes: script.createCachedData() });
      return packEntries(this.entries);
    });
  }
}
