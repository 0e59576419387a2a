import { error, Failure } from "../diagnostics/diagnostics.js";
import { isPackageName, isPackageVersion } from "../ir/names.js";
import { type LfVersion, parseLfVersion, supportedLfVersions } from "../ir/versions.js";
import { isStableId, isStandardName, stableIds } from "../ir/standard-ids.js";
import { Message } from "./message.js";
import { badArchive, quote } from "./bad-archive.js";

export { compareVersions } from "../ir/versions.js";

/** A compiled package, identified but not yet decoded. */
export interface Dalf {
  readonly id: string;
  /** Its key in the model. */
  readonly key: string;
  readonly name?: string;
  readonly version?: string;
  /** `name-version` as the build knew it. A package before LF 1.8 has it only from its file's name. */
  readonly unitId?: string;
  readonly standard: boolean;
  readonly lf: LfVersion;
  /** What a ledger serves for this package. */
  readonly payload: Uint8Array;
  readonly body: Message;
  readonly strings: (index: number) => string;
}

/** A package of a Daml-LF version that cannot be read. It does no harm while nothing refers to it. */
export class UnsupportedLf extends Failure {
  constructor(version: string, isOld: boolean) {
    const wayOut = isOld ? "rebuild it with a newer SDK" : "update daml-ts-codegen, or build with a lower --target";
    const message = `Daml-LF ${version} is too ${isOld ? "old" : "new"} (supported: ${supportedLfVersions})`;
    super(error("LF_VERSION", `${message}; ${wayOut}`));
  }
}

/** SHA-256, in hex digits. */
export type Hash = (bytes: Uint8Array) => string;

/** The id of the stable package that holds a module of the standard library. */
export const stablePackageId = (module: string, major: 1 | 2): string => stableIds[module][major];

export function unitIdInPath(path: string, id: string): string {
  return path
    .replace(/.*[/\\]/, "")
    .replace(/\.dalf$/, "")
    .replace(`-${id}`, "");
}

/** Reads an `ArchivePayload`, which is what a ledger serves. */
export function readPayload(bytes: Uint8Array, id: string, path = ""): Dalf {
  const payload = new Message(bytes);
  const major = payload.bytes(4) ? 2 : payload.bytes(2) ? 1 : payload.bytes(1) ? 0 : undefined;
  const minor = payload.string(3) ?? "";
  if (major === undefined)
    throw minor ? new UnsupportedLf("of an unknown major version", false) : badArchive("it holds no Daml-LF package");
  const lf = parseLfVersion(`${major}.${minor}`);
  const shown = /^[\w.-]{0,20}$/.test(minor) ? minor || "0" : quote(minor);
  if (!lf) throw new UnsupportedLf(`${major}.${shown}`, major === 0 || (major === 1 && Number(minor) < 6));

  const body = payload.message(major === 1 ? 2 : 4);
  const strings = body.stringTable(2);
  const metadata = body.optional(4);
  const [name, version] = metadata ? [strings(metadata.number(1)), strings(metadata.number(2))] : [];
  if (name !== undefined && !isPackageName(name)) throw badArchive(`${quote(name)} is not a valid package name`);
  if (version !== undefined && !isPackageVersion(version))
    throw badArchive(`${quote(version)} is not a valid package version`);

  const unitId = name ? `${name}-${version}` : unitIdInPath(path, id) || undefined;
  const standard = isStableId(id) || isStandardName(name ?? unitId ?? "");
  return {
    id,
    key: name && !standard ? unitId! : id,
    name,
    version,
    unitId,
    standard,
    lf,
    payload: bytes,
    body,
    strings,
  };
}

/** Unwraps an `Archive`, which is what a .dalf file holds, and checks its hash. */
export function unwrapDalf(bytes: Uint8Array, hash: Hash): { id: string; payload: Uint8Array } {
  const archive = new Message(bytes);
  const payload = archive.bytes(3);
  if (!payload) throw badArchive("it holds no Daml-LF package");
  const id = hash(payload);
  if (archive.string(4) !== id) throw badArchive("its content does not match its hash, so it is corrupt");
  return { id, payload };
}
