// Opens a DAR with no help from Node, so it works in a browser too.
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { unzipSync } from "fflate";
import { Failure } from "../diagnostics/diagnostics.js";
import { sizeLimits } from "../diagnostics/size-limits.js";
import type { Dalf, Hash } from "./dalf.js";
import {
  type Archive,
  isDalfFile,
  oversizedZip,
  readDalf,
  readDar,
  readingArchive,
  refuseEmptyOrPointer,
  unreadableZip,
  type ZipEntry,
} from "./dar.js";

const hash: Hash = (bytes) => bytesToHex(sha256(bytes));

/** An entry of the directory takes this many bytes, besides its name. */
const directoryEntryBytes = 46;

/** Inflates the files whose names `isWanted` takes. None gets more room than the directory promised for it. */
function inflate(bytes: Uint8Array, isWanted: (name: string, size: number) => boolean): Record<string, Uint8Array> {
  let [count, packedSize, expandedSize] = [0, 0, 0];
  try {
    return unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        // A directory that lies could have the same bytes inflated over and over.
        if (++count * directoryEntryBytes + (packedSize += size) > bytes.length) throw unreadableZip(bytes);
        if ((expandedSize += originalSize) > sizeLimits.archiveBytes) throw oversizedZip();
        return isWanted(name, originalSize);
      },
    });
  } catch (thrown) {
    throw thrown instanceof Failure ? thrown : unreadableZip(bytes);
  }
}

/** Packages are inflated at once, as their hashes are checked at once. Any other file is inflated when it is read. */
function listEntries(bytes: Uint8Array): Map<string, ZipEntry> {
  const entries = new Map<string, ZipEntry>();
  const packages = inflate(bytes, (name, size) => {
    const read = (): Uint8Array => (isDalfFile(name) ? packages : inflate(bytes, (other) => other === name))[name];
    entries.set(name.replaceAll("\\", "/"), { size, read });
    return isDalfFile(name);
  });
  return entries;
}

/** `known` holds packages already read, by id, so that one reached through many DARs is kept once. */
export function unpackDar(file: string, bytes: Uint8Array, known = new Map<string, Dalf>()): Archive {
  return readingArchive(file, () => {
    refuseEmptyOrPointer(bytes);
    return isDalfFile(file) ? readDalf(file, bytes, hash) : readDar(file, listEntries(bytes), hash, known);
  });
}
