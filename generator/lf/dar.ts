// What a DAR holds, however its zip is opened: archive.ts does that with Node, and unpack.ts anywhere.
import { error, Failure } from "../diagnostics/diagnostics.js";
import { inMebibytes, sizeLimits } from "../diagnostics/size-limits.js";
import { type Dalf, type Hash, readPayload, UnsupportedLf, unwrapDalf } from "./dalf.js";
import { manifestPath, parseManifest } from "./manifest.js";
import { badArchive, quote } from "./bad-archive.js";

export interface ZipEntry {
  readonly size: number;
  read(): Uint8Array;
}

/** A DAR, or a DALF on its own. */
export interface Archive {
  readonly file: string;
  readonly main: Dalf;
  /** By package id. */
  readonly dalfs: ReadonlyMap<string, Dalf>;
  /** Where each package is in the zip, by id. */
  readonly paths: ReadonlyMap<string, string>;
  /** Packages that cannot be read, by id. */
  readonly unsupported: ReadonlyMap<string, UnsupportedLf>;
  readonly entries: ReadonlyMap<string, ZipEntry>;
  /** The SDK that built it, as its manifest says. */
  readonly sdkVersion?: string;
}

/** Gives whatever went wrong while reading `file` as one line that names it. */
export function archiveFailure(file: string, thrown: unknown): Failure {
  const failure = thrown instanceof RangeError ? badArchive(thrown.message) : thrown;
  if (!(failure instanceof Failure)) throw thrown;
  const [first] = failure.diagnostics;
  if (first.file) return failure;
  return new Failure(error(first.code, `cannot read this archive: ${first.message}`, { file }));
}

export function readingArchive<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (thrown) {
    throw archiveFailure(file, thrown);
  }
}

export function singlePackage(file: string, main: Dalf): Archive {
  return {
    file,
    main,
    dalfs: new Map([[main.id, main]]),
    paths: new Map([[main.id, file]]),
    unsupported: new Map(),
    entries: new Map(),
  };
}

/** `known` holds packages already read, by id, so that one reached through many DARs is kept once. */
export function readDar(
  file: string,
  entries: ReadonlyMap<string, ZipEntry>,
  hash: Hash,
  known: Map<string, Dalf>,
): Archive {
  const manifest = entries.get(manifestPath);
  if (!manifest || manifest.size > sizeLimits.textBytes)
    throw badArchive(`it has no ${manifestPath}, so it is not a DAR`);
  const { mainDalf, dalfs: listed, sdkVersion } = parseManifest(manifest.read());

  const dalfs = new Map<string, Dalf>();
  const paths = new Map<string, string>();
  const unsupported = new Map<string, UnsupportedLf>();
  for (const path of listed) {
    const bytes = entries.get(path.replaceAll("\\", "/"))?.read();
    if (!bytes) throw badArchive(`its manifest lists ${quote(path)}, which is missing`);
    let id = "";
    try {
      const unwrapped = unwrapDalf(bytes, hash);
      id = unwrapped.id;
      paths.set(id, path);
      if (!known.has(id)) known.set(id, readPayload(unwrapped.payload, id, path));
      dalfs.set(id, known.get(id)!);
    } catch (thrown) {
      if (thrown instanceof UnsupportedLf && path !== mainDalf) unsupported.set(id, thrown);
      else if (thrown instanceof Failure && !(thrown instanceof UnsupportedLf))
        throw badArchive(`in ${quote(path)}, ${thrown.message}`);
      else throw thrown;
    }
  }
  return { file, main: [...dalfs.values()][0], dalfs, paths, unsupported, entries, sdkVersion };
}

const startsWith = (bytes: Uint8Array, text: string): boolean =>
  String.fromCharCode(...bytes.subarray(0, text.length)) === text;

export const isLfsPointer = (bytes: Uint8Array): boolean => startsWith(bytes, "version https://git-lfs");

export function refuseEmptyOrPointer(bytes: Uint8Array): void {
  if (bytes.length === 0) throw badArchive("the file is empty");
  if (isLfsPointer(bytes)) throw badArchive("it is a Git LFS pointer, not the file itself; run `git lfs pull`");
}

export const unreadableZip = (bytes: Uint8Array): Failure =>
  badArchive(
    startsWith(bytes, "PK")
      ? "the zip archive is truncated or corrupt; copy or build it again"
      : "it is not a zip archive, so it is not a DAR",
  );

export const oversizedZip = (): Failure =>
  badArchive(`it expands to more than ${inMebibytes(sizeLimits.archiveBytes)}`, "LIMIT");

export const isDalfFile = (file: string): boolean => /\.dalf$/i.test(file);

export function readDalf(file: string, bytes: Uint8Array, hash: Hash): Archive {
  const { id, payload } = unwrapDalf(bytes, hash);
  return singlePackage(file, readPayload(payload, id, file));
}

/** The Daml files that a DAR carries, by their path in the zip. */
export function embeddedSources({ file, entries }: Archive): Map<string, Uint8Array> {
  const sources = [...entries].filter(([path, { size }]) => path.endsWith(".daml") && size <= sizeLimits.textBytes);
  return readingArchive(file, () => new Map(sources.map(([path, entry]) => [path, entry.read()])));
}

/** A list from the main package's .conf file, where the DAR has one. `depends` lists unit ids. */
export function confList({ file, entries }: Archive, key: "depends" | "exposed-modules"): string[] | undefined {
  const conf = [...entries].find(([path, { size }]) => path.endsWith(".conf") && size <= sizeLimits.textBytes);
  const text = readingArchive(file, () => new TextDecoder().decode(conf?.[1].read()));
  return new RegExp(`^${key}:(.*)`, "m")
    .exec(text)?.[1]
    .split(/[\s,]+/)
    .filter(Boolean);
}
