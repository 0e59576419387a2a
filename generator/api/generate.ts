import { ResultStore } from "../cache/result-store.js";
import { saveStamp, unchangedResult } from "../cache/stamp.js";
import { reporting } from "../diagnostics/report.js";
import { fitInstallation } from "../install/installation.js";
import type { RunContext } from "../run/context.js";
import type { GenerateResult } from "../run/result.js";
import type { Options } from "./options.js";
import { prepare } from "./settings.js";

function updateOutput(context: RunContext, keepsStamp: boolean): Promise<GenerateResult> {
  return reporting(async (report) => {
    const unchanged = keepsStamp ? await unchangedResult<GenerateResult>(context) : undefined;
    if (unchanged) return unchanged;

    const { build } = await import("../run/build.js");
    const { session, settings } = context;
    const store = keepsStamp ? new ResultStore(settings.output) : undefined;
    if (store) session.resumeFrom(store);
    const { result, settled } = await build(context, report);
    if (keepsStamp && settled) saveStamp(context, settled);
    if (!settings.check) store?.save();
    return result;
  });
}

/** One run. A watch keeps its session instead of a stamp and stored results. */
export async function run(context: RunContext, { keepsStamp = true } = {}): Promise<GenerateResult> {
  const result = await updateOutput(context, keepsStamp);
  if (context.settings.check) return result;
  return { ...result, warnings: [...result.warnings, ...fitInstallation(context.settings, result.packages)] };
}

/**
 * Generates TypeScript packages. Throws a `CodegenError` on bad input, and then leaves the output as it was.
 *
 * @example
 * const { written, warnings } = await generate({ input: ["../model"], output: "generated" });
 */
export async function generate(options: Options = {}): Promise<GenerateResult> {
  return run(await prepare(options));
}
