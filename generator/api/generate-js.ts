// The drop-in for `daml codegen js`. Its settings are chosen here, and its output is shaped by emit/drop-in/.
import { resolve } from "node:path";
import { error, Failure } from "../diagnostics/diagnostics.js";
import { reporting } from "../diagnostics/report.js";
import { findFile, isNamed, projectFile } from "../project/file-names.js";
import { type DropIn, type GivenSettings, jsDialects, type Settings } from "../project/settings.js";
import { Workspace } from "../project/workspace.js";
import type { GenerateResult } from "../run/result.js";
import { run } from "./generate.js";
import type { Options } from "./options.js";
import { prepare } from "./settings.js";

export interface JsOptions extends Pick<
  Options,
  "input" | "output" | "scope" | "packageId" | "ledger" | "tokenFile" | "allowMissing" | "check" | "cwd" | "onProgress"
> {
  /** The wire format of `decoder` and `encode`. The default is `v1`, as in the official output. */
  readonly dialect?: DropIn["dialect"] | undefined;
  /** With `false`, the packages have no exports map, as the official ones have none. */
  readonly exportsMap?: boolean | undefined;
}

function dropInSettings({ dialect, exportsMap = true }: JsOptions): Partial<Settings> {
  if (dialect !== undefined && !jsDialects.includes(dialect))
    throw new Failure(error("BAD_CONFIG", `dialect must be one of ${jsDialects.join(", ")}`));
  return {
    layout: "packages",
    module: "cjs",
    plain: false,
    standardLibrary: "whole",
    keepsSynonyms: false,
    dropIn: { dialect: dialect ?? "v1", isDialectGiven: dialect !== undefined, hasExportsMap: exportsMap },
  };
}

/** That of the one input, or else, if the options leave something open, that of the current folder. */
async function stanzaFor({ cwd = "", input = [], output }: JsOptions): Promise<GivenSettings> {
  if (input.length > 1 && output !== undefined) return {};
  const workspace = new Workspace();
  const path = resolve(cwd, input.length === 1 ? input[0] : "");
  const isProjectFile = isNamed(path, projectFile) && workspace.kind(path) === "file";
  const file = isProjectFile ? path : findFile(path, projectFile, workspace);
  return file ? (await import("../project/config.js")).readJsStanza(file, workspace) : {};
}

/**
 * A drop-in replacement for `daml codegen js`. What the options leave out comes from the `codegen: js:` stanza of daml.yaml.
 *
 * @example
 * await generateJs({ input: ["model.dar"], output: "daml.js", dialect: "v2" });
 */
export function generateJs({ dialect, exportsMap, ...options }: JsOptions = {}): Promise<GenerateResult> {
  return reporting(async () => {
    const fixed = dropInSettings({ dialect, exportsMap });
    const stanza = await stanzaFor(options);
    const { output = stanza.output, scope = stanza.scope } = options;
    const context = await prepare({ ...options, output, scope, config: false });
    return run({ ...context, settings: { ...context.settings, ...fixed } });
  });
}
