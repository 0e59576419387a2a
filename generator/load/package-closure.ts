// The other packages that a compiled package needs.
import { type Archive, readingArchive, singlePackage } from "../lf/archive.js";
import type { Dalf } from "../lf/dalf.js";
import { decodeExports } from "../frontend/dar/decode-exports.js";
import { decodePackage } from "../frontend/dar/decode-package.js";
import { standardPackages } from "../frontend/standard/packages.js";
import { isPackageId } from "../ir/names.js";

/** Those that its types name. For a package that source imports, those that it exports from as well. */
export function idsNeededBy(dalf: Dalf, isImported: boolean): string[] {
  const ids = new Set<string>();
  for (const decode of isImported ? [decodePackage, decodeExports] : [decodePackage])
    readingArchive(`package ${dalf.id}`, () => decode(dalf, (id) => (ids.add(id), id)));
  return [...ids].filter((id) => isPackageId(id) && !standardPackages.has(id));
}

const innerArchives = new WeakMap<Dalf, Archive>();

/** A package that is packed in a DAR as a dependency, as an archive of its own with only what it needs. */
export function innerArchive(outer: Archive, main: Dalf): Archive {
  if (!innerArchives.has(main)) {
    const dalfs = new Map([[main.id, main]]);
    for (const dalf of dalfs.values()) {
      for (const id of idsNeededBy(dalf, dalf === main)) if (outer.dalfs.has(id)) dalfs.set(id, outer.dalfs.get(id)!);
    }
    innerArchives.set(main, { ...singlePackage(outer.file, main), dalfs, paths: outer.paths });
  }
  return innerArchives.get(main)!;
}
