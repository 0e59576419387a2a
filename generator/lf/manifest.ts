import { badArchive } from "./bad-archive.js";

export const manifestPath = "META-INF/MANIFEST.MF";

export interface Manifest {
  readonly mainDalf: string;
  /** The main one first. */
  readonly dalfs: readonly string[];
  readonly sdkVersion?: string;
}

const [lineFeed, carriageReturn, space] = [10, 13, 32];

/** Lines wrap by bytes, even inside a character, so they are joined before they are decoded. */
function unwrapLines(bytes: Uint8Array): string {
  const joined = new Uint8Array(bytes.length);
  let length = 0;
  for (let start = 0; start < bytes.length;) {
    const lineEnd = bytes.indexOf(lineFeed, start);
    const next = lineEnd < 0 ? bytes.length : lineEnd + 1;
    const isWrapped = bytes[next] === space;
    const line = bytes.subarray(start, isWrapped ? lineEnd - Number(bytes[lineEnd - 1] === carriageReturn) : next);
    joined.set(line, length);
    length += line.length;
    start = next + Number(isWrapped);
  }
  return new TextDecoder().decode(joined.subarray(0, length));
}

export function parseManifest(bytes: Uint8Array): Manifest {
  const text = unwrapLines(bytes);
  const valueOf = (key: string): string => new RegExp(`^${key}:(.*)`, "m").exec(text)?.[1].trim() ?? "";
  // The earliest SDKs wrote Location.
  const mainDalf = valueOf("Main-Dalf") || valueOf("Location");
  if (!mainDalf) throw badArchive("its manifest names no Main-Dalf");
  const listed = valueOf("Dalfs")
    .split(",")
    .map((path) => path.trim());
  return {
    sdkVersion: valueOf("Sdk-Version") || undefined,
    mainDalf,
    dalfs: [...new Set([mainDalf, ...listed.filter(Boolean)])],
  };
}
