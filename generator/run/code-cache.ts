// Keeps what V8 has compiled of each script, so that the next process need not compile it again.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import { Script } from "node:vm";
import { fileSignature } from "../project/disk.js";
import { CacheFile } from "./cache-file.js";
import { codeCacheFolder } from "./cache-folders.js";

const kind = { extension: ".code", most: 300 };
const engine = `${process.version} ${process.arch}`;

/** A smaller script compiles as fast as its cache is read. */
const leastBytes = 10_000;

/** How much more of the program must have been compiled before it is stored again. */
const growth = 1.05;

/** Asking V8 for the code takes as long as it saves in one run, so only this share of runs looks for growth. */
const shareThatLooks = 0.2;

interface Compiled {
  readonly script: Script;
  readonly file: CacheFile;
  /** The size of the code that came from the cache, or 0. */
  readonly storedBytes: number;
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
  /** The program first, and then the libraries that it loaded. */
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
    const storedBytes = cachedData && !script.cachedDataRejected ? cachedData.length : 0;
    if (file) this.compiled.push({ script, file, storedBytes });
    return script.runInThisContext() as (...args: unknown[]) => void;
  }

  /** Call it after the work: V8 compiles a function when it first runs, and only then can it be stored. */
  save(): void {
    for (const { script, file, storedBytes } of this.compiled) {
      if (storedBytes === 0) file.write(() => script.createCachedData());
    }
    // Other inputs and commands use other parts of the program. A run too brief to load a library is not held up.
    const [program, library] = this.compiled;
    if (!library || program.storedBytes === 0 || Math.random() > shareThatLooks) return;
    const code = program.script.createCachedData();
    if (code.length > growth * program.storedBytes) program.file.write(() => code);
  }
}
