import { error, Failure } from "../diagnostics/diagnostics.js";
import { isModuleName, isPackageId } from "../ir/names.js";
import { configFile, spellingsOf } from "./file-names.js";

export { configFile };
export const configFiles = spellingsOf(configFile);

export const layouts = ["single", "packages"] as const;
export const moduleFormats = ["esm", "cjs", "both"] as const;
export const jsDialects = ["v1", "v2", "v2-3.4"] as const;

/** What the flags and daml-codegen.yaml can set. */
export interface GivenSettings {
  /** Project folders, daml.yaml and multi-package.yaml files, DARs, DALFs, .daml files, or globs of these. */
  readonly input?: readonly string[];
  readonly output?: string;
  /** The npm scope, without its `@`. */
  readonly scope?: string;
  /** The npm name of the output, in the single layout. */
  readonly name?: string;
  readonly layout?: (typeof layouts)[number];
  readonly module?: (typeof moduleFormats)[number];
  /** Module prefixes, by `name-version`. */
  readonly prefix?: Readonly<Record<string, string>>;
  /** Ids for packages read from source, by `name-version`. */
  readonly packageId?: Readonly<Record<string, string>>;
  /** The URL of a JSON Ledger API from which to download ledger dependencies. */
  readonly ledger?: string;
  readonly tokenFile?: string;
  /** A folder of Handlebars templates that replace the built-in ones. */
  readonly templates?: string;
  readonly jsonSchema?: boolean;
  /** Values in memory are JSON data: a Map is an array of `[key, value]`. */
  readonly plain?: boolean;
  /** Leave out what needs an absent dependency, and name it in a warning. */
  readonly allowMissing?: boolean;
  /** Write nothing, and report what is out of date. */
  readonly check?: boolean;
  readonly watch?: boolean;
}

/** The settings of the drop-in: the output of `codegen js`, which replaces that of the official `daml codegen js`. */
export interface DropIn {
  readonly dialect: (typeof jsDialects)[number];
  readonly isDialectGiven: boolean;
  readonly hasExportsMap: boolean;
}

/** The settings of one run, with every default filled in and every path but the inputs resolved. */
export interface Settings extends Required<Omit<GivenSettings, "ledger" | "tokenFile" | "templates">> {
  /** What the inputs are relative to. */
  readonly inputFolder: string;
  readonly ledger: string | undefined;
  readonly tokenFile: string | undefined;
  readonly templates: string | undefined;
  /** One package with the types that the model uses, or every package of the SDK that a DAR holds. */
  readonly standardLibrary: "used" | "whole";
  readonly keepsSynonyms: boolean;
  /** Set for upgrade-check, which may not skip a project with errors or leave the target of a contract id unknown. */
  readonly judgesModel: boolean;
  readonly dropIn: DropIn | undefined;
}

const npmWord = "[a-z0-9~-][a-z0-9._~-]*";

function oneOf(allowed: readonly string[]): (value: string) => string | undefined {
  return (value) => (allowed.includes(value) ? undefined : `must be one of ${allowed.join(", ")}`);
}

/** For each setting with a form, what is wrong with a value, if anything. */
export const faultIn = {
  scope: (value: string) =>
    new RegExp(`^@?${npmWord}$`).test(value) ? undefined : "must be a lower-case npm scope, such as acme",
  name: (value: string) =>
    new RegExp(`^(@${npmWord}/)?${npmWord}$`).test(value) ? undefined : "must be an npm name, such as @acme/model",
  layout: oneOf(layouts),
  module: oneOf(moduleFormats),
  prefix: (value: string) => (isModuleName(value) ? undefined : "must be written like a module's name, such as V1"),
  packageId: (value: string) => (isPackageId(value) ? undefined : "must be 64 lower-case hex digits"),
} satisfies Partial<Record<keyof GivenSettings, (value: string) => string | undefined>>;

/** For callers of the functions, whom no argument parser has checked. */
export function checkSettings(settings: GivenSettings): void {
  const faults = Object.entries(faultIn).flatMap(([key, check]) => {
    const given = settings[key as keyof typeof faultIn];
    const values = typeof given === "string" ? [given] : Object.values(given ?? {});
    return values.filter(check).map((value) => error("BAD_CONFIG", `${key} ${check(value)}, but is "${value}"`));
  });
  if (faults.length > 0) throw new Failure(...faults);
}
