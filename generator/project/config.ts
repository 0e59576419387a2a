import { gather, gatherEach, nearestName } from "../diagnostics/diagnostics.js";
import { faultIn, type GivenSettings } from "./settings.js";
import type { Workspace } from "./workspace.js";
import { YamlFile, type YamlPath } from "./yaml-file.js";

const keys = [
  "input",
  "output",
  "scope",
  "name",
  "layout",
  "module",
  "prefix",
  "package-id",
  "ledger",
  "token-file",
  "templates",
  "json-schema",
  "plain",
  "allow-missing",
  "check",
  "watch",
];

function refuseKey(yaml: YamlFile, key: string): never {
  const nearest = nearestName(key, keys);
  yaml.fail([key], `unknown key ${key}`, nearest ? `Did you mean ${nearest}?` : `The keys are ${keys.join(", ")}.`);
}

function settingsIn(yaml: YamlFile): GivenSettings {
  const checked = (setting: keyof typeof faultIn, path: YamlPath, value: string): string => {
    const fault = faultIn[setting](value);
    return fault ? yaml.fail(path, `${path[0]} ${fault}`, `Correct "${value}".`) : value;
  };
  const text = <Key extends "scope" | "name" | "layout" | "module">(key: Key): GivenSettings[Key] =>
    (yaml.has(key) ? checked(key, [key], yaml.string(key)!) : undefined) as GivenSettings[Key];
  const table = (setting: "prefix" | "packageId", key: string): Record<string, string> =>
    Object.fromEntries(
      gatherEach(yaml.entries(key), (entry) => [entry.key, checked(setting, [key, entry.key], entry.value)]),
    );
  const path = (key: string): string | undefined => (yaml.has(key) ? yaml.resolve(yaml.string(key)!) : undefined);
  const flag = (key: string): boolean | undefined => {
    const value = yaml.string(key)?.toLowerCase();
    if (value !== undefined && value !== "true" && value !== "false")
      yaml.fail([key], `${key} must be true or false`, `Correct "${value}".`);
    return value === undefined ? undefined : value === "true";
  };

  return gather<GivenSettings>({
    input: () =>
      yaml.has("input") ? yaml.strings("input").map(({ value }) => value.replaceAll("\\", "/")) : undefined,
    output: () => path("output"),
    scope: () => text("scope"),
    name: () => text("name"),
    layout: () => text("layout"),
    module: () => text("module"),
    prefix: () => table("prefix", "prefix"),
    packageId: () => table("packageId", "package-id"),
    ledger: () => yaml.string("ledger"),
    tokenFile: () => path("token-file"),
    templates: () => path("templates"),
    jsonSchema: () => flag("json-schema"),
    plain: () => flag("plain"),
    allowMissing: () => flag("allow-missing"),
    check: () => flag("check"),
    watch: () => flag("watch"),
  });
}

/** Reads daml-codegen.yaml. Its inputs stay relative to its folder, as they may be globs; other paths are resolved. */
export function readConfig(file: string, workspace: Workspace): GivenSettings {
  const yaml = new YamlFile(file, workspace, "BAD_CONFIG");
  const unknown = yaml.keys().filter((key) => !keys.includes(key));
  return gather({
    unknown: () => gatherEach(unknown, (key) => refuseKey(yaml, key)),
    settings: () => settingsIn(yaml),
  }).settings;
}

/** Reads the `codegen: js:` stanza of a daml.yaml, as the official generator does. */
export function readJsStanza(file: string, workspace: Workspace): Pick<GivenSettings, "output" | "scope"> {
  const yaml = new YamlFile(file, workspace, "BAD_PROJECT");
  const output = yaml.string("codegen", "js", "output-directory");
  return { output: output && yaml.resolve(output), scope: yaml.string("codegen", "js", "npm-scope") };
}
