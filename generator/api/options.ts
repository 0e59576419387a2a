import { dirname, join, resolve } from "node:path";
import { checkSettings, configFile, type Settings } from "../project/settings.js";
import type { Workspace } from "../project/workspace.js";
import type { Progress, RunContext } from "../load/context.js";

export interface Options extends Settings {
  /** What relative paths are relative to. The default is the current folder. */
  readonly cwd?: string;
  /** A daml-codegen.yaml, or false to read none. The default is the one in `cwd`, or else in the one input folder. */
  readonly config?: string | false;
  readonly onProgress?: (progress: Progress) => void;
}

function findConfig({ config, input }: Options, cwd: string, workspace: Workspace): string | undefined {
  if (config !== undefined) return config ? resolve(cwd, config) : undefined;
  const folders = [cwd, ...(input?.length === 1 ? [resolve(cwd, input[0])] : [])];
  return folders.map((folder) => join(folder, configFile)).find((file) => workspace.kind(file) === "file");
}

/** Lays the options over the config file, and resolves the paths in both. */
export async function resolveOptions(
  options: Options,
  workspace: Workspace,
): Promise<Pick<RunContext, "settings" | "inputFolder">> {
  checkSettings(options);
  const cwd = resolve(options.cwd ?? "");
  const file = findConfig(options, cwd, workspace);
  const stored: Settings = file ? (await import("../project/config.js")).readConfig(file, workspace) : {};
  const path = (key: "output" | "templates" | "tokenFile"): string | undefined =>
    options[key] === undefined ? stored[key] : resolve(cwd, options[key]);
  const hasInput = Boolean(options.input?.length);

  const settings: Settings = {
    input: hasInput ? options.input : stored.input,
    output: path("output") ?? join(cwd, "out"),
    scope: (options.scope ?? stored.scope)?.replace(/^@/, ""),
    name: options.name ?? stored.name,
    layout: options.layout ?? stored.layout,
    module: options.module ?? stored.module,
    prefix: { ...stored.prefix, ...options.prefix },
    packageId: { ...stored.packageId, ...options.packageId },
    ledger: options.ledger ?? stored.ledger,
    tokenFile: path("tokenFile"),
    templates: path("templates"),
    jsonSchema: options.jsonSchema ?? stored.jsonSchema,
    check: options.check ?? stored.check,
    watch: options.watch ?? stored.watch,
  };
  return { settings, inputFolder: file && !hasInput ? dirname(file) : cwd };
}
