// Keeps parsed modules and printed files on disk, so that the next process does again only what a change touches.
import { createHash } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import type { SessionStore } from "../project/session.js";
import { CacheFile } from "./cache-file.js";
import { cacheFolder } from "./cache-folders.js";
import { generatorVersion } from "./generator-version.js";

const kind = { extension: ".results", most: 30 };

/** A value, and the digest of what it was made from. */
interface Entry {
  readonly from: string;
  readonly bytes: Buffer;
}

/** Entries are stored as an index and then their bytes, so that reading parses only the index. */
function packEntries(entries: ReadonlyMap<string, Entry>): Buffer[] {
  const index = JSON.stringify([...entries].map(([key, { from, bytes }]) => [key, from, bytes.length]));
  return [Buffer.from(`${index}\n`), ...[...entries.values()].map(({ bytes }) => bytes)];
}

function unpackEntries(content: Buffer | undefined): Map<string, Entry> {
  if (!content) return new Map();
  let end = content.indexOf("\n") + 1;
  const index = JSON.parse(content.toString("utf8", 0, end)) as [string, string, number][];
  return new Map(index.map(([key, from, length]) => [key, { from, bytes: content.subarray(end, (end += length)) }]));
}

function digestOfAll(inputs: readonly string[]): string {
  const hash = createHash("sha256");
  for (const input of inputs) hash.update(`${input.length} `).update(input);
  return hash.digest("base64");
}

/** The results of the last run into one output folder. */
export class ResultStore implements SessionStore {
  private readonly file: CacheFile;
  private readonly stored: ReadonlyMap<string, Entry>;
  private readonly reused = new Map<string, Entry>();
  private readonly computed = new Map<string, { from: string; value: unknown }>();

  constructor(outputFolder: string) {
    this.file = new CacheFile(cacheFolder(), kind, outputFolder, `${generatorVersion()} ${process.versions.v8}`);
    this.stored = unpackEntries(this.file.read());
  }

  /** `compute` must give plain data, Maps and Sets, and depend on nothing but `key` and `inputs`. */
  keep<T>(key: string, inputs: readonly string[], compute: () => T): T {
    const [from, entry] = [digestOfAll(inputs), this.stored.get(key)];
    if (entry?.from === from) {
      this.reused.set(key, entry);
      return deserialize(entry.bytes) as T;
    }
    const value = compute();
    this.computed.set(key, { from, value });
    return value;
  }

  /** Gives the value as the last run left it, or else `initial`. It is stored as this run leaves it. */
  carry<T>(key: string, initial: T): T {
    const entry = this.stored.get(key);
    const value = entry ? (deserialize(entry.bytes) as T) : initial;
    this.computed.set(key, { from: "", value });
    return value;
  }

  /** Drops what this run had no use for. */
  save(): void {
    this.file.write(() => {
      const entries = new Map(this.reused);
      for (const [key, { from, value }] of this.computed) entries.set(key, { from, bytes: serialize(value) });
      return packEntries(entries);
    });
  }
}
