// Opens a DAR with Node's own zlib and hashes, which are several times as fast as those of unpack.ts.
import { createHash } from "node:crypto";
import type { Dalf } from "./dalf.js";
import {
  type Archive,
  archiveFailure,
  embeddedSources as sourcesOf,
  isDalfFile,
  readDalf,
  readDar,
  refuseEmptyOrPointer,
} from "./dar.js";
import { openZip } from "./zip.js";

export { type Archive, confList, isLfsPointer, readingArchive, singlePackage } from "./dar.js";

export const packageIdOf = (payload: Uint8Array): string => createHash("sha256").update(payload).digest("hex");

/** `known` holds packages already read, by id, so that one reached through many DARs is kept once. */
export async function openArchive(file: string, bytes: Buffer, known = new Map<string, Dalf>()): Promise<Archive> {
  try {
    refuseEmptyOrPointer(bytes);
    return isDalfFile(file)
      ? readDalf(file, bytes, packageIdOf)
      : readDar(file, await openZip(bytes), packageIdOf, known);
  } catch (thrown) {
    throw archiveFailure(file, thrown);
  }
}

/** The Daml files that a DAR carries, by their path in the zip. */
export const embeddedSources = (archive: Archive): Map<string, Buffer> =>
  new Map([...sourcesOf(archive)].map(([path, bytes]) => [path, Buffer.from(bytes)]));
