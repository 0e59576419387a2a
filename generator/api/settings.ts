// The one place where settings get their defaults.
import { dirname, join, resolve } from "node:path";
import { type Diagnostic, warning } from "../diagnostics/diagnostics.js";
import { reporting } from "../diagnostics/report.js";
import { configFile, findFile } from "../project/file-names.js";
import { checkSettings, type GivenSettings, type Settings } from "../project/settings.js";
import { Workspace } from "../project/workspace.js";
import type { RunContext } from "../run/context.js";
import { Session } from "../project/session.js";
import type { Options } from "./options.js";

function findConfig({ config, input }: Options, cwd: string, workspace: Workspace): string | undefined {
  if (config !== undefined) return config ? resolve(cwd, config) : undefined;
  const folders = [cwd, ...(input?.length === 1 ? [resolve(cwd, input[0])] : [])];
  return folders.map((folder) => findFile(folder, configFile, workspace)).find(Boolean);
}

/** Says so if the config that was found has a twin with the other ending. */
function unreadConfigs(file: string | undefined, workspace: Workspace): Diagnostic[] {
  const twin = file?.replace(/\.yaml$/, ".yml");
  if (twin === undefined || twin === file || workspace.kind(twin) !== "file") return [];
  return [
    warning(
      "UNUSED_OPTION",
      `this file is ignored, because ${configFile} is read instead`,
      { file: twin },
      "Keep one of the two.",
    ),
  ];
}

/** Lays the options over the config file, and both over the defaults. */
async function resolveSettings(
  options: Options,
  cwd: string,
  file: string | undefined,
  workspace: Workspace,
): Promise<Settings> {
  const stored: GivenSettings = file ? (await import("../project/config.js")).readConfig(file, workspace) : {};
  const given = <Key extends keyof GivenSettings>(key: Key): GivenSettings[Key] => options[key] ?? stored[key];
  const path = (key: "output" | "templates" | "tokenFile"): string | undefined =>
    options[key] === undefined ? stored[key] : resolve(cwd, options[key]);
  const input = options.input?.length ? options.input : undefined;
  const scope = given("scope")?.replace(/^@/, "") ?? "daml.js";

  return {
    input: input ?? stored.input ?? ["."],
    inputFolder: file && !input ? dirname(file) : cwd,
    output: path("output") ?? join(cwd, "out"),
    scope,
    name: given("name") ?? `@${scope}/model`,
    layout: given("layout") ?? "single",
    module: given("module") ?? "esm",
    prefix: { ...stored.prefix, ...options.prefix },
    packageId: { ...stored.packageId, ...options.packageId },
    ledger: given("ledger"),
    tokenFile: path("tokenFile"),
    templates: path("templates"),
    jsonSchema: given("jsonSchema") ?? false,
    plain: given("plain") ?? false,
    allowMissing: given("allowMissing") ?? false,
    check: given("check") ?? false,
    watch: given("watch") ?? false,
    standardLibrary: "used",
    keepsSynonyms: true,
    judgesModel: false,
    dropIn: undefined,
  };
}

/** All that a run needs to start. A watch passes what it keeps between runs. */
export function prepare(
  options: Options,
  session = new Session(),
  workspace = new Workspace(session),
): Promise<RunContext> {
  return reporting(async () => {
    checkSettings(options);
    const cwd = resolve(options.cwd ?? "");
    const file = findConfig(options, cwd, workspace);
    const settings = await resolveSettings(options, cwd, file, workspace);
    const warnings = options.config ? [] : unreadConfigs(file, workspace);
    return { settings, warnings, workspace, session, onProgress: options.onProgress };
  });
}
