import { error, Failure, type Location } from "../diagnostics/diagnostics.js";
import { isModuleName } from "../ir/names.js";
import { isAtLeast, type LfVersion, newestLf, parseLfVersion, supportedLfVersions } from "../ir/versions.js";
import type { Located } from "./yaml-file.js";

/** A `--package` flag. */
export interface PackageFlag {
  /** `name-version`, or a name alone. */
  readonly unit: string;
  /** Whether the modules that are not listed stay visible. */
  readonly exposesAll: boolean;
  readonly modules: readonly { readonly module: string; readonly alias: string }[];
  readonly at: Location;
}

export interface BuildOptions {
  readonly target?: LfVersion;
  readonly output?: string;
  readonly includes: readonly string[];
  readonly packageFlags: readonly PackageFlag[];
  readonly extensions: readonly string[];
  readonly macros: Readonly<Record<string, string>>;
  readonly infersSerializable: boolean;
  /** Whether `upgrade-exceptions` is less than an error. */
  readonly toleratesExceptions: boolean;
}

export const defaultBuildOptions: BuildOptions = {
  includes: [],
  packageFlags: [],
  extensions: [],
  macros: {},
  infersSerializable: true,
  toleratesExceptions: false,
};

/** The first SDK release with each default target, newest first. */
const defaultTargets: readonly (readonly [string, LfVersion])[] = [
  ["3.6", "2.3"],
  ["3.4", "2.2"],
  ["3.0", "2.1"],
  ["2.5", "1.15"],
  ["1.16", "1.14"],
  ["1.15", "1.13"],
  ["1.12", "1.12"],
  ["1.11", "1.11"],
  ["1.0", "1.8"],
  ["0.13.37", "1.7"],
  ["0.1", "1.6"],
];

export function defaultTarget(sdkVersion: string | undefined): LfVersion {
  return defaultTargets.find(([first]) => isAtLeast(sdkVersion ?? "0", first))?.[1] ?? newestLf;
}

const unquote = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/s, "$2");

/** Reads `foo-1.0.0 with (A as B)`, and the older `("foo-1.0.0", True, [("A", "B")])`. */
function parsePackageFlag({ value, at }: Located): PackageFlag {
  const tuple = /^\(\s*"([^"]+)"\s*,\s*(?:(True|False)\s*,\s*)?\[(.*)\]\s*\)$/s.exec(value);
  const [, unit, keepsRest, list] = tuple ?? /^([^\s()]+)(?:\s+(with))?\s*(?:\((.*)\))?$/s.exec(value) ?? [];
  const pairs = tuple
    ? [...list.matchAll(/"([^"]*)"\s*,\s*"([^"]*)"/g)].map((match) => match.slice(1))
    : (list ?? "")
        .split(",")
        .filter((entry) => entry.trim())
        .map((entry) => entry.trim().split(/\s+as\s+/));
  if (!unit || !pairs.flat().every(isModuleName)) {
    throw new Failure(
      error("BAD_PROJECT", `cannot read --package ${value}`, at, "Write it as `name-1.0.0 with (Module as Alias)`."),
    );
  }
  const exposesAll = list === undefined || keepsRest === "with" || keepsRest === "True";
  return { unit, exposesAll, modules: pairs.map(([module, alias = module]) => ({ module, alias })), at };
}

const flagsWithValues =
  /^(--(?:target|output|include|package|ghc-option|explicit-serializable|force-utility-package)(?![\w-])|-package|-o)[=\s]?(.*)$/s;

/** Reads the `build-options` that bear on types. A value follows its flag after `=` or a space, or as the next item. */
export function parseBuildOptions(items: readonly Located[]): BuildOptions {
  const values = new Map<string, Located[]>();
  items.forEach(({ value, at }, index) => {
    const [, flag, attached] = flagsWithValues.exec(value.trim()) ?? [];
    const given = attached ? { value: attached, at } : items[index + 1];
    const name = flag === "-o" ? "output" : flag?.replace(/^-+/, "");
    if (name && given) values.set(name, [...(values.get(name) ?? []), { ...given, value: unquote(given.value) }]);
  });
  const all = (name: string): string[] => (values.get(name) ?? []).map(({ value }) => value);

  const target = values.get("target")?.at(-1);
  if (target && !parseLfVersion(target.value)) {
    throw new Failure(
      error(
        "LF_VERSION",
        `Daml-LF ${target.value} is not supported`,
        target.at,
        `Use a target among ${supportedLfVersions}.`,
      ),
    );
  }
  const ghcOptions = (prefix: string): string[] =>
    all("ghc-option")
      .filter((option) => option.startsWith(prefix))
      .map((option) => option.slice(2));
  const isOn = (name: string): boolean => /^(yes|true)$/i.test(all(name).at(-1) ?? "");
  const exceptionFlag = items
    .map(({ value }) => value.trim())
    .findLast((flag) => /^-W(no-|(warn|error|no-error)=)?upgrade-exceptions$/.test(flag));
  return {
    target: target && parseLfVersion(target.value),
    output: all("output").at(-1),
    includes: all("include"),
    packageFlags: (values.get("package") ?? []).map(parsePackageFlag),
    extensions: ghcOptions("-X"),
    macros: Object.fromEntries(ghcOptions("-D").map((definition) => [...definition.split("="), "1"])),
    infersSerializable: !isOn("explicit-serializable") && !isOn("force-utility-package"),
    toleratesExceptions: exceptionFlag !== undefined && !exceptionFlag.startsWith("-Werror="),
  };
}
