// Keeps what V8 has compiled of each script, so that the next process need not compile it again.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import { Script } from "node:vm";
import { CacheFile } from "../../cache/cache-file.js";
import { codeCacheFolder } from "../../cache/cache-folders.js";
import { fileSignature } from "../../project/disk.js";

const kind = { extension: ".code", most: 300 };
const engine = `${process.version} ${process.arch}`;

/** A smaller script compiles as fast as its cache is read. */
const leastBytes = 10_000;

interface Compiled {
  readonly script: Script;
  readonly file: CacheFile;
  readonly isFromCache: boolean;
}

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
  private readonly folder = codeCacheFolder();
  private readonly compiled: Compiled[] = [];

  /** Compiles a file as the body of a function. */
  compile(path: string, parameters: readonly string[]): (...args: unknown[]) => void {
    const stats = fs.statSync(path);
    // V8 itself checks no more than the length of the source.
    const version = `${fileSignature(stats)} ${parameters.join()}`;
    const file = stats.size < leastBytes ? undefined : new CacheFile(this.folder, kind, `${engine} ${path}`, version);
    const cachedData = file?.read();
    const source = readBetween(`(function (${parameters.join()}) {`, path, stats.size, "\n})");
    const script = new Script(source, { filename: path, cachedData });
    if (file) this.compiled.push({ script, file, isFromCache: cachedData !== undefined && !script.cachedDataRejected });
    return script.runInThisContext() as (...args: unknown[]) => void;
  }

  /** Call it after the work: V8 compiles a function when it first runs, and only then can it be stored. */
  save(): void {
    // A run that loads a new library also runs new parts of the other scripts, so all are stored again.
    if (this.compiled.every(({ isFromCache }) => isFromCache)) return;
    for (const { script, file } of this.compiled) file.write(() => script.createCachedData());
  }
}
