// Finds the scripts of a package.
import type { ValueDefinition } from "../engine/packages/definitions.js";
import type { Package } from "../engine/packages/package.js";
import type { PackageStore } from "../engine/packages/store.js";
import type { Type } from "../engine/packages/types.js";

export interface Script {
  /** `Module:value`, as the source spells it. */
  readonly name: string;
  readonly definition: ValueDefinition;
  /** Present where the script is a function of one argument. */
  readonly inputType: Type | undefined;
  readonly resultType: Type;
  /** The daml-script that it was built with. */
  readonly library: Package;
}

export const isScriptLibrary = ({ name = "" }: Package): boolean =>
  /^daml3?-script(-lts|-lts-stable|-beta)?$/.test(name);

export const unitOf = ({ id, name, version }: Package): string => (name === undefined ? id : `${name}-${version}`);

/** Daml-LF writes `$` as `$$`, and a character such as `'` as `$u0027`. */
export const sourceName = (name: string): string =>
  name.replace(/\$(?:\$|u([\da-f]{4})|U(00(?:0[\da-f]|10)[\da-f]{4}))/g, (_, short?: string, long?: string) =>
    short || long ? String.fromCodePoint(parseInt((short ?? long)!, 16)) : "$",
  );

function asScript(store: PackageStore, definition: ValueDefinition): Script | undefined {
  // The compiler's own definitions begin with a dollar.
  if (definition.name.startsWith("$$")) return undefined;
  const { type } = definition;
  const [inputType, action] = type.kind === "builtin" && type.name === "Arrow" ? type.args : [undefined, type];
  if (action?.kind !== "con" || action.ref.name !== "Script" || action.args.length !== 1) return undefined;
  const library = store.package(action.ref.packageId);
  if (!isScriptLibrary(library)) return undefined;
  const name = sourceName(`${definition.module}:${definition.name}`);
  return { name, definition, inputType, resultType: action.args[0], library };
}

const lineOf = ({ definition }: Script): number => definition.location?.line ?? 0;

/** Module by module, in the order of the source. A module is decoded only when its turn comes. */
export function* scriptsIn(store: PackageStore, pkg: Package): Generator<Script> {
  for (const name of [...pkg.moduleNames].sort()) {
    const scripts = [...pkg.module(name)!.values.values()].flatMap((definition) => asScript(store, definition) ?? []);
    yield* scripts.sort((left, right) => lineOf(left) - lineOf(right));
  }
}

/** The scripts that take no input. */
export function* testsIn(store: PackageStore, pkg: Package): Generator<Script> {
  for (const script of scriptsIn(store, pkg)) if (!script.inputType) yield script;
}
