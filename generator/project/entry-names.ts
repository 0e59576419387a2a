// Reads the name, version and id of a package from the entry of `dependencies` that asks for it.
import { isPackageId } from "../ir/names.js";
import type { DependencyEntry } from "./daml-yaml.js";
import { isArchiveName } from "./file-names.js";

export interface Wanted {
  readonly fileName?: string;
  readonly name?: string;
  readonly version?: string;
  readonly id?: string;
}

/** dpm's `oci://…`, `@alias/…` and `git:…`, or the address of a file in a repository. */
export const isRemote = (value: string): boolean => /^(oci:|git:|https?:|@)/.test(value);

const versionIn = (tag: string | undefined): string | undefined => /^v?(\d+(?:\.\d+)*)(?:[-_+]|$)/.exec(tag ?? "")?.[1];

export function wantedFile(path: string): Wanted {
  const fileName = path.replace(/^.*[/\\]/, "");
  const [, stem, id] = /^(.*?)(?:-([\da-f]{64}))?(?:\.\w+)?$/s.exec(fileName)!;
  // A version needs a dot, as names such as `token-holding-v1` end in a number.
  const [, name, version] = /^(.+?)[-_]v?(\d+(?:\.\d+)+)(?:[-_+].*)?$/.exec(stem) ?? [];
  return { fileName, name: name ?? stem.replace(/[-_](current|latest|snapshot)$/i, ""), version, id };
}

function wantedIn(value: string): Wanted {
  if (isPackageId(value)) return { id: value };
  const [address, query] = isRemote(value) ? value.split("?") : [value];
  const parameters = new URLSearchParams(query);
  const path = parameters.get("path") ?? parameters.get("asset") ?? address;
  if (isArchiveName(path)) return wantedFile(path);

  const [, name, tag] = /([^/:@#]+?)(?:\.git)?(?:[:#]([^/@]*))?$/.exec(address.replace(/@sha\d+:\w+$/, "")) ?? [];
  return { name, version: versionIn(parameters.get("release") ?? tag) };
}

export function wantedBy({ value, packageId }: Pick<DependencyEntry, "value" | "packageId">): Wanted {
  const wanted = wantedIn(value);
  return { ...wanted, id: packageId ?? wanted.id };
}

/** Scripts change the case and the separators of a name. */
export const isSameName = (left: string | undefined, right: string | undefined): boolean =>
  left !== undefined && right !== undefined && simplified(left) === simplified(right);

const simplified = (name: string): string => name.toLowerCase().replace(/[-_. ]/g, "");

const wordsOf = (name = ""): string[] => name.toLowerCase().split(/[-_. ]+/);

/** Words that mark a variant of a package. A variant has the same modules, but may have other types. */
const isVariantWord = (word: string): boolean => /^(v\d+|old|new|legacy|(mock|stub|fake|dummy)s?)$/.test(word);

/** Whether two names differ by such a word, as do `carbon-v1` and `carbon-v2`, and `token` and `token-mock`. */
export function areVariants(left?: string, right?: string): boolean {
  const [first, second] = [left, right].map((name) => wordsOf(name).filter(isVariantWord).sort().join());
  return first !== second;
}

/** How many words one name has beyond the other, if it has all of the other's words in their order. */
export function wordsApart(left = "", right = ""): number | undefined {
  const [shorter, longer] = [wordsOf(left), wordsOf(right)].sort((a, b) => a.length - b.length);
  const matched = longer.reduce((count, word) => (word === shorter[count] ? count + 1 : count), 0);
  return matched === shorter.length ? longer.length - matched : undefined;
}
