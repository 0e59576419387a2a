// A full run: load, link, emit, write.
import type { Settled } from "../cache/stamp.js";
import { collect } from "../diagnostics/outcome.js";
import type { Report } from "../diagnostics/report.js";
import { ledgerWarnings } from "../link/ledger-warnings.js";
import { link } from "../link/link.js";
import { load } from "../load/load.js";
import { writeDownloads } from "../output/downloads.js";
import { withLock } from "../output/lock.js";
import { type OutputCache, type Plan, planOutput } from "../output/plan.js";
import { unwritable } from "../output/replace-file.js";
import { writeOutput } from "../output/write.js";
import type { Session } from "../project/session.js";
import type { RunContext } from "./context.js";
import { emitModel } from "./emit-model.js";
import type { GenerateResult } from "./result.js";
import { loadTemplates } from "./templates.js";

export interface Built {
  readonly result: GenerateResult;
  /** Absent if a second run would have work to do, even with nothing changed. */
  readonly settled?: Settled<GenerateResult>;
}

const outputCacheOf = (session: Session): OutputCache => ({
  wanted: session.remember("wanted output", [], () => new Map()),
  found: session.carry("found output", new Map()),
});

export async function build(context: RunContext, report: Report): Promise<Built> {
  const { settings, session, workspace } = context;
  const outputFolder = settings.output;
  const templates = report.take(loadTemplates(settings.templates, workspace));
  const loaded = report.take(await load(context));
  const model = link(loaded, settings);
  report.add(ledgerWarnings(model, settings.dropIn));
  const files = report.take(emitModel(model, templates, context));
  // The warnings from here on are about the state of the output folder, which this run changes.
  const lastingWarnings = report.diagnostics;

  let record: string | undefined;
  const update = (): Plan => {
    const options = { cache: outputCacheOf(session), adoptsOfficial: settings.dropIn !== undefined };
    const plan = report.take(collect((diagnostics) => planOutput(outputFolder, files, options, diagnostics)));
    if (settings.check) return plan;
    writeDownloads(loaded.graph.downloads);
    record = writeOutput(outputFolder, files, plan);
    return plan;
  };
  context.onProgress?.({ stage: "writing", done: 0, total: files.size });
  let plan: Plan;
  try {
    plan = settings.check ? update() : await withLock(outputFolder, update);
  } catch (thrown) {
    throw typeof (thrown as NodeJS.ErrnoException).code === "string" ? unwritable(outputFolder, thrown) : thrown;
  }
  session.sweep();

  const changed = [...plan.create, ...plan.replace].sort();
  const result = {
    outputFolder,
    packages: model.packages.map(({ key }) => key),
    written: settings.check ? [] : changed,
    removed: settings.check ? [] : plan.remove,
    unchanged: files.size - changed.length,
    stale: settings.check ? plan.stale : [],
    notes: loaded.graph.notes,
    warnings: report.diagnostics,
  };
  // A ledger's answers are not among the workspace's, so nothing shows whether they would be the same again.
  if (record === undefined || loaded.graph.downloads.size > 0) return { result };
  const repeated = { ...result, written: [], removed: [], unchanged: files.size, warnings: lastingWarnings };
  return { result, settled: { record, result: repeated } };
}
