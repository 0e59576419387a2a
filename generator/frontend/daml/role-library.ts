// The functions of the standard library that a plain clause may use, and whether a name in a module means one of them.
import type { LfVersion } from "../../ir/versions.js";
import { sdkModules } from "../standard/modules.js";
import type { Import } from "./scope.js";

const homes = {
  "::": "Prelude",
  "++": "Prelude",
  "<>": "Prelude",
  Some: "Prelude",
  concat: "Prelude",
  concatMap: "Prelude",
  fmap: "Prelude",
  fst: "Prelude",
  map: "Prelude",
  observer: "Prelude",
  optional: "Prelude",
  pure: "Prelude",
  signatory: "Prelude",
  snd: "Prelude",
  toParties: "Prelude",
  view: "Prelude",
  catOptionals: "DA.Optional",
  fromOptional: "DA.Optional",
  optionalToList: "DA.Optional",
  fromList: "DA.Set",
  insert: "DA.Set",
  singleton: "DA.Set",
  toList: "DA.Set",
  union: "DA.Set",
} as const;

export type LibraryName = keyof typeof homes;

function admits({ syntax: { listed, hiding } }: Import, name: string): boolean {
  if (!listed) return true;
  // `hiding (Class(..))` hides names that it does not spell.
  return hiding ? !listed.includes(name) && !listed.includes("..") : listed.includes(name);
}

/**
 * What other modules export is not known. But if one had the name too, its use would be ambiguous and would not
 * compile. So a name that the library's module brings into scope means the library's function.
 */
export function libraryName(
  { name, qualifier }: { readonly name: string; readonly qualifier?: string },
  imports: readonly Import[],
  lf: LfVersion,
): LibraryName | undefined {
  if (!Object.hasOwn(homes, name)) return undefined;
  const home = sdkModules(lf).get(homes[name as LibraryName]);
  const provides = (entry: Import): boolean => {
    const { qualified, alias, module } = entry.syntax;
    return entry.exports === home && (qualifier ? qualifier === (alias ?? module) : !qualified) && admits(entry, name);
  };
  return imports.some(provides) ? (name as LibraryName) : undefined;
}
