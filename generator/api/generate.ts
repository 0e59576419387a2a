import { join, resolve } from "node:path";
import type { EmitOptions } from "../emit/options.js";
import { error, Failure } from "../diagnostics/diagnostics.js";
import { Workspace } from "../project/workspace.js";
import { reporting } from "../diagnostics/codegen-error.js";
import { type Options, resolveOptions } from "./options.js";
import type { GenerateResult } from "../run/result.js";
import { Session } from "../run/session.js";
import { saveStamp, unchangedResult } from "../run/stamp.js";

/** One run. A watch passes its own session and workspace, and keeps no stamp. */
export function run(
  options: Options,
  official?: EmitOptions["official"],
  watching?: { session: Session; workspace: Workspace },
): Promise<GenerateResult> {
  return reporting(async (diagnostics) => {
    const session = watching?.session ?? new Session();
    const workspace = watching?.workspace ?? new Workspace(session.files);
    const context = {
      ...(await resolveOptions(options, workspace)),
      workspace,
      session,
      diagnostics,
      onProgress: options.onProgress,
    };
    const unchanged = watching ? undefined : await unchangedResult(context, official);
    if (unchanged) return unchanged;

    const { build } = await import("../run/build.js");
    const { result, record } = await build(context, official);
    if (record !== undefined && !watching) saveStamp(context, official, result, record);
    return result;
  });
}

/** Generates TypeScript packages. Throws a `CodegenError` on bad input, and then leaves the output as it was. */
export function generate(options: Options = {}): Promise<GenerateResult> {
  return run(options);
}

export const jsDialects = ["v1", "v2", "v2-3.4"] as const;

export interface JsOptions extends Pick<
  Options,
  "input" | "output" | "scope" | "packageId" | "ledger" | "tokenFile" | "check" | "cwd" | "onProgress"
> {
  /** The wire format of `decoder` and `encode`. The default is `v1`, as in the official output. */
  readonly dialect?: (typeof jsDialects)[number];
}

/** Stands in for `daml codegen js`. What the options leave out comes from the `codegen: js:` stanza of daml.yaml. */
export async function generateJs({ dialect = "v1", ...options }: JsOptions = {}): Promise<GenerateResult> {
  const stanza = await reporting(async () => {
    if (!jsDialects.includes(dialect))
      throw new Failure(error("BAD_CONFIG", `dialect must be one of ${jsDialects.join(", ")}`));
    const workspace = new Workspace();
    const file = join(resolve(options.cwd ?? "", options.input?.length === 1 ? options.input[0] : ""), "daml.yaml");
    const needsStanza = (options.output === undefined || !options.input?.length) && workspace.kind(file) === "file";
    return needsStanza ? (await import("../project/config.js")).readJsStanza(file, workspace) : {};
  });
  return run(
    { ...options, output: options.output ?? stanza.output, scope: options.scope ?? stanza.scope, config: false },
    { dialect },
  );
}
