// Decides whether a package is the one that an entry of daml.yaml asks for. Every way of finding a package asks here.
import type { DependencyEntry } from "./daml-yaml.js";
import { areVariants, isSameName, wantedBy } from "./entry-names.js";

/** What is known of a package. Source has no id until it is built, and no file name. */
export interface Identity {
  readonly name?: string;
  readonly version?: string;
  readonly id?: string;
  readonly fileName?: string;
}

/**
 * From best to worst:
 * - `exact`: it fits all that the entry says.
 * - `unconfirmed`: the same, but the entry gives an id, and the package's own is not known.
 * - `renamed`: only its name differs. A build script may give a DAR any name.
 * - `different`: it has another version, or is a variant such as a mock.
 * - `wrong`: it has another id. It is never taken.
 */
export type FitKind = "exact" | "unconfirmed" | "renamed" | "different" | "wrong";

export interface Fit {
  readonly kind: FitKind;
  /** A clause for a message. It is empty for an exact fit. */
  readonly reason: string;
}

const exact: Fit = { kind: "exact", reason: "" };

/** `isAtPath` says that the build itself would read this package, so the name of its file does not matter. */
export function fitOf(entry: Pick<DependencyEntry, "value" | "packageId">, found: Identity, isAtPath = false): Fit {
  const wanted: Identity = isAtPath ? { id: entry.packageId } : wantedBy(entry);
  if (wanted.id !== undefined && found.id !== undefined) {
    if (wanted.id === found.id) return exact;
    return { kind: "wrong", reason: `its id is ${found.id}, and the entry asks for ${wanted.id}` };
  }
  const difference = isAtPath ? undefined : differenceInNames(wanted, found);
  if (difference) return difference;
  if (wanted.id === undefined) return exact;
  return { kind: "unconfirmed", reason: `its id is not known, and the entry asks for ${wanted.id}` };
}

function differenceInNames(wanted: Identity, found: Identity): Fit | undefined {
  const isSameFile = hasFileName(found, wanted.fileName);
  // Packages before Daml-LF 1.8 record no name or version, so only their file can tell.
  if (isSameFile && found.name === undefined) return undefined;
  if (wanted.version !== undefined && wanted.version !== found.version)
    return { kind: "different", reason: `the entry asks for version ${wanted.version}` };
  if (isSameName(wanted.name, found.name)) return undefined;

  const reason = `the entry asks for ${wanted.name ? `a package named ${wanted.name}` : wanted.id}`;
  if (areVariants(wanted.name, found.name)) return { kind: "different", reason };
  return isSameFile ? undefined : { kind: "renamed", reason };
}

export const hasFileName = (found: Identity, fileName: string | undefined): boolean =>
  fileName !== undefined && found.fileName?.toLowerCase() === fileName.toLowerCase();
