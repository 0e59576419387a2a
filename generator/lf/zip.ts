import { promisify } from "node:util";
import zlib from "node:zlib";
import yauzl, { type Entry, type Options, type ZipFile } from "yauzl";
import { Failure, messageOf } from "../diagnostics/diagnostics.js";
import { sizeLimits } from "../diagnostics/size-limits.js";
import { badArchive, quote } from "./bad-archive.js";
import { oversizedZip, unreadableZip, type ZipEntry } from "./dar.js";

const [stored, deflated] = [0, 8];
const localHeader = { size: 30, nameLengthAt: 26, extraLengthAt: 28 };

function listEntries(zip: ZipFile): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    let expandedSize = 0;
    zip.on("error", reject).on("end", () => resolve(entries));
    zip.on("entry", (entry: Entry) => {
      entries.push(entry);
      expandedSize += entry.uncompressedSize;
      if (expandedSize <= sizeLimits.archiveBytes) zip.readEntry();
      else reject(oversizedZip());
    });
    zip.readEntry();
  });
}

/** Inflates no more than the directory promised, so an archive that lies about its sizes cannot fill the memory. */
function readEntry(bytes: Buffer, entry: Entry): Buffer {
  const { relativeOffsetOfLocalHeader: header, compressionMethod, uncompressedSize } = entry;
  if (compressionMethod !== stored && compressionMethod !== deflated) throw new Error("unknown compression");
  const start =
    header +
    localHeader.size +
    bytes.readUInt16LE(header + localHeader.nameLengthAt) +
    bytes.readUInt16LE(header + localHeader.extraLengthAt);
  const packed = bytes.subarray(start, start + entry.compressedSize);
  const sizes = { maxOutputLength: uncompressedSize + 1, chunkSize: Math.max(uncompressedSize + 1, 64) };
  const content = compressionMethod === stored ? packed : zlib.inflateRawSync(packed, sizes);
  if (content.length !== uncompressedSize) throw new Error("wrong size");
  // Node has crc32 from 20.15. Packages are checked by their hashes in any case.
  if (zlib.crc32 && content.length > 0 && zlib.crc32(content) !== entry.crc32) throw new Error("wrong checksum");
  return content;
}

/** Lists a zip's files by name. A name is only ever a key: nothing is written under it. */
export async function openZip(bytes: Buffer): Promise<Map<string, ZipEntry>> {
  let entries: Entry[];
  try {
    const open = promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer);
    entries = await listEntries(await open(bytes, { lazyEntries: true, decodeStrings: false }));
  } catch (thrown) {
    throw thrown instanceof Failure ? thrown : unreadableZip(bytes);
  }
  return new Map(
    entries.map((entry) => {
      const name = entry.fileName.toString().replaceAll("\\", "/");
      const read = (): Buffer => {
        try {
          return readEntry(bytes, entry);
        } catch (thrown) {
          const tooLong = (thrown as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
          throw badArchive(
            `${quote(name)} is corrupt: ${tooLong ? "it expands past its stated size" : messageOf(thrown)}`,
          );
        }
      };
      return [name, { size: entry.uncompressedSize, read }];
    }),
  );
}
