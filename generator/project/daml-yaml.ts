import { type Diagnostic, gather, gatherEach, type Location } from "../diagnostics/diagnostics.js";
import { isModuleName, isPackageName, isPackageVersion } from "../ir/names.js";
import type { LfVersion } from "../ir/versions.js";
import { type BuildOptions, defaultTarget, parseBuildOptions } from "./build-options.js";
import type { Workspace } from "./workspace.js";
import { type Located, YamlFile } from "./yaml-file.js";

export interface DependencyEntry extends Located {
  /** From `data-dependencies`, which `exposed-modules` does not limit. */
  readonly isData: boolean;
  /** dpm's `main-package-id`. */
  readonly packageId?: string;
}

export interface Prefix {
  /** `name-version`. */
  readonly unit: string;
  readonly prefix: string;
  readonly at?: Location;
}

/** A package to be read from source. */
export interface Project {
  /** Its daml.yaml, or the folder of loose files. */
  readonly file: string;
  readonly folder: string;
  readonly name: string;
  readonly version: string;
  readonly unitId: string;
  readonly sdkVersion?: string;
  readonly lf: LfVersion;
  /** Folders, whose every module belongs to the package, and files, which bring in what they import. */
  readonly sources: readonly string[];
  /** Where the build puts its DAR. */
  readonly darPath?: string;
  readonly dependencies: readonly DependencyEntry[];
  readonly exposedModules?: readonly string[];
  readonly prefixes: readonly Prefix[];
  /** The DAR of the previous version. */
  readonly upgrades?: Located;
  /** With its paths resolved. */
  readonly build: BuildOptions;
}

const packageKeys = [
  "name",
  "version",
  "source",
  "dependencies",
  "data-dependencies",
  "exposed-modules",
  "module-prefixes",
  "upgrades",
  "typecheck-upgrades",
];

const sourceHint = "Its path is relative to daml.yaml.";

export const isAbsentSource = ({ hint }: Diagnostic): boolean => hint === sourceHint;

function dependenciesIn(yaml: YamlFile, key: string): DependencyEntry[] {
  return gatherEach(yaml.items(key), (item) => ({
    value:
      (yaml.isMapping(...item) ? yaml.string(...item, "value") : yaml.string(...item)) ??
      yaml.fail(item, "expected a dependency", "Give the path of a DAR."),
    at: yaml.at(...item),
    isData: key === "data-dependencies",
    packageId: yaml.string(...item, "main-package-id"),
  }));
}

function prefixesIn(yaml: YamlFile): Prefix[] {
  return gatherEach(yaml.entries("module-prefixes"), ({ key, value, at }) => {
    if (!isModuleName(value))
      yaml.fail(
        ["module-prefixes", key],
        `"${value}" is not a valid prefix`,
        "Write it like a module's name, such as V1.",
      );
    return { unit: key, prefix: value, at };
  });
}

/** A repository's root often has a daml.yaml that only picks the SDK, with or without a made-up name and source. */
function isPackage(yaml: YamlFile, workspace: Workspace): boolean {
  const source = yaml.string("source");
  const isMadeUp = source !== undefined && !workspace.kind(yaml.resolve(source));
  return packageKeys.some((key) => yaml.has(key) && !(isMadeUp && (key === "name" || key === "source")));
}

/** Reads a daml.yaml. Returns nothing if it does not describe a package. `inheritedSdk` is used if it names no SDK. */
export function readProject(
  file: string,
  workspace: Workspace,
  inheritedSdk: () => string | undefined,
): Project | undefined {
  const yaml = new YamlFile(file, workspace, "BAD_PROJECT");
  if (!isPackage(yaml, workspace)) return undefined;

  const required = (key: string, example: string): string =>
    yaml.string(key) ?? yaml.fail([key], `daml.yaml has no ${key}`, `Add a line such as \`${key}: ${example}\`.`);
  const { name, version, source, build, sdkVersion, direct, data, ...rest } = gather({
    name() {
      const value = required("name", "my-model");
      const hint = "Use letters, digits, - and _.";
      return isPackageName(value) ? value : yaml.fail(["name"], `"${value}" is not a valid package name`, hint);
    },
    version() {
      const value = required("version", "1.0.0");
      const hint = "Use numbers and dots, such as 1.0.0.";
      return isPackageVersion(value) ? value : yaml.fail(["version"], `"${value}" is not a valid version`, hint);
    },
    source() {
      const value = required("source", "daml");
      const path = yaml.resolve(value);
      return workspace.kind(path) ? path : yaml.fail(["source"], `the source ${value} does not exist`, sourceHint);
    },
    build: () => parseBuildOptions(yaml.strings("build-options")),
    sdkVersion: () => yaml.string("sdk-version") ?? inheritedSdk(),
    direct: () => dependenciesIn(yaml, "dependencies"),
    data: () => dependenciesIn(yaml, "data-dependencies"),
    exposedModules: () =>
      yaml.has("exposed-modules") ? yaml.strings("exposed-modules").map(({ value }) => value) : undefined,
    prefixes: () => prefixesIn(yaml),
    upgrades: () => yaml.strings("upgrades")[0],
  });

  const unitId = `${name}-${version}`;
  return {
    file,
    folder: yaml.folder,
    name,
    version,
    unitId,
    sdkVersion,
    lf: build.target ?? defaultTarget(sdkVersion),
    sources: [source],
    darPath: yaml.resolve(build.output ?? `.daml/dist/${unitId}.dar`),
    dependencies: [...direct, ...data],
    ...rest,
    build: { ...build, includes: build.includes.map((folder) => yaml.resolve(folder)) },
  };
}
