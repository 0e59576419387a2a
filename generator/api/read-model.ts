import type { Report } from "../diagnostics/report.js";
import type { Model } from "../ir/model.js";
import type { Loaded } from "../load/load.js";
import { writeDownloads } from "../output/downloads.js";
import type { RunContext } from "../run/context.js";

/** The model, for an operation that generates nothing. The front ends are loaded only now. */
export async function readModel(context: RunContext, report: Report): Promise<{ loaded: Loaded; model: Model }> {
  const [{ load }, { link }] = await Promise.all([import("../load/load.js"), import("../link/link.js")]);
  const loaded = report.take(await load(context));
  const model = link(loaded, context.settings);
  if (!context.settings.check) writeDownloads(loaded.graph.downloads);
  return { loaded, model };
}
