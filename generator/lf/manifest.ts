import { badArchive } from "./bad-archive.js";

export const manifestPath = "META-INF/MANIFEST.MF";

export interface Manifest {
  readonly mainDalf: string;
  /** The main one first. */
  readonly dalfs: readonly string[];
  readonly sdkVersion?: string;
}

export function parseManifest(bytes: Buffer): Manifest {
  // Lines wrap by bytes, even inside a character, so they are joined before they are decoded.
  const text = Buffer.from(bytes.toString("latin1").replace(/\r?\n /g, ""), "latin1").toString();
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
